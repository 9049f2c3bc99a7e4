#include "core/visit/optimise.h"

#include "core/base/parallel.h"
#include "core/tuning/guarded_entropy.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/line_spectrum.h"
#include "core/tuning/octave_curve.h"

#include <QCoreApplication>

#include <atomic>

namespace railsback {

namespace {

struct OptimiseWords {
    Q_DECLARE_TR_FUNCTIONS(OptimiseWords)
};

tl::unexpected<QString> stopped() {
    return failure(OptimiseWords::tr("Computing the curve was stopped"));
}

} // namespace

Result<PerKey<paper::Intensities>> paperSpectra(const Scale& scale, const Visit& visit, Hertz a4,
                                                const Progress& progress) {
    const std::vector<Key> all = scale.compass().keys();
    PerKey<paper::Intensities> spectra(scale.compass());
    PerKey<QString> problems(scale.compass());
    std::atomic<bool> cancelled = false;
    forEachInParallel(all.size(), [&](std::size_t i) {
        if (cancelled || (progress && !progress(static_cast<double>(i) / static_cast<double>(all.size())))) {
            cancelled = true;
            return;
        }
        const Key key = all[i];
        const Recording* recording = visit.bestRecording(key);
        if (!scale.keys[key].measurement || recording == nullptr) {
            return;
        }
        if (const Result<Blow> blow = recording->blow()) {
            spectra[key] = paper::intensitiesOf(blow->note(), scale.keys[key].measurement->firstPartial,
                                                equalTempered(key, a4));
        } else {
            problems[key] = blow.error();
        }
    });
    if (cancelled) {
        return stopped();
    }
    for (const QString& problem : problems) {
        if (!problem.isEmpty()) {
            return failure(OptimiseWords::tr("The method entropy-2012 needs the sound of the recordings: %1")
                               .arg(problem));
        }
    }
    return spectra;
}

EntropyMethod::EntropyMethod(Scale scale, TuningSettings settings, const PerKey<paper::Intensities>& spectra)
    : m_scale(withLevels(std::move(scale), settings.levels)), m_settings(std::move(settings)) {
    if (m_settings.method.kind == Method::Kind::PaperEntropy) {
        m_levels = paper::levelsOf(spectra, m_settings.variant);
    }
}

std::optional<Curve> EntropyMethod::run(std::uint64_t seed, const StepObserver& observer) const {
    if (m_levels) {
        const paper::Cooling cooling =
            m_settings.variant.annealing.value_or(false) ? paper::Cooling::Annealing : paper::Cooling::None;
        return paper::minimiseEntropy(*m_levels, seed, cooling, observer);
    }
    const AnnealingSettings annealing{m_settings.a4, seed, m_settings.style.freedom,
                                      m_settings.fixedKeys(m_scale.compass()), m_settings.variant};
    return minimiseEntropy(m_scale, fitIntervals(m_scale, m_settings.style.weights, annealing.fixed), annealing,
                           observer);
}

SummedSpectrum EntropyMethod::summedSpectrum(const Curve& curve) const {
    if (m_levels) {
        return paper::summedSpectrum(*m_levels, curve);
    }
    LineSpectrum spectrum(m_scale, m_settings.a4, m_settings.variant);
    spectrum.entropy(curve);
    return spectrum.summed();
}

Result<Curve> computeCurve(const Scale& scale, const Visit& visit, const StepObserver& observer,
                           const Progress& reading) {
    const TuningSettings& settings = visit.tuning().settings;
    // A harpsichord is tuned in beatless octaves. The fit would widen them for the sake of the twelfths.
    // Harmonic partials leave no method anything to stretch.
    if (scale.model.kind.harmonic ||
        (settings.method.kind == Method::Kind::Entropy && scale.model.kind.isHarpsichord())) {
        return octaveCurve(scale, intervals::octave, intervals::octave, settings.fixedKeys(scale.compass()));
    }
    if (settings.method.kind == Method::Kind::Octaves) {
        return octaveCurve(scale, settings.method.interval,
                           settings.trebleMethod.value_or(settings.method).interval,
                           settings.fixedKeys(scale.compass()));
    }
    // The 2012 procedure needs sound, which a typical piano does not have.
    if (settings.method.kind == Method::Kind::PaperEntropy && scale.measuredCount() == 0) {
        Visit typical = visit;
        typical.tuning().settings.method = {};
        return computeCurve(scale, typical, observer);
    }
    const Result<PerKey<paper::Intensities>> spectra = settings.method.kind == Method::Kind::PaperEntropy
                                                           ? paperSpectra(scale, visit, settings.a4, reading)
                                                           : PerKey<paper::Intensities>();
    if (!spectra) {
        return failure(spectra.error());
    }
    const std::optional<Curve> curve = EntropyMethod(scale, settings, *spectra).run(settings.seed, observer);
    return curve ? Result<Curve>(*curve) : stopped();
}

} // namespace railsback
