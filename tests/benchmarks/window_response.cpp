#include "core/import/sound_files.h"
#include "core/visit/optimise.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/learn/learn_workspace.h"

#include <QAction>
#include <QApplication>
#include <QElapsedTimer>
#include <QProcess>
#include <QTabBar>
#include <QTemporaryDir>
#include <QTimer>

#include <ctime>

namespace railsback::benchmark {

namespace {

/// Unlike Qt Test's waits, it sleeps as the program does, and wakes at once.
void waitUntil(const std::function<bool()>& done) {
    while (!done()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void waitFor(Seconds time) {
    QEventLoop loop;
    QTimer::singleShot(static_cast<int>(1000 * time.value), &loop, &QEventLoop::quit);
    loop.exec();
}

/// In milliseconds: the longest that the window's thread was away from its events.
double longestStallDuring(const std::function<void()>& work) {
    qint64 longest = 0;
    QElapsedTimer sinceTick;
    QTimer ticks;
    ticks.setTimerType(Qt::PreciseTimer);
    ticks.callOnTimeout([&] { longest = std::max(longest, sinceTick.restart()); });
    ticks.start(1);
    sinceTick.start();
    work();
    waitFor(Seconds{0.3});
    return static_cast<double>(longest);
}

[[maybe_unused]] const bool enrolledStart = test::enrol("show-window", [](const QStringList&) {
    const test::Window window;
    QCoreApplication::processEvents();
    return 0;
});

} // namespace

void optimiseAgain(const QString& notes) {
    Visit visit;
    addRecordings(visit, importRecordings({notes}, {}, [](double) { return true; }).recordings);
    const auto optimise = [&] { std::ignore = computeCurve(surveyOf(scaleOf({}, visit)).scale, visit); };
    visit.tuning().settings.style = Style::all().front().second;
    report("optimise again, after a change of style", secondsFor(optimise), "s", 0.03);
    visit.recordings[visit.recordings.size() / 2].excluded = true;
    report("optimise again, after a change of one key", secondsFor(optimise), "s", 0.03);
}

void windowResponse(const QString& notes) {
    report("start, show the window and end",
           secondsFor([] { QProcess::execute(QCoreApplication::applicationFilePath(), {"show-window"}); }), "s",
           0.5);

    test::VirtualAudio audio;
    auto shown = std::make_unique<test::Window>();
    test::Window& window = *shown;
    Bench& bench = window.bench();
    const auto settle = [&] {
        waitUntil([&] {
            return !window.files().importer().isBusy() && bench.curves.isSettled() && !bench.store.isSaving();
        });
    };
    waitFor(Seconds{0.5});
    report("longest stall, importing", longestStallDuring([&] {
               window.files().openPaths({notes});
               settle();
           }),
           "ms", 50);
    report("longest stall, optimising", longestStallDuring([&] {
               for (const auto& style : Style::all()) {
                   bench.document.changeSettings(
                       "Style", [&](TuningSettings& settings) { settings.style = style.second; });
                   settle();
               }
           }),
           "ms", 50);

    const QTemporaryDir folder;
    report("longest stall, saving a report", longestStallDuring([&] {
               window.triggerWithFile("Save the report as PDF…", folder.filePath("report.pdf"));
               waitUntil([&] { return QFile::exists(folder.filePath("report.pdf")); });
           }),
           "ms", 50);

    waitFor(Seconds{1});
    const std::clock_t before = std::clock();
    waitFor(Seconds{4});
    report("idle window", static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / 4 * 100, "% of a core",
           0);

    window.goTo("Record");
    window.click("Start recording");
    waitUntil([&] { return bench.devices.state() == SoundDevices::State::Listening; });
    // An octave of the piano that is open: C3 to C4, if the folder holds all its keys.
    const QStringList files = listSoundFiles({notes}).paths;
    audio.play(test::inTurn(files.mid(files.size() * 27 / 88, 13)));
    report("longest stall, recording", longestStallDuring([] { waitFor(Seconds{20}); }), "ms", 50);
    bench.devices.stopListeningAndWait();

    // The worst moment to leave: the sound of a whole piano has yet to be saved.
    bench.store.startNew();
    window.goTo("Curve");
    window.files().openPaths({notes});
    waitUntil([&] { return !window.files().importer().isBusy(); });
    report("longest stall, leaving a project that is being saved",
           longestStallDuring([&] { window.find<QAction>("New piano")->trigger(); }), "ms", 50);

    window.goTo("Learn");
    window.findChild<LearnWorkspace*>()->findChild<QTabBar*>()->setCurrentIndex(2);
    waitFor(Seconds{0.1});
    report("quitting while a lesson's piano is being made", secondsFor([&] { shown.reset(); }, 1), "s");
}

} // namespace railsback::benchmark
