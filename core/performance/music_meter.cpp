#include "core/performance/music_meter.h"

#include "core/performance/piece_pitch.h"
#include "core/performance/pooling.h"
#include "core/performance/texture.h"

namespace railsback {

namespace {

constexpr std::size_t mostChordsHeld = 3000;
/// Empirical: pieces played on one piano agree within 5 cents, once each has this many chords.
constexpr Cents furthestPiece{8};
constexpr std::size_t fewestChordsForAPitch = 60;

/// The chords of each piece, which follow one another.
std::vector<std::span<const Chord>> piecesIn(std::span<const Chord> chords) {
    std::vector<std::span<const Chord>> pieces;
    while (!chords.empty()) {
        const auto end =
            std::ranges::find_if(chords, [&](const Chord& each) { return each.piece != chords.front().piece; });
        pieces.emplace_back(chords.begin(), end);
        chords = {end, chords.end()};
    }
    return pieces;
}

void addKeys(HeardMusic& sum, const HeardMusic& more) {
    for (const auto& [key, heard] : more.keys) {
        const auto [known, isNew] = sum.keys.try_emplace(key, heard);
        if (!isNew) {
            known->second.measurement = pooled(known->second.measurement, heard.measurement);
        }
    }
    sum.hasCompany |= more.hasCompany;
}

} // namespace

void MusicMeter::add(std::vector<Chord> chords, const Progress& progress) {
    std::ranges::move(chords, std::back_inserter(m_chords));
    if (m_chords.size() < mostChordsHeld) {
        return;
    }
    m_settled = measure(progress);
    if (!m_settledPitch && !m_settled.keys.empty()) {
        std::erase_if(m_chords,
                      [this](const Chord& chord) { return m_settled.strayPieces.contains(chord.piece); });
        m_settledPitch = pitchOfPiece(m_chords, m_hints.expectedPitch());
        m_hints.pitchAsFound = transposed(standardPitch, *m_settledPitch);
    }
    m_chords.clear();
}

std::map<int, Cents> MusicMeter::strayPieces() const {
    const std::vector<std::span<const Chord>> pieces = piecesIn(m_chords);
    const Cents usual = m_settledPitch
                            ? *m_settledPitch
                            : pitchOfPiece(std::ranges::max(pieces, std::less{}, &std::span<const Chord>::size),
                                           m_hints.expectedPitch());
    std::map<int, Cents> stray;
    for (const std::span<const Chord> piece : pieces) {
        if (const Cents apart = pitchOfPiece(piece, usual) - usual;
            piece.size() >= fewestChordsForAPitch && abs(apart) > furthestPiece) {
            stray[piece.front().piece] = apart;
        }
    }
    return stray;
}

HeardMusic MusicMeter::measure(const Progress& progress) const {
    HeardMusic all = m_settled;
    if (m_chords.empty()) {
        return all;
    }
    std::map<int, Cents> stray = strayPieces();
    std::vector<Chord> agreeing;
    std::ranges::copy_if(m_chords, std::back_inserter(agreeing),
                         [&](const Chord& chord) { return !stray.contains(chord.piece); });
    all.strayPieces.merge(stray);

    const HeardMusic latest = searchMusic(agreeing, m_hints, progress);
    addKeys(all, latest);
    // Speech is harmonic too, but holds no notes to say that of.
    if (latest.refusal != MusicRefusal::NoPiano &&
        textureOf(std::span(agreeing).first(std::min(agreeing.size(), chordsForATexture))) !=
            Texture::Unknown) {
        all.refusal = latest.refusal;
    }
    return all;
}

} // namespace railsback
