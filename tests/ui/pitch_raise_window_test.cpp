#include "core/synthesis/strung_frame.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"
#include "tests/ui/window.h"
#include "ui/tune/strobe.h"

#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// A neglected upright, from the first check to the report. The technician follows the guide, and turns the
/// lever by what the display shows.
class PitchRaiseWindowTest : public QObject {
    Q_OBJECT

    const Compass m_tuned{Key{53}, Key{70}};
    std::optional<SoundBuffer> m_audio;
    std::optional<StrungFrame> m_frame;
    QMap<int, ReferenceKey> m_reference;

    /// One string for each of these offsets from equal temperament.
    [[nodiscard]] Sound noteOf(Key key, const std::vector<Cents>& strings) const {
        Sound recorded = fromTheBlow(load(noteFileOf("upright", key.midi)));
        recorded.samples.resize(100000);
        Sound note;
        for (const Cents offset : strings) {
            mixInto(note,
                    bent(recorded,
                         interval(m_reference[key.midi].string.firstPartial, equalTempered(key)) + offset));
        }
        return note;
    }

    LiveReading strike(Window& window, Key key, const std::vector<Cents>& strings,
                       Seconds time = Seconds{0.7}) {
        m_audio->play(damped(noteOf(key, strings), time));
        m_audio->advance(time);
        LiveReading shown = window.find<Strobe>("Strobe")->reading();
        m_audio->advance(Seconds{0.1});
        return shown;
    }

    void pause(Window& window, Seconds time = Seconds{1.3}) {
        m_audio->advance(time);
        window.catchUp();
    }

    void tuneByTheDisplay(Window& window, Key key) {
        const Cents found = m_frame->offsets()[key];
        Cents string = found;
        for (const double share : {0.5, 0.7, 1.0, 1.0, 0.0}) {
            const LiveReading shown = strike(window, key, {string});
            // Where a flat key passes for its tuned neighbour, the guide says to select it.
            if (shown.key == key - 1 && shown.offset > Cents{-15}) {
                window.bench().selection.choose(key);
                string -= strike(window, key, {string}).offset * share;
                continue;
            }
            QVERIFY2(
                shown.hasFigure() && shown.key == key && shown.warning == LiveReading::Warning::None,
                qPrintable(
                    QString("%1 shown as %2 at %3").arg(key.midi).arg(shown.key.midi).arg(shown.offset.value)));
            string -= shown.offset * share;
        }
        if (abs(found - string) > Cents{40}) {
            pause(window);
            for (const Cents second : {found, (found + string) / 2, string}) {
                const LiveReading shown = strike(window, key, {string, second});
                QVERIFY2(shown.key == key && abs(shown.offset) < Cents{8}, key.name().c_str());
            }
        }
        m_frame->pull(key, string);
        pause(window);
    }

    void passOver(Window& window, const QString& button) {
        window.click(button);
        QVERIFY(window.settles());
        for (const Key key : m_tuned.keys()) {
            tuneByTheDisplay(window, key);
            QVERIFY(!QTest::currentTestFailed());
        }
        pause(window, Seconds{2});
    }

    void check(Window& window, double flat) {
        m_audio.emplace(window);
        m_frame.emplace(PerKey<Cents>({}, Cents{-flat}), StrungFrame::Build{});
        window.click("Tune a new piano");
        QVERIFY(window.settles());
        QVERIFY(window.visibleText().contains("Play A4 first"));
        window.snapshot("raise-1-asked");
        for (const int midi : {69, 57, 45, 33, 81, 93, 60}) {
            QCOMPARE(strike(window, Key{midi}, {Cents{-flat}}, Seconds{2}).key.midi, midi);
        }
        pause(window, Seconds{3});
        QVERIFY(window.settles());
    }

private slots:
    void initTestCase() {
        REQUIRE_SHARED()
        m_reference = referenceOf("upright");
    }

    void takesANeglectedUprightToItsReport_data() {
        QTest::addColumn<double>("flat");
        QTest::newRow("56") << 56.0;
        QTest::newRow("90") << 90.0;
    }

    void takesANeglectedUprightToItsReport() {
        QFETCH(double, flat);
        Window window;
        check(window, flat);
        const QRegularExpression headline(R"(The piano is (\d+) cents flat\. It needs two rough passes)");
        CHECK_NEAR(headline.match(window.visibleText()).captured(1).toInt(), flat, 2);
        window.snapshot(QString("raise-2-checked-%1").arg(flat));

        passOver(window, "Begin a rough pass");
        QCOMPARE(window.bench().curves.chart()->rows[keys::C4].overpull, Cents{});
        const double fallen = -m_frame->offsets()[keys::C4].value;
        passOver(window, "Another rough pass");
        window.snapshot("raise-3-second-pass");
        CHECK_NEAR(window.bench().curves.chart()->rows[keys::C4].overpull.value().value, fallen / 4, 1.5);
        QCOMPARE_GT(window.bench().curves.chart()->rows[m_tuned.lowest].overpull.value().value, 1.5);
        passOver(window, "Begin a fine pass");
        QVERIFY(window.settles());
        QCOMPARE(window.bench().curves.result().misses.size(), m_tuned.size());
        QVERIFY(window.bench().curves.result().toRevisit.empty());

        const QTemporaryDir folder;
        window.triggerWithFile("Save the report as PDF…", folder.filePath("report.pdf"));
        QVERIFY(window.bench().exporter.finish());
        const QString report = runProgram("pdftotext", {folder.filePath("report.pdf"), "-"}).out.simplified();
        CHECK_NEAR(QRegularExpression(R"(found (\d+) cents flat)").match(report).captured(1).toInt(), flat, 2);
        QVERIFY2(report.contains("18 of its 88 keys were raised to pitch"), qPrintable(report));
    }

    void warnsInPlaceOfTheStrobe() {
        Window window;
        check(window, 30);
        window.click("Begin a rough pass");
        QVERIFY(window.settles());
        const auto* strobe = window.find<Strobe>("Strobe");
        for (int blow = 0; blow < 8; ++blow) {
            strike(window, Key{62}, {Cents{-30}});
        }
        QVERIFY(strobe->message().contains("right pin"));
        window.snapshot("raise-wrong-pin");
        for (const double cents : {0.0, 25.0, 55.0}) {
            strike(window, Key{62}, {Cents{cents}});
        }
        QVERIFY(strobe->message().contains("Let the string down"));
        window.snapshot("raise-stop");
        strike(window, Key{62}, {Cents{8}});
        QVERIFY(strobe->message().isEmpty());

        window.choose("Follow", "This key only");
        window.bench().selection.choose(Key{64});
        strike(window, Key{64}, {Cents{-450}});
        QVERIFY2(strobe->verdict().contains(QRegularExpression(R"(4\.[56] semitones to go)")),
                 qPrintable(strobe->verdict()));
        window.snapshot("raise-slack");
    }

    void givesBothReadingsUnlessA4ComesFirst() {
        Window window;
        m_audio.emplace(window);
        window.click("Tune a new piano");
        QVERIFY(window.settles());
        for (const int midi : {60, 64, 67}) {
            strike(window, Key{midi}, {Cents{-96}}, Seconds{2});
        }
        pause(window, Seconds{3});
        QVERIFY(window.settles());
        QVERIFY2(window.visibleText().contains(
                     QRegularExpression(R"(either \d cents sharp or, .*, 9\d cents flat)")) &&
                     !window.visibleText().contains("It needs"),
                 qPrintable(window.visibleText()));
        window.snapshot("raise-open");
        window.click("They are named too low");
        QVERIFY(window.settles());
        QVERIFY(
            window.visibleText().contains(QRegularExpression(R"(The piano is 9\d cents flat\. It needs two)")));
        QCOMPARE(strike(window, Key{67}, {Cents{-96}}).key.midi, 67);
    }

    void offersTheOverpullThatThisPianoNeeds() {
        Window window;
        check(window, 30);
        m_frame.emplace(PerKey<Cents>({}, Cents{-30}), StrungFrame::Build{.give = 1.8});
        passOver(window, "Begin a rough pass");
        for (const int midi : {53, 55, 57}) {
            strike(window, Key{midi}, {m_frame->offsets()[Key{midi}]}, Seconds{1});
        }
        pause(window, Seconds{3});
        QVERIFY(window.settles());
        window.snapshot("raise-lesson");
        window.click("Use that for this piano");
        QVERIFY(window.settles());
        CHECK_NEAR(window.bench().document.settings().overpullRules.plainPercent, 45, 8);
        QVERIFY(!window.visibleText().contains("This piano needs an overpull"));
    }
};

RAILSBACK_TEST(PitchRaiseWindowTest)
#include "pitch_raise_window_test.moc"
