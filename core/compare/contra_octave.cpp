#include "core/compare/contra_octave.h"

namespace railsback::contra {

std::optional<Inharmonicity> twoPartialInharmonicity(const ScaleKey& key) {
    const Partial* sixth = key.measurement ? key.measurement->partial(6) : nullptr;
    const Partial* tenth = key.measurement ? key.measurement->partial(10) : nullptr;
    // In music a single partial may well be another key's.
    if (sixth == nullptr || tenth == nullptr || key.measurement->isFromMusic()) {
        return std::nullopt;
    }
    const Inharmonicity b = inharmonicityFromTwoPartials(6, sixth->frequency, 10, tenth->frequency);
    return b > Inharmonicity{0} ? std::optional(b) : std::nullopt;
}

std::optional<Inharmonicity> inharmonicityOf(const Scale& scale, Key key, Fit fit) {
    if (!scale.compass().contains(key) || !scale.keys[key].measurement) {
        return std::nullopt;
    }
    return fit == Fit::TwoPartials ? twoPartialInharmonicity(scale.keys[key])
                                   : scale.keys[key].measurement->inharmonicity;
}

std::vector<Key> partners() {
    std::vector<Key> white = Compass{octave.lowest + 1, octave.highest}.keys();
    std::erase_if(white, [](Key key) { return key.isBlack(); });
    return white;
}

std::optional<Inharmonicity> meanOf(const Scale& scale, Fit fit) {
    // A quarter of the octave.
    constexpr double furthestFromMiddle = 3;
    const double middle = (octave.lowest.midi + octave.highest.midi) / 2.0;
    Inharmonicity sum;
    double sumFromMiddle = 0;
    int count = 0;
    for (const Key key : octave.keys()) {
        if (const std::optional<Inharmonicity> b = inharmonicityOf(scale, key, fit)) {
            sum += *b;
            sumFromMiddle += key.midi - middle;
            ++count;
        }
    }
    return count > 0 && std::abs(sumFromMiddle / count) <= furthestFromMiddle ? std::optional(sum / count)
                                                                              : std::nullopt;
}

std::vector<std::pair<Key, TwoTone>> twoTones(const Scale& scale) {
    const Pitches found = pitchesAsFound(scale);
    std::vector<std::pair<Key, TwoTone>> all;
    std::ranges::transform(partners(), std::back_inserter(all),
                           [&](Key key) { return std::pair(key, twoTone(scale, found, octave.lowest, key)); });
    return all;
}

std::vector<std::pair<std::string, Inharmonicity>> publishedMeans() {
    return {{"Steinway D", {87e-6}},
            {"Steinway C", {105.3e-6}},
            {"Nordiska 1", {201.6e-6}},
            {"Straud", {296.22e-6}},
            {"August Förster", {376.19e-6}}};
}

} // namespace railsback::contra
