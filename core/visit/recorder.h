#pragma once

#include "core/recognise/hear.h"
#include "core/scale/scale.h"
#include "core/visit/recording.h"

#include <deque>
#include <utility>

namespace railsback {

/// Turns a microphone's blocks into measured recordings. It runs on whatever thread reads the microphone.
class Recorder {
public:
    /// The recordings that ended within this block. One that was struck while a key was chosen has that key;
    /// the others are to be named by their sound.
    std::vector<Recording> feed(const InputBlock& block);
    /// Ends the note that still sounds.
    std::vector<Recording> finish();

    /// The key that the user has chosen, if any. It holds for blows from now on, not for one that sounds.
    void expect(std::optional<Key> key) { m_expected = key; }
    /// The keyboard, and the first partials of the keys that are known already.
    void know(Compass compass, const Readings& keys);
    /// Why the last sound was no note, if it may have been meant as one. It is returned only once.
    [[nodiscard]] std::optional<Refusal> takeRefusal() { return std::exchange(m_refusal, std::nullopt); }
    /// Empty until the room has been quiet for a moment. A microphone that is muted does not hear the room.
    [[nodiscard]] std::optional<Decibels> roomNoise() const;
    /// Whether the microphone has given nothing but silence from the start, or for the last seconds.
    [[nodiscard]] bool hasNoSignal() const;

private:
    void measureRoom(SoundView sound);
    void hear(Blow blow, std::vector<Recording>& recordings);

    std::optional<NoteSplitter> m_splitter;
    std::optional<Key> m_expected;
    std::optional<Key> m_expectedAtBlow;
    Expectation m_known;
    std::optional<Decibels> m_lastNoteLevel;
    std::optional<Refusal> m_refusal;
    Seconds m_elapsed;
    std::optional<Seconds> m_lastSignal;
    std::vector<float> m_quiet;
    std::deque<Decibels> m_quietLevels;
};

} // namespace railsback
