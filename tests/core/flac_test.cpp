#include "core/audio/sound_file.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>
#include <QtEndian>

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

/// FLAC files, whole and damaged. A project's stored sounds are FLAC too, so every sample must be exact.
class FlacTest : public QObject {
    Q_OBJECT

    struct Decoded {
        std::vector<float> samples;
        bool isCutOff = false;
    };

    /// Noise in whole steps of that many bits, which FLAC can hardly compress.
    static Sound stepsOf(int bits) {
        Sound sound = noise(Seconds{3}, Decibels{-24});
        for (float& sample : sound.samples) {
            sample = std::ldexp(std::rint(std::ldexp(sample, bits - 1)), 1 - bits);
        }
        return sound;
    }

    static Decoded decoded(const QByteArray& bytes) {
        SoundReader reader = SoundReader::fromBytes(bytes).value();
        std::vector<float> samples = reader.read(Seconds{0}, Seconds{60}).value().samples;
        return {std::move(samples), reader.isCutOff()};
    }

    const Sound m_sound = stepsOf(16);
    const QByteArray m_flac = encodeSound(m_sound.view(), SoundFormat::Flac16).value();

private slots:
    void givesEverySampleOf24Bits() {
        const Sound sound = stepsOf(24);
        QVERIFY(decoded(encodeSound(sound.view(), SoundFormat::Flac24).value()).samples == sound.samples);
    }

    void takesTheLoudestOfThreeChannelsOfEightBits() {
        const QTemporaryDir folder;
        const Sound loud = stepsOf(8);
        const Sound silence{std::vector<float>(loud.samples.size())};
        save(folder.filePath("three.flac"), {silence, loud, silence}, SF_FORMAT_FLAC | SF_FORMAT_PCM_S8);
        QVERIFY(SoundReader::open(folder.filePath("three.flac")).value().hasEightBits());
        QVERIFY(load(folder.filePath("three.flac")).samples == loud.samples);
    }

    void readsAWholeFileFromAnyPlace_data() {
        QTest::addColumn<QByteArray>("bytes");
        // The length is the last 36 bits before the header's checksum.
        constexpr int lastFourBytesOfLength = 22;
        QTest::newRow("plain") << m_flac;
        QTest::newRow("a tag before") << QByteArray("ID3\4\0\0\0\0\0\2xx", 12) + m_flac;
        QTest::newRow("a tag after") << m_flac + QByteArray("TAG").leftJustified(128, ' ');
        for (const auto& [name, length] : {std::pair{"no length", 0U},
                                           {"too short a length", 50'000U},
                                           {"too short by whole frames", 10 * 4096U},
                                           {"too long a length", 500'000U},
                                           {"the length of a pipe", 1U << 30}}) {
            QByteArray bytes = m_flac;
            qToBigEndian<quint32>(length, bytes.data() + lastFourBytesOfLength);
            QTest::newRow(name) << bytes;
        }
    }

    void readsAWholeFileFromAnyPlace() {
        QFETCH(QByteArray, bytes);
        QVERIFY(decoded(bytes).samples == m_sound.samples);
        QVERIFY(!decoded(bytes).isCutOff);
        for (const Seconds start : {Seconds{0.5}, Seconds{2.5}, Seconds{3}, Seconds{10}}) {
            const Sound part = SoundReader::fromBytes(bytes).value().read(start, Seconds{1}).value();
            QVERIFY(std::ranges::equal(part.samples, m_sound.view().part(start, Seconds{1}).samples));
        }
    }

    void keepsWhatLiesBeforeTheDamage_data() {
        QTest::addColumn<QByteArray>("bytes");
        const qsizetype middle = m_flac.size() / 2;
        QTest::newRow("cut off") << m_flac.left(middle);
        QTest::newRow("cut off, with no length") << m_flac.left(middle).replace(22, 4, QByteArray(4, '\0'));
        QTest::newRow("one wrong byte")
            << QByteArray(m_flac).replace(middle, 1, QByteArray(1, static_cast<char>(~m_flac[middle])));
        QTest::newRow("a piece missing") << QByteArray(m_flac).remove(middle, 10'000);
    }

    void keepsWhatLiesBeforeTheDamage() {
        QFETCH(QByteArray, bytes);
        const Decoded half = decoded(bytes);
        QVERIFY(half.isCutOff);
        CHECK_NEAR(static_cast<double>(half.samples.size()) / m_sound.rate.value, 1.5, 0.1);
        QVERIFY(std::ranges::equal(half.samples, std::span(m_sound.samples).first(half.samples.size())));
    }

    void refusesAHeaderThatIsCutOff() {
        for (const int length : {4, 8, 20, 41}) {
            const Result<SoundReader> reader = SoundReader::fromBytes(m_flac.left(length));
            QVERIFY(!reader && reader.error().contains("cut off or damaged"));
        }
    }
};

RAILSBACK_TEST(FlacTest)
#include "flac_test.moc"
