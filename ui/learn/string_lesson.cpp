#include "ui/learn/lessons.h"

#include "core/dsp/spectrum.h"
#include "ui/style/display.h"

#include <QCoreApplication>
#include <QSlider>

namespace railsback {

namespace {

using Mark = Series::Mark;

constexpr int shownPartials = 16;

/// Zero, and then from 1e-5 to 1e-2 by ratio.
Inharmonicity inharmonicityAt(int position) {
    return {position == 0 ? 0 : 1e-5 * std::pow(10, position / 40.0)};
}

class StringLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(StringLesson)

public:
    explicit StringLesson(Player& player)
        : Lesson(
              player, tr("A stiff string"),
              tr("A note is a stack of pure tones, its partials. On a perfectly flexible string they are exact "
                 "multiples of the lowest. Piano wire is stiff, so its partials are sharp, and the higher the "
                 "partial, the sharper it is. 100 cents make a semitone.\n\nOne number, the inharmonicity (B), "
                 "says by how much. Raise it far enough, and the note sounds like a bell."),
              Piano::Used) {
        m_stiffness = addSlider(tr("Inharmonicity"), 0, 120, 72, [](int position) {
            return position == 0 ? QString("0") : display::inharmonicity(inharmonicityAt(position));
        });
        m_key = addKeySlider(tr("Key"), {keys::A0, Key{72}}, Key{45});
        addHearButton(tr("Hear the string"), [this] {
            return [string = string()](const LessonPiano&) {
                return synthesise({.string = string, .length = Seconds{6}});
            };
        });
        addPlots(2);
    }

private:
    [[nodiscard]] StiffString string() const {
        return {equalTempered(Key{m_key->value()}), inharmonicityAt(m_stiffness->value())};
    }

    static PlotContent spectrumOf(const StiffString& string) {
        const Hertz top = string.firstPartial * (shownPartials + 2.5);
        const Sound sound = synthesise({.string = string,
                                        .thump = Decibels{-60},
                                        .length = Seconds{30 / string.firstPartial.value + 0.1}});
        const Spectrum spectrum =
            powerSpectrum(sound.view().part(Seconds{0.11}, Seconds{30 / string.firstPartial.value}), top,
                          Taper::BlackmanHarris);
        const float loudest = std::ranges::max(spectrum.power);
        PlotContent plot{
            .title = tr("Spectrum"),
            .x = {tr("multiples of the first partial"), 0, top / string.firstPartial, Axis::Kind::Whole},
            .y = {tr("dB"), -75, 10},
            .describe = [](QPointF point) {
                return tr("%1 times the first partial").arg(display::number(point.x(), 2));
            }};
        Series harmonics{tr("Exact multiples"), Mark::Dotted, Ink::Muted};
        for (int number = 1; number <= shownPartials + 2; ++number) {
            harmonics.points << QPointF(number, -200) << QPointF(number, -48) << QPointF(number, NAN);
            const int bin = spectrum.binAt(string.partial(number));
            if (string.partial(number) < top - string.firstPartial / 3) {
                plot.annotations.push_back({QString::number(number),
                                            string.partial(number) / string.firstPartial,
                                            powerLevel(spectrum.power[bin] / loudest).value});
            }
        }
        Series trace{tr("Simulated string"), Mark::Line, Ink::Accent};
        for (int bin = 1; bin < spectrum.size(); ++bin) {
            trace.points << QPointF(spectrum.binWidth * bin / string.firstPartial,
                                    powerLevel(spectrum.power[bin] / loudest).value);
        }
        plot.series = {harmonics, trace};
        return plot;
    }

    static PlotContent sharpnessOf(const StiffString& string, const ScaleKey& own, Key key) {
        PlotContent plot{
            .title = tr("How sharp each partial lies"),
            .x = {tr("partial"), 0, shownPartials + 2.5, Axis::Kind::Whole},
            .y = {tr("cents")},
            .describe = [](QPointF point) {
                return tr("Partial %1   %2 cents").arg(point.x()).arg(display::offset(Cents{point.y()}));
            }};
        Series law{tr("Simulated string"), Mark::Bold, Ink::Accent};
        Series heard{tr("This piano's %1").arg(display::key(key)), Mark::Rings, Ink::Teal};
        for (int number = 1; number <= shownPartials + 2; ++number) {
            law.points << QPointF(number, partialSharpness(string.inharmonicity, number).value);
            if (const Overtone* overtone = own.overtone(number)) {
                heard.points << QPointF(number, overtone->aboveFirst.value - 1200 * std::log2(number));
            }
        }
        plot.series = {heard, law};
        plot.fitY(0, 100);
        return plot;
    }

    Draw draw() override {
        return [string = string(),
                chosen = Key{m_key->value()}](const std::shared_ptr<const LessonPiano>& piano, const Job&) {
            const Key key = piano->within(chosen);
            const ScaleKey& own = piano->scale.keys[key];
            return LessonView{{spectrumOf(string), sharpnessOf(string, own, key)},
                              tr("On the simulated string, partial 2 is %1 cents sharp, and partial 10 is %2 "
                                 "cents sharp. For comparison, the inharmonicity of this piano's %3 is %4.")
                                  .arg(display::number(partialSharpness(string.inharmonicity, 2).value, 1),
                                       display::number(partialSharpness(string.inharmonicity, 10).value, 0),
                                       display::key(key), display::inharmonicity(own.inharmonicity.value))};
        };
    }

    QSlider* m_stiffness;
    QSlider* m_key;
};

} // namespace

Lesson* makeStringLesson(Player& player) {
    return new StringLesson(player);
}

} // namespace railsback
