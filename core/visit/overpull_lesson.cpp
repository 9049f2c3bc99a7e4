#include "core/visit/overpull_lesson.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"
#include "core/visit/pulls.h"

namespace railsback {

namespace {

/// A key has made most of its fall once the octave above it has been pulled. Tuners skip a key here and there.
constexpr int keysThatLowerAKey = 12;
constexpr std::size_t fewestOfThemPulled = 10;
/// The median of this many keys outvotes one pin that slipped.
constexpr std::size_t fewestKeysToLearnFrom = 3;
/// A smaller change of the overpull is within what a rough pass leaves anyway.
constexpr Cents leastGain{1.5};
/// No frame gives back more than this share of a pull, or gains on it. A key that does was turned unheard.
constexpr double mostShareLost = 0.6;
constexpr double leastShareLost = -0.1;

struct Settling {
    Key key;
    Cents fall;
    /// By the present percentage.
    Cents expectedFall;
    /// The percentage that would have been right, over the present one.
    double ratio = 1;
};

double medianOf(const std::vector<Settling>& all, const std::function<double(const Settling&)>& figure) {
    std::vector<double> figures;
    std::ranges::transform(all, std::back_inserter(figures), figure);
    return median(figures);
}

/// The pulls of the keys above that one, up to that place in the log.
std::vector<Cents> pullsAbove(const std::map<Key, Pull>& pulls, Key key, qsizetype until) {
    std::vector<Cents> sizes;
    for (auto each = pulls.upper_bound(key); each != pulls.upper_bound(key + keysThatLowerAKey); ++each) {
        const Pull& pull = each->second;
        if (pull.before && pull.pulledTo && pull.position > pulls.at(key).position && pull.position < until) {
            sizes.push_back(interval(*pull.before, *pull.pulledTo));
        }
    }
    return sizes;
}

std::vector<Settling> settlingsIn(const Visit& visit, int pass, const OverpullPlan& plan, bool lowered) {
    const std::map<Key, Pull> pulls = pullsOf(visit, pass);
    std::map<Key, Settling> settlings;
    std::set<Key> turnedAgain;
    for (qsizetype i = 0; i < visit.log.size(); ++i) {
        const Observation& heard = visit.log[i];
        const auto pull = pulls.find(heard.key);
        if (pull == pulls.end() || !pull->second.pulledTo || i <= pull->second.position ||
            heard.source == Observation::Source::Music) {
            continue;
        }
        if (heard.isTurned()) {
            turnedAgain.insert(heard.key);
        }
        const std::vector<Cents> above = pullsAbove(pulls, heard.key, i);
        if (turnedAgain.contains(heard.key) || above.size() < fewestOfThemPulled) {
            continue;
        }
        const Cents size = median(above) * (lowered ? -1 : 1);
        const Cents fall = interval(heard.pitch, *pull->second.pulledTo) * (lowered ? -1 : 1);
        const double share = (lowered ? plan.rules().loweringPercent : plan.percentOf(heard.key)) / 100;
        // The pull includes the overpull, which is a share of the flatness alone.
        if (const double lost = fall / size;
            size > roughPassFrom && share > 0 && lost > leastShareLost && lost < mostShareLost) {
            settlings[heard.key] = {heard.key, fall, size * (share / (1 + share)), lost / (1 - lost) / share};
        }
    }
    std::vector<Settling> all;
    std::ranges::transform(settlings, std::back_inserter(all), &std::pair<const Key, Settling>::second);
    return all;
}

/// A section with too few keys of its own follows the others.
void adjust(double& percent, std::vector<Settling> settlings, const std::function<bool(Key)>& isOfSection) {
    const auto isOfOtherSection = [&](const Settling& each) { return !isOfSection(each.key); };
    if (settlings.size() - std::ranges::count_if(settlings, isOfOtherSection) >= fewestKeysToLearnFrom) {
        std::erase_if(settlings, isOfOtherSection);
    }
    // Not down to nothing, from which no later lesson could scale it.
    percent = std::clamp(std::round(percent * medianOf(settlings, &Settling::ratio)), std::min(percent, 1.0),
                         mostOverpullPercent);
}

} // namespace

std::optional<OverpullLesson> overpullLessonOf(const Visit& visit, const InharmonicityModel& strings) {
    const auto lastPull = std::find_if(visit.log.rbegin(), visit.log.rend(),
                                       [](const Observation& each) { return each.overpull.has_value(); });
    if (lastPull == visit.log.rend()) {
        return std::nullopt;
    }
    const OverpullPlan plan(visit.tuning().settings.overpullRules, strings);
    const std::vector<Settling> raised = settlingsIn(visit, lastPull->pass, plan, false);
    const std::vector<Settling> lowered = settlingsIn(visit, lastPull->pass, plan, true);
    const std::vector<Settling>& settlings = lowered.size() > raised.size() ? lowered : raised;
    if (settlings.size() < fewestKeysToLearnFrom) {
        return std::nullopt;
    }
    OverpullLesson lesson{
        .rules = plan.rules(),
        .keys = static_cast<int>(settlings.size()),
        .fall = {medianOf(settlings, [](const Settling& each) { return each.fall.value; })},
        .expectedFall = {medianOf(settlings, [](const Settling& each) { return each.expectedFall.value; })},
        .isOfLowering = lowered.size() > raised.size()};
    if (lesson.isOfLowering) {
        adjust(lesson.rules.loweringPercent, settlings, [](Key) { return true; });
    } else {
        adjust(lesson.rules.woundPercent, settlings, [&](Key key) { return plan.isWound(key); });
        adjust(lesson.rules.plainPercent, settlings,
               [&](Key key) { return !plan.isWound(key) && key < keys::C6; });
        adjust(lesson.rules.treblePercent, settlings, [](Key key) { return key >= keys::C6; });
    }
    const double miss =
        medianOf(settlings, [](const Settling& each) { return (each.fall - each.expectedFall).value; });
    return std::abs(miss) >= leastGain.value && lesson.rules != plan.rules() ? std::optional(lesson)
                                                                             : std::nullopt;
}

void learnOverpull(Visit& visit, const OverpullLesson& lesson) {
    for (Tuning& each : visit.tunings) {
        const OverpullRules old = std::exchange(each.settings.overpullRules, lesson.rules);
        each.settings.overpullRules.woundCap = old.woundCap;
        each.settings.overpullRules.plainCap = old.plainCap;
    }
}

} // namespace railsback
