#include "core/synthesis/vibrato.h"
#include "core/voices/pitch_finder.h"
#include "tests/benchmarks/benchmarks.h"

namespace railsback::benchmark {

void followPitch(const QString& /*notes*/) {
    const Sound sound = vibrato(Seconds{4});
    const double seconds = secondsFor(
        [&] { std::ignore = PitchFinder(sound.rate, {.window = 1024, .hop = 256}).feed(sound.samples); });
    report("pitch, fan-chirp and deviation, of real time", seconds / sound.duration().value, "", 1);
}

} // namespace railsback::benchmark
