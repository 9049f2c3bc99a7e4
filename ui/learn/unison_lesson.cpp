#include "ui/learn/lessons.h"

#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QCheckBox>
#include <QSlider>

namespace railsback {

namespace {

using Mark = Series::Mark;

constexpr Cents widestUnison{12};
constexpr int impedanceSteps = 130;

/// From 1e-4 to 4e-2, by ratio.
double impedanceAt(double position) {
    return 1e-4 * std::pow(10, position / 50);
}

class UnisonLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(UnisonLesson)

public:
    explicit UnisonLesson(Player& player)
        : Lesson(
              player, tr("Unisons"),
              tr("The strings of one key share a bridge, and pull on each other through it. If they are tuned "
                 "far enough apart, they beat.\n\nIf they are close enough, the bridge holds them at one pitch "
                 "and the beat stops. The note then decays in two stages: a loud prompt sound dies quickly, "
                 "and a quiet aftersound sings on. This is Nakamura's model (1989), at 440 Hz."),
              Piano::NotUsed) {
        m_count = addChoice(tr("Strings"), {tr("Two"), tr("Three")});
        m_apart =
            addSlider(tr("Distance between the strings"), 0, static_cast<int>(10 * widestUnison.value), 50,
                      [](int tenths) { return tr("%1 cents").arg(display::number(tenths / 10.0, 1)); });
        m_impedance = addSlider(tr("Coupling through the bridge"), 0, impedanceSteps, 30, [](int position) {
            return "1/" + display::number(1 / impedanceAt(position), 0);
        });
        m_unequal = addSwitch(tr("The hammer hits one string 20 % softer"));
        const auto example = [this](const QString& name, int tenths, int impedance) {
            return parts::button(name, [=, this] {
                m_count->setCurrentIndex(0);
                m_apart->setValue(tenths);
                m_impedance->setValue(impedance);
                refresh();
            });
        };
        // The settings of Nakamura's figures 4 and 5.
        addControls(parts::row(
            {example(tr("Example with beats"), 101, 65), example(tr("Example without beats"), 50, 115)}));
        addHearButton(tr("Hear the unison"), [this] {
            return [recipe = recipe()](const LessonPiano&) { return synthesise(recipe); };
        });
        addPlots(2);
    }

private:
    [[nodiscard]] NoteRecipe recipe() const {
        const Cents half{m_apart->value() / (m_count->currentIndex() == 0 ? 20.0 : 10.0)};
        std::vector<UnisonString> strings{{-half}, {half, m_unequal->isChecked() ? 0.8 : 1}};
        if (m_count->currentIndex() == 1) {
            strings.insert(strings.begin() + 1, UnisonString{});
        }
        return {.string = {standardPitch, Inharmonicity{6e-4}},
                .unison = strings,
                .impedanceRatio = impedanceAt(m_impedance->value()),
                .length = Seconds{7}};
    }

    static PlotContent decayOf(const NoteRecipe& recipe) {
        const UnisonMotion motion = solveUnison(standardPitch, recipe.unison, recipe.impedanceRatio);
        const auto [slowest, fastest] = std::ranges::minmax(motion.bridge, std::less{}, &Mode::decayRate);
        // Long enough for the aftersound to show, and short enough for the prompt sound to have a slope.
        const auto [low, high] = std::ranges::minmax(motion.bridge, std::less{}, &Mode::frequency);
        const double twoBeats =
            recipe.unison.size() > 2 ? 2 / std::max(0.25, (high.frequency() - low.frequency()).value) : 0;
        const double shown = std::min(
            {8.0, 7 / std::max(slowest.decayRate(), 1e-3), std::max(twoBeats, 60 / fastest.decayRate())});
        PlotContent plot{.title = tr("Decay of the first partial"),
                         .x = {tr("seconds"), 0, shown},
                         .y = {tr("dB"), -70, 12},
                         .describe = describeDecay};
        const auto add = [&](Series series, const std::vector<Mode>& modes) {
            for (int step = 0; step <= 600; ++step) {
                series.points << QPointF(shown * step / 600, levelAt(modes, Seconds{shown * step / 600}).value);
            }
            plot.series.push_back(series);
        };
        for (int i = static_cast<int>(motion.strings.size()) - 1; i >= 0; --i) {
            add({tr("String %1").arg(i + 1), std::array{Mark::Dashed, Mark::Dotted, Mark::Line}.at(i),
                 seriesInk(i + 1)},
                motion.strings[i]);
        }
        add({tr("What is heard"), Mark::Bold, Ink::Accent}, motion.bridge);
        return plot;
    }

    Draw draw() override {
        return [recipe = recipe()](const std::shared_ptr<const LessonPiano>&, const Job&) {
            const Cents apart = recipe.unison[1].offset - recipe.unison[0].offset;
            PlotContent map{.title = tr("Where the strings beat, and where they decay in two stages"),
                            .x = {tr("cents between neighbouring strings"), -0.2, widestUnison.value + 0.2},
                            .y = {tr("bridge coupling"), impedanceAt(-6), impedanceAt(impedanceSteps + 6),
                                  Axis::Kind::Logarithmic},
                            .annotations = {{tr("two-stage decay"), 9, 1.2e-2}, {tr("beats"), 9, 3e-4}}};
            Series boundary{tr("Boundary for two strings"), Mark::Dashed, Ink::Blue};
            for (int tenths = 1; tenths <= 10 * widestUnison.value; ++tenths) {
                boundary.points << QPointF(tenths / 10.0, couplingBoundary(Cents{tenths / 10.0}));
            }
            map.series = {
                boundary,
                {tr("Now"), Mark::Triangles, Ink::Accent, {QPointF(apart.value, recipe.impedanceRatio)}}};

            const std::vector<Mode> modes =
                solveUnison(standardPitch, recipe.unison, recipe.impedanceRatio).bridge;
            const auto [low, high] = std::ranges::minmax(modes, std::less{}, &Mode::frequency);
            const QString beat = display::number((high.frequency() - low.frequency()).value, 2);
            const QString reading =
                recipe.impedanceRatio < couplingBoundary(apart)
                    ? (modes.size() == 2 ? tr("Loosely coupled: the strings beat %1 times a second.")
                                         : tr("Loosely coupled: the outer strings beat %1 times a second."))
                          .arg(beat)
                : apart == Cents{0} ? tr("In a perfect unison, strings that are struck equally give all their "
                                         "energy to the bridge at once, so there is no aftersound.")
                : modes.size() == 2 ? tr("Closely coupled: no beat, but a prompt sound and an aftersound.")
                                    : tr("Closely coupled: a prompt sound, and then an aftersound that beats "
                                         "%1 times a second.")
                                          .arg(beat);
            return LessonView{{decayOf(recipe), map}, reading};
        };
    }

    QComboBox* m_count;
    QSlider* m_apart;
    QSlider* m_impedance;
    QCheckBox* m_unequal;
};

} // namespace

Lesson* makeUnisonLesson(Player& player) {
    return new UnisonLesson(player);
}

} // namespace railsback
