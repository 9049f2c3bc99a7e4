#include "tests/support/playing.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/services/screen_keeper.h"
#include "ui/tune/strobe.h"

#include <QtWidgets>

#ifdef QT_DBUS_LIB
#include <QDBusConnection>
#endif

using namespace railsback;
using namespace railsback::test;

/// A desktop's screen saver, as far as programs see it.
class ScreenSaver : public QObject {
    Q_OBJECT
    Q_CLASSINFO("D-Bus Interface", "org.freedesktop.ScreenSaver")

public:
    QSet<uint> cookies;

public slots:
    uint Inhibit(const QString& /*program*/, const QString& /*reason*/) { return *cookies.insert(++m_last); }
    void UnInhibit(uint cookie) { cookies.remove(cookie); }

private:
    uint m_last = 40;
};

/// The live display's parts, without a microphone.
class StrobeWindowTest : public QObject {
    Q_OBJECT

private slots:
    void keepsTheTracesScaleThroughASpike() {
        PitchTrace trace;
        Seconds time;
        const auto show = [&](double cents, Seconds length) {
            for (const Seconds end = time + length; time < end; time += liveHop) {
                trace.add({.time = time, .state = LiveReading::State::Live, .offset = Cents{cents}});
            }
            return trace.range().value;
        };
        QCOMPARE(show(1, Seconds{1}), 2.0);
        QCOMPARE(show(30, Seconds{0.2}), 2.0);
        QCOMPARE(show(1, Seconds{0.2}), 2.0);
        QCOMPARE(show(-12, Seconds{0.6}), 20.0);
        QCOMPARE(show(1, Seconds{1}), 20.0);
        QCOMPARE(show(1, Seconds{1.5}), 2.0);
    }

    void showsNoHelpWhileSomeonePlays() {
        Strobe strobe;
        strobe.setKey(keys::A4);
        strobe.setHint("Play a key.");
        Performance played;
        played.strike(stringAt(keys::A4), Seconds{0.5})
            .strike(Sound{}, Seconds{4}, 1, true)
            .strike(stringAt(keys::A4), Seconds{0.5})
            .strike(Sound{}, Seconds{12}, 1, true);
        for (const LiveReading& reading : played.readings()) {
            strobe.addReadings({reading});
            QVERIFY(strobe.message().isEmpty() || reading.time < Seconds{0.7} || reading.time > Seconds{10});
        }
        QCOMPARE(strobe.message(), "Play a key.");
    }

    void saysWhatItCannotShowInTheFigure() {
        Strobe strobe;
        strobe.setKey(keys::A4);
        const LiveReading live{.state = LiveReading::State::Live, .key = keys::A4, .offset = Cents{-2}};
        const auto show = [&](const std::function<void(LiveReading&)>& change) {
            LiveReading reading = live;
            change(reading);
            strobe.addReadings({reading});
        };
        show([](LiveReading& reading) { reading.beating = true; });
        QVERIFY(strobe.verdict().startsWith("beating · flat"));
        show([](LiveReading& reading) { reading.fall = Cents{1.24}; });
        QCOMPARE(strobe.remark(), "Fell 1.2 cents after the test blows");
        show([](LiveReading& reading) { reading.fall = Cents{-0.1}; });
        QCOMPARE(strobe.remark(), "Held through the test blows");
        show([](LiveReading& reading) { reading.steadyTone = true; });
        QVERIFY(strobe.remark().contains("steady tone"));
        show([](LiveReading& reading) { reading.maybeTwoKeys = true; });
        QVERIFY(strobe.remark().contains("not saved"));
        show([](LiveReading& reading) { reading.state = LiveReading::State::TooQuiet; });
        QVERIFY(strobe.verdict() == "too quiet" && strobe.message().contains("microphone"));
    }

    void showsADemoPianosKeyBeingTuned() {
        Window window;
        window.files().openDemo(demo("grand"));
        QVERIFY(window.settles());
        window.goTo("Tune");
        const Key key{88};
        window.bench().selection.choose(key);
        const Aims aims = aimsOf(window.bench().curves.scale(), *window.bench().curves.chart());
        const Sound note = fromTheBlow(synthesise(demo("grand").recipe(key)));
        Performance played;
        for (const double cents : {-4.0, -2.2, 1.6, 1.2, 0.4, 0.2}) {
            played.strike(bent(note, interval(aims[key].expected, aims[key].target) + Cents{cents}),
                          Seconds{1});
        }
        std::vector<LiveReading> readings = played.readings(aims);
        readings.resize(readings.size() - 10);
        auto* strobe = window.find<Strobe>("Strobe");
        strobe->addReadings(readings);
        QVERIFY(strobe->verdict().endsWith("in tune") && strobe->reading().zoom);
        QCOMPARE(strobe->reading().marks.size(), 6);
        window.snapshot("tune-demo");
    }

    void keepsTheScreenOnWhileItListens() {
#ifdef QT_DBUS_LIB
        const QTemporaryDir folder;
        const QString address = "unix:path=" + folder.filePath("bus");
        qputenv("DBUS_SESSION_BUS_ADDRESS", address.toUtf8());
        ScreenKeeper keeper;
        // With no desktop to ask, nothing happens.
        keeper.keepAwake(true);
        keeper.keepAwake(false);
        QTRY_VERIFY_WITH_TIMEOUT(Worker::areAllIdle(), patience);

        QProcess daemon;
        daemon.start("dbus-daemon", {"--session", "--nofork", "--print-address", "--address=" + address});
        const auto end = qScopeGuard([&] {
            daemon.kill();
            daemon.waitForFinished();
        });
        QVERIFY(daemon.waitForReadyRead(patience));
        ScreenSaver saver;
        QDBusConnection desktop = QDBusConnection::connectToBus(address, "desktop");
        QVERIFY(
            desktop.registerObject("/org/freedesktop/ScreenSaver", &saver, QDBusConnection::ExportAllSlots));
        QVERIFY(desktop.registerService("org.freedesktop.ScreenSaver"));
        keeper.keepAwake(true);
        keeper.keepAwake(true);
        QTRY_VERIFY_WITH_TIMEOUT(Worker::areAllIdle(), patience);
        QTRY_COMPARE_WITH_TIMEOUT(saver.cookies.size(), 1, patience);
        keeper.keepAwake(false);
        QTRY_COMPARE_WITH_TIMEOUT(saver.cookies.size(), 0, patience);
#else
        QSKIP("This Qt has no D-Bus.");
#endif
    }
};

RAILSBACK_TEST(StrobeWindowTest)
#include "strobe_window_test.moc"
