#include "core/visit/other_piano.h"

#include "core/compare/same_piano.h"
#include "core/visit/recordings.h"
#include "core/visit/visits.h"

namespace railsback {

namespace {

using Strings = Visit::Strings;

/// The observation beside the recording that its key had before: an earlier visit's, or this visit's first.
std::optional<StringChange> changeShownBy(const Observation& heard, const Visit& visit) {
    const auto known = std::ranges::find_if(visit.recordings, [&](const Recording& each) {
        return each.key == heard.key && each.note.flaw == Flaw::None &&
               tellingInharmonicityOf(each.note.measurement);
    });
    // A reading is of the same blow as a recording that was kept with it.
    if (!heard.inharmonicity || known == visit.recordings.end() ||
        (known->isOwn() && known->note.measurement.inharmonicity == heard.inharmonicity)) {
        return std::nullopt;
    }
    const Measurement& before = known->note.measurement;
    return StringChange{
        heard.key, {before.firstPartial, *before.inharmonicity}, {heard.pitch, *heard.inharmonicity}};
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
    if (visit.strings == Strings::Confirmed) {
        return;
    }
    std::map<Key, StringChange> latest;
    for (const Observation& heard : std::as_const(visit.log)) {
        if (const std::optional<StringChange> change = changeShownBy(heard, visit)) {
            latest[heard.key] = *change;
        }
    }
    std::vector<StringChange> changes;
    std::ranges::transform(latest, std::back_inserter(changes), [](const auto& each) { return each.second; });
    const Strings judged = areOfOnePiano(changes) ? Strings::Unquestioned : Strings::Doubted;
    if (std::exchange(visit.strings, judged) != judged) {
        for (Tuning& each : visit.tunings) {
            each.outdated = true;
        }
    }
}

void confirmStrings(Visit& visit) {
    visit.strings = Strings::Confirmed;
    visit.outdateTunings();
}

void addRecordedVisit(Project& project, const Visit& recorded) {
    const Visit beside =
        withStringsOf(recorded, visitAfter(lastVisitOf(project, recorded.date), recorded.date));
    addVisit(project,
             beside.strings == Strings::Doubted && recorded.strings != Strings::Confirmed ? beside : recorded);
}

Visit takeOutVisit(Project& project) {
    Visit moved = project.visit();
    moved.id = QUuid::createUuid();
    const auto isOtherPiano = [&](const Observation& heard) {
        const std::optional<StringChange> change = changeShownBy(heard, moved);
        return change && change->isBeyondOnePiano();
    };
    auto first = moved.log.cbegin();
    if (moved.strings == Strings::Doubted && !moved.hasEarlierRecordings()) {
        first = std::ranges::find_if(std::as_const(moved.log), isOtherPiano);
        while (first != moved.log.cbegin() && first != moved.log.cend() && first[-1].isReading() &&
               first[-1].key == first->key) {
            --first;
        }
    }
    const qsizetype staying = first - moved.log.cbegin();
    if (staying == 0) {
        removeVisit(project, project.visit().id);
        return moved;
    }
    Visit& stays = project.visit();
    stays.log.resize(staying);
    moved.log.remove(0, staying);
    moved.recordings.removeIf([&](const Recording& each) { return moved.observationOf(each) == nullptr; });
    stays.recordings.removeIf([&](const Recording& each) { return moved.observationOf(each) != nullptr; });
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
