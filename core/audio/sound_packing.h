#pragma once

#include "core/base/result.h"
#include "core/dsp/sound.h"

#include <QByteArray>

namespace railsback {

/// A sound compressed without loss.
struct PackedSound {
    /// "flac" where every sample fits 24 bits, and "float-zlib" otherwise.
    QString codec;
    Hertz rate;
    QByteArray bytes;
};

[[nodiscard]] PackedSound pack(SoundView sound);
[[nodiscard]] Result<Sound> unpack(const PackedSound& packed);

} // namespace railsback
