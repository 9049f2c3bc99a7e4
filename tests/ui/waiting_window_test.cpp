#include "core/visit/optimise.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/learn/lesson_piano.h"
#include "ui/report/exports.h"

#include <QTemporaryDir>
#include <QTimer>

#include <semaphore>

using namespace railsback;
using namespace railsback::test;

/// What the window leaves to its workers, and what it must not make them do.
class WaitingWindowTest : public QObject {
    Q_OBJECT

    static bool becomesIdle() { return QTest::qWaitFor(&Worker::areAllIdle, patience); }

private slots:
    void computesAnotherTuningOnlyWhenAskedAndOnlyOnce() {
        Project project;
        project.visit().tunings.resize(2);
        int computed = 0;
        OtherTunings others([&] { ++computed; });
        QVERIFY(others.targetsIn(project).empty());
        QVERIFY(becomesIdle());
        const Hertz a4 = others.targetsIn(project).at(1)[keys::A4].value();

        // The current tuning's slider moves.
        for (const double hertz : {441.0, 442.0, 443.0}) {
            project.visit().tuning().settings.a4 = Hertz{hertz};
            QCOMPARE(others.targetsIn(project).at(1)[keys::A4], a4);
        }
        QVERIFY(becomesIdle());
        QCOMPARE(computed, 1);

        // Of two quick changes only the last counts, and the old targets stand in until then.
        for (const double hertz : {430.0, 415.0}) {
            project.visit().tunings[1].settings.a4 = Hertz{hertz};
            QCOMPARE(others.targetsIn(project).at(1)[keys::A4], a4);
        }
        QVERIFY(becomesIdle());
        QCOMPARE(computed, 2);
        CHECK_NEAR(others.targetsIn(project).at(1)[keys::A4]->value, 415, 1e-6);

        project.visit().id = QUuid::createUuid();
        QVERIFY(others.targetsIn(project).empty());
    }

    void givesUpALessonsPianoAndKeepsNoHalfOfIt() {
        Mailbox mailbox;
        const std::stop_source cancelled;
        cancelled.request_stop();
        const PianoSource source = sourceOf(demo("spinet"));
        QVERIFY(source(Job(mailbox, cancelled.get_token())) == nullptr);
        const std::shared_ptr<const LessonPiano> piano = source(Job(mailbox, {}));
        QCOMPARE(piano->visit.recordings.size(), 88);
        QVERIFY(!paperSpectra(piano->scale, piano->visit, standardPitch, [](double) { return false; }));
    }

    void handlesEventsWhileItWaitsForAnExport() {
        Notices notices;
        Exporter exporter(notices);
        std::binary_semaphore eventHandled(0);
        exporter.write("slow.pdf", [&] {
            eventHandled.acquire();
            return Result<>();
        });
        QTimer::singleShot(0, this, [&] { eventHandled.release(); });
        QVERIFY(exporter.finish());
    }

    void finishesAnExportBeforeItEnds() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("plot.png");
        Notices notices;
        Exporter(notices).write(path, [&] { return exportPlots(path, {{.title = "Empty"}}); });
        QVERIFY(!QImage(path).isNull());
    }

    void staysOpenIfAnExportFailsWhileItCloses() {
        Window window;
        window.bench().exporter.write("report.pdf", []() -> Result<> { return failure("The disk is full"); });
        QVERIFY(!window.close());
        QTRY_VERIFY(window.visibleText().contains("The disk is full"));
        QVERIFY(window.close());
    }
};

RAILSBACK_TEST(WaitingWindowTest)
#include "waiting_window_test.moc"
