#include "core/base/parallel.h"
#include "core/recognise/string_pair.h"
#include "core/visit/recorder.h"
#include "core/words/text.h"
#include "tests/support/playing.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class RecogniserTest : public QObject {
    Q_OBJECT

    static constexpr Seconds lead{0.6};

    static Sound noteOf(NoteRecipe recipe) {
        recipe.lead = {};
        return synthesise(recipe);
    }
    static Sound noteOf(int midi, std::uint64_t seed = 1) {
        return noteOf(demo("grand").recipe(Key{midi}, seed));
    }

    /// In a quiet room.
    static Blow blowOf(const Sound& sound) {
        Blow blow{noise(lead + sound.duration(), Decibels{-80}), lead, lead};
        mixInto(blow.sound, sound, lead);
        return blow;
    }

    /// Fading in and out within a twentieth of a second, and followed by silence.
    static Sound toneOf(Hertz pitch, int harmonics, Seconds length = Seconds{3}) {
        Sound sound;
        for (int number = 1; number <= harmonics; ++number) {
            mixInto(sound, sine(pitch * number, length, 0.15F / static_cast<float>(number)));
        }
        const auto count = static_cast<double>(sound.samples.size());
        for (std::size_t i = 0; i < sound.samples.size(); ++i) {
            const double fromAnEnd = std::min(static_cast<double>(i), count - static_cast<double>(i));
            sound.samples[i] *= static_cast<float>(std::min(1.0, fromAnEnd / (0.05 * sound.rate.value)));
        }
        sound.samples.resize(sound.samples.size() + 22050);
        return sound;
    }

    static Sound knockAt(double amplitude) {
        Sound sound{std::vector<float>(44100)};
        addModes(sound.samples, sound.rate, std::vector<Mode>{{{-20, turn * 820}, amplitude}});
        return sound;
    }

    static bool isAt(const Note& note, const NoteRecipe& truth, Cents within = Cents{1}) {
        return abs(interval(truth.string.firstPartial, note.measurement.firstPartial)) < within;
    }

    /// With one line that rings along, and dies as fast as the string.
    static NoteRecipe withLine(int midi, double ratio, Decibels level) {
        NoteRecipe recipe = singleString(Key{midi}, "grand");
        recipe.alongside = {{recipe.string.firstPartial * ratio, level, Seconds{0.25}}};
        return recipe;
    }

private slots:
    void saysWhyASoundIsNoNote_data() {
        QTest::addColumn<std::function<Blow()>>("make");
        QTest::addColumn<Refusal>("reason");
        const auto add = [](const char* name, Refusal reason, const std::function<Blow()>& make) {
            QTest::newRow(name) << make << reason;
        };
        const auto cut = [](Sound sound, Seconds length) {
            sound.samples.resize(static_cast<std::size_t>(length.value * sound.rate.value));
            return sound;
        };
        add("a click of a note", Refusal::TooBrief, [=] { return blowOf(cut(noteOf(60), Seconds{0.1})); });
        add("a staccato", Refusal::TooBrief, [=] { return blowOf(cut(noteOf(60), Seconds{0.22})); });
        add("hiss", Refusal::Noise, [] { return blowOf(noise(Seconds{2}, Decibels{-30}, 2)); });
        add("a note that rang already", Refusal::NothingNew, [] { return Blow{noteOf(48), Seconds{1}}; });
        add("a note in hiss", Refusal::TooFaint, [] {
            Blow blow{noise(Seconds{2.6}, Decibels{-30}, 2), lead};
            mixInto(blow.sound, noteOf(singleString(Key{84})), lead, 0.012F);
            return blow;
        });
        add("mains hum that is switched on", Refusal::Hum,
            [] { return blowOf(amplified(hum(Hertz{50}, Seconds{4}), 10)); });
        add("a whine all along", Refusal::Hum, [] { return Blow{sine(Hertz{1760}, Seconds{4}, 0.02F), lead}; });
        add("a knock", Refusal::Knock, [] { return blowOf(knockAt(0.2)); });
        add("a rumble", Refusal::Knock, [] {
            Sound sound{std::vector<float>(88200)};
            addModes(sound.samples, sound.rate, std::vector<Mode>{{{-1, turn * 140}, 0.2}});
            return blowOf(sound);
        });
        add("a beep", Refusal::SteadyTone, [] { return blowOf(toneOf(Hertz{1320}, 1)); });
        add("a short beep", Refusal::SteadyTone, [] { return blowOf(toneOf(Hertz{2900}, 1, Seconds{0.5})); });
        add("a tuning fork's app", Refusal::SteadyTone, [] { return blowOf(toneOf(Hertz{440}, 1)); });
        add("a drone", Refusal::SteadyTone, [] { return blowOf(toneOf(Hertz{147}, 10)); });
        add("a gliding vowel", Refusal::Voice,
            [] { return blowOf(pulled(toneOf(Hertz{196}, 8, Seconds{0.9}), Cents{40}, {}, Seconds{0.9})); });
    }

    void saysWhyASoundIsNoNote() {
        QFETCH(std::function<Blow()>, make);
        QFETCH(Refusal, reason);
        const auto heard = hearNote(make());
        QVERIFY(!heard);
        QCOMPARE(Text::of(heard.error()), Text::of(reason));
        QVERIFY(!Text::remedyFor(reason).isEmpty());
    }

    void theDisplayReadsASteadyToneAndDoesNotKeepIt() {
        for (const auto& [pitch, harmonics] : {std::pair{Hertz{442}, 1}, {Hertz{1000}, 1}, {Hertz{222}, 8}}) {
            const Sound tone = toneOf(pitch, harmonics, Seconds{1.5});
            const std::vector<LiveReading> readings =
                Performance().strike(tone, Seconds{2}, 1, true).strike(tone, Seconds{2}, 1, true).readings();
            const LiveReading& shown = readingAt(readings, Performance::lead + Seconds{1});
            QVERIFY(shown.hasFigure() && shown.steadyTone && !shown.steady);
            CHECK_NEAR(interval(pitch, shown.firstPartial).value, 0, 0.5);
            QVERIFY(keptFrom(readings).empty());
        }
    }

    void aBeepLeavesItsKeysResultAsItWas() {
        const Readings kept = keptFrom(Performance()
                                           .strike(stringAt(keys::A4, Cents{-3}), Seconds{1.5})
                                           .strike(toneOf(Hertz{442}, 1, Seconds{1.5}), Seconds{2}, 1, true)
                                           .readings());
        CHECK_NEAR(interval(standardPitch, kept.at(keys::A4)).value, -3, 0.2);
    }

    void takesHarpsichordStringsForNoDrones() {
        Sound sound{std::vector<float>(88200)};
        const StiffString string{Hertz{175}, Inharmonicity{1.2e-5}};
        std::vector<Mode> modes;
        for (int n = 1; n <= 25; ++n) {
            modes.push_back({{-0.02 * n, turn * string.partial(n).value}, std::polar(0.1 / n, 1.0 * n * n)});
        }
        addModes(sound.samples, sound.rate, modes);
        CHECK_NEAR(hearNote(blowOf(sound)).value().measurement.inharmonicity.value().value, 1.2e-5, 1e-6);
    }

    void losesNoKeyOfTheDemoPianos() {
        for (const DemoPiano& piano : DemoPiano::all()) {
            std::vector<char> right(88);
            forEachInParallel(right.size(), [&](std::size_t i) {
                NoteRecipe recipe = piano.recipe(Compass{}.at(static_cast<int>(i)), 7);
                recipe.length = std::min(recipe.length, Seconds{2});
                const auto heard = hearNote(blowOf(noteOf(recipe)), {.wanted = recipe.string.firstPartial});
                right[i] = heard && heard->isUsable() && isAt(*heard, recipe, Cents{3}) ? 1 : 0;
            });
            QCOMPARE(std::ranges::find(right, 0) - right.begin(), 88);
        }
    }

    void takesNoDuplexLineForAKey() {
        for (int midi = 103; midi <= 108; ++midi) {
            for (const double ratio : {1.4, 1.45, 1.5, 1.55, 1.6}) {
                const NoteRecipe recipe = withLine(midi, ratio, Decibels{-8});
                const Note note = hearNote(blowOf(noteOf(recipe))).value();
                QVERIFY2(note.isUsable() && isAt(note, recipe),
                         qPrintable(QString("%1 %2").arg(midi).arg(ratio)));
            }
        }
    }

    void doubtLowersARecordingsRankUnlessTheOtherKeysClearIt() {
        // Halfway between two keys, a fifth and a quarter tone up.
        const NoteRecipe recipe = withLine(96, frequencyRatio(Cents{655}), Decibels{-8});
        const Blow blow = blowOf(noteOf(recipe));
        const Note doubted = hearNote(blow).value();
        QCOMPARE(doubted.flaw, Flaw::MaybeTwoKeys);
        QVERIFY(doubted.isUsable() && isAt(doubted, recipe));
        const Note cleared = hearNote(blow, {.otherKeys = {transposed(recipe.string.firstPartial, Cents{605}),
                                                           transposed(recipe.string.firstPartial, Cents{705})}})
                                 .value();
        QCOMPARE(cleared.flaw, Flaw::None);
        QCOMPARE_LT(doubted.quality(), cleared.quality());
    }

    void keepsAKeyThatIsExpectedOrTriedAgain() {
        // Nothing in the sound tells this line from a fifth that is played softly.
        const NoteRecipe recipe = withLine(96, frequencyRatio(Cents{710}), Decibels{-9});
        const Blow blow = blowOf(noteOf(recipe));
        QCOMPARE(hearNote(blow).value().flaw, Flaw::TwoKeys);
        QCOMPARE(hearNote(blow, {PitchRange::around(recipe.string.firstPartial, Cents{100})}).value().flaw,
                 Flaw::MaybeTwoKeys);

        Recorder recorder;
        QList<Flaw> flaws;
        const Sound twice =
            Performance().strike(noteOf(recipe), Seconds{2}).strike(noteOf(recipe), Seconds{3}).sound();
        for (const Recording& recording : recorder.feed({twice.view()})) {
            flaws << recording.note.flaw;
        }
        for (const Recording& recording : recorder.finish()) {
            flaws << recording.note.flaw;
        }
        QCOMPARE(flaws, (QList{Flaw::TwoKeys, Flaw::MaybeTwoKeys}));
    }

    void theDisplayReadsATopKeyBesideItsDuplexScale() {
        for (const int midi : {98, 101, 105}) {
            for (const double ratio : {1.42, frequencyRatio(Cents{710}), 1.58}) {
                const Sound note = noteOf(withLine(midi, ratio, Decibels{-8}));
                const std::vector<LiveReading> readings = Performance()
                                                              .strike(note, Seconds{0.7})
                                                              .strike(note, Seconds{0.7})
                                                              .strike(note, Seconds{1})
                                                              .readings();
                QVERIFY(std::ranges::none_of(
                    readings, [](const LiveReading& each) { return each.interval.has_value(); }));
                const Readings kept = keptFrom(readings);
                QVERIFY(kept.size() == 1 && kept.contains(Key{midi}));
            }
        }
    }

    void aKeyThatIsExpectedIsStillRefusedBesideAnEqualOne() {
        const Blow blow = blowOf(together(noteOf(60), noteOf(64), Seconds{2}));
        for (const Key key : {keys::C4, keys::C4 + 4}) {
            QCOMPARE(hearNote(blow, {PitchRange::around(equalTempered(key), Cents{100})}).value().flaw,
                     Flaw::TwoKeys);
        }
    }

    void takesNoPhantomPartialsForAKey() {
        for (const DemoPiano& piano : DemoPiano::all()) {
            for (const int midi : {21, 24, 28, 33}) {
                NoteRecipe recipe = piano.recipe(Key{midi});
                recipe.phantoms = Decibels{6};
                const Note note = hearNote(blowOf(noteOf(recipe))).value();
                QCOMPARE(note.flaw, Flaw::None);
                QVERIFY(isAt(note, recipe));
                CHECK_NEAR(note.measurement.inharmonicity.value() / recipe.string.inharmonicity, 1, 0.02);
            }
        }
    }

    void hearsATopKeyUnderItsThump() {
        for (const int midi : {103, 106, 108}) {
            for (std::uint64_t seed = 1; seed <= 4; ++seed) {
                const NoteRecipe recipe = demo("upright").recipe(Key{midi}, seed);
                // The case rings on, far louder than the string.
                Sound sound = amplified(noteOf(recipe), 0.02F);
                Random random(seed);
                std::vector<Mode> modes(14);
                for (Mode& mode : modes) {
                    const double frequency = 90 * std::pow(16, random.uniform());
                    mode = {{-random.uniform(8, 25), turn * frequency}, 0.08};
                }
                addModes(sound.samples, sound.rate, modes);
                const auto heard = hearNote(blowOf(sound));
                QVERIFY2(heard && heard->isUsable() && isAt(*heard, recipe, Cents{3}),
                         qPrintable(QString("%1 %2").arg(midi).arg(seed)));
            }
        }
    }

    void keepsTheKeyThatIsHeldAfterItsNeighbourWasBrushed() {
        const NoteRecipe recipe = demo().recipe(Key{77});
        Sound sound = amplified(noteOf(recipe), 0.5F);
        mixInto(sound, damped(noteOf(demo().recipe(Key{79})), Seconds{0.25}), {}, 0.8F);
        const Note note = hearNote(blowOf(sound)).value();
        QCOMPARE(note.flaw, Flaw::None);
        QVERIFY(isAt(note, recipe));
        const Readings kept = keptFrom(Performance().strike(sound, Seconds{2}).readings());
        QVERIFY(kept.size() == 1 && kept.contains(Key{77}));
    }

    void namesBothOfTwoKeys() {
        for (int low = 27; low <= 101; low += low < 83 ? 8 : 3) {
            for (const int step : {1, 2, 4, 7}) {
                const Blow blow = blowOf(together(noteOf(low), noteOf(low + step), Seconds{1.2}));
                const Recognition heard = recognise({blow.note(), blow.before()});
                QVERIFY2(heard.strings.size() == 2, qPrintable(QString("%1 %2").arg(low).arg(step)));
                const StringPair pair = pairOf(heard.strings[0], heard.strings[1]);
                QCOMPARE(nearestKey(pair[0].firstPartial).midi, low);
                QCOMPARE(nearestKey(pair[1].firstPartial).midi, low + step);
            }
        }
    }

    void tellsOfARefusalButNotOfADamper() {
        Recorder recorder;
        const auto refusalOf = [&](const Sound& sound) {
            std::ignore = recorder.feed({Performance().strike(sound, Seconds{5}, 1, true).sound().view()});
            return recorder.takeRefusal();
        };
        QCOMPARE(refusalOf(toneOf(Hertz{1000}, 1)), Refusal::SteadyTone);
        QVERIFY(!recorder.takeRefusal());
        QVERIFY(!refusalOf(damped(noteOf(60), Seconds{2})));
        QVERIFY(!refusalOf(knockAt(0.02)));
        QCOMPARE(refusalOf(knockAt(0.6)), Refusal::Knock);
    }
};

RAILSBACK_TEST(RecogniserTest)
#include "recogniser_test.moc"
