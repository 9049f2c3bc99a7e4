#include "core/visit/other_piano.h"

#include "core/compare/same_piano.h"
#include "core/visit/passes.h"
#include "core/visit/recordings.h"
#include "core/visit/visits.h"

namespace railsback {

namespace {

using Pin = Observation::Pin;
using Strings = Visit::Strings;

/// Of the keys that a visit hears a second time, the last so many are judged, so that a day's work on this
/// piano does not outvote them.
constexpr std::size_t repeatedKeysJudged = 9;
/// So many keys in a row that agree with this piano's are not another's by chance.
constexpr int fewestKeysThatStay = 3;
/// One may have been measured badly.
constexpr int fewestKeysOfBothPianos = 2;

struct Evidence {
    /// The observation's place in the log.
    qsizetype position = 0;
    /// Against an earlier visit's recording, and against this visit's first hearing of the key.
    std::optional<StringChange> sinceEarlierVisit;
    std::optional<StringChange> withinVisit;
};

std::vector<Evidence> stringsHeardIn(const Visit& visit) {
    std::map<Key, StiffString> earlier;
    for (const Recording& each : visit.recordings) {
        const Measurement& measured = each.note.measurement;
        if (each.isEarlier() && each.note.flaw == Flaw::None && tellingInharmonicityOf(measured)) {
            earlier[each.key] = {measured.firstPartial, *measured.inharmonicity};
        }
    }
    std::map<Key, StiffString> first;
    std::vector<Evidence> all;
    for (qsizetype i = 0; i < visit.log.size(); ++i) {
        const Observation& heard = visit.log[i];
        // A reading and the recording that was kept with it are of one blow.
        if (!heard.inharmonicity ||
            (!all.empty() && visit.log[all.back().position].inharmonicity == heard.inharmonicity)) {
            continue;
        }
        const StiffString string{heard.pitch, *heard.inharmonicity};
        const auto against = [&](const std::map<Key, StiffString>& known) {
            return known.contains(heard.key)
                       ? std::optional(StringChange{heard.key, known.at(heard.key), string})
                       : std::nullopt;
        };
        all.push_back({i, against(earlier), against(first)});
        first.insert({heard.key, string});
    }
    return all;
}

bool seemsAnotherPiano(const Visit& visit) {
    std::vector<StringChange> firstHearings;
    std::vector<StringChange> repeats;
    for (const Evidence& each : stringsHeardIn(visit)) {
        if (each.withinVisit && each.withinVisit->key <= highestTellingKey) {
            std::erase_if(repeats, [&](const StringChange& old) { return old.key == each.withinVisit->key; });
            repeats.push_back(*each.withinVisit);
        } else if (each.sinceEarlierVisit) {
            firstHearings.push_back(*each.sinceEarlierVisit);
        }
    }
    return !areOfOnePiano(firstHearings) ||
           !areOfOnePiano(std::span(repeats).last(std::min(repeats.size(), repeatedKeysJudged)));
}

/// The stretch of the log in which the other piano was heard: the one in which its keys most outnumber this
/// piano's. It reaches each end of the log, unless this piano was plainly heard there.
std::pair<qsizetype, qsizetype> stretchOfOtherPiano(const Visit& visit) {
    const std::vector<Evidence> evidence = stringsHeardIn(visit);
    // How far the other piano's keys outnumber this one's, before each hearing.
    std::vector<int> lead{0};
    for (const Evidence& each : evidence) {
        const std::optional<StringChange> change =
            each.sinceEarlierVisit ? each.sinceEarlierVisit : each.withinVisit;
        const int unknown = visit.hasEarlierRecordings() ? 0 : -1;
        lead.push_back(lead.back() + (!change ? unknown : change->isBeyondOnePiano() ? 1 : -1));
    }
    std::size_t from = 0;
    std::size_t to = 0;
    for (std::size_t i = 0, lowest = 0; i < lead.size(); ++i) {
        lowest = lead[i] <= lead[lowest] ? i : lowest;
        if (lead[i] - lead[lowest] > lead[to] - lead[from]) {
            std::tie(from, to) = std::pair(lowest, i);
        }
    }
    // Two pianos may agree over a whole register, so only keys that had both kinds of strings show that both
    // were heard.
    const auto hadBoth = [](const Evidence& each) {
        return each.withinVisit && each.withinVisit->isBeyondOnePiano();
    };
    if (from == to || std::ranges::count_if(evidence, hadBoth) < fewestKeysOfBothPianos) {
        return {0, visit.log.size()};
    }
    qsizetype first = -lead[from] >= fewestKeysThatStay ? evidence[from].position : 0;
    // A key's first figure comes just before the reading that has its inharmonicity.
    while (first > 0 && visit.log[first - 1].isReading() && visit.log[first - 1].key == visit.log[first].key) {
        --first;
    }
    return {first,
            lead[to] - lead.back() >= fewestKeysThatStay ? evidence[to - 1].position + 1 : visit.log.size()};
}

/// `heard` with the strings of `strings` in place of those that it took over.
Visit withStringsOf(Visit heard, const Visit& strings) {
    heard.recordings.removeIf([](const Recording& each) { return each.isEarlier(); });
    heard.recordings = strings.recordings + heard.recordings;
    heard.strings = Strings::Unquestioned;
    heard.held.reset();
    followRecordings(heard);
    return heard;
}

} // namespace

void judgeStrings(Visit& visit) {
    if (visit.strings == Strings::Unquestioned && seemsAnotherPiano(visit)) {
        visit.strings = Strings::Doubted;
        visit.noteNewerStrings();
    }
}

void judgeStringsAnew(Visit& visit) {
    if (visit.strings == Strings::Doubted && !seemsAnotherPiano(visit)) {
        visit.strings = Strings::Unquestioned;
        visit.outdateTunings();
    }
}

void confirmStrings(Visit& visit) {
    visit.strings = Strings::Confirmed;
    visit.outdateTunings();
}

void addRecordedVisit(Project& project, const Visit& recorded) {
    if (project.goTo(recorded.id)) {
        project.visit() = recorded;
        return;
    }
    const Visit beside =
        withStringsOf(recorded, visitAfter(lastVisitOf(project, recorded.date), recorded.date));
    addVisit(project,
             beside.strings == Strings::Doubted && recorded.strings != Strings::Confirmed ? beside : recorded);
}

Visit takeOutVisit(Project& project) {
    Visit moved = project.visit();
    moved.id = QUuid::createUuid();
    const auto [first, end] = moved.strings == Strings::Doubted ? stretchOfOtherPiano(moved)
                                                                : std::pair(qsizetype{0}, moved.log.size());
    if (end - first == moved.log.size()) {
        removeVisit(project, project.visit().id);
        return moved;
    }
    moved.log = moved.log.sliced(first, end - first);
    // A recording that has no observation was made with the reading that has its inharmonicity.
    const auto goes = [&](const Recording& each) {
        return each.isOwn() && std::ranges::any_of(std::as_const(moved.log), [&](const Observation& heard) {
                   return heard.id == each.id ||
                          (heard.inharmonicity && heard.inharmonicity == each.note.measurement.inharmonicity);
               });
    };
    moved.recordings.removeIf([&](const Recording& each) { return !goes(each); });
    // Its first hearing of each key was judged against the other piano's pitches.
    std::map<Key, Hertz> firstPitches;
    for (Observation& each : moved.log) {
        const auto [found, isFirst] = firstPitches.insert({each.key, each.pitch});
        const bool wasTurned =
            each.isTurned() && abs(interval(found->second, each.pitch)) > toleranceOf(each.key);
        each.pin = isFirst ? Pin::Untouched : wasTurned ? Pin::Turned : Pin::Unknown;
    }
    reopenFirstCheck(moved);

    Visit& stays = project.visit();
    stays.log.remove(first, end - first);
    stays.recordings.removeIf(goes);
    stays.strings = Strings::Unquestioned;
    reopenFirstCheck(stays);
    followRecordings(stays);
    return moved;
}

void adoptVisit(Project& project, const Visit& moved) {
    const Visit next = visitAfter(lastVisitOf(project, moved.date), moved.date);
    Visit adopted = moved;
    if (moved.tuningHasBegun()) {
        adopted.tuning().usualA4 = next.tuning().settings.a4;
    } else {
        adopted.tunings = next.tunings;
        adopted.currentTuning = next.currentTuning;
    }
    addVisit(project, withStringsOf(adopted, next));
}

} // namespace railsback
