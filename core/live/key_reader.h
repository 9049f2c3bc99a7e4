#pragma once

#include "core/live/blow_follower.h"
#include "core/live/blow_series.h"
#include "core/live/look.h"

namespace railsback {

/// The highest partial that can have a band in the strobe, or be read alone.
inline constexpr int highestBand = 12;

/// How the user wants keys to be read.
struct ReadingOptions {
    Steadiness steadiness = Steadiness::Normal;
    /// The one partial to read, or empty to read all. A key that lacks this partial is read from all too.
    std::optional<int> partial;
    /// Only tests change these.
    BlowSigns blowSigns;
    SecondKeySigns secondKey;
    CourseLimits course;
};

/// The figure, strobe and marks of one key, for as long as that key is the one being tuned.
class KeyReader {
public:
    enum class Figure { Follow, Hold };

    /// `heard` is a measurement of its first blow.
    KeyReader(Hertz rate, Key key, const Aim& aim, const Measurement& heard);

    [[nodiscard]] Key key() const { return m_key; }
    /// Whether the next blow on that key, at that pitch, can go on from what the earlier ones have shown.
    [[nodiscard]] bool suits(Key key, Hertz pitch) const;
    /// The figure is relative to this pitch.
    void aimAt(Hertz aim) { m_aim = aim; }

    /// A blow on this key fell at `onset`, and `heard` is a measurement of it.
    void beginBlow(const SampleHistory& history, std::int64_t onset, const Measurement& heard,
                   std::optional<Hertz> flatterString, std::vector<Peak> roomLines, const CourseLimits& course);
    /// The present blow does not show where the partials of one string lie.
    void learnNothing() { m_learns = false; }
    /// See BlowFollower::leaveOut().
    void leaveOut(const PartialSet& partials);
    /// Discards the present blow, because it was not of this key alone.
    void dropBlow();
    /// The figure has left the display.
    void endFigure();

    /// Advances by one hop. The strobe runs on even while the figure is held.
    void step(const SampleHistory& history, const ReadingOptions& options, Figure figure, Room room);
    /// Its state is Live, Held or Blank. The fields that only the Tracker knows, such as the time, are not
    /// filled in.
    [[nodiscard]] const LiveReading& reading() const { return m_reading; }
    /// The string at the pitch at which it last sounded.
    [[nodiscard]] const StiffString& string() const { return m_string; }
    [[nodiscard]] std::optional<KnownString> measuredString() const {
        return m_follower ? m_follower->measuredString() : std::nullopt;
    }
    /// Whether the string has been pulled during the present blow.
    [[nodiscard]] bool leverMoved() const { return m_leverMoved; }
    [[nodiscard]] bool isFollowing() const { return m_follower.has_value(); }

private:
    /// Returns false if the blow gives no figure at this hop.
    [[nodiscard]] bool updateFigure(const SampleHistory& history, const ReadingOptions& options);
    /// The follower and the series count their cents from the plan's pitch, which lies this far from the aim.
    [[nodiscard]] Cents planFromAim() const {
        return interval(m_aim, m_plan.aimed.firstPartial) + m_firstPartialFromFit;
    }
    void showBandOf(int partial);
    void readBands();
    void turnBands(Seconds elapsed);
    void updateZoom(const SampleHistory& history);

    Key m_key;
    Hertz m_aim;
    StringPlan m_plan;
    /// Zero unless the key isReadAtItsFirstPartial().
    Cents m_firstPartialFromFit;
    /// What the longest blow so far has shown of that, and how long it was.
    Cents m_bestFromFit;
    Seconds m_longestBlow;
    /// The partial that tuners listen to in this register.
    int m_customaryPartial;
    StiffString m_string;
    std::optional<BlowFollower> m_follower;
    /// What the present blow first read; empty until then.
    std::optional<Cents> m_firstPitch;
    bool m_leverMoved = false;
    bool m_learns = true;
    BlowSeries m_series;

    LiveReading m_reading;
    std::int64_t m_lastZoom = 0;
};

} // namespace railsback
