#include "core/audio/calibration.h"

#include <QSettings>
#include <QUrl>

namespace railsback {

namespace {

QString settingFor(Stream::Direction direction, const DeviceChoice& device) {
    // A card's rates may come from different crystals. Automatic nearly always means 48 kHz.
    return QString("clock/%1/%2/device-%3")
        .arg(direction == Stream::Direction::Input ? "input" : "output")
        .arg(device.rate.value > 0 ? device.rate.value : 48000)
        .arg(QString::fromLatin1(QUrl::toPercentEncoding(device.name)));
}

} // namespace

Cents clockErrorOf(Stream::Direction direction, const DeviceChoice& device) {
    const Cents error{QSettings().value(settingFor(direction, device)).toDouble()};
    return abs(error) <= largestClockError ? error : Cents{};
}

void setClockError(Stream::Direction direction, const DeviceChoice& device, Cents error) {
    QSettings().setValue(settingFor(direction, device), error.value);
}

} // namespace railsback
