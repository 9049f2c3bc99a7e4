#include "core/dsp/random.h"
#include "core/visit/recorder.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"

#include <QDir>

using namespace railsback;
using namespace railsback::test;

/// Single notes as a real house and a neglected piano give them. Each test also runs with every threshold moved
/// at random, to show that its result does not hang on their exact values.
class SpoiltNotesTest : public QObject {
    Q_OBJECT

    static constexpr Seconds lead{0.7};

    QString m_piano;
    NoteLimits m_limits;
    NoteOnsetLimits m_onsets;

    /// Moves each threshold by up to a tenth, and leaves them alone for seed 0.
    void varyLimits(int seed) {
        m_limits = {};
        m_onsets = {};
        Random random(seed);
        const auto vary = [&](auto&... each) {
            ((each = each * (seed == 0 ? 1 : random.uniform(0.9, 1.1))), ...);
        };
        vary(m_onsets.certainNovelty, m_onsets.leastNovelty, m_onsets.moreSuspect, m_onsets.leastNewShare);
        SteadyLineLimits& lines = m_limits.steadyLines;
        vary(lines.leastLineClearance, lines.steadyLevel, lines.beganLouder, lines.sameLineWithin);
        RecogniserLimits& choice = m_limits.recogniser;
        vary(choice.shareOfTheBestScore, choice.scoreOfATopKey, choice.thumpStringsBelow,
             choice.mostExplainedByAThump, choice.clearTopKey, choice.fallOfAThump, choice.thumpSegment,
             choice.sureInharmonicity, choice.partialsSoundUpTo, choice.partialsOfABassNote);
        StringSigns& signs = choice.signs;
        vary(signs.fullRise, signs.swellOfOneLine, signs.allAstray, signs.driftOfAString,
             signs.driftOfHarmonics, signs.faint, signs.fullClearance, signs.brief, signs.provingTime,
             signs.steepestFall);
        EnvelopeLimits& envelope = signs.envelope;
        vary(envelope.endOfSound, envelope.leastDecay, envelope.loudWithin, envelope.plateauRange,
             envelope.shortestPlateau);
        StrayStringLimits& stray = m_limits.strayString;
        vary(stray.leastUncertainty, stray.together, stray.leastShare);
        TwoKeyLimits& two = choice.twoKeys;
        vary(two.doubtfulShare, two.certainShare, two.shareOfAHighKey, two.faintestHighKey, two.minorKey,
             two.faintestKey, two.faintestTrebleKey, two.thumpFurtherThan, two.widestUnderTheLouder,
             two.loudestDuplexLine, two.usualDuplexLine, two.brushTime, two.dampedFall, two.widestBrush);
        vary(m_limits.secondBlow.shareOfBands, m_limits.secondBlow.rise, m_limits.pin.leastPull,
             m_limits.pin.pullOfFewPartials, m_limits.pin.mostSettling);
    }

    [[nodiscard]] Sound noteOf(int midi, Seconds length = Seconds{2}) const {
        Sound note;
        if (isDemo(m_piano)) {
            NoteRecipe recipe = demo(m_piano.section('-', 1).toStdString()).recipe(Key{midi});
            recipe.length = length;
            note = fromTheBlow(synthesise(recipe));
        } else {
            note = fromTheBlow(load(noteFileOf(m_piano, midi)));
        }
        note.samples.resize(note.view().part({}, length).samples.size());
        return note;
    }

    /// From `from` to `to`. The synthetic piano, which is slow under the sanitizers, gets a third as many.
    [[nodiscard]] std::vector<int> keysBetween(int from, int to, int step) const {
        std::vector<int> midis;
        for (int midi = from; midi <= to; midi += isDemo(m_piano) ? 3 * step : step) {
            midis.push_back(midi);
        }
        return midis;
    }

    static Sound inARoom(const Sound& sound, Seconds start = lead) {
        Sound room = noise(start + sound.duration(), Decibels{-80});
        mixInto(room, sound, start);
        return room;
    }

    [[nodiscard]] std::vector<Note> heardIn(const Sound& sound) const {
        return notesIn(sound, m_limits, m_onsets);
    }

    static Hertz pitchOf(const Sound& note) { return notesIn(inARoom(note)).at(0).measurement.firstPartial; }

    /// Empty if the sound holds one note, at that pitch and with one of those flaws.
    [[nodiscard]] QByteArray faultIn(const Sound& sound, Hertz pitch, Cents within,
                                     const QList<Flaw>& allowed = {Flaw::None}) const {
        const std::vector<Note> notes = heardIn(sound);
        if (notes.size() != 1) {
            return QString("%1 notes for %2 Hz").arg(notes.size()).arg(pitch.value).toUtf8();
        }
        const Cents error = interval(pitch, notes[0].measurement.firstPartial);
        return abs(error) < within && allowed.contains(notes[0].flaw)
                   ? QByteArray()
                   : QString("%1 Hz is %2 cents off, with flaw %3")
                         .arg(pitch.value)
                         .arg(error.value)
                         .arg(static_cast<int>(notes[0].flaw))
                         .toUtf8();
    }

    static Sound unisonOf(const Sound& note, std::initializer_list<double> offsets) {
        Sound unison;
        for (const double offset : offsets) {
            mixInto(unison, bent(note, Cents{offset}), {}, 0.5F);
        }
        return unison;
    }

    /// It begins sharp by `cents`, and settles with a time constant of a second.
    static Sound settling(const Sound& note, double cents) {
        Sound moved;
        for (double place = 0; place + 1 < static_cast<double>(note.samples.size());
             place += frequencyRatio(Cents{cents * std::exp(-place / note.rate.value)})) {
            const auto index = static_cast<std::size_t>(place);
            moved.samples.push_back(std::lerp(note.samples[index], note.samples[index + 1],
                                              static_cast<float>(place - std::floor(place))));
        }
        return moved;
    }

    /// Those of a recorded piano's tests are recorded too.
    [[nodiscard]] std::vector<Sound> noises() const {
        std::vector<Sound> all{noise(Seconds{0.003}, Decibels{-12}, 5), knock(3)};
        if (isDemo(m_piano)) {
            all.push_back(speech(Hertz{140}, Seconds{3}, 3));
            return all;
        }
        for (const QFileInfo& file : QDir(shared("noises")).entryInfoList({"*.flac"})) {
            all.push_back(load(file.filePath()));
        }
        return all;
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<int>("seed");
        int seed = 0;
        for (const char* piano : {"demo-upright", "steinway-b", "upright"}) {
            QTest::newRow(piano) << QString(piano) << 0;
            QTest::addRow("%s with other thresholds", piano) << QString(piano) << ++seed;
        }
    }

    void init() {
        QFETCH_GLOBAL(QString, piano);
        QFETCH_GLOBAL(int, seed);
        REQUIRE_PIANO(piano)
        m_piano = piano;
        varyLimits(seed);
    }

    void aBrushedNeighbourIsNeitherTheNoteNorAnother() {
        for (const int midi : keysBetween(28, 100, 8)) {
            const Sound note = noteOf(midi);
            const Hertz pitch = pitchOf(note);
            for (const auto& [step, gap] :
                 {std::pair{-1, Seconds{0.1}}, {1, Seconds{0.15}}, {-1, Seconds{0.2}}}) {
                Sound sound = inARoom(note, lead + gap);
                mixInto(sound, damped(noteOf(midi + step, Seconds{0.5}), Seconds{0.12}), lead, 0.2F);
                QCOMPARE(faultIn(sound, pitch, Cents{1.5}), "");
            }
        }
    }

    void aNeighbourThatRingsOnWasNotStruckWithTheNote() {
        for (const int midi : keysBetween(36, 84, 12)) {
            const Sound note = noteOf(midi);
            Sound sound = inARoom(note, lead + Seconds{0.2});
            mixInto(sound, noteOf(midi + 1), lead, 0.2F);
            QCOMPARE(faultIn(sound, pitchOf(note), Cents{1.5}, {Flaw::None, Flaw::MaybeTwoKeys}), "");
        }
    }

    void aUnisonWithOneStringFarOutIsItsKey() {
        for (const int midi : keysBetween(48, 72, 2)) {
            const Sound note = noteOf(midi, Seconds{2.5});
            const Measurement clean = notesIn(inARoom(note)).at(0).measurement;
            const Sound sound = inARoom(unisonOf(note, {0, -2, -25}));
            // The two strings that agree are measured.
            QCOMPARE(faultIn(sound, transposed(clean.firstPartial, Cents{-1}), Cents{2}), "");
            CHECK_NEAR(heardIn(sound).at(0).measurement.inharmonicity.value() / clean.inharmonicity.value(), 1,
                       0.07);
        }
    }

    void aTopKeyWithAWideUnisonIsOneKey() {
        for (const int midi : keysBetween(100, 108, 1)) {
            const Sound note = noteOf(midi, Seconds{1});
            for (const double width : {25.0, 45.0, 65.0}) {
                QCOMPARE(faultIn(inARoom(unisonOf(note, {width / 2, -width / 2})), pitchOf(note), Cents{40},
                                 {Flaw::None, Flaw::TooNoisy, Flaw::MaybeTwoKeys}),
                         "");
            }
        }
    }

    void aResonanceOfTheCaseIsNoSecondKey() {
        for (int midi = 100; midi <= 108; midi += 2) {
            for (const double cents : {-800.0, -350.0, 250.0}) {
                NoteRecipe recipe = singleString(Key{midi}, "grand");
                recipe.alongside = {
                    {transposed(recipe.string.firstPartial, Cents{cents}), Decibels{-5}, Seconds{0.15}}};
                recipe.length = Seconds{1};
                QCOMPARE(faultIn(synthesise(recipe), recipe.string.firstPartial, Cents{1},
                                 {Flaw::None, Flaw::MaybeTwoKeys}),
                         "");
            }
        }
    }

    void aHardBlowThatSettlesIsNoPull() {
        for (const int midi : keysBetween(24, 52, 7)) {
            const Sound note = noteOf(midi, Seconds{4});
            for (const double cents : {3.0, 5.0}) {
                QCOMPARE(faultIn(inARoom(settling(note, cents)), pitchOf(note), Cents{3}), "");
            }
        }
    }

    void aPullEitherWayIsFlagged() {
        for (const int midi : keysBetween(24, 72, 12)) {
            const Sound note = noteOf(midi, Seconds{4});
            const Hertz pitch = pitchOf(note);
            for (const Cents by : {Cents{6}, Cents{-6}, Cents{-20}}) {
                QCOMPARE(faultIn(inARoom(pulled(note, by, Seconds{0.6}, Seconds{0.4})), pitch,
                                 abs(by) + Cents{2}, {Flaw::MovingPin}),
                         "");
            }
        }
    }

    void aBeatingUnisonIsNoPull() {
        REQUIRE_SHARED()
        for (const auto& [name, pitch] :
             {std::pair{"A4", 439.4}, {"C5", 515.2}, {"E5", 649.0}, {"A5", 866.5}}) {
            QCOMPARE(faultIn(load(shared(QString("unisons/%1.ogg").arg(name))), Hertz{pitch}, Cents{3}), "");
        }
    }

    void noNoiseIsANoteAtAnyLevel() {
        for (const Sound& sound : noises()) {
            for (const float gain : {1.0F, 0.1F, 0.01F}) {
                Sound room = inARoom(amplified(sound, gain));
                mixInto(room, noise(Seconds{1}, Decibels{-80}), room.duration());
                QCOMPARE(heardIn(room).size(), 0);
                Recorder recorder;
                QVERIFY(recorder.feed({room.view()}).empty() && recorder.finish().empty());
            }
        }
    }

    void noNoiseIsANoteWhileAKeyRings() {
        int midi = 31;
        for (const Sound& sound : noises()) {
            const Sound note = noteOf(midi, Seconds{4});
            Sound room = inARoom(note);
            mixInto(room, sound, lead + Seconds{2}, 0.2F);
            room.samples.resize(room.view().part({}, lead + Seconds{4}).samples.size());
            QCOMPARE(faultIn(room, pitchOf(note), Cents{2}), "");
            midi += 5;
        }
    }

    void aHumAtAKeysPitchIsNotItsNote() {
        for (const auto& [midi, under] :
             {std::pair{77, Decibels{-34}}, {89, Decibels{-26}}, {101, Decibels{-26}}}) {
            const Sound note = noteOf(midi, Seconds{3});
            const Sound motor = sine(Hertz{698.46}, Seconds{4}, static_cast<float>(0.3 * amplitudeOf(under)));
            for (const Seconds start : {Seconds{}, lead}) {
                // A motor's pitch wanders.
                for (const Cents wander : {Cents{}, Cents{2}}) {
                    Sound sound = pulled(motor, wander, {}, motor.duration());
                    mixInto(sound, inARoom(note, start));
                    QCOMPARE(faultIn(sound, pitchOf(note), Cents{1}), "");
                }
            }
        }
    }
};

RAILSBACK_TEST(SpoiltNotesTest)
#include "spoilt_notes_test.moc"
