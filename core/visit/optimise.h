#pragma once

#include "core/base/progress.h"
#include "core/base/result.h"
#include "core/tuning/paper_entropy.h"
#include "core/visit/visit.h"

namespace railsback {

/// The curve of the visit's current tuning; with no measured key, a typical piano's. The observer hears only
/// of the methods that take steps, and `reading` only of the one that first has to read the recordings' sound.
[[nodiscard]] Result<Curve> computeCurve(const Scale& scale, const Visit& visit,
                                         const StepObserver& observer = {}, const Progress& reading = {});

/// What the 2012 procedure needs of the recordings' sound, each key moved to equal temperament at `a4`. It is
/// slow.
[[nodiscard]] Result<PerKey<paper::Intensities>> paperSpectra(const Scale& scale, const Visit& visit, Hertz a4,
                                                              const Progress& progress = {});

/// Either entropy method, set up on one piano, to be run with any seed and looked into.
class EntropyMethod {
public:
    /// `spectra` matter only to the 2012 procedure.
    EntropyMethod(Scale scale, TuningSettings settings, const PerKey<paper::Intensities>& spectra);

    /// Empty if cancelled.
    [[nodiscard]] std::optional<Curve> run(std::uint64_t seed, const StepObserver& observer = {}) const;
    [[nodiscard]] SummedSpectrum summedSpectrum(const Curve& curve) const;

private:
    Scale m_scale;
    TuningSettings m_settings;
    std::optional<PerKey<paper::Levels>> m_levels;
};

} // namespace railsback
