#include "core/from_music/chord_finder.h"
#include "core/from_music/key_blows.h"
#include "core/from_music/music_meter.h"
#include "core/from_music/pooling.h"
#include "core/from_music/texture.h"
#include "tests/support/music.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// The parts of core/from_music, on a few bars. music_figures_test has whole pieces.
class PerformanceTest : public QObject {
    Q_OBJECT

    const Score m_score = improvisation(Seconds{12});
    Sound m_music;
    std::size_t m_usualKeyCount = 0;

    static Strings singleStrings() {
        return keysFrom([](Key key) { return singleString(key); });
    }

    static std::vector<Chord> chordsIn(const Sound& sound, std::size_t block, const PeakLimits& limits = {}) {
        ChordFinder finder(sound.rate, limits);
        std::vector<Chord> chords;
        for (std::span<const float> rest = sound.samples; !rest.empty();
             rest = rest.subspan(std::min(block, rest.size()))) {
            std::ranges::move(finder.feed(rest.first(std::min(block, rest.size()))),
                              std::back_inserter(chords));
        }
        return chords;
    }

    template <typename... Values>
    static void scaleBy(double factor, Values&... values) {
        ((values = static_cast<Values>(values * factor)), ...);
    }

    static void addFactors() {
        QTest::addColumn<double>("factor");
        QTest::newRow("lower") << 0.8;
        QTest::newRow("higher") << 1.25;
    }

    /// Those limits must give four in five of the keys that the usual ones give, and none that was not played.
    void checkKeysWith(std::span<const Chord> chords, const MusicLimits& limits) const {
        const HeardMusic heard = searchMusic(
            chords, {}, [](double) { return true; }, limits);
        QCOMPARE_GE(5 * heard.keys.size(), 4 * m_usualKeyCount);
        for (const auto& [key, found] : heard.keys) {
            QVERIFY2(blowsOf(m_score).contains(key), key.name().c_str());
        }
    }

private slots:
    void initTestCase() {
        m_music = performed(m_score, singleStrings());
        m_usualKeyCount = searchMusic(chordsIn(m_music, 4096), {}, [](double) { return true; }).keys.size();
        QCOMPARE_GE(m_usualKeyCount, 10U);
    }

    void findsEachOnsetInBlocksOfAnySize() {
        const std::vector<Chord> chords = chordsIn(m_music, 100);
        const std::vector<Chord> inLongBlocks = chordsIn(m_music, 50'000);
        QVERIFY(std::ranges::equal(chords, inLongBlocks, {}, &Chord::start, &Chord::start));
        const auto missed = std::ranges::count_if(m_score, [&](const ScoreNote& note) {
            return std::ranges::none_of(chords, [&](const Chord& chord) {
                return abs(chord.start - note.start - musicOpening) < Seconds{0.06};
            });
        });
        QCOMPARE_LE(missed, std::ssize(m_score) / 20);
    }

    void tellsMusicFromAQuickScale() {
        QCOMPARE(textureOf(chordsIn(m_music, 4096)), Texture::Music);
        Score scale;
        for (int step = 0; step < 20; ++step) {
            scale.push_back({keys::C4 + step / 2, Seconds{0.4} * step, Seconds{0.4} * (step + 1)});
        }
        const std::vector<Chord> notes = chordsIn(performed(scale, singleStrings()), 4096);
        QCOMPARE(textureOf(notes), Texture::SingleNotes);
        QCOMPARE(textureOf(std::span(notes).first(5)), Texture::Unknown);
    }

    void measuresWithProgressAndCanBeCancelled() {
        MusicMeter meter({});
        meter.add(chordsIn(m_music, 4096), [](double) { return true; });
        std::vector<double> steps;
        const HeardMusic heard = meter.measure([&](double done) {
            steps.push_back(done);
            return true;
        });
        QVERIFY(steps.size() > 2 && std::ranges::is_sorted(steps));
        QCOMPARE_GE(heard.keys.size(), 10U);
        for (const auto& [key, found] : heard.keys) {
            QVERIFY(blowsOf(m_score).contains(key));
            QCOMPARE_LE(
                abs(interval(singleString(key).string.firstPartial, found.measurement.firstPartial)).value,
                3 * found.measurement.pitchUncertainty.value);
        }
        int asked = 0;
        QVERIFY(meter.measure([&](double) { return ++asked < 2; }).keys.empty());
        QCOMPARE(asked, 2);
    }

    void theChordsDoNotHangOnTheirLimits_data() { addFactors(); }

    void theChordsDoNotHangOnTheirLimits() {
        QFETCH(double, factor);
        PeakLimits peaks;
        scaleBy(factor, peaks.shiftByNeighbours, peaks.shiftByNoise, peaks.leastPeakClearance, peaks.noRise,
                peaks.sureRise, peaks.onsets.faintestShare, peaks.onsets.leastFluxRatio,
                peaks.onsets.leastFlux);
        const std::vector<Chord> chords = chordsIn(m_music, 4096, peaks);
        checkKeysWith(chords, {});
        TextureLimits texture;
        scaleBy(factor, texture.softestBlowDecibels, texture.strongPeakDecibels, texture.steadyWithin,
                texture.leastShareOfChord, texture.quick, texture.leastChordShare, texture.leastTurnShare);
        QCOMPARE(textureOf(chords, texture), Texture::Music);
    }

    void theKeysDoNotHangOnTheirLimits_data() { addFactors(); }

    void theKeysDoNotHangOnTheirLimits() {
        QFETCH(double, factor);
        const std::vector<Chord> chords = chordsIn(m_music, 4096);
        MusicLimits search;
        scaleBy(factor, search.neighboursPitchUncertainty, search.neighboursInharmonicityUncertainty,
                search.blowPitchUncertainty, search.blowInharmonicityUncertainty, search.leastPianoStiffness,
                search.mostUsualScatter, search.blows.leastBlowEvidence, search.blows.leastTimeBetweenBlows,
                search.blows.faintestClearBlow, search.blows.hiddenBlowWeight);
        checkKeysWith(chords, search);
        FitLimits fit;
        scaleBy(factor, fit.leastRecurrence, fit.fullRecurrence, fit.supportWidth, fit.supportGain,
                fit.priorWeight, fit.mostStiffnessPenalty, fit.widestUnison, fit.mostUnisonPerSpacing,
                fit.unisonShare);
        checkKeysWith(chords, {.fit = fit});
        ProofLimits proof;
        scaleBy(factor, proof.leastCoverage, proof.leastBestEvidence, proof.leastEvidence,
                proof.samePartialWithin, proof.mostMissedPerBlow, proof.mostScatter, proof.furthestFromTypical,
                proof.neighbourReach, proof.suspectStiffness);
        checkKeysWith(chords, {.proof = proof});
    }

    void countsBlowsAtOneTimeInTwoPiecesAsTwo() {
        const std::vector<ChordReading> readings(2, {.keys = {{.key = keys::A4, .evidence = 10}}});
        std::vector<Chord> chords{{.start = Seconds{1}}, {.start = Seconds{1.1}}};
        QCOMPARE(blowsIn(chords, readings, Compass{})[keys::A4].size(), 1U);
        chords.back().piece = 1;
        QCOMPARE(blowsIn(chords, readings, Compass{})[keys::A4].size(), 2U);
    }

    void poolsTwoMeasurementsUnlessTheKeyHasMoved() {
        const auto heard = [](double cents, double doubt) {
            return Measurement{.firstPartial = transposed(standardPitch, Cents{cents}),
                               .pitchUncertainty = {doubt},
                               .inharmonicity = Inharmonicity{7e-4},
                               .inharmonicityUncertainty = 0.02,
                               .musicBlows = 5};
        };
        const Measurement both = pooled(heard(0, 0.5), heard(1, 1));
        CHECK_NEAR(interval(standardPitch, both.firstPartial).value, 0.2, 1e-9);
        QVERIFY(both.musicBlows == 10 && both.pitchUncertainty.value == 0.5);
        QCOMPARE(pooled(heard(0, 0.5), heard(-6, 1)), heard(-6, 1));
    }
};

RAILSBACK_TEST(PerformanceTest)
#include "performance_test.moc"
