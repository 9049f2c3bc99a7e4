#include "core/jobs/measure_again.h"

#include "core/base/parallel.h"
#include "core/formats/note_names.h"
#include "core/formats/text.h"
#include "core/recognise/hear.h"

#include <atomic>

namespace railsback {

namespace {

/// A new result further from the old one is of another key.
constexpr Cents withinItsKey{100};
/// A stored sound is packed, which alone can cost its take this much quality.
constexpr double qualityLostInPacking = 0.02;
/// The analyser that first noticed several blows and a moving pin.
constexpr int analyserOfUnsteadyNotes = 2;

struct AgainWords {
    Q_DECLARE_TR_FUNCTIONS(AgainWords)
};

bool isAsGood(const Note& now, const Note& old) {
    if (old.analyser < analyserOfUnsteadyNotes &&
        (now.flaw == Flaw::SeveralBlows || now.flaw == Flaw::MovingPin)) {
        return true;
    }
    return now.quality() >= old.quality() - qualityLostInPacking &&
           (now.measurement.inharmonicity || !old.measurement.inharmonicity || !old.isUsable());
}

/// Returns a remark, or nothing.
QString measureAgain(Take& take, Expectation expected) {
    const Result<Strike> strike = take.strike();
    if (!strike) {
        return AgainWords::tr("%1 could not be measured again: %2").arg(nameOf(take.key), strike.error());
    }
    expected.pitch = PitchRange::around(take.note.measurement.firstPartial, withinItsKey);
    tl::expected<Note, Refusal> note = hearNote(*strike, expected);
    if (note && expected.pitch->contains(note->measurement.firstPartial) && isAsGood(*note, take.note)) {
        note->measurement.earlier = take.note.measurement.earlier;
        take.note = *note;
    }
    take.note.analyser = std::max(take.note.analyser, analyserVersion);
    if (!note || (!note->isUsable() && take.note.isUsable())) {
        return AgainWords::tr("%1 keeps its earlier measurements, because measuring again found a problem "
                              "(%2). Record it again")
            .arg(nameOf(take.key), note ? Text::of(note->flaw) : Text::of(note.error()));
    }
    return {};
}

} // namespace

qsizetype countOutdated(const QList<Take>& takes) {
    return std::ranges::count_if(
        takes, [](const Take& take) { return take.note.analyser < analyserVersion && take.sound.exists(); });
}

MeasuredAgain measuredAgain(QList<Take> takes, Compass compass, const Progress& progress) {
    const std::span<Take> all(takes.data(), takes.size());
    Expectation known{.compass = compass};
    for (const Take& take : all) {
        if (take.note.isUsable()) {
            known.otherKeys.push_back(take.note.measurement.firstPartial);
        }
    }
    std::vector<QString> remarks(all.size());
    std::atomic<int> done = 0;
    forEachInParallel(all.size(), [&](std::size_t i) {
        if (progress(done++ / static_cast<double>(all.size())) && all[i].sound.exists()) {
            remarks[i] = measureAgain(all[i], known);
        }
    });
    std::erase(remarks, QString());
    return {takes, {remarks.begin(), remarks.end()}};
}

} // namespace railsback
