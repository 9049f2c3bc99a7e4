#include "core/audio/calibration.h"

#include "core/audio/device_names.h"

#include <QSettings>
#include <QUrl>

namespace railsback {

namespace {

/// The name of the device's setting. An existing one is preferred, even if it has another card number.
QString settingFor(Stream::Direction direction, const DeviceChoice& device) {
    // A card's rates may come from different crystals. Automatic nearly always means 48 kHz.
    const QString prefix = QString("clock/%1/%2/device-")
                               .arg(direction == Stream::Direction::Input ? "input" : "output")
                               .arg(device.rate.value > 0 ? device.rate.value : 48000);
    for (const QString& stored : QSettings().allKeys()) {
        if (stored.startsWith(prefix) &&
            nameTheSameDevice(QUrl::fromPercentEncoding(stored.mid(prefix.size()).toLatin1()), device.name)) {
            return stored;
        }
    }
    return prefix + QString::fromLatin1(QUrl::toPercentEncoding(device.name));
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
