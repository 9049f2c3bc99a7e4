#pragma once

#include "core/analysis/note.h"
#include "core/analysis/note_splitter.h"
#include "core/analysis/string_search.h"

namespace railsback {

/// Recognises, measures and judges a strike. Empty if it is no piano note. A string within `expected` is
/// preferred to others that explain the sound about as well.
[[nodiscard]] std::optional<Note> hearNote(const Strike& strike, std::optional<PitchRange> expected = {});

/// The string of a second key that sounds among `peaks` beside `first`, if there is one.
[[nodiscard]] std::optional<StringMatch> findSecondString(std::span<const WeighedPeak> peaks,
                                                          const StringMatch& first);

} // namespace railsback
