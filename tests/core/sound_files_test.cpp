#include "core/audio/excerpts.h"
#include "core/audio/sound_file.h"
#include "core/base/parallel.h"
#include "core/import/sound_files.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

/// The order of sound files, where they end, and fetching parts of them again.
class SoundFilesTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }

    [[nodiscard]] QStringList emptyFiles(const QStringList& names) const {
        QStringList paths;
        for (const QString& name : names) {
            QDir().mkpath(QFileInfo(path(name)).path());
            write(paths.emplace_back(path(name)), "");
        }
        return paths;
    }

    static bool isCutOff(const QByteArray& bytes) {
        SoundReader reader = SoundReader::fromBytes(bytes).value();
        return reader.read(Seconds{0}, Seconds{60}) && reader.isCutOff();
    }

private slots:
    void init() { m_folder.emplace(); }

    void listsFilesInNaturalOrder() {
        const QStringList files =
            emptyFiles({"2.wav", "010.wav", "99999999999999999999998.wav", "99999999999999999999999.wav",
                        "a.wav", "Ärger.wav", "B.wav", "New Recording.m4a", "New Recording 2.m4a",
                        "new recording 9.wav", "New Recording 10.m4a", "take 1-2.flac", "take 1-10.flac"});
        QCOMPARE(listSoundFiles({m_folder->path()}).paths, files);
    }

    void mendsAShellsOrderButKeepsATypedOne() {
        const QStringList takes = emptyFiles({"Take.m4a", "Take 2.m4a", "Take 9.m4a", "Take 10.m4a"});
        QCOMPARE(listSoundFiles({takes[3], takes[1], takes[2], takes[0]}).paths, takes);
        const QStringList typed = emptyFiles({"old.wav", "newer.wav", "069.wav", "060.wav"});
        QCOMPARE(listSoundFiles(typed).paths, typed);
    }

    void keepsTheGivenOrderOfFolders() {
        const QStringList files = emptyFiles({"day 9/z.wav", "day 10/a.wav"});
        QCOMPARE(listSoundFiles({m_folder->path()}).paths, files);
        const QStringList reversed{files[1], files[0]};
        QCOMPARE(listSoundFiles(reversed).paths, reversed);
        QCOMPARE(listSoundFiles({path("day 10"), path("day 9")}).paths, reversed);
    }

    void choosesTheChannelAlsoAfterALongWait() {
        const Sound quiet = noise(Seconds{52}, Decibels{-50});
        Sound played = noise(Seconds{52}, Decibels{-70}, 2);
        mixInto(played, sine(Hertz{440}, Seconds{2}), Seconds{50});
        save(path("a.wav"), {quiet, played}, SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        const Sound read = load(path("a.wav"));
        QCOMPARE(read.samples.size(), played.samples.size());
        CHECK_NEAR(std::ranges::max(read.samples), 0.3, 0.01);
    }

    void tellsACutOffOggByItsPages() {
        save(path("a.ogg"), {noise(Seconds{4}, Decibels{-24})}, SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        const QByteArray whole = contentsOf(path("a.ogg"));
        const qsizetype lastPage = whole.lastIndexOf("OggS");
        QVERIFY(!isCutOff(whole));
        QVERIFY(!isCutOff(whole + QByteArray("TAG").leftJustified(128, ' ')));
        QVERIFY(!isCutOff(whole.left(lastPage)));
        for (const qsizetype length : {lastPage + 2, lastPage + 28, whole.size() - 1, whole.size() * 2 / 3}) {
            QVERIFY(isCutOff(whole.left(length)));
        }
    }

    void fetchesTheVerySamplesOfAFileThatLacksItsFirstFrames() {
        save(path("a.flac"), {noise(Seconds{5}, Decibels{-24})}, SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
        QByteArray bytes = contentsOf(path("a.flac"));
        // A frame of 4096 samples of 16 bits at 44.1 kHz begins so, and then comes its number.
        const QByteArray frame("\xff\xf8\xc9\x08");
        const qsizetype first = bytes.indexOf(frame + '\0');
        write(path("a.flac"), bytes.remove(first, bytes.indexOf(frame + '\5') - first));
        const Sound whole = load(path("a.flac"));
        QCOMPARE(std::ssize(whole.samples), 5 * 44100 - 5 * 4096);

        const auto part = [&](std::size_t number) {
            return whole.view().part(Seconds{0.5} * static_cast<double>(number), Seconds{0.7});
        };
        Excerpts excerpts(path("a.flac"), 0);
        std::array<bool, 9> isRight{};
        for (std::size_t i = 0; i < isRight.size(); ++i) {
            QCOMPARE(excerpts.add(Seconds{0.5} * static_cast<double>(i), part(i)), i);
        }
        forEachInParallel(isRight.size(), [&](std::size_t i) {
            const std::size_t number = isRight.size() - 1 - i;
            isRight.at(i) =
                std::ranges::equal(excerpts.fetch(number).value_or(Sound{}).samples, part(number).samples);
        });
        QVERIFY(std::ranges::all_of(isRight, std::identity{}));
    }

    void fetchesNothingFromAFileThatWasRecordedAnew() {
        save(path("a.wav"), noise(Seconds{1}, Decibels{-24}, 1));
        Excerpts excerpts(path("a.wav"), 0);
        const std::size_t number = excerpts.add({}, load(path("a.wav")).view());
        QVERIFY(excerpts.fetch(number));
        save(path("a.wav"), noise(Seconds{1}, Decibels{-24}, 2));
        QCOMPARE(excerpts.fetch(number).error(), "it has changed since it was measured");
    }
};

RAILSBACK_TEST(SoundFilesTest)
#include "sound_files_test.moc"
