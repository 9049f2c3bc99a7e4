#include "core/measure/known_tone.h"
#include "core/store/project_file.h"
#include "tests/support/electric_piano.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/plots/plot.h"
#include "ui/widgets/key_table.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class ShapeWindowTest : public QObject {
    Q_OBJECT

    static double targetOf(Window& window, int midi) {
        return window.bench().curves.chart()->rows[Key{midi}].targetOffset.value;
    }

    static void drag(Window& window, int midi, double cents) {
        auto* plot = window.find<Plot>("stretch");
        QVERIFY(window.settles());
        const double from = targetOf(window, midi);
        const auto send = [&](QEvent::Type type, double offset) {
            const QPointF at = plot->positionOf(QPointF(midi, from + offset));
            QMouseEvent event(type, at, at, type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton,
                              type == QEvent::MouseButtonRelease ? Qt::NoButton : Qt::LeftButton, {});
            QApplication::sendEvent(plot->canvas(), &event);
        };
        send(QEvent::MouseButtonPress, 0);
        send(QEvent::MouseMove, cents / 2);
        send(QEvent::MouseMove, cents);
        send(QEvent::MouseButtonRelease, cents);
    }

private slots:
    void shapesChecksAndKeepsItAll_data() { addPianoRows({"demo-grand", "steinway-b"}); }

    void shapesChecksAndKeepsItAll() {
        FETCH_PIANO()
        Window window;
        window.drop(folderOf(piano));
        QVERIFY(window.settles());
        const Chart first = *window.bench().curves.chart();
        const auto moved = [&](int midi) {
            return targetOf(window, midi) - first.rows[Key{midi}].targetOffset.value;
        };

        drag(window, 50, 8);
        QVERIFY(window.bench().curves.isSettled());
        CHECK_NEAR(moved(50), 8, 0.6);
        QCOMPARE(moved(51), 0.0);
        window.bench().document.history().undo();
        QCOMPARE(moved(50), 0.0);
        window.bench().selection.choose(Key{96});
        window.bench().selection.extendTo(Key{108});
        drag(window, 100, 6);
        CHECK_NEAR(moved(108), 6, 0.6);
        QCOMPARE(moved(95), 0.0);

        QVERIFY(window.bench().keys.setData(window.bench().keys.index(53 - 21, KeyTableModel::TargetColumn),
                                            "1,5", Qt::EditRole));
        CHECK_NEAR(targetOf(window, 53), 1.5, 1e-9);
        window.bench().selection.choose(Key{53});
        window.find<QAction>("Lock at the target")->trigger();
        QVERIFY(window.bench().curves.isBusy()); // the work is not done in the call
        QVERIFY(window.settles());
        CHECK_NEAR(targetOf(window, 53), 1.5, 1e-9);
        QCOMPARE_GT(moved(54), 1.0);
        window.bench().selection.choose(Key{40});
        window.click("Exclude");
        QVERIFY(window.settles());
        QVERIFY(!window.bench().curves.chart()->rows[Key{40}].measured);

        window.find<QAction>("Add a copy of this tuning")->trigger();
        window.choose("Style", "Concert");
        QVERIFY(window.bench().curves.isBusy());
        window.goTo("Shape");
        window.choose("Temperament", "Vallotti");
        QVERIFY(window.settles());
        QTRY_COMPARE(window.find<Plot>("stretch")->content().series.size(), 6);
        window.goTo("Beats");
        QVERIFY(window.settles());
        // As found, and each tuning as a line with points beyond its end.
        QCOMPARE(window.find<Plot>("beats")->content().series.size(), 5);
        window.snapshot("shape-beats");
        window.goTo("Keys");
        window.goTo("Two keys");
        QVERIFY(window.settles() && !window.visibleText().contains("MAFE"));
        window.click("Advanced");
        QTRY_VERIFY(window.visibleText().contains("MAFE"));
        window.snapshot("shape-two-keys");
        window.goTo("Hear");
        window.goTo("Tunings compared");
        QTRY_COMPARE(window.find<QTableWidget>("The tunings compared")->rowCount(), 4);
        const QTableWidget* table = window.find<QTableWidget>("The tunings compared");
        QCOMPARE_GT(table->item(2, 2)->text().toDouble(), 3 * table->item(1, 2)->text().toDouble());
        window.snapshot("shape-tunings");

        QVERIFY(window.bench().store.flush());
        window.find<QAction>("Copy the chart")->trigger();
        QCOMPARE(QApplication::clipboard()->text().replace('\t', ',').toUtf8(),
                 run({"tune", window.bench().store.path()}).out);
        const QTemporaryDir folder;
        window.triggerWithFile("Save the report as PDF…", folder.filePath("report"));
        QVERIFY(window.bench().exporter.finish());
        QVERIFY(runProgram("pdftotext", {folder.filePath("report.pdf"), "-"}).out.contains("shaped by hand"));

        window.find<QAction>("Light colours")->trigger();
        window.goTo("Keys");
        window.goTo("Strings");
        window.snapshot("shape-light");
        QCOMPARE(currentTheme(), Theme::Light);
        window.find<QAction>("Light colours")->trigger();
    }

    void explainsTheOctavesAndFollowsTheSliders_data() { addPianoRows({"demo-spinet", "upright"}); }

    void explainsTheOctavesAndFollowsTheSliders() {
        FETCH_PIANO()
        Window window;
        window.drop(folderOf(piano));
        QVERIFY(window.settles());
        window.goTo("Octaves");
        window.goTo("Shape");
        QVERIFY(window.settles());
        const auto* table = window.find<QTableWidget>("The octaves of each register");
        const auto sixThreeBeat = [&] {
            return table->item(0, 5)->text().replace(QChar(0x2212), '-').toDouble();
        };
        QCOMPARE(table->rowCount(), 6);
        QVERIFY(window.visibleText().contains("near its limit"));
        QCOMPARE(window.find<Plot>("stretch")->content().annotations.front().text.left(31),
                 "stretch is at or near its limit");
        window.snapshot("shape-octaves");

        const double lowest = targetOf(window, 21);
        const double highest = targetOf(window, 108);
        const double beat = sixThreeBeat();
        for (int press = 0; press < 3; ++press) {
            QTest::keyClick(window.find<QSlider>("Bass stretch"), Qt::Key_PageDown);
            QVERIFY(window.bench().curves.isSettled());
        }
        QTest::keyClick(window.find<QSlider>("Treble stretch"), Qt::Key_Right);
        QVERIFY(window.settles());
        CHECK_NEAR(targetOf(window, 21), lowest + 15, 1e-9);
        CHECK_NEAR(targetOf(window, 108), highest + 1, 1e-9);
        QCOMPARE_LT(sixThreeBeat(), beat - 0.5);
        QVERIFY(window.visibleText().contains("15 cents less") && window.visibleText().contains("1 cent more"));
        window.bench().document.history().undo();
        window.bench().document.history().undo();
        QCOMPARE(targetOf(window, 21), lowest);
        QCOMPARE(window.find<QSlider>("Bass stretch")->value(), 0);

        window.choose("Style", "Clean");
        QVERIFY(window.settles());
        QVERIFY2(table->item(0, 2)->text().startsWith("6:3,"), qPrintable(table->item(0, 2)->text()));
        const double standard = targetOf(window, 100);
        window.choose("Loudness of partials", "As recorded");
        QVERIFY(window.settles());
        QCOMPARE_NE(targetOf(window, 100), standard);
    }

    void takesTypedOffsetsAndTuneLabFiles() {
        Window window;
        window.drop(folderOf("demo-grand"));
        QVERIFY(window.settles());
        window.goTo("Shape");
        const double equal = targetOf(window, 61);
        window.choose("Temperament", "Vallotti");
        window.choose("In the key of", "D");
        const double transposed = targetOf(window, 62);
        window.choose("Temperament", "Type your own offsets…");
        auto* dialog = window.findChild<QDialog*>();
        QVERIFY(QTest::qWaitForWindowExposed(dialog));
        window.snapshot("shape-offsets");
        window.type("C♯", "-7,5");
        QTRY_COMPARE(window.find<QComboBox>("Temperament")->currentText(), "Custom");
        CHECK_NEAR(targetOf(window, 61), equal - 7.5, 1e-9);
        CHECK_NEAR(targetOf(window, 62), transposed, 0.005);
        QTRY_VERIFY(window.findChild<QDialog*>() == nullptr);

        const QTemporaryDir folder;
        const QString path = folder.filePath("<b>mine.tem");
        const QByteArray elevenNotes = "A 0\nA# 0\nB 0\nC 0\nC# 3\nD 0\nD# 0\nE 0\nF 0\nF# 0\nG 0\n";
        for (const QByteArray& text : {elevenNotes, QByteArray(elevenNotes + "G# 0\n")}) {
            write(path, text);
            window.answerFileDialog(path);
            window.choose("Temperament", "From a Scala or TuneLab file…");
            QVERIFY(window.settles());
            QCOMPARE(window.visibleText().contains("cents of G#"), text == elevenNotes);
            CHECK_NEAR(targetOf(window, 61), equal + (text == elevenNotes ? -7.5 : 3), 1e-9);
        }
        QCOMPARE(window.find<QComboBox>("Temperament")->currentText(), "<b>mine.tem");
    }

    void theDetailsSuggestTheKindAndKeepIt() {
        Window window;
        window.drop(folderOf("demo-upright"));
        QVERIFY(window.settles());
        const double asPiano = targetOf(window, 21);
        editDetails(window.bench(), &window);
        QCOMPARE(window.find<QComboBox>("Kind of instrument")->currentText(), "Upright (suggested)");
        window.choose("Kind of instrument", "Harpsichord");
        window.choose("Last wound key", "No wound strings");
        QVERIFY(QTest::qWaitForWindowExposed(window.findChild<QDialog*>()));
        window.snapshot("shape-kind");
        window.findChild<QDialog*>()->accept();
        QVERIFY(window.settles());
        QCOMPARE_GT(targetOf(window, 21), asPiano + 20);
        QVERIFY(window.visibleText().contains("Check the kind of instrument"));
        QVERIFY(window.bench().store.flush());
        QCOMPARE(ProjectFile::open(window.bench().store.path()).value().project().instrument.stringing,
                 (Stringing{.kind = InstrumentKind::Harpsichord, .noWoundStrings = true}));
    }

    void anElectricPianoGetsNoStretch() {
        const QTemporaryDir folder;
        writeElectricPiano(folder.path(), Vibrator::Tine, {{40}, {48}, {57}, {64}, {69}, {76}, {88}});
        Window window;
        window.drop(folder.path());
        QVERIFY(window.settles());
        window.snapshot("shape-electric");
        CHECK_NEAR(targetOf(window, 21), 0, 0.05);
        CHECK_NEAR(targetOf(window, 108), 0, 0.05);
        QVERIFY(window.visibleText().contains("no inharmonicity"));
    }

    void switchesTuningsWhileItPlaysWithoutAClick() {
        const QTemporaryDir folder;
        const Hertz found{430};
        Sound note = synthesise({.string = {found, Inharmonicity{7e-4}},
                                 .impedanceRatio = 1e-5,
                                 .thump = Decibels{-90},
                                 .hiss = Decibels{-120}});
        save(folder.filePath("A4.wav"), note);
        VirtualAudio audio;
        Window window;
        window.drop(folder.path());
        QVERIFY(window.settles());
        window.goTo("Hear");
        audio.startHearingSpeaker();
        window.click("Play");
        const auto loudFrom = [&] {
            const Sound heard = audio.speakerSound();
            return Seconds{static_cast<double>(std::ranges::find_if(
                                                   heard.samples, [](float sample) { return sample > 0.05F; }) -
                                               heard.samples.begin()) /
                           heard.rate.value};
        };
        QTRY_VERIFY_WITH_TIMEOUT(audio.speakerSound().duration() - loudFrom() > Seconds{0.9}, patience);
        window.find<QListWidget>("Tuning to hear")->setCurrentRow(0);
        const auto endsAsFound = [&] {
            const Sound heard = audio.speakerSound();
            return readKnownTone(heard.view().part(heard.duration() - Seconds{0.6}), found).has_value();
        };
        QVERIFY(QTest::qWaitFor(endsAsFound, patience));
        window.click("Stop");
        QTRY_VERIFY_WITH_TIMEOUT(!window.bench().devices.player().isPlaying(), patience);

        const Sound all = audio.speakerSound();
        const SoundView heard = all.view().part(loudFrom());
        QVERIFY(readKnownTone(heard.part(Seconds{0.2}, Seconds{0.6}), standardPitch));

        // A click is a sudden bend in the wave, sharper than any in the note's own first moments.
        const auto sharpestBend = [](SoundView part) {
            float sharpest = 0;
            for (std::size_t i = 2; i < part.samples.size(); ++i) {
                sharpest = std::max(sharpest,
                                    std::abs(part.samples[i] - 2 * part.samples[i - 1] + part.samples[i - 2]));
            }
            return sharpest;
        };
        QCOMPARE_LE(sharpestBend(heard.part(Seconds{0.7})),
                    sharpestBend(heard.part(Seconds{0.2}, Seconds{0.3})));
    }
};

RAILSBACK_TEST(ShapeWindowTest)
#include "shape_window_test.moc"
