#include "core/audio/microphone.h"

#include "core/audio/calibration.h"

#include <QThread>

namespace railsback {

Microphone::Microphone(const DeviceChoice& choice)
    : m_stream(Stream::Direction::Input, choice), m_clockError(clockErrorOf(Stream::Direction::Input, choice)) {
    m_sinceLastBlock.start();
}

Result<InputBlock> Microphone::next() {
    QThread::msleep(5);
    const Stream::State state = m_stream.state();
    if (state == Stream::State::Opening) {
        return InputBlock{};
    }
    const int dropouts = m_stream.dropouts();
    m_block.resize(m_stream.ring().size());
    if (m_stream.ring().read(m_block) == 0) {
        return state == Stream::State::Failed ? failure(m_stream.problem()) : Result<InputBlock>();
    }
    std::ranges::replace_if(
        m_block, [](float sample) { return !std::isfinite(sample); }, 0.0F);
    const SoundView sound{m_block, transposed(m_stream.rate(), m_clockError)};
    // Less sound than time has passed means that the device skipped some without saying so.
    const bool skipped = m_started && sinceLastBlock() - sound.duration() > Seconds{0.7};
    m_started = true;
    check({m_block, m_stream.rate()});
    m_sinceLastBlock.start();
    return InputBlock{sound, std::exchange(m_dropouts, dropouts) != dropouts || skipped};
}

void Microphone::check(SoundView sound) {
    InputCheck& input = m_check ? *m_check : m_check.emplace(sound.rate);
    for (const InputFault fault : input.feed(sound.samples)) {
        m_warnings << textOf(fault);
    }
    if (const std::optional<int> better = m_stream.betterChannel();
        better && !std::exchange(m_toldOfChannel, true)) {
        m_warnings << tr("The chosen channel is nearly silent, and channel %1 carries sound. Choose that "
                         "channel instead.")
                          .arg(*better + 1);
    }
}

QString Microphone::textOf(InputFault fault) {
    switch (fault) {
    case InputFault::NothingAbove4kHz:
        return tr(
            "The microphone gives no sound above 4 kHz, like a headset that runs at 8 kHz. The top keys cannot "
            "be measured well with it. Use the computer's own microphone, or one with a cable.");
    case InputFault::NothingAbove8kHz:
        return tr(
            "The microphone gives no sound above 8 kHz, like a headset that runs at 16 kHz. The top keys' "
            "upper partials are lost. Use the computer's own microphone, or one with a cable.");
    case InputFault::NoiseSuppression:
        return tr(
            "Noise suppression seems to be on: it mistakes a ringing string for noise, and cuts it short. "
            "Turn it off in the system's sound settings.");
    case InputFault::AutomaticGain:
        return tr("Automatic gain seems to be on: the room's noise swells as a note dies away, which makes "
                  "readings less certain. Turn it off in the system's sound settings.");
    }
    return {};
}

bool Microphone::isStalled() const {
    return sinceLastBlock() > Seconds{m_started ? 1.0 : 1.7};
}

} // namespace railsback
