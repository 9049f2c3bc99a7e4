#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "core/jobs/sound_scan.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/music.h"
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

/// Of `tune` on one file, which is written part by part.
Cost costOfTuning(int parts, const std::function<Sound(int)>& partOf) {
    const QTemporaryDir folder;
    const QString path = folder.filePath("long.wav");
    SNDFILE* file = nullptr;
    for (int i = 0; i < parts; ++i) {
        const Sound part = partOf(i);
        if (file == nullptr) {
            SF_INFO info{.samplerate = static_cast<int>(part.rate.value),
                         .channels = 1,
                         .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
            file = sf_open(QFile::encodeName(path), SFM_WRITE, &info);
        }
        sf_write_float(file, part.samples.data(), std::ssize(part.samples));
    }
    sf_close(file);
    return costOf({RAILSBACK_PROGRAM, "tune", path});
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
    const Cost three = costOfTuning(1, [&](int) { return scale; });
    const Cost thirty = costOfTuning(10, [&](int) { return scale; });
    report("a recording of three minutes", three.seconds, "s");
    report("  its peak memory", three.megabytes, "MB");
    report("one of thirty minutes", thirty.seconds / three.seconds, "times", 10);
    report("  its peak memory", thirty.megabytes, "MB");
}

void hourOfMusic(const QString& notes) {
    constexpr Seconds piece{300};
    const auto costOfPieces = [&](int pieces) {
        return costOfTuning(pieces, [&](int i) {
            const Sound music =
                test::performed(test::improvisation(piece, test::Pedal::Up, i + 1), test::keysIn(notes));
            return resampled(music.view(), Hertz{44100});
        });
    };
    for (const int pieces : {1, 3, 12}) {
        const Cost cost = costOfPieces(pieces);
        report(QString("%1 minutes of music, against real time").arg(pieces * piece.value / 60),
               pieces * piece.value / cost.seconds, "times", 50);
        report("  its peak memory", cost.megabytes, "MB", 200);
    }
}

} // namespace railsback::benchmark
