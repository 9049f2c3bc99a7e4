#pragma once

#include "core/base/result.h"
#include "core/recognise/note.h"
#include "core/recognise/note_splitter.h"
#include "core/theory/key.h"

#include <QList>
#include <QUuid>

#include <functional>
#include <memory>

namespace railsback {

/// Where a recording's sound is kept: in memory, in a sound file or in a project. Copies share that place.
class RecordingSound {
public:
    using Source = std::function<Result<Sound>()>;

    RecordingSound() = default;
    explicit RecordingSound(Source source);
    explicit RecordingSound(Sound sound);

    /// False for a recording that never had a sound.
    [[nodiscard]] bool exists() const { return m_place != nullptr; }
    /// It may be slow, and may be called on any thread.
    [[nodiscard]] Result<Sound> load() const;
    /// From now on all copies fetch the same sound from there.
    void moveTo(Source source) const;

    /// A recording's sound never changes, wherever it is kept.
    friend bool operator==(const RecordingSound& one, const RecordingSound& other) {
        return one.exists() == other.exists();
    }

private:
    struct Place;
    std::shared_ptr<Place> m_place;
};

/// The last part of a path of any system.
[[nodiscard]] QString withoutFolders(const QString& path);

/// One blow of one key, or what a piece of music says of one key.
struct Recording {

    QUuid id = QUuid::createUuid();
    Key key;
    /// Nobody has said which key it is, so later notes may still correct it.
    bool namedBySound = false;
    /// The user doubts it, so its key is estimated instead.
    bool excluded = false;

    Note note;
    /// The file that it came from; empty if it came from the microphone. It is the path as the user gave it
    /// only in the run that imported it, since a project keeps just fileName().
    QString file;
    /// The onset of the blow: `start` in that file, and `lead` in `sound`.
    Seconds start;
    Seconds lead;
    RecordingSound sound;

    friend bool operator==(const Recording&, const Recording&) = default;

    /// Without its folders, whose names may be private.
    [[nodiscard]] QString fileName() const { return withoutFolders(file); }
    [[nodiscard]] Result<Blow> blow() const;
    [[nodiscard]] bool isFromMusic() const { return note.measurement.isFromMusic(); }
    /// It was taken over from an earlier visit: its strings still hold, but its pitch does not.
    [[nodiscard]] bool isEarlier() const { return note.measurement.earlier; }
    [[nodiscard]] bool isOwn() const { return !isEarlier(); }
};

/// The newest of a key's recordings that `counts`, unless an older one is clearly better. Any usable single
/// note outranks music. Null if it has none.
[[nodiscard]] const Recording* bestAmong(const QList<Recording>& recordings, Key key,
                                         const std::function<bool(const Recording&)>& counts);
[[nodiscard]] QList<QUuid> idsOf(const QList<Recording>& recordings);

/// The recording's own measurement. For one from music, it is pooled over all music of that key and visit.
[[nodiscard]] Measurement measurementOf(const Recording& recording, const QList<Recording>& recordings);

} // namespace railsback
