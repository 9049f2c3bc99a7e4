#pragma once

#include "core/from_music/chord_finder.h"
#include "core/from_music/texture.h"

#include <utility>

namespace railsback {

/// Follows a stream, and says of each batch of chords whether it was music or single notes.
class MusicWatch {
public:
    /// A smaller batch gives the answer sooner, and less surely.
    MusicWatch(Hertz rate, std::size_t chordsPerBatch) : m_finder(rate), m_chordsPerBatch(chordsPerBatch) {}

    /// Unknown unless a batch was completed within this block.
    [[nodiscard]] Texture feed(std::span<const float> block) {
        std::ranges::move(m_finder.feed(block), std::back_inserter(m_chords));
        return m_chords.size() >= m_chordsPerBatch ? finish() : Texture::Unknown;
    }
    /// The texture of the chords since the last batch.
    [[nodiscard]] Texture finish() { return textureOf(std::exchange(m_chords, {})); }

private:
    ChordFinder m_finder;
    std::size_t m_chordsPerBatch;
    std::vector<Chord> m_chords;
};

} // namespace railsback
