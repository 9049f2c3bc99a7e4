#include "core/from_music/music_meter.h"

#include "core/from_music/piece_pitch.h"
#include "core/from_music/pooling.h"
#include "core/from_music/texture.h"

namespace railsback {

namespace {

constexpr std::size_t mostChordsHeld = 3000;
/// Empirical: pieces played on one piano agree within 5 cents, once each has this many chords.
constexpr Cents furthestPiece{8};
constexpr std::size_t fewestChordsForAPitch = 60;
/// The user is asked for a minute of music only if there was clearly less.
constexpr Seconds tooShort{45};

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

/// The pitch of the piece that agrees with the most others, each counted by its number of chords.
Cents commonestPitchOf(const std::vector<std::span<const Chord>>& pieces, Cents expected) {
    std::vector<Cents> pitches;
    std::ranges::transform(pieces, std::back_inserter(pitches),
                           [&](std::span<const Chord> piece) { return pitchOfPiece(piece, expected); });
    return std::ranges::max(pitches, std::less{}, [&](Cents pitch) {
        std::size_t agreeing = 0;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            agreeing += abs(pitches[i] - pitch) <= furthestPiece ? pieces[i].size() : 0;
        }
        return agreeing;
    });
}

/// Searches all pieces together, and then each alone. A marginal key can be proven in one piece and fail among
/// the blows of all, and adding a piece should not lose a key.
HeardMusic searchTogetherAndApart(std::span<const Chord> chords, MusicHints hints, const Progress& progress) {
    const std::vector<std::span<const Chord>> pieces = piecesIn(chords);
    const double shareTogether = pieces.size() > 1 ? 0.5 : 1;
    HeardMusic all = searchMusic(chords, hints, [&](double done) { return progress(shareTogether * done); });
    if (pieces.size() < 2 || all.keys.empty() || all.hasOtherInstrument) {
        return all;
    }
    hints.pitchAsFound = transposed(standardPitch, pitchOfPiece(chords, hints.expectedPitch()));
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        HeardMusic alone = searchMusic(pieces[i], hints, [&](double done) {
            return progress(std::lerp(shareTogether, 1.0,
                                      (static_cast<double>(i) + done) / static_cast<double>(pieces.size())));
        });
        if (!alone.hasOtherInstrument) {
            all.keys.merge(alone.keys);
        }
    }
    return all;
}

/// The reason to give for the search's refusal of these chords.
MusicRefusal reasonFor(MusicRefusal refusal, std::span<const Chord> chords) {
    // Speech has no inharmonicity either, so a specific reason is given only if the sound holds notes.
    if (refusal != MusicRefusal::NoPiano &&
        textureOf(chords.first(std::min(chords.size(), chordsForATexture))) == Texture::Unknown) {
        refusal = MusicRefusal::NoPiano;
    }
    Seconds length;
    for (const std::span<const Chord> piece : piecesIn(chords)) {
        length += piece.back().start;
    }
    const bool moreMayHelp = refusal == MusicRefusal::NoPiano || refusal == MusicRefusal::TooFewClearKeys;
    return moreMayHelp && length < tooShort ? MusicRefusal::TooShort : refusal;
}

void addKeys(HeardMusic& sum, const HeardMusic& more) {
    for (const auto& [key, heard] : more.keys) {
        const auto [known, isNew] = sum.keys.try_emplace(key, heard);
        if (!isNew) {
            known->second.measurement = pooled(known->second.measurement, heard.measurement);
        }
    }
    sum.hasOtherInstrument |= more.hasOtherInstrument;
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
    const Cents usual = m_settledPitch ? *m_settledPitch : commonestPitchOf(pieces, m_hints.expectedPitch());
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

    const HeardMusic latest = searchTogetherAndApart(agreeing, m_hints, progress);
    addKeys(all, latest);
    if (all.keys.empty()) {
        all.refusal = reasonFor(latest.refusal, agreeing);
    }
    return all;
}

} // namespace railsback
