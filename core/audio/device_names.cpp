#include "core/audio/device_names.h"

#include <QRegularExpression>

namespace railsback {

namespace {

const QRegularExpression& cardNumber() {
    static const QRegularExpression pattern(R"((?<=hw:)\d+(?=,\d+\)$))");
    return pattern;
}

} // namespace

bool nameTheSameDevice(const QString& one, const QString& other) {
    return QString(one).remove(cardNumber()) == QString(other).remove(cardNumber());
}

bool takesAnyChannelCount(const QString& name, int claimedChannels) {
    // PulseAudio claims 32, PipeWire 64, and ALSA's converters 128.
    constexpr int fewestClaimed = 32;
    return claimedChannels >= fewestClaimed && !name.contains(cardNumber());
}

} // namespace railsback
