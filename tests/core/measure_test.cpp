#include "core/measure/string_fit.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class MeasureTest : public QObject {
    Q_OBJECT

private slots:
    void findsTheTruthOfSingleStrings_data() {
        QTest::addColumn<QString>("piano");
        for (const char* name : {"grand", "upright", "spinet"}) {
            QTest::newRow(name) << name;
        }
    }

    void findsTheTruthOfSingleStrings() {
        QFETCH(QString, piano);
        double worstPitch = 0;
        double worstB = 0;
        for (const Key key : Compass{}.keys()) {
            const NoteRecipe recipe = singleString(key, piano.toStdString());
            const std::vector<Note> notes = notesIn(synthesise(recipe));
            QVERIFY2(notes.size() == 1 && notes[0].flaw == Flaw::None, key.name().c_str());
            const Measurement& measured = notes[0].measurement;
            worstPitch =
                std::max(worstPitch, abs(interval(recipe.string.firstPartial, measured.firstPartial)).value);
            if (key <= keys::C6) {
                worstB = std::max(
                    worstB, 100 * std::abs(measured.inharmonicity.value() / recipe.string.inharmonicity - 1));
            }
        }
        qInfo("worst f1 %.4f cent, worst B %.4f %%", worstPitch, worstB);
        QCOMPARE_LE(worstPitch, 0.05);
        QCOMPARE_LE(worstB, 0.1);
    }

    void findsAVeryStiffA0WithoutItsLowPartials() {
        const StiffString string{Hertz{26.9}, Inharmonicity{1.5e-3}};
        std::vector<Mode> modes;
        for (int n = 3; n <= 30; ++n) {
            modes.push_back({{-0.5, turn * string.partial(n).value}, 0.3 / n});
        }
        Sound sound = noise(Seconds{4}, Decibels{-50});
        addModes(sound.samples, sound.rate, modes);
        const Measurement measured = notesIn(sound).at(0).measurement;
        QCOMPARE(measured.partials.front().number, 3);
        CHECK_NEAR(interval(Hertz{26.9}, measured.firstPartial).value, 0, 0.1);
        CHECK_NEAR(measured.inharmonicity.value().value, 1.5e-3, 3e-6);
    }

    void takesTheMiddleOfAWideUnison() {
        const NoteRecipe recipe{.string = {Hertz{440}, Inharmonicity{7e-4}},
                                .unison = {{Cents{-3}}, {Cents{3}}},
                                .impedanceRatio = 1e-5};
        const Measurement wide = notesIn(synthesise(recipe)).at(0).measurement;
        const Measurement clean = notesIn(synthesise({.string = recipe.string})).at(0).measurement;
        CHECK_NEAR(interval(Hertz{440}, wide.firstPartial).value, 0, 0.2);
        QCOMPARE_GT(wide.pitchUncertainty.value, 2 * clean.pitchUncertainty.value);
    }

    void letsGoOfADisplacedPartial() {
        const StiffString truth{Hertz{110}, Inharmonicity{2e-4}};
        std::vector<Partial> partials;
        for (int n = 1; n <= 12; ++n) {
            partials.push_back(
                {n, transposed(truth.partial(n), Cents{n == 2 ? 8.0 : 0}), Decibels{0}, Cents{0.2}});
        }
        const StringFit fit = fitString(partials, {Hertz{110.2}, Inharmonicity{1.5e-4}});
        CHECK_NEAR(interval(truth.firstPartial, fit.string.firstPartial).value, 0, 0.02);
    }

    void givesNoBForOnePartial() {
        Sound sound = sine(Hertz{3000}, Seconds{1});
        for (std::size_t i = 0; i < sound.samples.size(); ++i) {
            sound.samples[i] *= std::exp(-1e-4F * static_cast<float>(i));
        }
        mixInto(sound, noise(Seconds{1}, Decibels{-60}));
        const Measurement measured = notesIn(sound).at(0).measurement;
        CHECK_NEAR(measured.firstPartial.value, 3000, 0.05);
        QVERIFY(!measured.inharmonicity);
    }

    void hearsNoNoteInNoiseHumOrAWhine() {
        QVERIFY(notesIn(noise(Seconds{3}, Decibels{-20})).empty());
        Sound whine = noise(Seconds{3}, Decibels{-60});
        Sound hum = whine;
        mixInto(whine, sine(Hertz{1234}, Seconds{3}));
        QVERIFY(notesIn(whine).empty());
        for (int n = 1; n <= 12; ++n) {
            mixInto(hum, sine(Hertz{50.0 * n}, Seconds{3}, 0.1F / static_cast<float>(n)));
        }
        QVERIFY(notesIn(hum).empty());
    }
};

RAILSBACK_TEST(MeasureTest)
#include "measure_test.moc"
