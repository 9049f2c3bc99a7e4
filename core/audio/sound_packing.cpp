#include "core/audio/sound_packing.h"

#include "core/audio/sound_file.h"

#include <QtEndian>

#include <bit>

namespace railsback {

namespace {

constexpr Seconds longestNoteKept{60};
constexpr quint32 mostBytes = 100'000'000;

bool fitsIn(SoundView sound, float steps) {
    return std::ranges::all_of(sound.samples, [steps](float sample) {
        return sample >= -1 && sample < 1 && std::rint(sample * steps) == sample * steps;
    });
}

} // namespace

PackedSound pack(SoundView sound) {
    // FLAC also refuses some high rates, such as a calibrated 96 kHz.
    if (fitsIn(sound, 0x1p23F)) {
        if (const Result<QByteArray> flac =
                encodeSound(sound, fitsIn(sound, 0x1p15F) ? SoundFormat::Flac16 : SoundFormat::Flac24)) {
            return PackedSound{"flac", sound.rate, *flac};
        }
    }
    // Byte by byte across all samples, so that their like exponents stand together.
    const qsizetype count = std::ssize(sound.samples);
    QByteArray planes(4 * count, '\0');
    for (qsizetype i = 0; i < count; ++i) {
        for (int byte = 0; byte < 4; ++byte) {
            planes[byte * count + i] =
                static_cast<char>(std::bit_cast<quint32>(sound.samples[i]) >> (8 * byte));
        }
    }
    return PackedSound{"float-zlib", sound.rate, qCompress(planes, 3)};
}

Result<Sound> unpack(const PackedSound& packed) {
    if (packed.codec == "flac") {
        Result<SoundReader> reader = SoundReader::fromBytes(packed.bytes);
        Result<Sound> sound = reader ? reader->read(Seconds{0}, longestNoteKept) : failure(reader.error());
        // FLAC knows only whole rates, and a calibrated one is not whole.
        if (sound && abs(sound->rate - packed.rate) < Hertz{1}) {
            sound->rate = packed.rate;
        }
        return sound;
    }
    const bool plausible = packed.codec == "float-zlib" && packed.bytes.size() > 4 &&
                           qFromBigEndian<quint32>(packed.bytes.constData()) < mostBytes &&
                           packed.rate >= Hertz{4000} && packed.rate <= Hertz{384000};
    const QByteArray planes = plausible ? qUncompress(packed.bytes) : QByteArray();
    const qsizetype count = planes.size() / 4;
    Sound sound{std::vector<float>(count), packed.rate};
    for (qsizetype i = 0; i < count; ++i) {
        quint32 bits = 0;
        for (int byte = 0; byte < 4; ++byte) {
            bits |= quint32{static_cast<quint8>(planes[byte * count + i])} << (8 * byte);
        }
        sound.samples[i] = std::bit_cast<float>(bits);
    }
    if (count == 0 || !std::ranges::all_of(sound.samples, [](float sample) { return std::isfinite(sample); })) {
        return failure(SoundReader::tr("the stored sound is damaged"));
    }
    return sound;
}

} // namespace railsback
