#include "ui/models/curve_keeper.h"

#include "core/jobs/optimise.h"
#include "core/tuning/octave_curve.h"

namespace railsback {

namespace {

bool givesSameChart(const Project& a, const Project& b) {
    return a.instrument.compass == b.instrument.compass &&
           a.instrument.lastWoundKey == b.instrument.lastWoundKey &&
           a.session().takes.isSharedWith(b.session().takes) && a.session().id == b.session().id &&
           a.session().needsCurve(a.instrument.compass) == b.session().needsCurve(b.instrument.compass) &&
           a.session().tuning() == b.session().tuning();
}

Survey surveyOf(const Project& project) {
    const Scale scale = scaleOf(project.instrument, project.session());
    const auto pure = [&](int order) {
        return octaveCurve(scale, intervals::octave.at(order), intervals::octave.at(order));
    };
    return {scale, pure(2), pure(3), mostInformativeKey(scale)};
}

} // namespace

CurveKeeper::CurveKeeper(Document& document) : m_document(document) {
    connect(&document, &Document::changed, this, &CurveKeeper::refresh);
    connect(&document, &Document::aboutToBeReplaced, this, [this] {
        m_basis.reset();
        m_survey = {};
        m_chart.reset();
        m_trace.clear();
        emit surveyChanged();
    });
    refresh();
}

void CurveKeeper::refresh() {
    const Project& project = m_document.project();
    if (m_basis && givesSameChart(*m_basis, project)) {
        return;
    }
    m_basis = project;
    const bool needsCurve = project.session().needsCurve(project.instrument.compass);
    m_busy = true;
    m_progress = 0;
    m_problem.clear();
    m_worker.replace([this, project, needsCurve](const Job& job) { compute(job, project, needsCurve); });
    emit chartChanged();
}

/// On the worker: it touches members only in what it posts.
void CurveKeeper::compute(const Job& job, const Project& project, bool needsCurve) {
    const Survey survey = surveyOf(project);
    job.post([this, survey, needsCurve] {
        if (m_chart && m_chart->rows.compass() != survey.scale.compass()) {
            m_chart.reset();
        }
        m_survey = survey;
        if (needsCurve) {
            m_trace.clear();
        }
        emit surveyChanged();
    });

    const Tuning& tuning = project.session().tuning();
    const auto chartOf = [&](const Curve& curve) { return makeChart(survey.scale, curve, tuning.settings); };
    const StepObserver observer = [&](const OptimiserStep& step) {
        job.post([this, chart = chartOf(step.curve), step] { showStep(chart, step); });
        return !job.isCancelled();
    };
    const Result<Curve> curve =
        needsCurve ? computeCurve(survey.scale, project.session(), observer) : *tuning.curve;
    job.post(
        [this, curve, chart = curve ? std::optional(chartOf(*curve)) : std::nullopt] { settle(curve, chart); });
}

void CurveKeeper::showStep(Chart chart, const OptimiserStep& step) {
    m_chart = std::move(chart);
    m_trace << QPointF(step.moves, step.entropy);
    m_progress = step.progress;
    emit chartChanged();
}

void CurveKeeper::settle(const Result<Curve>& curve, std::optional<Chart> chart) {
    m_busy = false;
    m_chart = std::move(chart);
    m_problem = curve || m_document.session().takes.isEmpty() ? QString() : curve.error();
    if (curve && m_document.session().needsCurve(m_document.compass())) {
        m_document.amend([&](Project& project) {
            project.session().tuning().curve = *curve;
            project.session().tuning().outdated = false;
            m_basis = project;
        });
    }
    emit chartChanged();
}

void CurveKeeper::stop() {
    if (m_busy) {
        m_worker.cancel();
        settle(failure(tr("The optimiser was stopped")), std::nullopt);
    }
}

void CurveKeeper::optimiseAgain() {
    m_basis.reset();
    m_document.amend([](Project& project) { project.session().tuning().curve.reset(); });
}

} // namespace railsback
