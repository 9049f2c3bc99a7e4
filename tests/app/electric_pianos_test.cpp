#include "core/base/statistics.h"
#include "tests/support/electric_piano.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// An instrument without inharmonicity gets no stretch, and one with strings keeps its own.
class ElectricPianosTest : public QObject {
    Q_OBJECT

    static constexpr auto remark = "no inharmonicity";

    static void checkUnstretched(const Outcome& tuned) {
        const std::vector<double> targets = tuned.csv().numbers("target_cents");
        QCOMPARE(targets.size(), 88U);
        QCOMPARE_LE(std::max(-quantile(targets, 0), quantile(targets, 1)), 0.05);
        QVERIFY2(tuned.err.contains(remark) && tuned.err.contains("has no stretch"), qPrintable(tuned.err));
        QVERIFY2(!tuned.err.contains("harpsichord") && !tuned.err.contains("typical"), qPrintable(tuned.err));
    }

    static void checkStretched(const QStringList& files) {
        const Outcome tuned = run(QStringList{"tune"} + files);
        QVERIFY2(tuned.status == 0 && !tuned.err.contains(remark), qPrintable(files.front() + tuned.err));
    }

private slots:
    void getsNoStretch_data() {
        QTest::addColumn<Vibrator>("vibrator");
        QTest::addColumn<std::vector<Key>>("played");
        for (const auto& [name, vibrator] : {std::pair{"reeds", Vibrator::Reed}, {"tines", Vibrator::Tine}}) {
            QTest::addRow("%s, all keys", name) << vibrator << Compass{Key{28}, Key{100}}.keys();
            QTest::addRow("%s, the As", name) << vibrator << std::vector<Key>{{45}, {57}, {69}, {81}, {93}};
            QTest::addRow("%s, two keys", name) << vibrator << std::vector<Key>{{48}, {60}};
        }
    }

    void getsNoStretch() {
        QFETCH(Vibrator, vibrator);
        QFETCH(std::vector<Key>, played);
        const QTemporaryDir folder;
        writeElectricPiano(folder.path(), vibrator, played);
        checkUnstretched(run({"tune", folder.path()}));
    }

    void withEveryMethodAndFromItsOwnFiles() {
        const QTemporaryDir notes;
        const QTemporaryDir folder;
        writeElectricPiano(notes.path(), Vibrator::Tine, {{40}, {52}, {64}, {76}, {88}});
        const QString project = folder.filePath("tines.piano");
        const QString chart = folder.filePath("tines.csv");
        const QString report = folder.filePath("tines.pdf");
        QCOMPARE(run({"tune", notes.path(), "-o", project, "-o", chart, "-o", report}).status, 0);
        for (const char* method : {"entropy", "entropy-2012", "2:1", "6:3"}) {
            checkUnstretched(run({"tune", project, "--method", method}));
        }
        checkUnstretched(run({"tune", project, "--style", "concert", "--kind", "upright"}));
        checkUnstretched(run({"tune", chart}));
        QVERIFY(runProgram("pdftotext", {report, "-"}).out.contains(remark));
    }

    void noPairOfStringsIsTakenForOne_data() {
        addPianoRows({"demo-spinet", "steinway-b", "upright", "home-upright", "c3-soft", "harpsichord"});
    }

    void noPairOfStringsIsTakenForOne() {
        FETCH_PIANO()
        int tried = 0;
        for (int midi = 24; midi + 3 <= 108; midi += 9) {
            const QStringList pair{noteFileOf(piano, midi), noteFileOf(piano, midi + 3)};
            if (QFile::exists(pair.front()) && QFile::exists(pair.back())) {
                checkStretched(pair);
                ++tried;
            }
        }
        QCOMPARE_GE(tried, 3);
    }

    void norAreClippedStrings_data() { addPianoRows({"demo-grand", "steinway-b-take2", "upright"}); }

    void norAreClippedStrings() {
        FETCH_PIANO()
        const QTemporaryDir folder;
        for (const int midi : {57, 60, 63, 66}) {
            Sound note = load(noteFileOf(piano, midi));
            const float gain = 20 / std::ranges::max(note.samples);
            for (float& sample : note.samples) {
                sample = std::clamp(gain * sample, -0.9F, 0.7F);
            }
            save(folder.filePath(QString("0%1.wav").arg(midi)), note);
        }
        checkStretched({folder.path()});
    }
};

RAILSBACK_TEST(ElectricPianosTest)
#include "electric_pianos_test.moc"
