#include "core/base/statistics.h"
#include "core/compare/contra_octave.h"
#include "core/export/comparison_tables.h"
#include "core/import/open_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/readings.h"
#include "tests/support/ept_files.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

class CompareTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;

    static QMap<int, QString> findingsOf(const Csv& rows) {
        QMap<int, QString> found;
        for (const auto& row : rows.rows) {
            if (!row["findings"].isEmpty()) {
                found[row["midi"].toInt()] = row["findings"];
            }
        }
        return found;
    }

    /// The demo upright, each string moved by `pull` as its pin would move it, and struck anew.
    QString visit(int number, const std::function<double(Key)>& pull, std::optional<Key> restrung = {}) {
        QString folder = m_folder.filePath(QString("visit%1").arg(number));
        QDir().mkpath(folder);
        for (const Key key : Compass{}.keys()) {
            NoteRecipe recipe = demo().recipe(key);
            const double ratio = frequencyRatio(Cents{pull(key)});
            recipe.string = {recipe.string.firstPartial * ratio,
                             recipe.string.inharmonicity * ((key == restrung ? 1.1 : 1) / square(ratio))};
            recipe.seed += 7777 * static_cast<std::uint64_t>(number);
            save(folder + QString("/%1.wav").arg(key.midi), synthesise(recipe));
        }
        return folder;
    }

    Result<Project> read(const QString& name, const QByteArray& bytes, QStringList* said = nullptr) {
        write(m_folder.filePath(name), bytes);
        QStringList warnings;
        return readPiano(m_folder.filePath(name), said != nullptr ? *said : warnings);
    }

private slots:
    void findsAReplacedStringAndALoosePinAndNothingElse() {
        const QString first = visit(1, [](Key) { return 0; });
        const QString second = visit(
            2, [](Key key) { return key == Key{64} ? -15 : 0; }, Key{55});
        const Outcome two = run({"compare", first, second});
        QCOMPARE(findingsOf(two.csv()), (QMap<int, QString>{{55, "b-changed:2"}, {64, "slipped:2"}}));
        CHECK_NEAR(two.csv().number(55, "inharmonicity_ratio_2"), 1.1, 0.01);
        CHECK_NEAR(two.csv().number(64, "drift_cents_2"), -15, 0.5);
        QVERIFY2(two.err.contains("G3: inharmonicity rose by"), qPrintable(two.err));

        // A piano that has sunk a semitone has a B 12 % higher, and no new strings.
        const QString third = visit(
            3, [](Key key) { return key == Key{64} ? -130 : -100; }, Key{55});
        const Outcome three = run({"compare", first, second, third, "-o", m_folder.filePath("c.csv"), "-o",
                                   m_folder.filePath("c.pdf"), "--summary"});
        const Csv rows(contentsOf(m_folder.filePath("c.csv")));
        QCOMPARE(findingsOf(rows), (QMap<int, QString>{{55, "b-changed:2"}, {64, "slips-each-time:3"}}));
        CHECK_NEAR(rows.number(40, "inharmonicity_ratio_3"), 1, 0.01);
        CHECK_NEAR(three.csv().numbers("drift_bass_cents").at(2), -100, 0.2);
        QVERIFY(runProgram("pdftotext", {m_folder.filePath("c.pdf"), "-"})
                    .out.contains("Is its tuning pin loose?"));
    }

    void measuresDriftFromTheTuningAsLeft() {
        const Scale scale = completeScale(exactMeasurements(demo()));
        Visit visit;
        addPass(visit,
                {Pass::Kind::Fine, {{keys::C4, transposed(*scale.keys[keys::C4].pitchAsFound(), Cents{6})}}});
        const ComparedVisit tuned = compared(visit, scale);
        CHECK_NEAR(driftOf(tuned, {scale}, keys::C4).value().value, -6, 1e-9);
        QVERIFY(!driftOf(tuned, {scale}, keys::A4));
        Measurements odd = exactMeasurements(demo());
        odd[Key{35}]->inharmonicity->value *= 1.4;
        const std::vector<Finding> findings = findingsIn({{completeScale(odd)}});
        QVERIFY(findings.size() == 1 && findings[0].kind == Finding::Kind::StandsOut &&
                findings[0].key == Key{35});
    }

    void givesThePapersMeasures() {
        const Scale scale = completeScale(exactMeasurements(demo()));
        CHECK_NEAR(contra::twoPartialInharmonicity(scale.keys[Key{30}]).value() / demo().inharmonicity(Key{30}),
                   1, 1e-9);
        const std::array table{4.4956, 2.6631, 4.8457, 4.7512, 5.088, 4.3875, 3.399,
                               5.3208, 2.8147, 3.2452, 3.122,  2.113, 2.6589};
        Measurements paper = exactMeasurements(demo());
        for (const Key key : contra::octave.keys()) {
            for (Partial& partial : paper[key]->partials) {
                partial.frequency =
                    StiffString{paper[key]->firstPartial, {1e-4 * table.at(contra::octave.indexOf(key))}}
                        .partial(partial.number);
            }
        }
        CHECK_NEAR(contra::meanOf(completeScale(paper), contra::Fit::TwoPartials).value().value, 3.7619e-4,
                   5e-9);
        QCOMPARE(contra::twoTones(scale).size(), 7);
        const auto meanOf = [](const std::vector<Key>& heard) {
            return contra::meanOf(completeScale(exactMeasurements(demo(), heard)), contra::Fit::AllPartials);
        };
        QVERIFY(meanOf({contra::octave.lowest, contra::octave.highest}) && !meanOf({contra::octave.highest}));
    }

    void theTwoSteinwayRecordingsAgree() {
        REQUIRE_SHARED()
        const Outcome compared = run({"compare", folderOf("steinway-b"), folderOf("steinway-b-take2")});
        std::vector<double> differences;
        for (int midi = 24; midi <= 84; ++midi) {
            differences.push_back(100 * std::abs(compared.csv().number(midi, "inharmonicity_2") /
                                                     compared.csv().number(midi, "inharmonicity_1") -
                                                 1));
        }
        qInfo() << median(differences) << findingsOf(compared.csv());
        QCOMPARE_LE(median(differences), 1.0);
        QCOMPARE(findingsOf(compared.csv()), (QMap<int, QString>()));
        QVERIFY(!compared.err.contains("two instruments"));
        const double distance = distanceBetween(run({"tune", folderOf("steinway-b")}).csv(),
                                                run({"tune", folderOf("steinway-b-take2")}).csv());
        qInfo("their curves differ by %.2f", distance);
        QCOMPARE_LE(distance, 2.0);
    }

    void tellsTwoInstrumentsApart_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("other");
        for (const auto& [piano, other] :
             {std::pair{"demo-upright", "demo-spinet"}, {"upright", "home-upright"}}) {
            QTest::newRow(piano) << piano << other;
        }
    }

    void tellsTwoInstrumentsApart() {
        FETCH_PIANO()
        QFETCH(QString, other);
        QVERIFY(run({"compare", folderOf(piano), folderOf(other)}).err.contains("two instruments"));
    }

    void measuresTheSpectraOfAnEptFile() {
        const QString path = m_folder.filePath("demo.ept");
        write(path, eptFileOf("demo-upright"));
        const QMap<QString, double> figures = score(run({"tune", path}).out, "demo-upright");
        qInfo() << figures;
        // The figures that the file stores beside its spectra have medians of 0.25 cent and 0.75 %.
        QCOMPARE_LE(figures["f1_median"], 0.1);
        QCOMPARE_LE(figures["b_median"], 0.3);
    }

    void tunesFromAnEptExport() {
        const QString path = m_folder.filePath("demo.ept.csv");
        write(path, eptExportOf("demo-upright"));
        // The export has no levels, and this method needs none.
        const Csv chart = run({"tune", path, "--method", "4:2"}).csv();
        for (const Key key : Compass{}.keys()) {
            // Half a cent of rounding, and five digits.
            CHECK_NEAR(
                interval(demo().recipe(key).string.firstPartial, Hertz{chart.number(key.midi, "measured_hz")})
                    .value,
                0, 0.6);
        }
        const double distance =
            distanceBetween(chart, run({"tune", folderOf("demo-upright"), "--method", "4:2"}).csv());
        qInfo("the curve differs from that of the sound by %.2f", distance);
        QCOMPARE_LE(distance, 1.0);
    }

    void tunesBetterFromTheOtherProgramsOwnFile() {
        REQUIRE_SHARED()
        const QString path = m_folder.filePath("upright.ept");
        write(path, eptFileOf("upright"));
        const Outcome tuned = run({"tune", path});
        qInfo() << score(tuned.out, "upright") << tuned.err;
        QCOMPARE_LE(score(tuned.out, "upright")["purity"], 10.6);
        CHECK_NEAR(tuned.csv().number(21, "inharmonicity"), 7e-4, 1e-4);
        qInfo() << score(run({"tune", shared("formats/upright.ept.csv")}).out, "upright");
        QCOMPARE(run({"tune", shared("formats/upright.ept.csv")}).csv().number(21, "measured_hz"), 26.713);
    }

    void refusesWhatAnEptFileCannotGive_data() { addPianoRows({"demo-upright", "upright"}); }

    void refusesWhatAnEptFileCannotGive() {
        FETCH_PIANO()
        const QByteArray xml = eptFileOf(piano);
        const QString path = m_folder.filePath("whole.ept");
        write(path, xml);
        for (const Outcome& refused :
             {run({"render", path, "-o", m_folder.filePath("a.wav")}),
              run({"tune", path, "--method", "entropy-2012"}), run({"follow", path}), run({"unison", path})}) {
            QVERIFY2(refused.status == 1 && refused.err.contains("no sound"), qPrintable(refused.err));
        }
        QVERIFY(read("cut.ept", xml.left(xml.size() / 2)).error().contains("cut off at line"));
    }

    void keepsWhatAnEptFileSays() {
        const QByteArray xml =
            "<?xml version=\"1.0\"?>\r\n<entropyPianoTunerFile version=\"1\"><piano "
            "concertPitch=\"442\"><name>Fl\xfcgel \x80 &amp; Co</name><serialNumber>007</serialNumber>"
            "<manufactionYear>1978</manufactionYear><tuningTimestamp>2017-04-02 "
            "09:30:00</tuningTimestamp><future><name>x</name></future>"
            "<keyboard numberOfKeys=\"85\" keyNumberOfA=\"48\"><key key=\"0\" recordedFrequency=\"27\" "
            "recorded=\"0\"/>"
            "<key key=\"60\" recordedFrequency=\"885.191\" measuredInharmonicity=\"1.9966e-03\" "
            "computedFrequency=\"882.036\" tunedFrequency=\"886\" recorded=\"Yes\">"
            "<spectrum>1 2 3</spectrum></key></keyboard></piano></entropyPianoTunerFile>";
        QStringList warnings;
        Project project = read("small.ept", xml, &warnings).value();
        QCOMPARE(project.instrument.model, "Flügel € & Co");
        QCOMPARE(project.instrument.serialNumber, "007");
        QCOMPARE(project.instrument.compass.size(), 85);
        const Visit& visit = project.visit();
        QCOMPARE(visit.date, QDate(2017, 4, 2));
        QVERIFY(visit.recordings.size() == 1 && visit.recordings[0].key == Key{81} &&
                lastReadings(visit).at(Key{81}) == Hertz{886});
        QVERIFY(warnings.join("").contains("spectrum of A5"));
        const TuningSettings& stored = visit.tunings.at(1).settings;
        CHECK_NEAR(transposed(equalTempered(Key{81}, stored.a4), stored.locks.at(Key{81})).value, 886.045,
                   0.001);
        QCOMPARE(run({"tune", m_folder.filePath("small.ept"), "-o", m_folder.filePath("small.piano")}).status,
                 0);
        QCOMPARE(run({"tune", m_folder.filePath("small.piano")}).csv().number(69, "target_hz"), 442.0);
        QVERIFY(
            read("far.ept", QByteArray(xml).replace("key=\"60\"", "key=\"85\"")).error().contains("key 85"));
        QVERIFY(read("deep.ept", "<entropyPianoTunerFile>" + QByteArray("<a>").repeated(9999))
                    .error()
                    .contains("nested"));
    }

    void readsItsOwnChartAsASpreadsheetSavesIt() {
        const QByteArray chart = run({"tune", visit(4, [](Key) { return 0; }), "--a4", "442"}).out;
        const QByteArray german = "\xef\xbb\xbfStimmung;;\r\n\r\n" +
                                  QByteArray(chart).replace(',', ';').replace('.', ',').replace("\n", "\r\n") +
                                  ";;;\r\n";
        write(m_folder.filePath("plain.csv"), chart);
        write(m_folder.filePath("german.csv"), german);
        const Outcome again = run({"tune", m_folder.filePath("plain.csv")});
        QCOMPARE(run({"tune", m_folder.filePath("german.csv")}).out, again.out);
        QCOMPARE(again.csv().numbers("measured_hz"), Csv(chart).numbers("measured_hz"));
        QCOMPARE(again.csv().number(69, "target_hz"), 442.0);
        QVERIFY(again.err.contains("does not say how loud each partial is"));
        QCOMPARE_LT(
            distanceBetween(run({"tune", m_folder.filePath("plain.csv"), "--tuning", "2"}).csv(), Csv(chart)),
            0.001);
        QVERIFY(read("cut.csv", chart.left(chart.indexOf(",C4,") + 9)).error().contains("line 41"));
    }

    void saysWhenAChartsTwoTargetColumnsDisagree() {
        const QString path = m_folder.filePath("edited.csv");
        const auto tunedWith = [&](const QByteArray& targetOfA3) {
            write(path, "midi,measured_hz,inharmonicity,target_hz,target_cents\n57,220,0.0003," + targetOfA3 +
                            "\n69,440,0.0007,440,0\n");
            return run({"tune", path, "--tuning", "2"});
        };
        // As a spreadsheet rounds them.
        QVERIFY(!tunedWith("219.87,-1.0").err.contains("disagree"));

        const Outcome edited = tunedWith("219.873,-4");
        QVERIFY2(edited.err.contains("target_cents and target_hz disagree at A3"), qPrintable(edited.err));
        CHECK_NEAR(edited.csv().number(57, "target_cents"), -1, 0.01);

        const Outcome asAdvised = tunedWith(",-4");
        QVERIFY(!asAdvised.err.contains("disagree"));
        CHECK_NEAR(asAdvised.csv().number(57, "target_cents"), -4, 0.01);
    }
};

RAILSBACK_TEST(CompareTest)
#include "compare_test.moc"
