#pragma once

#include "core/live/blow_namer.h"
#include "core/live/key_at_work.h"
#include "core/recognise/blow_detector.h"
#include "core/recognise/partial_changes.h"

namespace railsback {

/// Turns a stream of sound into what the live display shows.
class Tracker {
public:
    Tracker(Hertz rate, Aims aims);

    void setAims(Aims aims);
    void follow(Following following, Key key);
    /// See KeyChooser::choose().
    void choose(Key key);
    void setOptions(const ReadingOptions& options) { m_options = options; }
    /// Forgets the note that sounds, as after lost samples.
    void interrupt();

    /// A reading for every hundredth of a second that these samples complete.
    std::vector<LiveReading> feed(std::span<const float> samples);

private:
    /// What the tracker is doing about the last blow.
    enum class Phase {
        /// No recognised note sounds.
        Waiting,
        /// A blow has fallen, and its key is not known yet. The display mostly stays as it was.
        Naming,
        OneKey,
        TwoKeys,
        /// It was a key that the display may not go to.
        WrongKey
    };

    [[nodiscard]] LiveReading step();
    void beginNaming(const DetectedBlow& blow);
    void actOn(const Recognition& heard);
    void beginKey(const Recognition& heard);
    /// Lets what the blow has shown since it was named bear on its key.
    void weighBlowAgain();
    void showWrongKey(Key key);
    /// Reads the present blow as the chosen key, from that place in the stream on.
    void startReading(std::int64_t from);
    /// The present blow has another key now. A new reader takes it up as it sounds.
    void readAgain();
    void showInterval(const StringPair& strings);
    void showNotice(LiveReading notice, Seconds time);
    [[nodiscard]] PartialChanges changesAtBlow(const StiffString& string) const;
    /// Whether the last blow's string was only heard to ring on through a noise.
    [[nodiscard]] bool onlyStirs(const Recognition& heard) const;
    void countBlow();
    void dismissBlow();
    void readKey();
    [[nodiscard]] bool hasFigure() const { return m_reader && m_reader->reading().hasFigure(); }

    KeyAtWork m_atWork;
    ReadingOptions m_options;
    SampleHistory m_history;
    BlowDetector m_detector;

    Phase m_phase = Phase::Waiting;
    /// The phase to go back to if the last blow turns out to be a knock or a damper.
    Phase m_phaseBefore = Phase::Waiting;
    std::optional<BlowNamer> m_namer;
    /// The namer of the last real blow, which takes over again if the present one is a knock.
    std::optional<BlowNamer> m_namerBefore;
    /// The string or the two strings of the last blow, which may still ring.
    std::vector<StiffString> m_ringing;
    std::optional<KeyReader> m_reader;
    /// The onset of the blow that the reader follows.
    std::optional<std::int64_t> m_readOnset;
    /// What the namer measured of that blow.
    Measurement m_measured;
    /// The last blow that was not faint: the level that it added to the loudest partial, and when it fell.
    Decibels m_struckLevel;
    Seconds m_struckTime{-INFINITY};
    bool m_maybeTwoKeys = false;
    bool m_steadyTone = false;
    int m_blows = 0;
    std::int64_t m_countedOnset = 0;

    /// Shown in place of a figure: two keys, a wrong key, or a note that is too quiet.
    std::optional<LiveReading> m_notice;
    std::int64_t m_noticeUntil = 0;
    std::int64_t m_lastLive = 0;
    std::int64_t m_playingUntil = 0;
};

} // namespace railsback
