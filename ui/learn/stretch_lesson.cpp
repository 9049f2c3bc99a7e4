#include "ui/learn/lessons.h"

#include "core/export/preview.h"
#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"

#include <QCoreApplication>
#include <QSlider>

namespace railsback {

namespace {

using Mark = Series::Mark;

Curve shareOf(Curve curve, double share) {
    for (const Key key : curve.compass().keys()) {
        curve[key] = curve[key] * share;
    }
    return curve;
}

/// Bare double octaves from the bass up, where a missing stretch is plainest, and then a cadence.
Passage passage() {
    Passage played = inTurn(
        {{keys::A1, keys::A1 + 24}, {keys::A4 - 12, keys::A4 + 12}, {keys::A4, keys::A4 + 24}}, Seconds{2});
    for (PlayedKey each : cadence(keys::C4)) {
        each.start += Seconds{6};
        played.push_back(each);
    }
    return played;
}

class StretchLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(StretchLesson)

public:
    explicit StretchLesson(Player& player)
        : Lesson(player, tr("The whole piano"),
                 tr("Every octave has to be a little wide, and from the middle outwards that adds up: the bass "
                    "ends up flat of equal temperament, and the treble sharp. This is the Railsback "
                    "curve.\n\nA spinet's short bass strings are stiffer than a grand's, so no one curve suits "
                    "both. Play a piano, and move the slider to equal temperament and back while you "
                    "listen.\n\nIn the low bass the ear follows higher partials, so there the double octaves "
                    "are left wide."),
                 Piano::Used) {
        m_share = addSlider(tr("Stretch"), 0, 150, 100, [](int percent) {
            return percent == 0 ? tr("equal temperament") : tr("%1 % of the computed stretch").arg(percent);
        });
        const auto hear = [this] {
            return [share = m_share->value() / 100.0](const LessonPiano& piano) {
                return renderPreview(piano.visit, piano.pitchesAt(shareOf(piano.curve, share)), passage());
            };
        };
        addHearButton(tr("Hear the chosen piano"), hear);
        addHearButton(tr("Grand"), hear, sourceOf(*DemoPiano::named("grand")));
        addHearButton(tr("Spinet"), hear, sourceOf(*DemoPiano::named("spinet")));
        addPlots(2);
    }

private:
    Draw draw() override {
        return [share = m_share->value() / 100.0](const std::shared_ptr<const LessonPiano>& chosen,
                                                  const Job& job) {
            QList<std::pair<QString, std::shared_ptr<const LessonPiano>>> pianos{
                {tr("Grand"), sourceOf(*DemoPiano::named("grand"))(job)},
                {tr("Spinet"), sourceOf(*DemoPiano::named("spinet"))(job)}};
            if (job.isCancelled()) {
                return LessonView{};
            }
            if (chosen != pianos[0].second && chosen != pianos[1].second) {
                pianos.emplace_back(tr("Chosen piano"), chosen);
            }
            PlotContent curves{.title = tr("Stretch"),
                               .x = Axis::ofKeys({}),
                               .y = {tr("cents from\nequal temperament"), -72, 62},
                               .describe = describeKeyCents};
            PlotContent widths{.title = tr("Width of the double octave above each key"),
                               .x = Axis::ofKeys({}),
                               .y = {tr("cents from pure"), -50, 45},
                               .describe = describeKeyCents};
            curves.series = {PianoPlots::lineOf(tr("Equal temperament"), Mark::Line, Ink::Muted, Curve())};
            QStringList misses;
            for (const auto& each : std::as_const(pianos)) {
                const LessonPiano& piano = *each.second;
                const Curve curve = shareOf(piano.curve, share);
                const Mark mark = std::array{Mark::Bold, Mark::Dashed, Mark::Dotted}.at(misses.size());
                const Ink ink = seriesInk(static_cast<int>(misses.size()));
                curves.series.push_back(PianoPlots::lineOf(each.first, mark, ink, curve));
                widths.series.push_back(
                    {each.first, mark, ink, pointsOver(curve.compass(), [&](Key key) -> std::optional<double> {
                         if (!curve.compass().contains(key + 24)) {
                             return std::nullopt;
                         }
                         return (curve[key + 24] - curve[key] -
                                 stretchForPureByLaw(piano.scale, key, intervals::doubleOctave))
                             .value;
                     })});
                const std::optional<Cents> purity =
                    figuresOf(piano.scale, piano.pitchesAt(curve), piano.a4()).purity;
                misses << each.first.toLower() + ' ' + display::number(purity.value_or(Cents{}).value, 1);
            }
            return LessonView{
                {curves, widths},
                tr("Average distance of octaves, twelfths and double octaves from pure, in cents: %1.")
                    .arg(misses.join("; "))};
        };
    }

    QSlider* m_share;
};

} // namespace

Lesson* makeStretchLesson(Player& player) {
    return new StretchLesson(player);
}

} // namespace railsback
