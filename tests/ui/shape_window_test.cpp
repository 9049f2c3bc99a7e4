#include "core/measure/known_tone.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/plots/plot.h"
#include "ui/report/tuning_report.h"
#include "ui/widgets/key_table.h"

#include <QPrinter>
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
        window.find<QAction>("Pin at the target")->trigger();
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
        QTRY_VERIFY(window.visibleText().contains("MAFE"));
        window.snapshot("shape-two-keys");
        window.goTo("Hear");
        window.goTo("Tunings compared");
        QTRY_COMPARE(window.find<QTableWidget>("The tunings compared")->rowCount(), 4);
        const QTableWidget* table = window.find<QTableWidget>("The tunings compared");
        QCOMPARE_GT(table->item(2, 3)->text().toDouble(), 3 * table->item(1, 3)->text().toDouble());
        window.snapshot("shape-tunings");

        QVERIFY(window.bench().store.flush());
        window.find<QAction>("Copy the chart")->trigger();
        QCOMPARE(QApplication::clipboard()->text().replace('\t', ',').toUtf8(),
                 run({"tune", window.bench().store.path()}).out);
        const QTemporaryDir folder;
        window.triggerWithFile("Save the report as PDF…", folder.filePath("report"));
        QVERIFY(runProgram("pdftotext", {folder.filePath("report.pdf"), "-"}).out.contains("shaped by hand"));

        // Printing differs from this only in its dialog.
        QPrinter printer;
        printer.setOutputFileName(folder.filePath("printed.pdf"));
        printer.setFullPage(true);
        paintTuningReport(printer, {window.bench().document.project(), window.bench().curves.scale(),
                                    *window.bench().curves.chart()});
        QCOMPARE(runProgram("pdftotext", {folder.filePath("printed.pdf"), "-"}).out.count('\f'), 2);

        window.find<QAction>("Light palette")->trigger();
        window.goTo("Keys");
        window.goTo("Strings");
        window.snapshot("shape-light");
        QCOMPARE(currentTheme(), Theme::Light);
        window.find<QAction>("Light palette")->trigger();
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
