#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "tests/support/music.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// How well a piano is measured from music whose truth is known: a ragtime on the recorded pianos, and an
/// improvisation on the demo pianos.
class MusicFiguresTest : public QObject {
    Q_OBJECT

    struct Limits {
        int found = 0;
        int invented = 0;
        Cents pitch;
        double inharmonicityPercent = 0;
    };

    QTemporaryDir m_folder;
    QMap<QString, QByteArray> m_charts;

    static Limits limitsOf(const QString& piano) {
        return piano == "steinway-b"     ? Limits{40, 0, Cents{0.5}, 1.5}
               : piano == "home-upright" ? Limits{32, 1, Cents{0.8}, 3}
                                         : Limits{40, 0, Cents{0.6}, 3};
    }

    static Score scoreFor(const QString& piano) {
        return isDemo(piano) ? improvisation(Seconds{150}) : scoreIn(shared("music/entertainer.tsv"));
    }

    /// The file with that score, which is played only once.
    [[nodiscard]] QString musicOn(const QString& piano) const {
        QString path = m_folder.filePath(piano + ".wav");
        if (QFile::exists(path)) {
            return path;
        }
        if (isDemo(piano)) {
            save(path, performed(scoreFor(piano), keysOf(piano)));
        } else {
            std::ignore =
                runProgram(tool("play-music"), {shared("music/entertainer.tsv"), folderOf(piano), path});
        }
        return path;
    }

    /// The chart from that file, which is measured only once.
    Csv chartFromMusicOn(const QString& piano) {
        if (!m_charts.contains(piano)) {
            m_charts[piano] = run({"tune", musicOn(piano)}).out;
        }
        return Csv(m_charts[piano]);
    }

    /// The piano stands `shift` from its reference.
    static void checkChart(const Csv& chart, const QString& piano, const Score& played, const Limits& limits,
                           Cents shift = {}) {
        const QMap<int, ReferenceKey> reference = referenceOf(piano);
        std::map<Key, int> blows = blowsOf(played);
        int found = 0;
        int invented = 0;
        std::vector<double> pitchErrors;
        std::vector<double> stiffnessErrors;
        std::vector<double> blowShares;
        double pitchesWithin = 0;
        double stiffnessesWithin = 0;
        for (const QMap<QString, QString>& row : chart.rows) {
            const Key key{row["midi"].toInt()};
            if (row["source"] != "measured") {
                QVERIFY(row["measured_from"].isEmpty() && row["music_blows"].isEmpty());
                continue;
            }
            QCOMPARE(row["measured_from"], "music");
            found += blows[key] >= 5 ? 1 : 0;
            if (blows[key] == 0) {
                ++invented;
                qInfo("%s was never played (blows: %s)", key.name().c_str(), qPrintable(row["music_blows"]));
            }
            if (blows[key] == 0 || key > keys::C6) {
                continue;
            }
            blowShares.push_back(row["music_blows"].toDouble() / blows[key]);
            const StiffString truth = reference[key.midi].string;
            pitchErrors.push_back(
                abs(interval(truth.firstPartial, Hertz{row["measured_hz"].toDouble()}) - shift).value);
            pitchesWithin += pitchErrors.back() <= 2 * row["measured_uncertainty_cents"].toDouble() ? 1 : 0;
            stiffnessErrors.push_back(
                100 * std::abs(row["inharmonicity"].toDouble() / truth.inharmonicity.value - 1));
            stiffnessesWithin +=
                stiffnessErrors.back() <= 2 * row["inharmonicity_uncertainty_percent"].toDouble() ? 1 : 0;
        }
        QVERIFY(!pitchErrors.empty());
        const auto count = static_cast<double>(pitchErrors.size());
        qInfo("found %d, invented %d, f1 %.2f cent, B %.2f %%; within two deviations %.2f and %.2f; blows "
              "counted %.2f",
              found, invented, median(pitchErrors), median(stiffnessErrors), pitchesWithin / count,
              stiffnessesWithin / count, median(blowShares));
        QCOMPARE_GE(found, limits.found);
        QCOMPARE_LE(invented, limits.invented);
        QCOMPARE_LE(median(pitchErrors), limits.pitch.value);
        QCOMPARE_LE(median(stiffnessErrors), limits.inharmonicityPercent);
        QCOMPARE_GE(pitchesWithin / count, 0.9);
        QCOMPARE_GE(stiffnessesWithin / count, 0.9);
        QVERIFY(median(blowShares) > 0.4 && median(blowShares) <= 1);
    }

    /// Measures the first 20 s, the first minute and the whole. Each must give no fewer keys than the last, and
    /// only keys that were played; the whole must give three in four of those struck five times or more.
    void checkGrowingLengths(const Sound& music, const Score& played) const {
        std::map<Key, int> blows = blowsOf(played);
        const QString path = m_folder.filePath("soft.wav");
        std::vector<double> found;
        for (const Seconds length : {Seconds{20}, Seconds{60}, music.duration()}) {
            const std::span<const float> part = music.view().part(Seconds{0}, length).samples;
            save(path, Sound{{part.begin(), part.end()}, music.rate});
            const std::size_t before =
                std::exchange(found, run({"analyze", path}).csv().numbers("midi")).size();
            qInfo("%.0f s give %zu keys", length.value, found.size());
            QCOMPARE_GE(found.size(), std::max<std::size_t>(before, 4));
            for (const double midi : found) {
                QVERIFY2(blows.contains(Key{static_cast<int>(midi)}), qPrintable(QString::number(midi)));
            }
        }
        std::erase_if(blows, [](const auto& each) { return each.second < 5; });
        const auto often = std::ranges::count_if(
            found, [&](double midi) { return blows.contains(Key{static_cast<int>(midi)}); });
        qInfo("%td of %zu keys that were struck five times or more", often, blows.size());
        QCOMPARE_GE(4 * often, 3 * std::ssize(blows));
    }

    static void addAllPianos() { addPianoRows({"demo-upright", "steinway-b", "upright", "home-upright"}); }
    static void addTunedPianos() { addPianoRows({"demo-upright", "steinway-b", "upright"}); }

private slots:
    void measuresThePlayedKeysAndNoOthers_data() { addAllPianos(); }

    void measuresThePlayedKeysAndNoOthers() {
        FETCH_PIANO()
        checkChart(chartFromMusicOn(piano), piano, scoreFor(piano), limitsOf(piano));
    }

    void fromAnMp3_data() { addAllPianos(); }

    void fromAnMp3() {
        FETCH_PIANO()
        const QString path = m_folder.filePath("phone.mp3");
        QCOMPARE(runProgram("ffmpeg", {"-nostdin", "-y", "-i", musicOn(piano), "-b:a", "96k", path}).status, 0);
        checkChart(run({"tune", path}).csv(), piano, scoreFor(piano), limitsOf(piano));
    }

    void fortyCentsFlat_data() { addAllPianos(); }

    void fortyCentsFlat() {
        FETCH_PIANO()
        constexpr Cents flat{-40};
        const QString path = m_folder.filePath("flat.wav");
        const Sound music = load(musicOn(piano));
        save(path, resampled(music.view(), music.rate, flat));
        const Outcome outcome = run({"tune", path});
        checkChart(outcome.csv(), piano, scoreFor(piano), limitsOf(piano), flat);
        QVERIFY2(outcome.err.contains(QRegularExpression("It needs a (large )?pitch raise")),
                 qPrintable(outcome.err));
    }

    void withThePedalDownInALargeRoom_data() { addAllPianos(); }

    void withThePedalDownInALargeRoom() {
        FETCH_PIANO()
        const Score played = improvisation(Seconds{150}, Pedal::Down, 2);
        const QString path = m_folder.filePath("pedal.wav");
        save(path, amplified(reverberated(performed(played, keysOf(piano))), 0.5F));
        checkChart(run({"tune", path}).csv(), piano, played, {25, 0, Cents{1}, 3});
    }

    void softMusicGivesMoreAsItGoesOn_data() {
        addPianoRows({"demo-upright", "steinway-b-take2", "upright", "home-upright"});
    }

    void softMusicGivesMoreAsItGoesOn() {
        FETCH_PIANO()
        for (const Key tonic : {Key{31}, Key{38}, Key{45}}) {
            const Score played = slowArpeggios(Seconds{100}, tonic);
            checkGrowingLengths(performed(played, struckSoftly(keysOf(piano))), played);
        }
    }

    void aSoftStudyGivesMoreAsItGoesOn() {
        REQUIRE_SHARED()
        checkGrowingLengths(load(shared("faults/soft-music.flac")),
                            scoreIn(shared("music/slow-arpeggios.tsv")));
    }

    void aFurtherPieceTakesNoKeyAway_data() { addPianoRows({"demo-upright", "home-upright"}); }

    void aFurtherPieceTakesNoKeyAway() {
        FETCH_PIANO()
        const QString path = m_folder.filePath("further.wav");
        save(path, performed(improvisation(Seconds{90}, Pedal::Down, 4), keysOf(piano)));
        const Csv both = run({"analyze", musicOn(piano), path}).csv();
        for (const QString& piece : {musicOn(piano), path}) {
            const std::vector<double> keys = run({"analyze", piece}).csv().numbers("midi");
            QCOMPARE_GE(keys.size(), 25U);
            for (const double midi : keys) {
                QVERIFY2(!both.rowOf(static_cast<int>(midi)).isEmpty(), qPrintable(QString::number(midi)));
            }
        }
    }

    void givesTheSingleNotesCurve_data() { addTunedPianos(); }

    void givesTheSingleNotesCurve() {
        FETCH_PIANO()
        const Csv fromMusic = chartFromMusicOn(piano);
        const Csv fromNotes = run({"tune", folderOf(piano)}).csv();
        std::vector<double> distances;
        for (const auto& [key, blows] : blowsOf(scoreFor(piano))) {
            distances.push_back(fromMusic.number(key.midi, "target_cents") -
                                fromNotes.number(key.midi, "target_cents"));
        }
        qInfo("the curves lie %.2f cents RMS apart", rootMeanSquare(distances));
        QCOMPARE_LE(rootMeanSquare(distances), 1.5);
    }

    void namesTheThreeKeysThatWereDetuned_data() { addPianoRows({"demo-grand", "steinway-b", "upright"}); }

    void namesTheThreeKeysThatWereDetuned() {
        FETCH_PIANO()
        const std::map<Key, Cents> detuned{{Key{55}, Cents{-10}}, {Key{64}, Cents{10}}, {Key{74}, Cents{-10}}};
        const QString path = m_folder.filePath("slipped.wav");
        save(path, performed(scoreFor(piano), keysOf(piano, [&](Key key) {
                                 return detuned.contains(key) ? detuned.at(key) : Cents{};
                             })));
        const QString said = run({"tune", path}).err;
        QStringList named;
        for (const QRegularExpressionMatch& each :
             QRegularExpression(R"((\S+\d) \(\d+ cents (flatter|sharper)\))").globalMatch(said)) {
            named << each.captured(1) + ' ' + each.captured(2);
        }
        named.sort();
        QVERIFY2(named == QStringList({"D5 flatter", "E4 sharper", "G3 flatter"}), qPrintable(said));
    }
};

RAILSBACK_TEST(MusicFiguresTest)
#include "music_figures_test.moc"
