#include "core/export/synthesiser_tunings.h"
#include "core/import/read_text.h"
#include "core/import/scala.h"
#include "core/import/temperament_text.h"
#include "core/theory/typical_piano.h"
#include "core/tuning/checks.h"
#include "core/tuning/given_temperament.h"
#include "core/tuning/settings.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QStringEncoder>

using namespace railsback;
using namespace railsback::test;

class TemperamentTest : public QObject {
    Q_OBJECT

    const Scale m_scale = completeScale(exactMeasurements(demo()));
    const QString m_scala =
        "! just.scl\n\n 12\n!\n16/15\n9/8 D\n6/5\n5/4\n4/3\n590.\n701.955 cents, 3/2\n8/5\n5/3\n9/5\n15/8\n2\n";
    const QString m_tuneLab = "F 8\nF# -1.5\nG 4.00\nG#   1\nA 0.00 tuned to the fork, 440\nA# +5.5\nB -4\nC "
                              "6.\nC# -.5\nD 2\nD# 4.25\nE -2 \n";

private slots:
    void derivesTheCheckValuesFromTheFifths() {
        const QMap<std::string, std::array<double, 3>> checks{
            {"werckmeister", {11.73, 0, 5.87}},   {"kirnberger", {10.26, 0.49, 4.40}},
            {"vallotti", {5.87, -1.96, 3.91}},    {"young", {5.87, -5.87, 0}},
            {"meantone", {10.26, -10.26, 20.53}}, {"pythagorean", {-5.87, 5.87, -11.73}}};
        for (const std::string& name : checks.keys()) {
            Temperament temperament = Temperament::named(name).value();
            CHECK_NEAR(temperament.offsetOf(Key{60}).value, checks[name][0], 0.006);
            CHECK_NEAR(temperament.offsetOf(Key{66}).value, checks[name][1], 0.006);
            CHECK_NEAR(temperament.offsetOf(Key{63}).value, checks[name][2], 0.006);
            const Cents third = temperament.offsetOf(Key{64}) - temperament.offsetOf(Key{60});
            temperament.root = 3;
            CHECK_NEAR((temperament.offsetOf(Key{67}) - temperament.offsetOf(Key{63})).value, third.value,
                       1e-9);
            QCOMPARE(temperament.offsetOf(keys::A1).value, 0.0);
        }
    }

    void readsScalaAsEditorsSaveIt() {
        const Temperament plain = Scala::parse(m_scala).value();
        CHECK_NEAR(plain.degrees[4].value, -13.686, 0.001);
        QCOMPARE(plain.degrees[6].value, -10.0);
        const QString windows = QString(m_scala).replace("\n", "\r\n").replace("just", "ré");
        for (const QByteArray& bytes :
             {windows.toLatin1(), QByteArray("\xef\xbb\xbf" + windows.toUtf8()),
              QByteArray(QStringEncoder(QStringEncoder::Utf16LE)(windows)),
              QByteArray(QStringEncoder(QStringEncoder::Utf16BE, QStringEncoder::Flag::WriteBom)(windows)),
              QString(m_scala).replace("701.955", "701,955").toUtf8()}) {
            QCOMPARE(Scala::parse(decodeText(bytes)).value(), plain);
        }
    }

    void namesWhatIsWrongWithAScalaFile() {
        for (const auto& [from, to, cause] : {std::tuple{" 12", "7", "7 notes"},
                                              {"590.", "590", "without a decimal point"},
                                              {"5/3", "-5/3", "line 13"},
                                              {"5/3", "5/0", "line 13"},
                                              {"\n2\n", "\n", "cut off"},
                                              {"\n2\n", "\n1201.0\n", "not at the octave"},
                                              {" 12", "twelve", "not a Scala"}}) {
            const Result<Temperament> read = Scala::parse(QString(m_scala).replace(from, to));
            QVERIFY2(!read && read.error().contains(cause), cause);
        }
    }

    void pointsAStretchedScalaScaleToPureTwelfths() {
        QString nineteen = "Stopper\n19\n";
        for (int degree = 1; degree < 19; ++degree) {
            nineteen += QString::number(degree * 100.1029, 'f', 4) + '\n';
        }
        for (const QString& stretched :
             {QString(nineteen + "3/1\n"), QString(m_scala).replace("\n2\n", "\n1201.2\n"),
              QString("One step\n1\n100.103\n")}) {
            QVERIFY(Scala::parse(stretched).error().contains("Pure twelfths"));
        }
        QVERIFY(!Scala::parse("Five notes\n5\n9/8\n5/4\n3/2\n5/3\n2/1\n").error().contains("twelfths"));
    }

    void findsTheTemperamentOfGivenTargets() {
        std::vector<Temperament> all = Temperament::all();
        all.push_back(Temperament::named("werckmeister").value());
        all.back().root = 3;
        all.push_back(TemperamentText::parseOffsets("3/-1/0/5/-4/2/-6/1/7/0/-2/4").value());
        for (const Temperament& given : all) {
            FixedKeys targets;
            for (const Key key : Compass{}.keys()) {
                targets[key] = typical::stretch(key.midi) + given.offsetOf(key);
            }
            targets[keys::C4] += Cents{9};
            const Temperament found = temperamentIn(targets);
            QCOMPARE(found.name, given.name);
            for (Key key = keys::C4; key < keys::C4 + 12; key = key + 1) {
                CHECK_NEAR(found.offsetOf(key).value, given.offsetOf(key).value, 0.5);
            }
        }
    }

    void readsTuneLabFilesFromAnyNote() {
        const Temperament plain = TemperamentText::parseTuneLab(m_tuneLab).value();
        QCOMPARE(
            plain.degrees,
            (std::array<Cents, 12>{{{6}, {-0.5}, {2}, {4.25}, {-2}, {8}, {-1.5}, {4}, {1}, {0}, {5.5}, {-4}}}));
        for (const QString& typed :
             {QString(m_tuneLab).replace(' ', '\t'), QString(m_tuneLab).replace('.', ','),
              QString(m_tuneLab).replace("A#", "Bb").replace("D#", QStringLiteral("E♭")),
              QString(m_tuneLab).toLower(), QString("A well temperament\n\n" + m_tuneLab + "F 8\n"),
              QString(m_tuneLab).replace("-", QStringLiteral("−")),
              QString(m_tuneLab).replace("-", QStringLiteral("–")),
              QString(m_tuneLab).replace("B ", "H ").replace("A#", "B"),
              QString(m_tuneLab).replace("B ", "h ").replace("G#", "As").replace("D#", "Es").replace("#", "is"),
              QString(m_tuneLab).replace("A#", "A#/Bb").replace("C#", "C# (Db)").replace("B ", "B/H "),
              QString("A 415 Vallotti\n" + m_tuneLab)}) {
            QCOMPARE(TemperamentText::parseTuneLab(typed).value(), plain);
        }
    }

    void namesWhatIsWrongWithATuneLabFile() {
        for (const auto& [from, to, cause] : {std::tuple{"D 2\n", "", "cents of D as"},
                                              {"D 2\n", "D two\n", "cents of D as"},
                                              {"4.25", "4.2.5", "cents of D#"},
                                              {"4.25", "425e-2", "cents of D#"},
                                              {"D 2\n", "D 200\n", "line 10"},
                                              {"D 2\n", "D 2\nC 7\n", "C a second time"},
                                              {" ", "", "not a TuneLab"}}) {
            const Result<Temperament> read =
                TemperamentText::parseTuneLab(QString(m_tuneLab).replace(from, to));
            QVERIFY2(!read && read.error().contains(cause), cause);
        }
    }

    void readsTwelveOffsetsHoweverTheyAreParted() {
        const QString offsets = "6/-0.5/2/4.25/-2/8/-1.5/4/1/0/+5.5/-4";
        for (const QString& typed :
             {offsets, QString(offsets).replace('/', ' '), QString(offsets).replace('/', ','),
              QString(offsets).replace('/', ", "), QString(offsets).replace('.', ',').replace('/', "; ")}) {
            QCOMPARE(TemperamentText::parseOffsets(typed).value(),
                     TemperamentText::parseTuneLab(m_tuneLab).value());
        }
        QVERIFY(TemperamentText::parseOffsets(offsets + "/6").error().contains("there are 13"));
        QVERIFY(TemperamentText::parseOffsets(QString(offsets).replace("4.25", "425")).error().contains("D#"));
    }

    void writesTheMidiTuningStandardsCheckValues() {
        Curve curve;
        const QByteArray equal = midiTuningDump(makeChart(m_scale, curve, {}), {});
        QCOMPARE(equal.size(), 408);
        QCOMPARE(equal.mid(22 + 3 * 69, 3).toHex(), "450000");
        QCOMPARE(equal.right(2).toHex(), "08f7");
        QCOMPARE(midiTuningDump(makeChart(m_scale, curve, {.a4 = Hertz{442}}), {}).mid(22 + 3 * 69, 3).toHex(),
                 "450a06");
        curve[keys::A0] = Cents{-20};
        const QByteArray flat = midiTuningDump(makeChart(m_scale, curve, {}), "Bösendorfer 钢琴 <&> Imperial");
        QCOMPARE(flat.mid(22 + 3 * 21, 3).toHex(), "146633");
        QVERIFY(flat.size() == 408 &&
                std::ranges::all_of(flat.mid(1, 406), [](char byte) { return (byte & 0x80) == 0; }));
    }

    void givesTheBeatsAndErrorsOfTwoKeys() {
        const Pitches equal = equalPitches({}, standardPitch);
        const auto partial = [](Key key, int n) {
            return StiffString{equalTempered(key), demo().inharmonicity(key)}.partial(n);
        };
        const TwoTone third = twoTone(m_scale, equal, Key{24}, Key{28});
        QCOMPARE(third.pairs.size(), 4);
        double sum = 0;
        for (int order = 1; order <= 4; ++order) {
            const Hertz beat = partial(Key{28}, 4 * order) - partial(Key{24}, 5 * order);
            CHECK_NEAR(third.pairs[order - 1].beat().value, beat.value, 1e-6);
            sum += abs(beat).value;
        }
        CHECK_NEAR(third.mafe.value, sum / 4, 1e-6);
        QCOMPARE_GT(third.mace.value, 10.0);
        QCOMPARE(twoTone(m_scale, equal, Key{43}, Key{24}).pairs.front().type, intervals::twelfth);
    }
};

RAILSBACK_TEST(TemperamentTest)
#include "temperament_test.moc"
