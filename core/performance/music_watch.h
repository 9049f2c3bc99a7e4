#pragma once

#include "core/performance/chord_finder.h"
#include "core/performance/texture.h"

#include <utility>

namespace railsback {

/// Follows a stream, and says of each stretch of playing whether it was music or single notes.
class MusicWatch {
public:
    /// A stretch has that many chords. Fewer give the answer sooner, and less surely.
    MusicWatch(Hertz rate, std::size_t stretch) : m_finder(rate), m_stretch(stretch) {}

    /// Unknown unless a stretch ended within this block.
    [[nodiscard]] Texture feed(std::span<const float> block) {
        std::ranges::move(m_finder.feed(block), std::back_inserter(m_chords));
        return m_chords.size() >= m_stretch ? finish() : Texture::Unknown;
    }
    /// Of the chords since the last stretch.
    [[nodiscard]] Texture finish() { return textureOf(std::exchange(m_chords, {})); }

private:
    ChordFinder m_finder;
    std::size_t m_stretch;
    std::vector<Chord> m_chords;
};

} // namespace railsback
