#pragma once

#include "core/from_music/music_search.h"

namespace railsback {

/// Measures a piano from any length of music, in bounded memory. It searches ten minutes' chords or so at a
/// time, and then keeps only the keys that they gave.
class MusicMeter {
public:
    explicit MusicMeter(const MusicHints& hints) : m_hints(hints) {}

    /// Now and then this recordings a second or two, during which `progress` may cancel it.
    void add(std::vector<Chord> chords, const Progress& progress);
    /// The result for all chords so far. More may be added afterwards.
    [[nodiscard]] HeardMusic measure(const Progress& progress) const;

private:
    [[nodiscard]] std::map<int, Cents> strayPieces() const;

    MusicHints m_hints;
    std::vector<Chord> m_chords;
    /// The result for the chords that are no longer held.
    HeardMusic m_settled;
    /// The piano's pitch, from the first batch of chords that gave keys.
    std::optional<Cents> m_settledPitch;
};

} // namespace railsback
