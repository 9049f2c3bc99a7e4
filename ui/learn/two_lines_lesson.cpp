#include "ui/learn/lessons.h"

#include "core/synthesis/reference_tone.h"
#include "core/tuning/line_spectrum.h"
#include "ui/style/display.h"

#include <QCoreApplication>
#include <QSlider>

namespace railsback {

namespace {

using Mark = Series::Mark;

/// The standard deviation of a line, as in the optimiser.
constexpr Cents lineWidth{3};
constexpr Cents furthest{30};

class TwoLinesLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(TwoLinesLesson)

public:
    explicit TwoLinesLesson(Player& player)
        : Lesson(player, tr("Entropy: two partials"),
                 tr("Entropy is a number that says how spread out a spectrum is. Bring two partials together: "
                    "as they begin to overlap, the beat slows and the entropy falls. It is lowest when they "
                    "coincide.\n\nSo one number can tell how well partials agree, without knowing which is "
                    "which. Haye Hinrichsen proposed tuning pianos this way in 2012."),
                 Piano::NotUsed) {
        m_apart = addSlider(tr("Distance between the partials"), 0, static_cast<int>(10 * furthest.value), 160,
                            [](int tenths) { return tr("%1 cents").arg(display::number(tenths / 10.0, 1)); });
        addHearButton(tr("Hear the two partials"), [this] {
            return [apart = apart()](const LessonPiano&) {
                Sound sound = referenceTone(transposed(standardPitch, apart / 2), nullptr, Seconds{12});
                std::ranges::transform(
                    sound.samples,
                    referenceTone(transposed(standardPitch, apart / -2), nullptr, Seconds{12}).samples,
                    sound.samples.begin(), std::plus{});
                return sound;
            };
        });
        addPlots(2);
    }

private:
    [[nodiscard]] Cents apart() const { return {m_apart->value() / 10.0}; }

    Draw draw() override {
        return [apart = apart()](const std::shared_ptr<const LessonPiano>&, const Job&) {
            Series sum{tr("Their sum"), Mark::Bold, Ink::Accent};
            Series all{tr("Entropy"), Mark::Line, Ink::Blue};
            for (int step = 0; step <= 150; ++step) {
                const Cents place = furthest * (step / 75.0 - 1);
                const Cents distance = furthest * step / 150;
                sum.points << QPointF(place.value, twoLinesAt(place / lineWidth, apart / lineWidth));
                all.points << QPointF(distance.value, twoLineEntropy(distance / lineWidth));
            }
            const double entropy = twoLineEntropy(apart / lineWidth);
            const Hertz beat = transposed(standardPitch, apart / 2) - transposed(standardPitch, apart / -2);
            return LessonView{
                {{tr("Two partials"),
                  {tr("cents"), -furthest.value, furthest.value},
                  {{}, -0.03, 0.87, Axis::Kind::Bare},
                  {sum}},
                 {tr("Entropy"),
                  {tr("cents apart"), -0.5, furthest.value + 0.5},
                  {tr("bits"), 1.8, 4.4},
                  {all, {tr("Now"), Mark::Triangles, Ink::Accent, {QPointF(apart.value, entropy)}}}}},
                tr("The entropy is %1 bits. At 440 Hz the two beat %2 times a second.")
                    .arg(display::number(entropy, 3), display::number(beat.value, 1))};
        };
    }

    QSlider* m_apart;
};

} // namespace

Lesson* makeTwoLinesLesson(Player& player) {
    return new TwoLinesLesson(player);
}

} // namespace railsback
