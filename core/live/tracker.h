#pragma once

#include "core/live/heard_interval.h"
#include "core/live/partial_follower.h"
#include "core/recognise/strike_detector.h"

namespace railsback {

enum class Following { Automatic, Stepwise, Locked };

struct StrobeBand {
    int partial = 1;
    /// The partial's phase against its target's, in turns. It rises while the string is sharp.
    double turns = 0;
    /// From 0 in the noise to 1.
    double strength = 0;
};

/// What the live display shows at one moment.
struct LiveReading {
    enum class State { Blank, Live, Held, WrongKey, TwoKeys };

    Seconds time;
    State state = State::Blank;
    /// With WrongKey, the one that was heard.
    Key key;
    Hertz firstPartial;
    /// From the key's aim.
    Cents offset;
    /// Fit to be kept as the key's reading.
    bool steady = false;
    /// The partial that is read comes first.
    std::vector<StrobeBand> bands;
    /// With TwoKeys; `key` is then the lower.
    std::optional<HeardInterval> interval;

    [[nodiscard]] bool hasFigure() const { return state == State::Live || state == State::Held; }
};

/// Recognises each strike, and follows its pitch against the key's aim.
class Tracker {
public:
    Tracker(Hertz rate, Aims aims);

    void setAims(Aims aims);
    void follow(Following following, Key key);
    /// Forgets the note that sounds, as after lost samples.
    void interrupt();

    /// A reading for every hundredth of a second that these samples complete.
    std::vector<LiveReading> feed(std::span<const float> samples);

private:
    struct Band {
        StrobeBand strobe;
        /// Of the partial's frequency to the first's.
        double ratio = 1;
        PartialFollower follower;
    };

    [[nodiscard]] SoundView between(std::int64_t from, std::int64_t to) const;
    [[nodiscard]] std::int64_t samplesIn(Seconds time) const { return std::llround(time.value * m_rate.value); }
    void step();
    void listenToStrike();
    /// False if the strike is of one key.
    bool listenForTwoKeys(SoundView note, SoundView before);
    [[nodiscard]] bool isBeingPulled(const Measurement& sinceStrike) const;
    [[nodiscard]] std::optional<Key> acceptedKey(Hertz pitch, Key nearest) const;
    [[nodiscard]] Key nearestKeyTo(Hertz pitch) const;
    void begin(const Measurement& measured);
    void learnRatios(const Measurement& measured);
    void measureNoise();
    void advance(std::int64_t end);
    void read();

    Hertz m_rate;
    Aims m_aims;
    Following m_following = Following::Automatic;
    Key m_key;
    StrikeDetector m_detector;
    std::int64_t m_hop;
    std::vector<float> m_recent;
    std::int64_t m_position = 0;

    std::optional<std::int64_t> m_onset;
    /// How many looks have been taken at this strike.
    std::size_t m_looks = 0;
    std::optional<StiffString> m_string;
    std::optional<StringPair> m_pair;
    std::vector<Band> m_bands;
    LiveReading m_reading;
    std::int64_t m_heldUntil = 0;
};

} // namespace railsback
