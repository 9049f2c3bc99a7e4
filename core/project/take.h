#pragma once

#include "core/analysis/note.h"
#include "core/analysis/note_splitter.h"
#include "core/audio/result.h"
#include "core/music/key.h"

#include <QUuid>

#include <functional>

namespace railsback {

/// Fetches a take's sound from wherever it is kept. It may be slow, and may be called on any thread.
using SoundSource = std::function<Result<Sound>()>;

/// One strike of one key.
struct Take {
    QUuid id = QUuid::createUuid();
    Key key;
    Note note;
    /// The file that it came from; empty if it came from the microphone.
    QString file;
    /// Where the blow falls in that file, and in `sound`.
    Seconds start;
    Seconds lead;
    SoundSource sound;

    [[nodiscard]] Result<Strike> strike() const {
        return sound().map([this](Sound loaded) {
            return Strike{std::move(loaded), lead, start, note.flaw == Flaw::Interrupted};
        });
    }
};

} // namespace railsback
