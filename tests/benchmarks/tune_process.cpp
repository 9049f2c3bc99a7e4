#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "core/import/sound_files.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/music.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QDir>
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

/// A folder of recordings, and how many times the sound of the piano's own folder it holds.
struct LargerFolder {
    QTemporaryDir folder;
    double timesTheSound = 0;
};

/// The piano's files again and again, each time in another sub-folder.
LargerFolder withFiles(const QStringList& files, int count) {
    LargerFolder larger;
    double once = 0;
    double all = 0;
    for (int i = 0; i < count; ++i) {
        const QString& file = files[i % files.size()];
        const QDir round(larger.folder.filePath(QString::number(i / files.size())));
        round.mkpath(".");
        QFile::copy(file, round.filePath(QFileInfo(file).fileName()));
        const double seconds = test::load(file).duration().value;
        once += i < files.size() ? seconds : 0;
        all += seconds;
    }
    larger.timesTheSound = all / once;
    return larger;
}

/// Each file in its own format, with its note several times in a row.
LargerFolder withBlows(const QStringList& files, int blows) {
    LargerFolder larger{.timesTheSound = static_cast<double>(blows)};
    for (const QString& file : files) {
        const Sound note = test::load(file);
        Sound repeated{.rate = note.rate};
        for (int blow = 0; blow < blows; ++blow) {
            test::mixInto(repeated, note, note.duration() * blow);
        }
        SF_INFO info{};
        sf_close(sf_open(QFile::encodeName(file), SFM_READ, &info));
        test::save(larger.folder.filePath(QFileInfo(file).fileName()), {repeated}, info.format);
    }
    return larger;
}

/// Of the time for each second of sound: 1 means that the time grows in proportion to the sound.
double growthWith(const LargerFolder& larger, const QString& notes) {
    std::vector<double> ratios(5);
    for (double& ratio : ratios) {
        ratio = costOf({RAILSBACK_PROGRAM, "tune", larger.folder.path()}).seconds / larger.timesTheSound /
                costOf({RAILSBACK_PROGRAM, "tune", notes}).seconds;
    }
    return median(ratios);
}

} // namespace

void tuneProcess(const QString& notes) {
    // In turns, so that a busy moment falls on both.
    const QStringList files = listSoundFiles({notes}).paths;
    const QStringList flacs = files.filter(".flac");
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
    report("tune, against flac -t", median(ratios), "times", 1.5);
    report("tune, peak memory", megabytes, "MB", 200);
    report("tune, 300 files, time for each second of sound", growthWith(withFiles(files, 300), notes), "times",
           1);
    report("tune, three blows a file, the same", growthWith(withBlows(files, 3), notes), "times", 1);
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
