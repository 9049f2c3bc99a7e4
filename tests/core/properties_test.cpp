#include "core/dsp/random.h"
#include "core/dsp/resample.h"
#include "core/export/chart_files.h"
#include "core/import/open_piano.h"
#include "core/store/project_file.h"
#include "core/visit/optimise.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "tests/support/parsers.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

class PropertiesTest : public QObject {
    Q_OBJECT

    static Chart chartOf(const Project& project) {
        const Scale scale = railsback::scaleOf(project.instrument, project.visit());
        const Tuning& tuning = project.visit().tuning();
        return makeChart(scale, tuning.curve ? *tuning.curve : computeCurve(scale, project.visit()).value(),
                         tuning.settings);
    }

    static Project randomProject(Random& random) {
        Project project;
        const Measurements measured = exactMeasurements(DemoPiano::all()[random.below(3)]);
        for (const Key key : Compass{}.keys()) {
            if (random.uniform() < 0.6) {
                addRecordings(project.visit(), {{.key = key, .note = {*measured[key]}}});
            }
        }
        TuningSettings& settings = project.visit().tuning().settings;
        settings.a4 = Hertz{std::round(random.uniform(3800, 4800)) / 10};
        settings.method = *Method::named(std::array{"entropy", "2:1", "4:2"}.at(random.below(3)));
        settings.temperament = Temperament::all().at(random.below(7));
        settings.temperament.root = random.below(12);
        settings.locks[Key{21 + random.below(40)}] = Cents{random.uniform(-20, 0)};
        settings.edits[Key{70 + random.below(38)}] = Cents{random.uniform(-5, 5)};
        return project;
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= 8; ++seed) {
            QTest::addRow("seed %d", seed) << seed;
        }
    }

    void transposingOrScalingANoteChangesOnlyWhatItShould() {
        QFETCH_GLOBAL(int, seed);
        Random random(seed);
        const Sound sound =
            synthesise(singleString(Key{24 + random.below(58)}, DemoPiano::all()[random.below(3)].name));
        const Note plain = notesIn(sound).at(0);

        const Cents shift{random.uniform(-150, 150)};
        const Measurement moved = notesIn(resampled(sound.view(), sound.rate, shift)).at(0).measurement;
        CHECK_NEAR(interval(plain.measurement.firstPartial, moved.firstPartial).value, shift.value, 0.02);
        CHECK_NEAR(moved.inharmonicity.value() / plain.measurement.inharmonicity.value(), 1, 0.005);

        const Decibels gain{random.uniform(-40, 3)};
        const Note scaled = notesIn(amplified(sound, static_cast<float>(amplitudeOf(gain)))).at(0);
        CHECK_NEAR((scaled.level - plain.level).value, gain.value, 0.1);
        CHECK_NEAR(interval(plain.measurement.firstPartial, scaled.measurement.firstPartial).value, 0, 0.005);
        CHECK_NEAR(scaled.measurement.inharmonicity.value() / plain.measurement.inharmonicity.value(), 1,
                   0.001);
        CHECK_NEAR(scaled.measurement.partials[2].level.value, plain.measurement.partials[2].level.value, 0.1);
    }

    void exportThenImportReturnsTheSameTuning() {
        QFETCH_GLOBAL(int, seed);
        Random random(seed);
        const Project project = randomProject(random);
        const Chart chart = chartOf(project);
        const QTemporaryDir folder;
        QVERIFY(writeChartFile(folder.filePath("chart.csv"), {project, {}, chart}));
        QVERIFY(ProjectFile::writeCopy(folder.filePath("piano.piano"), project));
        for (const QString name : {"chart.csv", "piano.piano"}) {
            QStringList warnings;
            Project read = readPiano(folder.filePath(name), warnings).value();
            read.visit().currentTuning = static_cast<int>(read.visit().tunings.size()) - 1;
            for (const ChartRow& row : chartOf(read).rows) {
                CHECK_NEAR(interval(chart.rows[row.key].target, row.target).value, 0, 0.002);
                QCOMPARE(row.measured.has_value(), chart.rows[row.key].measured.has_value());
            }
        }
    }

    void aParserRefusesDamageOrGivesASoundChart() {
        QFETCH_GLOBAL(int, seed);
        Random random(seed);
        for (const Parser& parser : allParsers()) {
            int refused = 0;
            for (const QByteArray& sample : parser.samples) {
                QVERIFY2(parser.read(sample), parser.name);
                for (int trial = 0; trial < 30; ++trial) {
                    QByteArray bytes =
                        trial % 3 == 0 ? sample.left(random.below(static_cast<int>(sample.size()))) : sample;
                    for (int flip = 0; flip < 3 && !bytes.isEmpty(); ++flip) {
                        bytes[random.below(std::min(400, static_cast<int>(bytes.size())))] =
                            "0918e-.,;\n\"<\xff"[random.below(14)];
                    }
                    refused += parser.read(bytes) ? 0 : 1;
                }
            }
            QVERIFY2(refused > 0 || parser.name == "settings", parser.name);
        }
    }
};

RAILSBACK_TEST(PropertiesTest)
#include "properties_test.moc"
