#include "core/import/sound_scan.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QTemporaryDir>
#include <QtEndian>

#include <filesystem>
#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

/// Files as recorders, editors and spreadsheets really leave them.
class AwkwardFilesTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    std::vector<double> m_keys;
    QByteArray m_wav;
    QByteArray m_chart;

    [[nodiscard]] QString path(const QString& name) const { return m_folder.filePath(name); }

    [[nodiscard]] QByteArray converted(const QString& suffix, const QStringList& options = {}) const {
        const QString out = path("converted." + suffix);
        std::ignore = runProgram("ffmpeg", QStringList{"-nostdin", "-y", "-i", path("clean.wav")} + options +
                                               QStringList{out});
        return contentsOf(out);
    }

    [[nodiscard]] QByteArray joined(const QString& suffix, const QStringList& secondsOptions = {}) const {
        return converted(suffix, {"-t", "10.5"}) +
               converted(suffix, QStringList{"-ss", "10.5"} + secondsOptions);
    }

    [[nodiscard]] QByteArray wavClaiming(quint32 bytes) const {
        QByteArray wav = m_wav;
        qToLittleEndian(bytes + 36, wav.data() + 4);
        qToLittleEndian(bytes, wav.data() + 40);
        return wav;
    }

    [[nodiscard]] Outcome tuneChart(const QByteArray& text) const {
        write(path("edited.csv"), text);
        return run({"tune", path("edited.csv")});
    }

private slots:
    void initTestCase() {
        std::vector<Key> played;
        for (int midi = 30; midi < 100; midi += 5) {
            played.push_back(Key{midi});
            m_keys.push_back(midi);
        }
        save(path("clean.wav"), {scaleOf("demo-upright", played)}, SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        m_wav = contentsOf(path("clean.wav"));
        m_chart = run({"tune", path("clean.wav")}).out;
    }

    void givesAllNotes_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<bool>("lengthIsWrong");
        const QByteArray plain = converted("mp3", {"-b:a", "128k", "-write_xing", "0", "-id3v2_version", "0"});
        const QByteArray tag("ID3\4\0\0\0\0\0\0", 10);
        QTest::newRow("no index.mp3") << converted("mp3", {"-q:a", "2", "-write_xing", "0"}) << false;
        QTest::newRow("two joined.mp3") << joined("mp3") << false;
        QTest::newRow("joined to stereo at another rate.mp3")
            << joined("mp3", {"-ar", "48000", "-ac", "2"}) << false;
        QTest::newRow("padding after its tag.mp3") << tag + QByteArray(64, '\0') + plain << false;
        QTest::newRow("begins within a frame.mp3") << plain.mid(100) << false;
        QTest::newRow("an MP3.wav") << plain << false;
        QTest::newRow("tagged.flac") << tag + converted("flac") << false;
        QTest::newRow("two joined.ogg") << joined("ogg") << false;
        QTest::newRow("two joined.wav") << joined("wav") << false;
        QTest::newRow("the recorder died.wav") << wavClaiming(0) << true;
        QTest::newRow("stale length.wav") << wavClaiming(882'000) << true;
        QTest::newRow("a long chunk after the sound.wav")
            << m_wav + QByteArray("JUNK\0\0\1\0", 8) + QByteArray(65536, 'x') << false;
        QByteArray aiff = converted("aiff");
        qToBigEndian<quint32>(8, aiff.data() + aiff.indexOf("SSND") + 4);
        qToBigEndian<quint32>(0, aiff.data() + aiff.indexOf("COMM") + 10);
        qToBigEndian<quint32>(46, aiff.data() + 4);
        QTest::newRow("the recorder died.aiff") << aiff << true;
        QTest::newRow("[error] Video: take.m4a")
            << converted("m4a", {"-metadata", "title=[error] too"}) << false;
    }

    void givesAllNotes() {
        QFETCH(QByteArray, bytes);
        QFETCH(bool, lengthIsWrong);
        const QString file = path(QTest::currentDataTag());
        write(file, bytes);
        const Outcome heard = run({"analyze", file, "--first-key", "30"});
        QCOMPARE(heard.csv().numbers("midi"), m_keys);
        QVERIFY2(lengthIsWrong ? heard.err.contains("too short a length") : heard.err.isEmpty(),
                 qPrintable(heard.err));

        const Sound whole = load(file);
        for (const Recording& recording : scanFile(file, [](double) { return true; }).recordings) {
            const Sound sound = recording.sound.load().value();
            QVERIFY(std::ranges::equal(
                sound.samples, whole.view().part(recording.start - recording.lead, sound.duration()).samples));
        }
    }

    void saysThatTheRestOfAJoinedFileIsUnread() {
        write(path("mixed.wav"), joined("wav", {"-ar", "48000"}));
        QVERIFY(run({"analyze", path("mixed.wav")}).err.contains("cut off"));
    }

    void readsNamesInLatin1() {
        for (const auto& [suffix, bytes] : {std::pair{"wav", m_wav}, {"m4a", converted("m4a")}}) {
            const QTemporaryDir outer;
            const std::filesystem::path folder = outer.path().toStdString() + "/B\xf6sendorfer";
            std::filesystem::create_directory(folder);
            write(outer.filePath("scale"), bytes);
            std::filesystem::rename(outer.filePath("scale").toStdString(),
                                    folder / (std::string("Fl\xfcgel.") + suffix));

            const Outcome inFolder = run({"analyze", outer.path()});
            QCOMPARE(inFolder.csv().numbers("midi"), m_keys);
            QVERIFY(inFolder.csv().rows[0]["file"].contains("Bösendorfer/Flügel."));
            const Outcome named = runProgram(
                "sh", {"-c", R"("$0" tune "$1"/*/* -o "$1/a.piano")", RAILSBACK_PROGRAM, outer.path()});
            std::filesystem::remove_all(folder);
            QVERIFY2(named.status == 0 && !named.err.contains("without their sound"), qPrintable(named.err));
            QCOMPARE(run({"analyze", outer.filePath("a.piano"), "--measure-again"}).csv().numbers("midi"),
                     m_keys);
        }
    }

    void takesWordsForNothingAsUnmeasured() {
        const QByteArray expected = tuneChart(m_chart).out;
        QCOMPARE(Csv(expected).rowOf(35)["source"], "measured");
        for (const char* word : {"n/a", "NaN", "#N/A", "NA"}) {
            QCOMPARE(tuneChart(QByteArray(m_chart).replace(",,", QByteArray(",") + word + ',')).out, expected);
        }
        QVERIFY(tuneChart(QByteArray(m_chart).replace(",,", ",many,")).err.contains("not a number"));
    }

    void passesOverTitlesNotesAndTotals() {
        const QByteArray exported =
            "Key index,Inharmonicity,Recorded frequency,Computed frequency,Tuned frequency,Tuned deviation\n"
            "37,0.0003,219.5,219.9,0,0\n49,0.0007,439,440,0,0\n";
        for (const QByteArray& text : {m_chart, exported}) {
            const QByteArray expected = tuneChart(text).out;
            QVERIFY(!expected.isEmpty());
            const qsizetype firstRow = text.indexOf('\n') + 1;
            QCOMPARE(tuneChart("Our piano\nTuned by: A, B\n\n" + text).out, expected);
            for (const QByteArray& edited : {text + "Total,,5676,12.5\n", text + "\nChecked on Monday\n",
                                             QByteArray(text).insert(firstRow, "Hz,cents\n")}) {
                const Outcome read = tuneChart(edited);
                QCOMPARE(read.out, expected);
                QVERIFY(read.err.contains("ignored lines"));
            }
            const qsizetype secondRow = text.indexOf('\n', firstRow) + 1;
            QVERIFY(tuneChart(QByteArray(text).insert(secondRow, "torn\n"))
                        .err.contains("line 3 has 1 field instead"));
        }
    }
};

RAILSBACK_TEST(AwkwardFilesTest)
#include "awkward_files_test.moc"
