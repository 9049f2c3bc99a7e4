#pragma once

#include "core/dsp/sound.h"
#include "tests/ui/window.h"

#include <functional>
#include <memory>

namespace railsback::test {

/// The window's source of sound, in place of the microphone. Its time stands still except within these calls,
/// which hand the sound over block by block, and return once the window has dealt with it.
class SoundBuffer {
public:
    explicit SoundBuffer(Window& window);

    /// In place of what still sounds. Silence follows it.
    void play(Sound sound);
    [[nodiscard]] bool isPlaying() const { return m_position < m_sound.samples.size(); }

    void advance(Seconds time);
    /// False if that has not happened a minute after the sound's end.
    [[nodiscard]] bool advanceUntil(const std::function<bool()>& happened);
    /// Plays all of it, and then silence until the display has let go.
    void playThrough(Sound sound);

private:
    struct Handover;
    class Source;

    void handOverBlock();

    Window& m_window;
    std::shared_ptr<Handover> m_handover;
    Sound m_sound;
    std::size_t m_position = 0;
};

} // namespace railsback::test

/// Lets a SoundBuffer's sound go on until the condition holds.
#define HEAR_UNTIL(buffer, condition)                                                                          \
    QVERIFY2((buffer).advanceUntil([&] { return bool(condition); }), #condition)
