#pragma once

#include "core/tuning/chart.h"

#include <QByteArray>
#include <QString>

/// A chart in the formats that let a synthesiser match the piano. Keys beyond the piano's carry on with the
/// offset of its nearest one.
namespace railsback {

/// One degree for each key, since twelve repeating notes cannot hold a stretch. It needs its mapping.
[[nodiscard]] QByteArray scalaScale(const Chart& chart, const QString& name);
[[nodiscard]] QByteArray scalaMapping(const Chart& chart);
/// Whether scalaMapping() wrote that, for any piano.
[[nodiscard]] bool isOwnScalaMapping(const QByteArray& bytes);
[[nodiscard]] QByteArray anaMarkTuning(const Chart& chart, const QString& name);
/// A bulk dump of the MIDI Tuning Standard, for program 0 of all devices.
[[nodiscard]] QByteArray midiTuningDump(const Chart& chart, const QString& name);

} // namespace railsback
