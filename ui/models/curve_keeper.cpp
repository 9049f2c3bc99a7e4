#include "ui/models/curve_keeper.h"

#include "core/tuning/octave_curve.h"
#include "core/visit/optimise.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"

namespace railsback {

namespace {

bool haveSamePitches(const Visit& one, const Visit& other) {
    return one.passes == other.passes && one.log == other.log && one.held.has_value() == other.held.has_value();
}

/// Then only the last step remains, from the curve to the chart.
bool givesSameCurves(const Project& a, const Project& b) {
    const Visit& one = a.visit();
    const Visit& other = b.visit();
    const Compass compass = a.instrument.compass;
    std::vector<Tuning> tunings = other.tunings;
    if (one.currentTuning == other.currentTuning &&
        one.tuning().settings.givesSameCurveAs(other.tuning().settings)) {
        tunings[other.currentTuning].settings = one.tuning().settings;
    }
    return compass == b.instrument.compass && a.instrument.stringing == b.instrument.stringing &&
           one.id == other.id && one.strings == other.strings && one.recordings == other.recordings &&
           one.recordingsForTargets() == other.recordingsForTargets() &&
           one.currentTuning == other.currentTuning && one.tunings == tunings &&
           one.needsCurve(compass) == other.needsCurve(compass);
}

} // namespace

Survey surveyOf(const Scale& scale) {
    return {scale, referenceCurve(scale, intervals::octave.at(2)),
            referenceCurve(scale, intervals::octave.at(3)), mostInformativeKey(scale)};
}

CurveKeeper::CurveKeeper(Document& document) : m_document(document), m_others([this] { emit chartChanged(); }) {
    connect(&document, &Document::changed, this, &CurveKeeper::refresh);
    connect(&document, &Document::aboutToBeReplaced, this, [this] {
        m_basis.reset();
        m_survey = {};
        m_aimed = {};
        m_result = {};
        m_chart.reset();
        m_trace.clear();
        emit surveyChanged();
    });
    refresh();
}

void CurveKeeper::refresh() {
    const Project& project = m_document.project();
    if (m_basis && givesSameCurves(*m_basis, project)) {
        const Tuning& tuning = project.visit().tuning();
        if (m_basis->visit().tuning().settings == tuning.settings &&
            haveSamePitches(m_basis->visit(), project.visit())) {
            return;
        }
        if (isSettled()) {
            // A few additions for each key; a dragged key must follow the pointer at once.
            m_basis = project;
            notePitchesFound(m_survey.scale, project.visit());
            m_chart = chartOf(project.visit(), scale(), m_aimed, *tuning.curve);
            announce();
            return;
        }
    }
    m_basis = project;
    const bool needsCurve = project.visit().needsCurve(project.instrument.compass);
    m_busy = true;
    m_progress = 0;
    m_problem.clear();
    m_worker.replace([this, project, needsCurve](const Job& job) { compute(job, project, needsCurve); },
                     [this](const QString& cause) { settle(failure(cause), std::nullopt); });
    announce();
}

/// On the worker: it touches members only in what it posts.
void CurveKeeper::compute(const Job& job, const Project& project, bool needsCurve) {
    const Survey survey = surveyOf(scaleOf(project.instrument, project.visit()));
    const Scale aimed = aimedScaleOf(project.instrument, project.visit(), survey.scale);
    job.post([this, survey, aimed, needsCurve] {
        if (m_chart && m_chart->rows.compass() != survey.scale.compass()) {
            m_chart.reset();
        }
        m_survey = survey;
        m_aimed = aimed;
        if (needsCurve) {
            m_trace.clear();
        }
        emit surveyChanged();
    });

    const Tuning& tuning = project.visit().tuning();
    const auto chartFrom = [&](const Curve& curve) {
        return chartOf(project.visit(), survey.scale, aimed, curve);
    };
    const StepObserver observer = [&](const OptimiserStep& step) {
        job.post([this, chart = chartFrom(step.curve), step] { showStep(chart, step); });
        return !job.isCancelled();
    };
    const Progress reading = [&](double) { return !job.isCancelled(); };
    const Result<Curve> curve =
        needsCurve ? computeCurve(aimed, project.visit(), observer, reading) : *tuning.curve;
    job.post([this, curve, chart = curve ? std::optional(chartFrom(*curve)) : std::nullopt] {
        settle(curve, chart);
    });
}

std::vector<Version> CurveKeeper::versions() const {
    const Visit& visit = m_document.visit();
    std::vector<Version> all{{Version::Kind::AsFound, tr("As found"), pitchesAsFound(scale())},
                             {Version::Kind::Equal, tr("Equal temperament"),
                              equalPitches(scale().compass(), m_document.settings().a4)}};
    if (m_chart) {
        all.push_back({Version::Kind::Current, visit.nameOfTuning(visit.currentTuning), pitchesOf(*m_chart)});
    }
    for (const auto& [index, targets] : m_others.targetsIn(m_document.project())) {
        if (targets.compass() == scale().compass()) {
            all.push_back({Version::Kind::Other, visit.nameOfTuning(index), targets});
        }
    }
    return all;
}

void CurveKeeper::announce() {
    m_result = m_chart ? resultOf(passesOf(m_document.visit()), *m_chart) : PassResult{};
    emit chartChanged();
}

void CurveKeeper::showStep(Chart chart, const OptimiserStep& step) {
    m_chart = std::move(chart);
    m_trace << QPointF(step.moves, step.entropy);
    m_progress = step.progress;
    announce();
}

void CurveKeeper::settle(const Result<Curve>& curve, std::optional<Chart> chart) {
    m_busy = false;
    m_chart = std::move(chart);
    m_problem = curve ? QString() : curve.error();
    if (curve && m_document.visit().needsCurve(m_document.compass())) {
        m_document.amend([&](Project& project) {
            project.visit().storeCurve(*curve);
            m_basis = project;
        });
    }
    announce();
}

void CurveKeeper::stop() {
    if (m_busy) {
        m_worker.cancel();
        settle(failure(
                   tr("Computing the curve was stopped. Press Optimise in the Curve workspace to start again")),
               std::nullopt);
    }
}

void CurveKeeper::optimiseAgain() {
    m_basis.reset();
    if (hasNewerTargets(m_document.visit())) {
        m_document.editVisit(tr("Update the targets"), updateTargets);
    } else {
        m_document.editVisit(tr("Optimise"), [](Visit& visit) { visit.tuning().curve.reset(); });
    }
    // A curve that was stopped is missing already, and that is no step.
    refresh();
}

} // namespace railsback
