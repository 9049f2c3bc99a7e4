#pragma once

#include "core/from_music/music_search.h"
#include "core/visit/music_summary.h"

#include <QCoreApplication>

namespace railsback {

/// What music says of a piano, in whole sentences that its owner can follow.
class MusicText {
    Q_DECLARE_TR_FUNCTIONS(MusicText)

public:
    /// Its pitch, and whether it needs a pitch raise.
    [[nodiscard]] static QString pitchOf(const MusicSummary& music);
    /// The keys that stand out, the stretch, and the drift if there is an earlier visit.
    [[nodiscard]] static QStringList findingsOf(const MusicSummary& music);
    /// How much was heard.
    [[nodiscard]] static QString basisOf(const MusicSummary& music);
    /// Empty once every register has been heard.
    [[nodiscard]] static QString unheardIn(const MusicSummary& music);
    /// Reasons to distrust this result.
    [[nodiscard]] static QStringList doubtsAbout(const MusicSummary& music);
    /// What music can never show.
    [[nodiscard]] static QString limits();
    [[nodiscard]] static QString whatIsKept();

    [[nodiscard]] static QString beganAVisit();
    /// Once these recordings are in the visit: why the music among them shows little. Usually empty.
    [[nodiscard]] static QStringList warningsOnAdding(const Visit& visit, const QList<Recording>& recordings);

    /// It begins in lower case, to follow a file's name.
    [[nodiscard]] static QString of(MusicRefusal refusal);

private:
    [[nodiscard]] static QString listOf(const std::vector<StrayKey>& keys);
    [[nodiscard]] static QString stretchOf(const MusicSummary& music);
    [[nodiscard]] static QString driftOf(const DriftSinceVisit& drift);
};

} // namespace railsback
