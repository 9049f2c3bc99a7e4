#include "core/base/statistics.h"
#include "core/jobs/sound_scan.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QTemporaryDir>

#include <sndfile.h>

namespace railsback::benchmark {

namespace {

struct Cost {
    double seconds = 0;
    double megabytes = 0;
};

Cost costOf(const QStringList& command) {
    test::Outcome outcome;
    const double seconds = secondsFor(
        [&] {
            outcome = test::runProgram("time", QStringList{"-f", "%M"} + command);
        },
        1);
    if (outcome.status != 0) {
        qFatal("%s", qPrintable(outcome.err));
    }
    return {seconds, outcome.err.trimmed().section('\n', -1).toDouble() / 1024};
}

} // namespace

void tuneProcess(const QString& notes) {
    // In turns, so that a busy moment falls on both.
    const QStringList flacs = listSoundFiles({notes}).paths.filter(".flac");
    std::vector<double> times;
    std::vector<double> ratios;
    double megabytes = 0;
    for (int run = 0; run < 9; ++run) {
        const Cost tuning = costOf({RAILSBACK_PROGRAM, "tune", notes});
        times.push_back(tuning.seconds);
        ratios.push_back(flacs.isEmpty() ? NAN
                                         : tuning.seconds / costOf(QStringList{"flac", "-st"} + flacs).seconds);
        megabytes = std::max(megabytes, tuning.megabytes);
    }
    report("tune, whole process", median(times), "s");
    report("tune, against flac -t", median(ratios), "times", 2.5);
    report("tune, peak memory", megabytes, "MB", 200);
}

void longRecording(const QString& notes) {
    Sound scale;
    const QStringList files = listSoundFiles({notes}).paths;
    for (int i = 0; i < 120; ++i) {
        test::mixInto(scale, test::damped(test::load(files[i % files.size()]), Seconds{1.5}), Seconds{1.5} * i,
                      0.5F);
    }
    const QTemporaryDir folder;
    const auto costOfRepeats = [&](int repeats) {
        SF_INFO info{.samplerate = static_cast<int>(scale.rate.value),
                     .channels = 1,
                     .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
        SNDFILE* file = sf_open(QFile::encodeName(folder.filePath("scale.wav")), SFM_WRITE, &info);
        for (int i = 0; i < repeats; ++i) {
            sf_write_float(file, scale.samples.data(), std::ssize(scale.samples));
        }
        sf_close(file);
        return costOf({RAILSBACK_PROGRAM, "tune", folder.filePath("scale.wav")});
    };
    const Cost three = costOfRepeats(1);
    const Cost thirty = costOfRepeats(10);
    report("a recording of three minutes", three.seconds, "s");
    report("  its peak memory", three.megabytes, "MB");
    report("one of thirty minutes", thirty.seconds / three.seconds, "times", 10);
    report("  its peak memory", thirty.megabytes, "MB");
}

} // namespace railsback::benchmark
