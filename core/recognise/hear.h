#pragma once

#include "core/recognise/note.h"
#include "core/recognise/note_splitter.h"
#include "core/recognise/string_search.h"

namespace railsback {

/// Recognises, measures and judges a strike. Empty if it is no piano note. A string within `expected` is
/// preferred to others that explain the sound about as well.
[[nodiscard]] std::optional<Note> hearNote(const Strike& strike, std::optional<PitchRange> expected = {});

/// The string in as much of a note as has sounded so far. Empty while that is too little to be sure.
[[nodiscard]] std::optional<StiffString> glimpseString(SoundView note, SoundView before);

struct Impression {
    /// As glimpseString() gives it.
    std::optional<StiffString> string;
    /// Whether a second string stands out beside the one that explains the note best.
    bool twoKeys = false;
};

[[nodiscard]] Impression impressionOf(SoundView note, SoundView before);

} // namespace railsback
