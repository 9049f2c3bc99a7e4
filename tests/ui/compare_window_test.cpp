#include "core/visit/recordings.h"
#include "tests/support/ept_files.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/compare/visit_list.h"
#include "ui/plots/plot.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class CompareWindowTest : public QObject {
    Q_OBJECT

private slots:
    void comparesManagesVisitsAndFindsPianos_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("other");
        for (const auto& [piano, other] :
             {std::pair{"demo-upright", "demo-spinet"}, {"upright", "steinway-b"}}) {
            QTest::newRow(piano) << piano << other;
        }
    }

    void comparesManagesVisitsAndFindsPianos() {
        FETCH_PIANO()
        QFETCH(QString, other);
        const QTemporaryDir folder;
        qputenv("RAILSBACK_PIANOS", folder.filePath("pianos").toUtf8());
        QSettings().clear();
        write(folder.filePath("old.ept"), eptFileOf(piano));
        Window window;
        window.drop(folder.filePath("old.ept"));
        QVERIFY(window.settles());
        QTRY_COMPARE(window.bench().curves.versions().back().name, "Entropy Piano Tuner");
        window.snapshot("curve-ept");
        window.goTo("Compare");
        window.findChild<VisitList*>()->addFrom({folderOf(piano), folderOf(other)});
        QTRY_COMPARE_WITH_TIMEOUT(window.find<Plot>("ratios")->content().series.size(), 2, patience);
        const QListWidget* findings = window.find<QListWidget>("Findings");
        QTRY_COMPARE(findings->findItems("Visits 2 and 3 differ", Qt::MatchStartsWith).size(), 1);
        QVERIFY(findings->item(0)->text().endsWith("moved by less than a cent."));
        window.snapshot("compare");
        window.goTo("Pitch");
        QTRY_COMPARE(window.find<Plot>("drift")->content().series.size(), 1);
        window.snapshot("compare-pitch");
        window.goTo("Advanced");
        QTRY_COMPARE(window.find<QTableWidget>("Mean inharmonicity of the contra octave")->rowCount(), 8);
        window.snapshot("compare-contra");
        const auto heading = [&] {
            return window.find<QTableWidget>("Mean inharmonicity of the contra octave")
                ->horizontalHeaderItem(0)
                ->text();
        };
        window.find<QAction>("Solfège: La, La♯, Si")->trigger();
        QTRY_COMPARE(heading(), "Inharmonicity, Do1 to Do2");
        window.find<QAction>("English: A, A♯, B")->trigger();
        QTRY_COMPARE(heading(), "Inharmonicity, C1 to C2");
        const QListWidget* visits = window.find<QListWidget>("Visits to compare");
        QVERIFY(visits->item(2)->text().startsWith("3. " + other));
        visits->item(1)->setCheckState(Qt::Unchecked);
        QVERIFY(visits->item(1)->text().startsWith(piano) && visits->item(2)->text().startsWith("2. " + other));
        QTRY_COMPARE(window.find<QTableWidget>("Mean inharmonicity of the contra octave")->rowCount(), 7);

        const Project& project = window.bench().document.project();
        window.click("New visit");
        QVERIFY(window.settles());
        QCOMPARE(project.visits.size(), 2);
        const ChartRow& row = window.bench().curves.chart()->rows[keys::C4];
        QVERIFY(!row.measured && row.inharmonicityMeasured);
        QVERIFY(window.bench().store.flush());
        QCOMPARE(run({"tune", window.bench().store.path()}).status, 0);
        window.click("Remove");
        window.click("Delete the visit");
        QCOMPARE(project.visits.size(), 1);
        window.bench().document.history().undo();
        QVERIFY(window.bench().store.flush());
        QCOMPARE(run({"compare", window.bench().store.path(), "--summary"}).csv().size(), 2);

        window.goTo("Your pianos");
        const QListWidget* pianos = window.find<QListWidget>("Your pianos");
        QTRY_COMPARE(pianos->count(), 1);
        QVERIFY(pianos->item(0)->text().contains("not tuned") && !pianos->item(0)->isHidden());
        window.find<QLineEdit>("Search the pianos")->setText("harpsichord");
        QVERIFY(pianos->item(0)->isHidden());
    }

    void showsADemoPianosDriftBetweenVisits() {
        Window window;
        window.click("demo-upright");
        QVERIFY(window.settles());
        window.bench().document.edit({}, [](Project& project) {
            Visit later = project.visit();
            later.id = QUuid::createUuid();
            project.visit().date = later.date.addMonths(-6);
            // The treble has sunk most, and one key has slipped.
            for (Recording& recording : later.recordings) {
                const Cents drift{recording.key == Key{64} ? -16.0 : -2 - 0.06 * (recording.key - keys::A0)};
                Measurement& measured = recording.note.measurement;
                recording.id = QUuid::createUuid();
                measured.firstPartial = transposed(measured.firstPartial, drift);
                for (Partial& partial : measured.partials) {
                    partial.frequency = transposed(partial.frequency, drift);
                }
            }
            later.log.clear();
            addRecordings(later, std::exchange(later.recordings, {}));
            project.visits << later;
            project.currentVisit = 1;
        });
        window.goTo("Compare");
        window.goTo("Pitch");
        QVERIFY(window.settles());
        const PlotContent& plot = window.find<Plot>("sections")->content();
        QTRY_COMPARE(plot.annotations.size(), 2);
        // The dates stand on the plot's lower edge, and no marker may cover them.
        for (const Series& series : plot.series) {
            QCOMPARE_GT(series.points.at(0).y(), plot.y.from + 0.15 * (plot.y.to - plot.y.from));
        }
        QCOMPARE(window.find<QListWidget>("Findings")->findItems("E4 slipped", Qt::MatchStartsWith).size(), 1);
        window.snapshot("compare-demo");
    }
};

RAILSBACK_TEST(CompareWindowTest)
#include "compare_window_test.moc"
