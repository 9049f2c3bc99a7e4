#include "core/jobs/optimise.h"

#include "core/dsp/parallel.h"
#include "core/tuning/guarded_entropy.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/octave_curve.h"
#include "core/tuning/paper_entropy.h"

#include <QCoreApplication>

namespace railsback {

namespace {

struct Words {
    Q_DECLARE_TR_FUNCTIONS(Optimise)
};

Result<Curve> unlessCancelled(std::optional<Curve> curve) {
    return curve ? Result<Curve>(std::move(*curve)) : failure(Words::tr("The optimiser was stopped"));
}

Result<Curve> paperCurve(const Scale& scale, const Session& session, const StepObserver& observer) {
    const TuningSettings& settings = session.tuning().settings;
    const std::vector<Key> all = scale.compass().keys();
    PerKey<paper::Levels> levels(scale.compass());
    PerKey<QString> problems(scale.compass());
    forEachInParallel(all.size(), [&](std::size_t i) {
        const Key key = all[i];
        if (!scale.keys[key].measurement) {
            return;
        }
        if (const Result<Strike> strike = session.bestTake(key)->strike()) {
            levels[key] = paper::levelsOf(strike->note(), scale.keys[key].measurement->firstPartial,
                                          equalTempered(key, settings.a4));
        } else {
            problems[key] = strike.error();
        }
    });
    for (const QString& problem : problems) {
        if (!problem.isEmpty()) {
            return failure(Words::tr("entropy-2012 needs the recordings: %1").arg(problem));
        }
    }
    return unlessCancelled(paper::minimiseEntropy(std::move(levels), settings.seed, observer));
}

} // namespace

Result<Curve> computeCurve(const Scale& scale, const Session& session, const StepObserver& observer) {
    if (scale.measuredCount() == 0) {
        return failure(Words::tr("There is no usable note, so there is no chart"));
    }
    const TuningSettings& settings = session.tuning().settings;
    switch (settings.method.kind) {
    case Method::Kind::PaperEntropy:
        return paperCurve(scale, session, observer);
    case Method::Kind::Octaves:
        return octaveCurve(scale, settings.method.interval,
                           settings.trebleMethod.value_or(settings.method).interval,
                           settings.fixedKeys(scale.compass()));
    case Method::Kind::Entropy:
        break;
    }
    const AnnealingSettings annealing{settings.a4, settings.seed, settings.style.freedom,
                                      settings.fixedKeys(scale.compass())};
    return unlessCancelled(minimiseEntropy(scale, fitIntervals(scale, settings.style.weights, annealing.fixed),
                                           annealing, observer));
}

} // namespace railsback
