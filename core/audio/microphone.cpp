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
    m_sinceLastBlock.start();
    return InputBlock{sound, std::exchange(m_dropouts, dropouts) != dropouts || skipped};
}

bool Microphone::isStalled() const {
    return sinceLastBlock() > Seconds{m_started ? 1.0 : 1.7};
}

} // namespace railsback
