#include "core/import/open_piano.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// What phones, cameras and editors leave in a folder, and the sound that a project keeps of it.
class SoundKindsTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_sources;
    std::optional<QTemporaryDir> m_folder;
    std::vector<double> m_keys;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }
    [[nodiscard]] QString scale() const { return m_sources.filePath("scale.wav"); }

    static void ffmpeg(const QStringList& arguments) {
        const Outcome made = runProgram("ffmpeg", QStringList{"-nostdin", "-y", "-v", "error"} + arguments);
        QVERIFY2(made.status == 0, qPrintable(made.err));
    }

    static QStringList picture() { return {"-f", "lavfi", "-t", "14", "-i", "color=s=32x32:r=25"}; }

    static Sound note(double pitch) {
        return damped(synthesise({.string = {Hertz{pitch}, Inharmonicity{7e-4}}}), Seconds{1.6});
    }

    /// Each key's stored sound must be the very samples that reading the file from its start gives there.
    void checkStoredSounds(const QString& file, qsizetype fewestKeys) const {
        const Outcome saved = run({"tune", file, "--notes", "-o", path("kept.piano")});
        QVERIFY2(saved.status == 0 && !saved.err.contains("without their sound"), qPrintable(saved.err));
        QStringList warnings;
        const Project kept = readPiano(path("kept.piano"), warnings).value();
        QCOMPARE_GE(kept.visit().recordings.size(), fewestKeys);
        const Sound whole = load(file);
        for (const Recording& recording : kept.visit().recordings) {
            const Sound sound = recording.sound.load().value();
            QCOMPARE_GT(sound.duration().value, 0.2);
            QVERIFY(std::ranges::equal(
                sound.samples, whole.view().part(recording.start - recording.lead, sound.duration()).samples));
        }
    }

private slots:
    void initTestCase() {
        std::vector<Key> played;
        for (int midi = 45; midi < 85; midi += 5) {
            played.push_back(Key{midi});
            m_keys.push_back(midi);
        }
        save(scale(), scaleOf("demo-upright", played));
    }

    void init() { m_folder.emplace(); }

    void readsAndKeepsEveryKind_data() {
        QTest::addColumn<QStringList>("options");
        QTest::addColumn<bool>("tellsOfACut");
        const QStringList film = picture() + QStringList{"-c:v", "mpeg4"};
        QTest::newRow("IMG_0001.MOV") << film << true;
        QTest::newRow("film.mkv") << film << true;
        QTest::newRow("film.avi") << film << true;
        QTest::newRow("00001.MTS") << picture() + QStringList{"-c:a", "ac3", "-mpegts_m2ts_mode", "1"} << false;
        QTest::newRow("memo.webm") << QStringList() << true;
        QTest::newRow("memo.3gp") << QStringList{"-c:a", "aac"} << true;
        QTest::newRow("memo.wma") << QStringList() << false;
        QTest::newRow("plain.caf") << QStringList() << true;
        QTest::newRow("lossless.caf") << QStringList{"-c:a", "alac"} << true;
        QTest::newRow("ima4.caf") << QStringList{"-c:a", "adpcm_ima_qt"} << false;
        QTest::newRow("vorbis.oga") << QStringList{"-c:a", "libvorbis"} << true;
        QTest::newRow("flac.oga") << QStringList{"-c:a", "flac"} << true;
        QTest::newRow("an M4A with no suffix") << QStringList{"-f", "ipod"} << true;
    }

    void readsAndKeepsEveryKind() {
        QFETCH(QStringList, options);
        QFETCH(bool, tellsOfACut);
        const QString file = path(QTest::currentDataTag());
        ffmpeg(QStringList{"-i", scale()} + options + QStringList{file});
        const Outcome heard = run({"analyze", m_folder->path(), "--first-key", "45"});
        QCOMPARE(heard.err, "");
        QCOMPARE(heard.csv().numbers("midi"), m_keys);
        checkStoredSounds(file, std::ssize(m_keys));
        if (tellsOfACut) {
            QVERIFY(QFile::resize(file, QFileInfo(file).size() * 2 / 3));
            const QString said = run({"analyze", m_folder->path()}).err;
            QVERIFY2(said.contains(file + ": ") && said.contains(QRegularExpression("cut off|damaged")),
                     qPrintable(said));
        }
    }

    void readsAmr() {
        // Debian's ffmpeg cannot write it. These are two seconds of frames at 12.2 kbit/s.
        write(path("call"), "#!AMR\n" + QByteArray("\x3c").leftJustified(32, '\0').repeated(100));
        QCOMPARE(load(path("call")).duration().value, 2.0);
    }

    void keepsTheMeasuredSoundOfATrimmedFile_data() {
        QTest::addColumn<QString>("suffix");
        for (const char* suffix : {"flac", "ogg", "opus", "m4a"}) {
            QTest::newRow(suffix) << suffix;
        }
    }

    void keepsTheMeasuredSoundOfATrimmedFile() {
        QFETCH(QString, suffix);
        ffmpeg({"-i", scale(), path("whole." + suffix)});
        ffmpeg({"-ss", "1.9", "-i", path("whole." + suffix), "-c", "copy", path("trimmed." + suffix)});
        checkStoredSounds(path("trimmed." + suffix), 6);
        QVERIFY(!run({"analyze", path("trimmed." + suffix)}).err.contains("cut off"));
    }

    void keepsTheMeasuredSoundAfterDamage_data() { keepsTheMeasuredSoundOfATrimmedFile_data(); }

    void keepsTheMeasuredSoundAfterDamage() {
        QFETCH(QString, suffix);
        const QString file = path("damaged." + suffix);
        ffmpeg({"-i", scale(), file});
        QByteArray bytes = contentsOf(file);
        write(file, bytes.replace(bytes.size() / 3, 3000, QByteArray(3000, '\0')));
        // FLAC ends at the damage.
        checkStoredSounds(file, suffix == "flac" ? 2 : 6);
    }

    void passesOverWhatIsNoSoundWithoutAWordOrAProgram() {
        QVERIFY(QDir(m_folder->path()).mkpath("visit/sound"));
        save(path("visit/sound/A4.wav"), note(440));
        for (const QString folder : {"visit/", "visit/sound/"}) {
            QCOMPARE(run({"tune", path("visit/sound/A4.wav"), "-o", path(folder + "a.piano"), "-o",
                          path(folder + "a.csv")})
                         .status,
                     0);
            for (const auto& [name, bytes] : std::initializer_list<std::pair<const char*, QByteArray>>{
                     {"plate.jpg", "\xff\xd8\xff\xe1"},
                     {"plate.HEIC", QByteArray("\0\0\0\x18"
                                               "ftypheic",
                                               12)},
                     {"plate.webp", "RIFF1234WEBPVP8 "},
                     {"bill.pdf", "%PDF-1.4"},
                     {"UTF-16.txt", "\xff\xfe"
                                    "A"},
                     {"A4.wav.asd", "\x06\x49"},
                     {"A4.pkf", "k$!"},
                     {"all.m3u", "#EXTM3U\nA4.wav\n"},
                     {"tune.mid", "MThd"}}) {
                write(path(folder + name), bytes.leftJustified(2000, '\n'));
            }
        }
        // Without a PATH, any file that was handed to ffmpeg would be named.
        const Outcome heard = runProgram(
            "env", {"PATH=/nowhere", RAILSBACK_PROGRAM, "analyze", path("visit"), "--found-a4", "440"});
        QCOMPARE(heard.csv().numbers("midi"), std::vector{69.0});
        QCOMPARE(heard.err, "");

        ffmpeg(picture() + QStringList{path("visit/silent.mp4")});
        ffmpeg({"-f", "lavfi", "-i", "anoisesrc=d=1:seed=1", path("visit/room.MOV")});
        QCOMPARE(run({"analyze", path("visit")}).csv().numbers("midi"), std::vector{69.0});
        QVERIFY(run({"analyze", path("visit/silent.mp4")}).err.contains("it has no sound track"));
    }

    void namesAFileWhoseBeginningIsLost() {
        save(path("A4.wav"), note(440));
        const QStringList names{"a.flac", "b.m4a", "c.MOV", "d.wma", "e.mp3"};
        for (const QString& name : names) {
            write(path(name), QByteArray(5000, '\0'));
        }
        const Outcome heard = run({"analyze", m_folder->path()});
        QCOMPARE(heard.csv().size(), 1);
        for (const QString& name : names) {
            QVERIFY2(heard.err.contains(name + ": it is "), qPrintable(heard.err));
        }
    }

    void followsNoPlaylist() {
        ffmpeg({"-i", scale(), path("other.aac")});
        write(path("list.m4a"), "ffconcat version 1.0\nfile other.aac\n");
        write(path("list.m3u8"), "#EXTM3U\n#EXT-X-TARGETDURATION:20\n#EXTINF:13,\nother.aac\n#EXT-X-ENDLIST\n");
        for (const QString name : {"list.m4a", "list.m3u8"}) {
            ffmpeg({"-i", path(name), "-f", "null", "-"});
            const Outcome refused = run({"analyze", path(name)});
            QVERIFY2(refused.status == 1 && refused.err.contains(name + ": it is not"),
                     qPrintable(refused.err));
        }
    }

    void usesTheRecordingWithTheHigherNumber() {
        const QString older = path("New Recording 9.wav");
        const QString newer = path("New Recording 10.wav");
        save(older, note(437));
        save(newer, note(441));
        for (const QStringList& inputs : {QStringList{m_folder->path()}, {newer, older}}) {
            CHECK_NEAR(run(QStringList{"tune"} + inputs).csv().number(69, "measured_hz"), 441, 0.3);
        }
    }
};

RAILSBACK_TEST(SoundKindsTest)
#include "sound_kinds_test.moc"
