#include "core/base/parallel.h"
#include "core/dsp/resample.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

/// Whole pianos, spoilt in one way at a time, against the same pianos as they are.
class UntidyPianosTest : public QObject {
    Q_OBJECT

    /// Writes one key's sound, given the path without an extension.
    using Writer = std::function<void(const QString&, int, Sound)>;

    QString m_piano;
    QMap<int, Sound> m_notes;
    QList<int> m_written;
    Csv m_clean{{}};
    std::optional<QTemporaryDir> m_folder;

    static Writer asWav(const std::function<Sound(int, Sound)>& spoil) {
        return [spoil](const QString& path, int midi, Sound sound) {
            save(path + ".wav", {spoil(midi, std::move(sound))}, SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        };
    }

    static Writer withAdded(const std::function<Sound(int, Seconds)>& added) {
        return asWav([added](int midi, Sound sound) {
            mixInto(sound, added(midi, sound.duration()));
            return sound;
        });
    }

    void writeFolder(const QString& piano, const Writer& write, Key lowest = keys::A0) {
        if (std::exchange(m_piano, piano) != piano) {
            m_clean = run({"tune", folderOf(piano)}).csv();
            m_notes.clear();
            for (int midi = 21; midi <= 108; ++midi) {
                if (QFile::exists(noteFileOf(piano, midi))) {
                    m_notes[midi] = amplified(load(noteFileOf(piano, midi)), 0.7F);
                }
            }
        }
        m_folder.emplace();
        m_written = m_notes.keys();
        m_written.removeIf([&](int midi) { return midi < lowest.midi; });
        forEachInParallel(m_written.size(), [&](std::size_t i) {
            const int midi = m_written.at(static_cast<qsizetype>(i));
            write(m_folder->filePath(QString("%1").arg(midi, 3, 10, QChar('0'))), midi, m_notes.value(midi));
        });
    }

    /// A key may be lost only with a warning that names its file, and none may be mistaken for another.
    void checkAgainst(const Csv& clean, const Outcome& tuned, double mostCents, int mostLost,
                      double shift = 0) const {
        const Csv chart = tuned.csv();
        int lost = 0;
        for (const int midi : m_written) {
            if (chart.rowOf(midi)["source"] == "measured") {
                CHECK_NEAR(chart.number(midi, "measured_cents") - shift, clean.number(midi, "measured_cents"),
                           midi > 96 ? 30 : 12);
            } else {
                QVERIFY2(tuned.err.contains(QString("%1.").arg(midi, 3, 10, QChar('0'))),
                         qPrintable(QString::number(midi) + tuned.err));
                ++lost;
            }
        }
        qInfo("the curve moves by %.2f; %d keys lost", distanceBetween(chart, clean), lost);
        QCOMPARE_LE(distanceBetween(chart, clean), mostCents);
        QCOMPARE_LE(lost, mostLost);
    }

    static Writer throughALaptop() {
        return asWav([](int, Sound sound) { return withoutBass(std::move(sound), Hertz{150}); });
    }

    static Writer inAHall() {
        return asWav([](int, const Sound& sound) { return amplified(reverberated(sound), 0.6F); });
    }

    static void add(const char* piano, const char* name, double cents, int lost, const Writer& writer) {
        QTest::addRow("%s, %s", piano, name) << piano << writer << cents << lost;
    }

    static void addSevereFaults(const char* piano, Hertz mains) {
        add(piano, "hum and hiss", 1.5, 0, withAdded([mains](int midi, Seconds length) {
                Sound room = noise(length, Decibels{-55}, midi);
                mixInto(room, hum(mains, length));
                return room;
            }));
        add(piano, "all in 8 bits", 0.3, 0, [](const QString& path, int, const Sound& sound) {
            save(path + ".wav", {roundedToEightBits(amplified(sound, 1 / 0.7F))},
                 SF_FORMAT_WAV | SF_FORMAT_PCM_U8);
        });
        // The top two or three keys lie above what this rate holds.
        add(piano, "all at 8 kHz", 0.3, 3,
            asWav([](int, const Sound& sound) { return resampled(sound.view(), Hertz{8000}); }));
    }

    void addOtherFaults(const char* piano) {
        add(piano, "lossless forms", 0.3, 0, [](const QString& path, int midi, const Sound& sound) {
            const auto [suffix, format] = std::array{std::pair{".WAV", SF_FORMAT_WAV | SF_FORMAT_PCM_U8},
                                                     std::pair{".aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16},
                                                     std::pair{".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
                                                     std::pair{".wav", SF_FORMAT_WAV | SF_FORMAT_PCM_32},
                                                     std::pair{".Wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT}}
                                              .at(midi % 5);
            const Sound converted = resampled(
                sound.view(),
                Hertz{std::array{8000.0, 16000.0, 22050.0, 44100.0, 48000.0, 96000.0, 192000.0}.at(midi % 7)});
            save(path + suffix,
                 midi % 11 == 0 ? std::vector{converted, amplified(converted, -1)} : std::vector{converted},
                 format);
        });
        add(piano, "lossy forms", 1, 0, [](const QString& path, int midi, const Sound& sound) {
            const auto [suffix, format] = std::array{
                std::pair{".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
                std::pair{".opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
                std::pair{".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
                std::pair{".m4a", 0}}.at(midi % 4);
            const Sound converted = resampled(sound.view(), Hertz{48000});
            format == 0 ? saveWithFfmpeg(path + suffix, converted) : save(path + suffix, {converted}, format);
        });
        add(piano, "a whine", 1, 1,
            withAdded([](int, Seconds length) { return sine(Hertz{1060}, length, 0.01F); }));
        add(piano, "an offset", 0.3, 0, withAdded([](int, Seconds length) {
                return Sound{std::vector<float>(static_cast<std::size_t>(length.value * 44100), 0.2F)};
            }));
        add(piano, "40 dB low", 0.3, 0,
            asWav([](int, Sound sound) { return amplified(std::move(sound), 0.014F); }));
        add(piano, "clipped", 1, 0, asWav([](int, const Sound& sound) {
                return amplified(sound, 1.5F / std::ranges::max(sound.samples));
            }));
        add(piano, "the key before", 1, 1, asWav([this](int midi, const Sound& sound) {
                const Sound before = m_notes.value(midi - 1);
                const std::span<const float> tail = before.view().part(Seconds{1}).samples;
                Sound both{{tail.begin(), tail.end()}};
                mixInto(both, sound, Seconds{0.5});
                return both;
            }));
        add(piano, "talk, a knock and silence", 0.3, 0, asWav([](int midi, const Sound& sound) {
                Sound all = speech(Hertz{100.0 + midi}, Seconds{1.6}, midi);
                for (const Sound& next : {knock(midi), noise(Seconds{2}, Decibels{-80}), sound}) {
                    mixInto(all, next, all.duration());
                }
                return all;
            }));
    }

private slots:
    void givesTheSameCurve_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<Writer>("writer");
        QTest::addColumn<double>("mostCents");
        QTest::addColumn<int>("mostLost");
        for (const char* piano : {"demo-upright", "upright"}) {
            addSevereFaults(piano, Hertz{50});
            addOtherFaults(piano);
        }
        add("upright", "a laptop", 1, 0, throughALaptop());
        add("upright", "reverberation", 1, 3, inAHall());
        addSevereFaults("steinway-b", Hertz{60});
        addSevereFaults("home-upright", Hertz{50});
    }

    void givesTheSameCurve() {
        FETCH_PIANO()
        QFETCH(Writer, writer);
        QFETCH(double, mostCents);
        QFETCH(int, mostLost);
        writeFolder(piano, writer);
        checkAgainst(m_clean, run({"tune", m_folder->path()}), mostCents, mostLost);
    }

    /// These faults change the partials' levels, which the entropy curve follows in a demo piano's bass. The
    /// 4:2 curve rests on B alone.
    void measuresADemoPianoWhoseSoundIsColoured() {
        const Csv clean = run({"tune", folderOf("demo-upright"), "--method", "4:2"}).csv();
        for (const Writer& writer : {throughALaptop(), inAHall()}) {
            writeFolder("demo-upright", writer);
            checkAgainst(clean, run({"tune", m_folder->path(), "--method", "4:2"}), 0.3, 0);
        }
    }

    void namesAPianoFarFromA440_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<double>("shift");
        for (const auto& [piano, lower] :
             {std::pair{"demo-upright", "demo-spinet"}, {"upright", "home-upright"}}) {
            QTest::addRow("%s, 60 cents flat", piano) << piano << -60.0;
            QTest::addRow("%s, A466", piano) << piano << 99.4;
            QTest::addRow("%s, A415", lower) << lower << -101.3;
            QTest::addRow("%s, 140 cents flat", lower) << lower << -140.0;
        }
    }

    void namesAPianoFarFromA440() {
        FETCH_PIANO()
        QFETCH(double, shift);
        writeFolder(piano, asWav([shift](int, const Sound& sound) {
                        return resampled(sound.view(), sound.rate, Cents{shift});
                    }));
        checkAgainst(m_clean, run({"tune", m_folder->path()}), 1, 0, shift);
        checkAgainst(m_clean, run({"tune", m_folder->path(), "--blind"}), 1, 0, shift);
    }

    void asksForOneKeyWhereTheEndsAreMissing_data() { addPianoRows({"demo-grand", "steinway-b"}); }

    void asksForOneKeyWhereTheEndsAreMissing() {
        FETCH_PIANO()
        // Without its A0, a piano at A415 fits the keyboard a semitone lower just as well.
        writeFolder(piano, asWav([](int, const Sound& sound) {
                        return resampled(sound.view(), sound.rate, Cents{-101.3});
                    }),
                    keys::A0 + 1);
        QVERIFY(run({"tune", m_folder->path(), "--blind"}).err.contains("--first-key"));
        const Outcome told = run({"tune", m_folder->path(), "--blind", "--first-key", "A#0"});
        QVERIFY(!told.err.contains("--first-key"));
        checkAgainst(m_clean, told, 1, 0, -101.3);
    }

    void warnsOfAQuietPianoInEightBits_data() { addPianoRows({"demo-upright", "upright"}); }

    void warnsOfAQuietPianoInEightBits() {
        FETCH_PIANO()
        writeFolder(piano, [](const QString& path, int, const Sound& sound) {
            save(path + ".wav", {roundedToEightBits(amplified(sound, 0.45F))},
                 SF_FORMAT_WAV | SF_FORMAT_PCM_U8);
        });
        const Outcome tuned = run({"tune", m_folder->path()});
        QVERIFY2(tuned.err.contains("084.wav: 8 bits are too few"), qPrintable(tuned.err));
        checkAgainst(m_clean, tuned, 1.5, 3);
    }

    void survivesASlackStringAndADeadKey_data() { addPianoRows({"demo-upright", "upright"}); }

    void survivesASlackStringAndADeadKey() {
        FETCH_PIANO()
        writeFolder(piano, asWav([](int midi, const Sound& sound) {
                        return midi == 50   ? knock(1)
                               : midi == 64 ? resampled(sound.view(), sound.rate, Cents{-85})
                                            : sound;
                    }));
        const Outcome tuned = run({"tune", m_folder->path()});
        QVERIFY2(tuned.err.contains("050.wav: no piano note") && tuned.err.contains("064.wav: E4 lies"),
                 qPrintable(tuned.err));
        CHECK_NEAR(tuned.csv().number(64, "measured_cents"), m_clean.number(64, "measured_cents") - 85, 0.5);
        QCOMPARE_LE(distanceBetween(tuned.csv(), m_clean), 0.3);
    }
};

RAILSBACK_TEST(UntidyPianosTest)
#include "untidy_pianos_test.moc"
