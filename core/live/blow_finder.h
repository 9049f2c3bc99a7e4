#pragma once

#include "core/live/blow_namer.h"

namespace railsback {

/// A namer's report.
struct NamedBlow {
    Recognition heard;
    /// Its position in the stream.
    std::int64_t onset = 0;
    /// See BlowNamer::keyAtWork().
    std::optional<KeyMemory> keyAtWork;
};

/// Finds the blows in a stream, and names their strings. Each onset gets a namer of its own, so that a word or
/// a click neither ends the last blow nor hides the next.
class BlowFinder {
public:
    explicit BlowFinder(Hertz rate) : m_detector(rate) {}

    /// To be called once in each hop. A blow may be reported again as more of it is heard.
    std::vector<NamedBlow> step(const SampleHistory& history, BlowDetector::Background background,
                                const NamingAids& aids);

    /// Whether a sound that is as loud as a blow has begun, and has not been judged yet.
    [[nodiscard]] bool isNaming() const;
    /// The same for a sound whose onset was too sudden for a damper or a click.
    [[nodiscard]] bool isNamingACertainBlow() const;

    [[nodiscard]] Room room() const { return m_earlier.room; }
    [[nodiscard]] const std::vector<Peak>& roomLines() const { return m_earlier.roomLines; }

    /// The string of the last blow sounds at this pitch now.
    void noteString(const StiffString& string, bool leverMoved);
    /// See EarlierBlows::haveEnded.
    void noteEnd() { m_earlier.haveEnded = true; }
    /// Forgets the note that sounds.
    void interrupt();

private:
    /// That namer has reported. If it has named a string, the onsets before it are over.
    void take(std::size_t index, const Recognition& heard, std::vector<NamedBlow>& named);

    BlowDetector m_detector;
    /// Those of the last step.
    BlowSigns m_signs;
    EarlierBlows m_earlier;
    /// The namer of the last blow.
    std::optional<BlowNamer> m_named;
    /// Those of the onsets since, oldest first.
    std::vector<BlowNamer> m_open;
    Seconds m_busyFor;
    /// When the last blow fell. Its string may ring on even after an interruption.
    Seconds m_lastBlow{-INFINITY};
};

} // namespace railsback
