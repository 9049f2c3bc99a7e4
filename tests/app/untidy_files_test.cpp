#include "core/dsp/resample.h"
#include "core/import/open_piano.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>
#include <QtEndian>

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

class UntidyFilesTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }

    static Sound note(int midi) { return damped(synthesise(demo("grand").recipe(Key{midi})), Seconds{1.6}); }

    static Outcome runWith(const QStringList& environment, const QStringList& arguments) {
        return runProgram("env", environment + QStringList{RAILSBACK_PROGRAM} + arguments);
    }

    /// With 256 MB for its data.
    static Outcome runCapped(const QStringList& arguments) {
        return runProgram("sh", QStringList{"-c", R"(ulimit -d 262144; exec "$@")", "sh", RAILSBACK_PROGRAM} +
                                    arguments);
    }

    /// The zeros are a hole in the file, and take no room on the disk.
    void writeWithZeros(const QString& name, const QByteArray& beginning, qint64 size) const {
        write(path(name), beginning);
        QVERIFY(QFile::resize(path(name), size));
    }

    /// A note, and then silence up to that length.
    void writeLongWav(const QString& name, Seconds length) const {
        save(path(name), {note(69)}, SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        QByteArray bytes = contentsOf(path(name));
        const auto size = static_cast<quint32>(length.value * 2 * 44100);
        qToLittleEndian(size + 36, bytes.data() + 4);
        qToLittleEndian(size, bytes.data() + 40);
        writeWithZeros(name, bytes, size + 44);
    }

private slots:
    void init() { m_folder.emplace(); }

    void readsNamesOfEveryKind_data() {
        QTest::addColumn<QStringList>("names");
        QTest::newRow("keys from 01") << QStringList{"01", "40", "41", "88"};
        QTest::newRow("spellings") << QStringList{"a0", "Piano.ff.C4", "Db4", "C8"};
        QTest::newRow("middle C is C3") << QStringList{"A-1", "C3", "Cs3", "C7"};
        QTest::newRow("other scripts") << QStringList{"рояль A0", "ピアノ C4", "鋼琴 C♯4", "Flügel C8"};
        QTest::newRow("nothing") << QStringList{"ノート", "memo", "Новая запись", "-x"};
    }

    void readsNamesOfEveryKind() {
        QFETCH(QStringList, names);
        const QList keys{21, 60, 61, 108};
        for (int i = 0; i < keys.size(); ++i) {
            save(path(names[i] + ".WAV"), note(keys[i]));
        }
        const Csv rows = runWith({"LC_ALL=C"}, {"analyze", m_folder->path()}).csv();
        for (int i = 0; i < keys.size(); ++i) {
            QCOMPARE(rows.rowOf(keys[i])["file"], path(names[i] + ".WAV"));
        }
    }

    void saysWhenFilesAreASemitoneOffTheirNames() {
        for (int midi = 55; midi < 67; ++midi) {
            save(path(QString::number(midi) + ".wav"), note(midi == 55 ? 54 : midi < 64 ? midi : midi + 1));
        }
        const Outcome analysed = run({"analyze", m_folder->path()});
        QCOMPARE(analysed.err.count("warning"), 4);
        // A string may have gone slack, but none rises by a semitone.
        QVERIFY2(analysed.err.contains("55.wav: G3 lies") && analysed.err.contains("nearer to F#3") &&
                     analysed.err.contains("64.wav: its name says E4, but it sounds like F4"),
                 qPrintable(analysed.err));
    }

    void passesOverStraysAndUsesTheBetterOfTwoRecordings() {
        QVERIFY(QDir(m_folder->path()).mkpath("piano/day 1/old"));
        save(path("piano/day 1/A4 take 1.wav"), note(69));
        save(path("piano/day 1/A4 take 2.wav"),
             amplified(synthesise({.string = {Hertz{437}, Inharmonicity{7e-4}}}), 8));
        save(path("piano/day 1/old/C4.wav"), note(60));
        write(path("piano/day 1/._A4 take 1.wav"), "litter");
        write(path("piano/day 1/notes.txt"), "A4 buzzes");
        const Outcome tuned = run({"tune", path("piano")});
        QCOMPARE(tuned.csv().rowOf(69)["measured_hz"],
                 run({"tune", path("piano/day 1/A4 take 1.wav")}).csv().rowOf(69)["measured_hz"]);
        QCOMPARE(tuned.csv().rowOf(60)["source"], "estimated");
        QVERIFY2(tuned.err.contains("old: this sub-folder was not read") && !tuned.err.contains("._") &&
                     !tuned.err.contains("notes.txt"),
                 qPrintable(tuned.err));
    }

    void readsAndKeepsAPhonesRecordingOfAScale() {
        Sound scale = noise(Seconds{0.5}, Decibels{-80});
        for (const int midi : {48, 55, 62, 69, 76}) {
            mixInto(scale, note(midi), scale.duration());
        }
        for (const QString name : {"memo.m4a", "memo.aac"}) {
            saveWithFfmpeg(path(name), scale);
            QCOMPARE(run({"tune", path(name), "-o", path(name + ".piano")}).status, 0);
            const Csv first = run({"analyze", path(name)}).csv();
            const Csv again = run({"analyze", path(name + ".piano"), "--measure-again"}).csv();
            QCOMPARE(first.numbers("midi"), (std::vector<double>{48, 55, 62, 69, 76}));
            QStringList warnings;
            const Project kept = readPiano(path(name + ".piano"), warnings).value();
            for (const Recording& recording : kept.visit().recordings) {
                const Blow blow = recording.blow().value();
                QCOMPARE_GT((levelOf(blow.note().part({}, Seconds{0.05}).samples) -
                             levelOf(blow.before().part(recording.lead - Seconds{0.08}, Seconds{0.05}).samples))
                                .value,
                            20.0);
                CHECK_NEAR(again.number(recording.key.midi, "measured_hz"),
                           first.number(recording.key.midi, "measured_hz"), 0.01);
            }
        }
        const Outcome without = runWith({"PATH=/nowhere"}, {"tune", path("memo.m4a")});
        QVERIFY2(without.status == 1 &&
                     without.err.contains("memo.m4a: this kind of file needs the free program ffmpeg"),
                 qPrintable(without.err));
    }

    void saysThatAFileIsCutOff() {
        const Sound sound = synthesise(demo().recipe(keys::C4));
        for (const auto& [name, format] : {std::pair{"C4.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
                                           {"C4.aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16},
                                           {"C4.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
                                           {"C4.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
                                           {"C4.mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
                                           {"C4.m4a", 0}}) {
            format == 0 ? saveWithFfmpeg(path(name), sound) : save(path(name), {sound}, format);
            QCOMPARE(run({"analyze", path(name)}).err, "");
            const QByteArray whole = contentsOf(path(name));
            write(path(name), whole.left(whole.size() * 2 / 3));
            for (const char* command : {"analyze", "follow", "pitch"}) {
                const QString said = run({command, path(name)}).err;
                QVERIFY2(said.contains(name) && said.contains("cut off"), qPrintable(name + said));
            }
        }
    }

    void saysThatARateIsTooLowForItsKey() {
        save(path("C4.wav"), note(60));
        NoteRecipe top = demo().recipe(keys::C8);
        top.rate = Hertz{8000};
        save(path("C8.wav"), synthesise(top));
        save(path("C7.wav"), resampled(note(96).view(), top.rate));
        const QString said = run({"tune", m_folder->path()}).err;
        QVERIFY2(said.contains("C8.wav: its sample rate, 8000 Hz, is too low to record C8") &&
                     said.contains("C7.wav: the sample rate is too low for the upper partials"),
                 qPrintable(said));
    }

    void givesTheSameBytesInEveryLocale() {
        QCOMPARE(runProgram("localedef", {"-i", "de_DE", "-f", "UTF-8", path("de_DE.UTF-8")}).status, 0);
        const QStringList german{"LOCPATH=" + m_folder->path(), "LC_ALL=de_DE.UTF-8"};
        QCOMPARE(runProgram("env", german + QStringList{"locale", "decimal_point"}).out, ",\n");
        save(path("Flügel A4.wav"), note(69));
        const auto exportsIn = [&](const QStringList& locale, const QString& a4) {
            QStringList call{"tune", path("Flügel A4.wav"), "--a4", a4, "--name", "Flügel"};
            const QStringList files{path("t.csv"), path("t.json"), path("t.scl"), path("t.tun")};
            for (const QString& file : files) {
                call << "-o" << file;
            }
            QByteArray all = QByteArray::number(runWith(locale, call).status);
            for (const QString& file : files) {
                all += contentsOf(file);
            }
            return all + runWith(locale, {"tune", path("t.csv"), "--tuning", "2"}).out;
        };
        const QByteArray plain = exportsIn({"LC_ALL=C"}, "442.5");
        QVERIFY(plain.startsWith('0') && plain.contains("442.50000") && plain.contains("Flügel"));
        QCOMPARE(exportsIn(german, "442,5"), plain);
    }

    void refusesWhatIsBeyondTheLimitsUnderAMemoryCap() {
        save(path("A4.wav"), note(69));
        writeLongWav("long.wav", Seconds{5 * 3600});
        writeWithZeros("large.ept", "<entropyPianoTunerFile>", 2'000'000'000);
        writeWithZeros("large.csv", "midi,measured_hz\n", 2'000'000'000);
        writeWithZeros("large.scl", "large\n12\n", 2'000'000'000);
        write(path("deep.ept"), "<entropyPianoTunerFile>" + QByteArray("<a>").repeated(2'000'000));
        QByteArray entities = "<!DOCTYPE a [<!ENTITY e0 'ha'>";
        for (int i = 1; i <= 12; ++i) {
            entities +=
                QString("<!ENTITY e%1 '%2'>").arg(i).arg(QString("&e%1;").arg(i - 1).repeated(10)).toLatin1();
        }
        write(path("laughs.ept"),
              entities + "]><entropyPianoTunerFile><piano><name>&e12;</name></piano></entropyPianoTunerFile>");
        QVERIFY(QDir(m_folder->path()).mkdir("many"));
        for (int i = 0; i <= 5000; ++i) {
            write(path(QString("many/%1.wav").arg(i)), "");
        }
        for (const auto& [name, cause] : {std::pair{"long.wav", "long.wav: it is longer than 4 hours"},
                                          {"large.ept", "large.ept: it is larger than"},
                                          {"large.csv", "large.csv: it is larger than"},
                                          {"large.scl", "large.scl: it is larger than"},
                                          {"deep.ept", "nested more than"},
                                          {"laughs.ept", "laughs.ept: "},
                                          {"many", "more than 5000 sound files"}}) {
            const Outcome refused =
                runCapped(QString(name).endsWith(".scl")
                              ? QStringList{"tune", path("A4.wav"), "--temperament", path(name)}
                              : QStringList{"tune", path(name)});
            QVERIFY2(refused.status == 1 && refused.err.contains(cause), qPrintable(name + refused.err));
        }
    }

    void readsHalfAnHourUnderTheSameCap() {
        writeLongWav("long.wav", Seconds{1800});
        QCOMPARE(runCapped({"analyze", path("long.wav")}).csv().numbers("midi"), std::vector{69.0});
    }

    void leavesADamagedProjectAsItIs() {
        save(path("A4.wav"), note(69));
        QCOMPARE(run({"tune", path("A4.wav"), "-o", path("p.piano")}).status, 0);
        const QByteArray damaged = contentsOf(path("p.piano")).left(9000);
        write(path("p.piano"), damaged);
        for (const QStringList& call :
             {QStringList{"tune", path("p.piano")}, {"tune", path("A4.wav"), "-o", path("p.piano")}}) {
            const Outcome refused = run(call);
            QVERIFY2(refused.status == 1 && refused.err.contains("p.piano") && refused.err.contains("damaged"),
                     qPrintable(refused.err));
        }
        QCOMPARE(contentsOf(path("p.piano")), damaged);
    }
};

RAILSBACK_TEST(UntidyFilesTest)
#include "untidy_files_test.moc"
