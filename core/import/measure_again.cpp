#include "core/import/measure_again.h"

#include "core/base/parallel.h"
#include "core/recognise/hear.h"
#include "core/words/note_names.h"
#include "core/words/text.h"

#include <atomic>

namespace railsback {

namespace {

/// A new result further from the old one is of another key.
constexpr Cents withinItsKey{100};
/// A stored sound is packed, which alone can cost its recording this much quality.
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
QString measureAgain(Recording& recording, Expectation expected) {
    const Result<Blow> blow = recording.blow();
    if (!blow) {
        return AgainWords::tr("%1 could not be measured again: %2").arg(nameOf(recording.key), blow.error());
    }
    expected.pitch = PitchRange::around(recording.note.measurement.firstPartial, withinItsKey);
    tl::expected<Note, Refusal> note = hearNote(*blow, expected);
    if (note && expected.pitch->contains(note->measurement.firstPartial) && isAsGood(*note, recording.note)) {
        note->measurement.earlier = recording.note.measurement.earlier;
        recording.note = *note;
    }
    recording.note.analyser = std::max(recording.note.analyser, analyserVersion);
    if (!note || (!note->isUsable() && recording.note.isUsable())) {
        return AgainWords::tr("%1 keeps its earlier measurements, because measuring again found a problem "
                              "(%2). Record it again")
            .arg(nameOf(recording.key), note ? Text::of(note->flaw) : Text::of(note.error()));
    }
    return {};
}

} // namespace

qsizetype countOutdated(const QList<Recording>& recordings) {
    return std::ranges::count_if(recordings, [](const Recording& recording) {
        return recording.note.analyser < analyserVersion && recording.sound.exists();
    });
}

MeasuredAgain measuredAgain(QList<Recording> recordings, Compass compass, const Progress& progress) {
    const std::span<Recording> all(recordings.data(), recordings.size());
    Expectation known{.compass = compass};
    for (const Recording& recording : all) {
        if (recording.note.isUsable()) {
            known.otherKeys.push_back(recording.note.measurement.firstPartial);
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
    return {recordings, {remarks.begin(), remarks.end()}};
}

} // namespace railsback
