#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/plots/plot.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/keyboard.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class CurveWindowTest : public QObject {
    Q_OBJECT

private slots:
    void goesFromImportToExportAsTheCommandDoes_data() { addPianoRows({"demo-upright", "upright"}); }

    void goesFromImportToExportAsTheCommandDoes() {
        FETCH_PIANO()
        const QTemporaryDir folder;
        Window window;
        QVERIFY(!window.find<QAction>("export")->isEnabled());
        window.triggerWithFile("import-folder", folderOf(piano));
        QVERIFY(window.settles());
        window.snapshot("curve-imported-" + piano);
        window.type("A4", "442,5");
        QVERIFY(window.settles());
        window.triggerWithFile("export", folder.filePath("chart"));
        QTRY_COMPARE(contentsOf(folder.filePath("chart.csv")),
                     run({"tune", folderOf(piano), "--a4", "442.5"}).out);

        window.bench().document.history().undo();
        QVERIFY(window.settles());
        QCOMPARE(window.bench().curves.chart()->rows[keys::A4].target.value, 440.0);
    }

    void isOneClickFromAMovingDemoCurve() {
        Window window;
        window.snapshot("welcome");
        QSet<double> shown;
        const CurveKeeper& curves = window.bench().curves;
        const auto watching = connect(&curves, &CurveKeeper::chartChanged, this, [&] {
            shown << (curves.chart() ? curves.chart()->rows[Key{100}].targetOffset.value : 0);
        });
        window.click("demo-grand");
        QVERIFY(window.settles());
        disconnect(watching);
        QCOMPARE(curves.scale().measuredCount(), 88);
        QCOMPARE_GT(std::ssize(shown), 20);
        QCOMPARE_LT(curves.entropyTrace().back().y(), curves.entropyTrace().front().y());
        QTRY_COMPARE(window.find<Plot>("stretch")->content().series.size(), 5);
        QCOMPARE_LT(window.find<Plot>("stretch")->view().bottom(), curves.survey().sixThree[keys::C8].value);
        window.snapshot("curve-demo");

        window.choose("Method", "Entropy, 2012 paper");
        window.click("Stop");
        QTRY_VERIFY(window.visibleText().contains("stopped"));
        QVERIFY(!window.find<QAction>("export")->isEnabled());
        window.click("Optimise");
        QVERIFY(window.settles());
        const double offset = curves.chart()->rows[Key{100}].targetOffset.value;
        QCOMPARE(offset, std::round(offset));
    }

    void sharesOneSelectionAndNamesPoints() {
        Window window;
        window.click("demo-upright");
        QVERIFY(window.settles());
        auto* keyboard = window.find<Keyboard>("Keyboard");
        QTest::mouseClick(keyboard, Qt::LeftButton, {}, keyboard->rectOf(Key{46}).center().toPoint());
        QCOMPARE(window.find<KeyTable>("Table of the keys")->currentIndex().data(), "A♯2");

        QCOMPARE(window.size(), QSize(1280, 720));
        const auto* table = window.find<KeyTable>("Table of the keys");
        QVERIFY(window.rect().contains(table->mapTo(&window, table->rect().bottomRight())));
        auto* spectrum = window.find<Plot>("spectrum");
        QTRY_COMPARE(spectrum->content().title, "Spectrum of A♯2");
        QCOMPARE_GT(std::ssize(spectrum->content().annotations), 15);

        auto* stretch = window.find<Plot>("stretch");
        const QPointF point =
            stretch->positionOf({24, window.bench().curves.chart()->rows[Key{24}].targetOffset.value});
        QTest::mouseClick(stretch->canvas(), Qt::LeftButton, {}, point.toPoint());
        QCOMPARE(window.bench().selection.key(), Key{24});
        QMouseEvent hover(QEvent::MouseMove, point, point, Qt::NoButton, {}, {});
        QApplication::sendEvent(stretch->canvas(), &hover);
        QVERIFY2(stretch->pointerLabel().startsWith("Tuning\nC1"), qPrintable(stretch->pointerLabel()));

        const double width = stretch->view().width();
        QWheelEvent wheel(point, point, {}, {0, 240}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(stretch->canvas(), &wheel);
        QCOMPARE_LT(stretch->view().width(), 0.8 * width);
        QTest::mouseDClick(stretch->canvas(), Qt::LeftButton);
        QCOMPARE(stretch->view().width(), width);

        QString offered;
        QTimer::singleShot(0, &window, [&offered] {
            if (QWidget* menu = QApplication::activePopupWidget()) {
                offered = menu->actions().constFirst()->text();
                menu->close();
            }
        });
        QContextMenuEvent rightClick(QContextMenuEvent::Mouse, point.toPoint(), point.toPoint());
        QApplication::sendEvent(stretch->canvas(), &rightClick);
        QCOMPARE(offered, "Save as a picture…");
    }

    void takesADroppedFolderAndSaysWhatIsWrongWithIt() {
        const QTemporaryDir folder;
        save(folder.filePath("C4.wav"), synthesise(demo().recipe(keys::C4)));
        write(folder.filePath("<b>D4.wav"), "");
        Window window;
        window.drop(folder.path());
        QVERIFY(window.settles());
        QTRY_VERIFY(window.visibleText().contains("<b>D4.wav: the file is empty"));
        QTRY_VERIFY(window.visibleText().contains("guesses"));
        QCOMPARE(window.bench().keys.stateOf(keys::C4), KeyState::Good);
        window.snapshot("curve-one-key");
        const auto isItalic = [&](Key key) {
            const KeyTableModel& table = window.bench().keys;
            return table.index(key - keys::A0, KeyTableModel::InharmonicityColumn)
                .data(Qt::FontRole)
                .value<QFont>()
                .italic();
        };
        QVERIFY(!isItalic(keys::C4) && isItalic(keys::A4));
    }

    void offersTheCurrentTuningToHearAfterReopening() {
        Window window;
        window.drop(folderOf("demo-grand"));
        QVERIFY(window.settles() && window.bench().store.flush());
        window.goTo("Hear");
        window.goTo("Two keys");
        auto* tunings = window.find<QListWidget>("Tuning to hear");
        QCOMPARE(tunings->currentItem()->text(), "Tuning 1");
        tunings->setCurrentRow(0);
        window.type("A4", "441");
        QVERIFY(window.settles() && window.bench().store.flush());
        QCOMPARE(tunings->currentItem()->text(), "As found");

        window.files().openPaths({window.bench().store.path()});
        QVERIFY(window.settles());
        QCOMPARE(tunings->currentItem()->text(), "Tuning 1");
        // For a while there is no tuning to offer.
        window.choose("Method", "Entropy, 2012 paper");
        window.click("Stop");
        QTRY_COMPARE(tunings->count(), 2);
        window.choose("Method", "Entropy");
        QVERIFY(window.settles());
        QCOMPARE(tunings->currentItem()->text(), "Tuning 1");
        QCOMPARE(window.find<QComboBox>("Tuning to check")->currentText(), "Tuning 1");
    }
};

RAILSBACK_TEST(CurveWindowTest)
#include "curve_window_test.moc"
