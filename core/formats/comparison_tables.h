#pragma once

#include "core/compare/comparison.h"
#include "core/formats/table.h"
#include "core/project/session.h"

#include <QCoreApplication>

namespace railsback {

/// A session, with the instrument that it is of.
struct PianoSession {
    Instrument instrument;
    Session session;

    [[nodiscard]] QString title() const { return (instrument.title() + ' ' + session.title()).simplified(); }
    [[nodiscard]] QString numberedTitle(qsizetype number) const {
        return QString::number(number) + ". " + title();
    }
};

/// Sessions side by side, each against the one before it.
struct Comparison {
    Q_DECLARE_TR_FUNCTIONS(Comparison)

public:
    [[nodiscard]] static Comparison of(const QList<PianoSession>& sessions);

    /// Numbered from 1, as the columns are.
    QStringList titles;
    QList<QDate> dates;
    std::vector<Visit> visits;
    /// For each visit, whether it is of the same piano as the one before.
    QList<bool> follows;
    std::vector<Finding> findings;

    [[nodiscard]] Compass compass() const;
    /// Bass, middle and treble, with their names.
    [[nodiscard]] static QList<std::pair<QString, Compass>> sections();

    /// A row for each key. Its columns are a public interface.
    [[nodiscard]] Table keyTable() const;
    /// A row for each session.
    [[nodiscard]] Table summaryTable() const;
    [[nodiscard]] QString describe(const Finding& finding) const;
    /// What holds for whole sessions: their drift, or that they are of different pianos.
    [[nodiscard]] QStringList overview() const;
};

} // namespace railsback
