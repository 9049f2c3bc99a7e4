#pragma once

#include "core/live/blow_finder.h"
#include "core/live/key_at_work.h"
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
    /// What the last blow turned out to be.
    enum class Phase {
        /// No recognised note sounds.
        Waiting,
        OneKey,
        TwoKeys,
        /// It was a key that the display may not go to.
        WrongKey
    };

    [[nodiscard]] LiveReading step();

    void actOn(const NamedBlow& blow);
    void beginKey(const NamedBlow& blow);
    /// Lets what the blow has shown since it was named bear on its key.
    void weighBlowAgain();
    void showWrongKey(Key key);
    /// Reads the present blow as the chosen key, from that place in the stream on.
    void startReading(std::int64_t from);
    /// The present blow has another key now. A new reader takes it up as it sounds.
    void readAgain();
    void showInterval(const StringPair& strings, std::int64_t onset);
    void showNotice(LiveReading notice, Seconds time);
    void countBlow(std::int64_t onset);
    void readKey();
    [[nodiscard]] bool hasFigure() const { return m_reader && m_reader->reading().hasFigure(); }

    KeyAtWork m_atWork;
    ReadingOptions m_options;
    SampleHistory m_history;
    BlowFinder m_finder;

    Phase m_phase = Phase::Waiting;
    std::optional<KeyReader> m_reader;
    /// The onset of the blow that the reader follows.
    std::optional<std::int64_t> m_readOnset;
    /// What the namer measured of that blow.
    Measurement m_measured;
    /// That blow has given no figure yet.
    bool m_isUnread = false;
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
