#pragma once

#include "core/jobs/worker.h"
#include "core/tuning/checks.h"
#include "ui/models/document.h"
#include "ui/models/other_tunings.h"

#include <QPointF>

namespace railsback {

/// What follows from a visit's recordings, whatever the tuning.
struct Survey {
    Scale scale;
    Curve fourTwo;
    Curve sixThree;
    std::optional<Key> suggestedKey;
};

[[nodiscard]] Survey surveyOf(const Scale& scale);

/// One way in which the piano is, or could be, tuned.
struct Version {
    enum class Kind { AsFound, Equal, Current, Other };

    Kind kind = Kind::Other;
    QString name;
    Pitches pitches;
};

/// Keeps the scale and the chart in step with the document. All its computing is done on a worker.
class CurveKeeper : public QObject {
    Q_OBJECT

public:
    explicit CurveKeeper(Document& document);

    [[nodiscard]] const Survey& survey() const { return m_survey; }
    [[nodiscard]] const Scale& scale() const { return m_survey.scale; }
    /// The scale that the targets are made from, which a pass holds as it was.
    [[nodiscard]] const Scale& aimedScale() const { return m_aimed; }
    /// How the pass under way stands against the chart.
    [[nodiscard]] const PassResult& result() const { return m_result; }
    /// While the optimiser runs this is its latest step, and only for show.
    [[nodiscard]] const std::optional<Chart>& chart() const { return m_chart; }
    /// As found, in equal temperament, in the current tuning if it has a chart, and in the visit's others.
    /// The others are computed only when they are asked for here; chartChanged() tells when they are ready.
    [[nodiscard]] std::vector<Version> versions() const;
    /// There is a chart, and it is the one that the settings ask for.
    [[nodiscard]] bool isSettled() const { return m_chart && !m_busy; }
    [[nodiscard]] bool isBusy() const { return m_busy; }
    [[nodiscard]] double progress() const { return m_progress; }
    /// Of the last run: the number of moves, and the entropy in nats.
    [[nodiscard]] const QList<QPointF>& entropyTrace() const { return m_trace; }
    /// Why there is no chart.
    [[nodiscard]] const QString& problem() const { return m_problem; }

    void stop();
    void optimiseAgain();

signals:
    void surveyChanged();
    void chartChanged();

private:
    void refresh();
    void compute(const Job& job, const Project& project, bool needsCurve);
    void announce();
    void showStep(Chart chart, const OptimiserStep& step);
    void settle(const Result<Curve>& curve, std::optional<Chart> chart);

    Document& m_document;
    Survey m_survey;
    Scale m_aimed;
    std::optional<Chart> m_chart;
    PassResult m_result;
    mutable OtherTunings m_others;
    QList<QPointF> m_trace;
    QString m_problem;
    double m_progress = 0;
    bool m_busy = false;
    /// What the present results, or those under way, were asked for.
    std::optional<Project> m_basis;
    Worker m_worker;
};

} // namespace railsback
