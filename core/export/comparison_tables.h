#pragma once

#include "core/compare/comparison.h"
#include "core/export/table.h"
#include "core/visit/visit.h"

#include <QCoreApplication>

namespace railsback {

/// A visit, with the instrument that it is of.
struct PianoVisit {
    Instrument instrument;
    Visit visit;

    [[nodiscard]] QString title() const { return (instrument.title() + ' ' + visit.title()).simplified(); }
    [[nodiscard]] QString numberedTitle(qsizetype number) const {
        return QString::number(number) + ". " + title();
    }
};

/// Visits side by side, each against the one before it.
struct Comparison {
    Q_DECLARE_TR_FUNCTIONS(Comparison)

public:
    [[nodiscard]] static Comparison of(const QList<PianoVisit>& visits);

    /// Numbered from 1, as the columns are.
    QStringList titles;
    QList<QDate> dates;
    std::vector<ComparedVisit> visits;
    /// For each visit, whether it is of the same piano as the one before.
    QList<bool> follows;
    std::vector<Finding> findings;

    [[nodiscard]] Compass compass() const;
    /// Bass, middle and treble, with their names.
    [[nodiscard]] static QList<std::pair<QString, Compass>> sections();

    /// A row for each key. Its columns are a public interface.
    [[nodiscard]] Table keyTable() const;
    /// A row for each visit.
    [[nodiscard]] Table summaryTable() const;
    [[nodiscard]] QString describe(const Finding& finding) const;
    /// What holds for whole visits: their drift, or that they are of different pianos.
    [[nodiscard]] QStringList overview() const;
};

} // namespace railsback
