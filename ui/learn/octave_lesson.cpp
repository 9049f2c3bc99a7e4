#include "ui/learn/lessons.h"

#include "core/export/preview.h"
#include "core/words/text.h"
#include "ui/style/display.h"

#include <QCoreApplication>
#include <QSlider>

namespace railsback {

namespace {

using Mark = Series::Mark;

constexpr Cents narrowest{-3};
constexpr Cents widest{15};
constexpr int orders = 3;
constexpr Seconds shownTime{4};

Pitches stretched(const LessonPiano& piano, Key low, Cents stretch) {
    Curve offsets(piano.scale.compass());
    offsets[low + 12] = stretch;
    return piano.pitchesAt(offsets);
}

class OctaveLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(OctaveLesson)

public:
    explicit OctaveLesson(Player& player)
        : Lesson(player, tr("An octave"),
                 tr("In an octave, partial 2 of the lower note meets partial 1 of the upper (2:1), 4 meets 2 "
                    "(4:2), and 6 meets 3 (6:3). If a pair does not quite match, you hear a slow throb: a "
                    "beat.\n\nOn stiff strings each pair stops beating at a different width of the octave. "
                    "Widen the octave, and try to stop all three beats at once. It cannot be done, so a tuner "
                    "has to choose."),
                 Piano::Used) {
        m_stretch = addSlider(tr("Stretch of the octave"), static_cast<int>(10 * narrowest.value),
                              static_cast<int>(10 * widest.value), 0, [](int tenths) {
                                  return tr("%1 cents").arg(display::offset(Cents{tenths / 10.0}));
                              });
        m_key = addKeySlider(tr("Lower key"), {keys::A0, Key{72}}, Key{57});
        addHearButton(tr("Hear the octave"), [this] {
            return [chosen = Key{m_key->value()}, stretch = stretch()](const LessonPiano& piano) {
                const Key low = piano.within(chosen, 12);
                return renderPreview(piano.visit, stretched(piano, low, stretch),
                                     inTurn(std::vector(4, std::vector{low, low + 12}), Seconds{3}));
            };
        });
        addPlots(2);
    }

private:
    [[nodiscard]] Cents stretch() const { return {m_stretch->value() / 10.0}; }

    static LessonView viewOf(const LessonPiano& piano, Key low, Cents stretch) {
        const QString name = display::key(low) + QStringLiteral("–") + display::key(low + 12);
        PlotContent rates{.title = tr("Beats of %1").arg(name),
                          .x = {tr("cents wider than an equal-tempered octave"), narrowest.value, widest.value},
                          .y = {tr("beats a second")},
                          .describe = [](QPointF point) {
                              return tr("%1 beats a second").arg(display::number(point.y(), 2));
                          }};
        PlotContent swells{.title = tr("How each pair of partials swells and fades"),
                           .x = {tr("seconds"), 0, shownTime.value},
                           .y = {{}, -0.1, 4.2, Axis::Kind::Bare}};
        Series now{{}, Mark::Triangles, Ink::Text};
        QStringList beats;
        QStringList rests;
        bool isBeyondReach = false;
        for (int order = 1; order <= orders; ++order) {
            const IntervalType type = intervals::octave.at(order);
            const auto beatAt = [&](Cents width) {
                return abs(partialPair(piano.scale, stretched(piano, low, width), low, type)->beat()).value;
            };
            const Cents rest = stretchForPure(piano.scale, low, type);
            const Mark mark = std::array{Mark::Line, Mark::Dashed, Mark::Dotted}.at(order - 1);
            const Ink ink = std::array{Ink::Teal, Ink::Blue, Ink::Violet}.at(order - 1);
            const QString label = Text::of(type);
            Series& line = rates.series.emplace_back(Series{label, mark, ink});
            for (const Cents width : {narrowest, std::clamp(rest, narrowest, widest), widest}) {
                line.points << QPointF(width.value, beatAt(width));
            }
            const double beat = beatAt(stretch);
            now.points << QPointF(stretch.value, beat);
            Series& swell = swells.series.emplace_back(Series{label, Mark::Line, ink});
            for (int step = 0; step <= 680; ++step) {
                const double time = shownTime.value * step / 680;
                swell.points << QPointF(time,
                                        1.3 * (orders - order) + std::abs(std::cos(turn / 2 * beat * time)));
            }
            swells.annotations.push_back({label, 0.1, 1.3 * (orders - order) + 1});
            beats << display::number(beat, 1);
            rests << display::offset(rest);
            isBeyondReach |= rest > widest;
        }
        rates.series.push_back(now);
        rates.fitY(0, 1);
        rates.annotations.push_back({tr("now"), stretch.value});
        return {{rates, swells},
                tr("2:1, 4:2 and 6:3 now beat %1, %2 and %3 times a second. They stop beating at a stretch of "
                   "%4, %5 and %6 cents.")
                        .arg(beats[0], beats[1], beats[2], rests[0], rests[1], rests[2]) +
                    (isBeyondReach ? ' ' + tr("The slider does not reach that far.") : QString())};
    }

    Draw draw() override {
        return [low = Key{m_key->value()}, stretch = stretch()](const std::shared_ptr<const LessonPiano>& piano,
                                                                const Job&) {
            return viewOf(*piano, piano->within(low, 12), stretch);
        };
    }

    QSlider* m_stretch;
    QSlider* m_key;
};

} // namespace

Lesson* makeOctaveLesson(Player& player) {
    return new OctaveLesson(player);
}

} // namespace railsback
