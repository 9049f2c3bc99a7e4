#include "core/compare/mixture.h"

#include "core/base/statistics.h"
#include "core/compare/same_piano.h"

#include <array>
#include <functional>
#include <map>
#include <utility>

namespace railsback {

namespace {

/// The longest bass bridges reach from A0 to F3, and no other section has more keys.
constexpr int mostKeysOfASection = 33;
/// Empirical: outside such a section, the mean change was about 1 to 2 % between recordings of one piano, and
/// over 4 % between two pianos. A key that changed more than `mostChangeCounted` may be measured badly.
constexpr double mostMeanChangeElsewhere = 0.03;
constexpr double mostChangeCounted = 0.16;
constexpr std::size_t fewestLargeChanges = 2;
/// Empirical: the median key lies 2 to 4 % from the line between its neighbours, and up to 6 % if only every
/// second key is there (four pianos and a harpsichord). Wound strings alone scatter more.
constexpr double mostZigzagOnOnePiano = 0.1;
constexpr int furthestNeighbour = 2;
constexpr std::size_t fewestKeysOfAZigzag = 20;

/// Each key's strings up to C6, by rising inharmonicity.
std::map<Key, std::vector<StiffString>> stringsByKey(std::span<const BroughtNote> notes) {
    std::map<Key, std::vector<StiffString>> strings;
    for (const BroughtNote& note : notes) {
        if (note.inharmonicity && note.key <= highestTellingKey) {
            strings[note.key].push_back({note.pitch, *note.inharmonicity});
        }
    }
    for (auto& [key, each] : strings) {
        std::ranges::sort(each, std::less{}, &StiffString::inharmonicity);
    }
    return strings;
}

/// For each key that was recorded more than once, the widest gap between its strings. More takes of one string
/// only fill that gap.
std::vector<StringChange> changesWithinKeys(std::span<const BroughtNote> notes) {
    std::vector<StringChange> changes;
    for (const auto& [key, strings] : stringsByKey(notes)) {
        std::vector<StringChange> gaps;
        for (std::size_t i = 1; i < strings.size(); ++i) {
            gaps.push_back({key, strings[i - 1], strings[i]});
        }
        if (!gaps.empty()) {
            changes.push_back(std::ranges::max(gaps, std::less{}, &StringChange::size));
        }
    }
    return changes;
}

/// Whether the changes are too large for one piano. Fewer keys will do if they are very large.
bool differ(std::span<const StringChange> changes) {
    const auto isLarge = [](const StringChange& change) { return change.size() > mostChangeCounted; };
    const auto large = static_cast<std::size_t>(std::ranges::count_if(changes, isLarge));
    return !areOfOnePiano(changes) || (large >= fewestLargeChanges && 2 * large >= changes.size());
}

/// Whether new strings in one section account for the changes. The keys elsewhere must agree, or have been
/// recorded only once.
bool lieInOneSection(std::span<const StringChange> changes, std::span<const BroughtNote> notes) {
    std::map<Key, int> takes;
    for (const BroughtNote& note : notes) {
        ++takes[note.key];
    }
    for (Key lowest = keys::C0; lowest <= highestTellingKey; lowest = lowest + 1) {
        const Compass section{lowest, lowest + (mostKeysOfASection - 1)};
        double sum = 0;
        std::size_t compared = 0;
        for (const StringChange& change : changes) {
            if (!section.contains(change.key)) {
                sum += std::min(change.size(), mostChangeCounted);
                ++compared;
            }
        }
        const std::size_t once = std::ranges::count_if(
            takes, [&](const auto& each) { return each.second == 1 && !section.contains(each.first); });
        const bool agreesElsewhere = sum <= std::max(mostMeanChangeElsewhere * static_cast<double>(compared),
                                                     once >= fewestKeysToTell ? mostChangeCounted : 0);
        if (agreesElsewhere && compared + once >= fewestKeysToTell) {
            return true;
        }
    }
    return false;
}

/// For each key between two near neighbours: by what share its inharmonicity lies above the line between
/// theirs.
std::map<Key, double> risesOverNeighbours(std::span<const BroughtNote> notes) {
    std::vector<std::pair<Key, double>> line;
    for (const auto& [key, strings] : stringsByKey(notes)) {
        line.emplace_back(key, std::log(strings.front().inharmonicity.value));
    }
    std::map<Key, double> rises;
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
        const int below = line[i].first - line[i - 1].first;
        const int above = line[i + 1].first - line[i].first;
        if (std::max(below, above) <= furthestNeighbour) {
            const double share = static_cast<double>(below) / (below + above);
            rises[line[i].first] = line[i].second - std::lerp(line[i - 1].second, line[i + 1].second, share);
        }
    }
    return rises;
}

/// Two pianos that take turns, with no key from both, make a zigzag of the inharmonicity.
bool zigzags(std::span<const BroughtNote> notes) {
    std::vector<double> sizes;
    for (const auto& [key, rise] : risesOverNeighbours(notes)) {
        sizes.push_back(std::abs(rise));
    }
    return sizes.size() >= fewestKeysOfAZigzag && median(sizes) > mostZigzagOnOnePiano;
}

bool isAMixture(std::span<const BroughtNote> notes) {
    const std::vector<StringChange> changes = changesWithinKeys(notes);
    return differ(changes) ? !lieInOneSection(changes, notes) : zigzags(notes);
}

bool agree(std::span<const BroughtNote> notes) {
    return !differ(changesWithinKeys(notes)) && !zigzags(notes);
}

/// The first piano's notes, and the rest. These are tried in turn: the largest series of names; the files
/// before the keys began anew; each key's first recording; and the keys that stand above their neighbours.
std::optional<std::pair<Brought, Brought>> partedInTwo(const Brought& notes) {
    std::map<int, int> sizes;
    std::map<Key, std::size_t> firsts;
    std::pair<int, std::size_t> widestLeap;
    for (std::size_t i = 0; i < notes.size(); ++i) {
        ++sizes[notes[i].series];
        firsts.insert({notes[i].key, notes[i].place});
        widestLeap =
            std::max(widestLeap, {i > 0 ? std::abs(notes[i].key - notes[i - 1].key) : 0, notes[i].place});
    }
    const int largest =
        std::ranges::max_element(sizes, std::less{}, [](const auto& each) { return each.second; })->first;
    const std::map<Key, double> rises = risesOverNeighbours(notes);
    const std::array<std::function<bool(const BroughtNote&)>, 4> ways{
        [&](const BroughtNote& note) { return note.series == largest; },
        [&](const BroughtNote& note) { return note.place < widestLeap.second; },
        [&](const BroughtNote& note) { return note.place == firsts.at(note.key); },
        [&](const BroughtNote& note) { return rises.contains(note.key) && rises.at(note.key) > 0; }};
    std::optional<std::pair<Brought, Brought>> parted;
    for (const auto& isFirst : ways) {
        Brought first;
        Brought rest;
        std::ranges::partition_copy(notes, std::back_inserter(first), std::back_inserter(rest), isFirst);
        if (std::min(stringsByKey(first).size(), stringsByKey(rest).size()) < fewestLargeChanges) {
            continue;
        }
        const bool hasHelped = agree(first) || agree(rest);
        parted = hasHelped || !parted ? std::pair(first, rest) : parted;
        if (hasHelped) {
            break;
        }
    }
    return parted;
}

} // namespace

std::vector<Brought> sortIntoPianos(const Brought& notes) {
    if (!isAMixture(notes)) {
        return {notes};
    }
    std::vector<Brought> pianos;
    for (std::vector<Brought> pending{notes}; !pending.empty();) {
        const Brought part = std::move(pending.back());
        pending.pop_back();
        if (const auto parted = isAMixture(part) ? partedInTwo(part) : std::nullopt) {
            pending.insert(pending.end(), {parted->second, parted->first});
            continue;
        }
        const auto joined = [&](Brought piano) {
            piano.insert(piano.end(), part.begin(), part.end());
            std::ranges::sort(piano, std::less{}, &BroughtNote::place);
            return piano;
        };
        if (const auto same =
                std::ranges::find_if(pianos, [&](const Brought& piano) { return agree(joined(piano)); });
            same != pianos.end()) {
            *same = joined(*same);
        } else {
            pianos.push_back(part);
        }
    }
    std::ranges::sort(pianos, std::less{}, [](const Brought& piano) { return piano.front().place; });
    return pianos;
}

std::optional<Compass> restrungSectionIn(std::span<const BroughtNote> notes) {
    std::vector<StringChange> changes = changesWithinKeys(notes);
    if (!differ(changes)) {
        return std::nullopt;
    }
    std::erase_if(changes, [](const StringChange& change) { return !change.isBeyondOnePiano(); });
    return Compass{changes.front().key, changes.back().key};
}

} // namespace railsback
