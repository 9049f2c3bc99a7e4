#pragma once

#include "core/recognise/note_detector.h"

#include <optional>

namespace railsback {

/// The sound of one blow, with a little of what came before it.
struct Blow {
    /// The sound that is kept from before a blow. It is as long as the recogniser's longest window, with which
    /// it is compared.
    static constexpr Seconds leadTime{0.6};
    /// Keeps the next note's attack out of this one.
    static constexpr Seconds guardTime{0.012};
    /// A little more than the measuring time of C8.
    static constexpr Seconds shortestCut{0.45};

    [[nodiscard]] static Blow cutFrom(const SampleHistory& history, std::int64_t onset, std::int64_t end);

    Sound sound;
    /// The time of the blow within `sound`.
    Seconds lead;
    /// The time of the blow within the recording.
    Seconds start;
    /// Samples were lost while it sounded.
    bool interrupted = false;

    [[nodiscard]] SoundView before() const { return sound.view().part(Seconds{0}, lead); }
    [[nodiscard]] SoundView note() const { return sound.view().part(lead); }
    /// The level of its attack, relative to full scale.
    [[nodiscard]] Decibels level() const;
};

/// Cuts a stream of any length into blows, and holds no more than one of them.
class NoteSplitter {
public:
    NoteSplitter(Hertz rate, Seconds longestNote, const NoteOnsetLimits& limits = {});

    /// Returns the blows that ended: at the next blow, by dying away, or at the longest length.
    std::vector<Blow> feed(std::span<const float> samples);
    /// Ends the blow that still sounds, if any.
    std::optional<Blow> finish();

    /// Samples are missing between the last feed and the next.
    void markGap() { m_lastGap = m_history.end(); }
    /// A note has died away once it is near this level.
    void setRoomNoise(Decibels level) { m_roomNoise = level; }
    /// The time of the blow that still sounds.
    [[nodiscard]] std::optional<Seconds> soundingSince() const;

private:
    void feedBlock(std::span<const float> block, std::vector<Blow>& ended);
    [[nodiscard]] bool hasDiedAway();
    Blow cutAt(std::int64_t end);

    Seconds m_longestNote;
    NoteDetector m_detector;
    SampleHistory m_history;
    std::optional<std::int64_t> m_onset;
    std::optional<std::int64_t> m_lastGap;
    Decibels m_roomNoise = powerLevel(0);
    Decibels m_loudest = powerLevel(0);
    std::int64_t m_lastHeard = 0;
};

/// The RMS level against a full-scale sine, without any constant offset.
[[nodiscard]] Decibels levelOf(std::span<const float> samples);

} // namespace railsback
