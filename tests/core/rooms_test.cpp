#include "core/visit/optimise.h"
#include "core/visit/targets.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class RoomsTest : public QObject {
    Q_OBJECT

    static void checkMeasures(const Sound& sound, const StiffString& truth, double cents, double shareOfB) {
        const std::vector<Note> notes = notesIn(sound);
        QCOMPARE(notes.size(), 1);
        QVERIFY(notes[0].isUsable());
        CHECK_NEAR(interval(truth.firstPartial, notes[0].measurement.firstPartial).value, 0, cents);
        CHECK_NEAR(notes[0].measurement.inharmonicity.value() / truth.inharmonicity, 1, shareOfB);
    }

    /// `frequencyOf` a partial is 0 where it does not sound.
    static Sound stringWith(const std::function<Hertz(int)>& frequencyOf) {
        Sound sound = noise(Seconds{4}, Decibels{-85});
        std::vector<Mode> modes;
        for (int number = 1; number <= 24; ++number) {
            if (frequencyOf(number) > Hertz{0}) {
                modes.push_back({{-0.4 - 0.05 * number, turn * frequencyOf(number).value},
                                 std::polar(0.12 / std::sqrt(number), 1.0 * number * number)});
            }
        }
        addModes(std::span(sound.samples).subspan(4000), sound.rate, modes);
        return sound;
    }

private slots:
    void takesNothingOfTheRoomForAKey_data() {
        QTest::addColumn<std::function<Sound()>>("make");
        const auto add = [](const char* name, const std::function<Sound()>& make) {
            QTest::newRow(name) << make;
        };
        add("50 Hz", [] { return amplified(hum(Hertz{50}, Seconds{4}), 10); });
        add("60 Hz", [] { return hum(Hertz{60}, Seconds{4}); });
        add("hiss", [] { return noise(Seconds{4}, Decibels{-55}); });
        add("whine", [] { return sine(Hertz{1760}, Seconds{4}, 0.02F); });
        add("offset", [] { return Sound{std::vector<float>(100'000, 0.3F)}; });
        add("a man", [] { return speech(Hertz{110}, Seconds{15}, 1); });
        add("a woman", [] { return speech(Hertz{220}, Seconds{15}, 2); });
        add("knocks", [] {
            Sound sound;
            for (int seed = 0; seed < 40; ++seed) {
                mixInto(sound, knock(seed), sound.duration());
            }
            return sound;
        });
    }

    void takesNothingOfTheRoomForAKey() {
        QFETCH(std::function<Sound()>, make);
        QCOMPARE(notesIn(make()).size(), 0);
    }

    void measuresPastAWhineBesideAPartial() {
        for (const int midi : {45, 69, 84}) {
            NoteRecipe recipe = singleString(Key{midi});
            recipe.lead = {};
            recipe.length = Seconds{3};
            Sound sound = synthesise(recipe);
            mixInto(sound, sine(transposed(recipe.string.partial(4), Cents{20}), sound.duration(), 0.02F));
            checkMeasures(sound, recipe.string, 0.1, 0.02);
        }
    }

    void takesNoAftersoundForAHum() {
        const StiffString string{Hertz{55}, Inharmonicity{2e-4}};
        Sound sound = stringWith([&](int number) { return number == 3 ? Hertz{} : string.partial(number); });
        const double third = turn * string.partial(3).value;
        addModes(std::span(sound.samples).subspan(4000), sound.rate,
                 std::vector<Mode>{{{-3, third}, 0.04}, {{-0.01, third}, 0.02}});
        const std::vector<Note> notes = notesIn(sound);
        const Partial* heard = notes.at(0).measurement.partial(3);
        QVERIFY(heard != nullptr);
        QCOMPARE_GT(heard->level.value, -12.0);
    }

    void takesNoHarmonicOfATopKeyForItsPartial() {
        const Hertz pitch{2093};
        Sound sound = noise(Seconds{2}, Decibels{-85});
        addModes(std::span(sound.samples).subspan(4000), sound.rate,
                 std::vector<Mode>{{{-2, turn * pitch.value}, 0.4}, {{-4, 2 * turn * pitch.value}, 0.01}});
        const Measurement measured = notesIn(sound).at(0).measurement;
        QCOMPARE(measured.partials.size(), 1);
        QVERIFY(!measured.inharmonicity);
    }

    void findsATopKeysPartialAboveALouderHarmonic() {
        const StiffString string{Hertz{3136}, Inharmonicity{1.2e-2}};
        Sound sound = noise(Seconds{2}, Decibels{-85});
        addModes(std::span(sound.samples).subspan(4000), sound.rate,
                 std::vector<Mode>{{{-2, turn * string.firstPartial.value}, 0.4},
                                   {{-4, 2 * turn * string.firstPartial.value}, 0.01},
                                   {{-4, turn * string.partial(2).value}, 0.003},
                                   {{-4, turn * string.partial(3).value}, 0.003}});
        const Measurement measured = notesIn(sound).at(0).measurement;
        QCOMPARE(measured.partials.size(), 3);
        CHECK_NEAR(measured.partials[1].frequency.value, string.partial(2).value, 0.5);
    }

    void measuresAStiffBassWithoutItsFirstTwoPartials() {
        const StiffString string{Hertz{27.1}, Inharmonicity{1.5e-3}};
        checkMeasures(stringWith([&](int number) { return number > 2 ? string.partial(number) : Hertz{}; }),
                      string, 0.2, 0.005);
    }

    void ignoresAPartialThatTheSoundboardDisplaces() {
        const StiffString string{Hertz{110}, Inharmonicity{2e-4}};
        for (const int displaced : {1, 2, 5}) {
            checkMeasures(stringWith([&](int number) {
                              return transposed(string.partial(number), Cents{number == displaced ? 9.0 : 0.0});
                          }),
                          string, 0.1, 0.01);
        }
    }

    void measuresANoteThatStartsSharpWhereItSettles() {
        const StiffString string{Hertz{220}, Inharmonicity{3e-4}};
        Sound sound = noise(Seconds{3}, Decibels{-85});
        for (std::size_t i = 4000; i < sound.samples.size(); ++i) {
            const double time = static_cast<double>(i - 4000) / sound.rate.value;
            const double warped = time + 2 / centsPerNeper * 0.25 * (1 - std::exp(-time / 0.25));
            for (int number = 1; number <= 10; ++number) {
                sound.samples[i] += static_cast<float>(0.2 / number * std::exp(-0.8 * time) *
                                                       std::sin(turn * string.partial(number).value * warped));
            }
        }
        checkMeasures(sound, string, 0.3, 0.01);
    }

    void letsNoNegativeBReachACurve() {
        const std::vector<Note> notes = notesIn(stringWith([](int number) {
            return StiffString{Hertz{110}, Inharmonicity{-2e-5}}.partial(number);
        }));
        const Visit visit{.recordings = {Recording{.key = Key{45}, .note = notes.at(0)}}};
        const Scale scale = railsback::scaleOf({}, visit);
        QVERIFY(!scale.keys[Key{45}].inharmonicityMeasured);
        for (const ChartRow& row : makeChart(scale, computeCurve(scale, visit).value(), {}).rows) {
            QVERIFY(row.inharmonicity.value > Inharmonicity{1e-5} && abs(row.targetOffset) < Cents{60});
        }
    }
};

RAILSBACK_TEST(RoomsTest)
#include "rooms_test.moc"
