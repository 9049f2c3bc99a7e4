#pragma once

#include "core/live/blow_follower.h"
#include "core/live/blow_series.h"

namespace railsback {

/// The highest partial that can have a band, or be read alone.
inline constexpr int highestBand = 12;

/// How the user wants keys to be read.
struct ReadingOptions {
    Steadiness steadiness = Steadiness::Normal;
    /// Empty to read all partials. A key that lacks this one is read from all too.
    std::optional<int> partial;
};

/// The figure, strobe and marks of one key, for as long as that key is the one being tuned.
class KeyReader {
public:
    /// `heard` is a measurement of its first blow.
    KeyReader(Hertz rate, Key key, const Aim& aim, const Measurement& heard);

    [[nodiscard]] Key key() const { return m_key; }

    /// A blow on this key fell at `onset`, and `heard` is a measurement of it.
    void beginBlow(const SampleHistory& history, std::int64_t onset, const Measurement& heard);
    /// See BlowFollower::leaveOut().
    void leaveOut(const PartialSet& partials);
    /// Takes the present blow back: it was not of this key alone.
    void dropBlow();
    /// The figure has left the display.
    void endFigure();

    /// Takes one hop. While not `listening`, the figure is held and the strobe runs on.
    void step(const SampleHistory& history, const ReadingOptions& options, bool listening);
    /// Live, Held or Blank, without what only the tracker knows.
    [[nodiscard]] const LiveReading& reading() const { return m_reading; }
    /// As it last sounded.
    [[nodiscard]] const StiffString& string() const { return m_string; }
    /// The string has been pulled during the present blow.
    [[nodiscard]] bool leverMoved() const { return m_leverMoved; }
    [[nodiscard]] bool isFollowing() const { return m_follower.has_value(); }

private:
    [[nodiscard]] bool listen(const SampleHistory& history, const ReadingOptions& options);
    void showBandOf(int partial);
    void readBands();
    void turnBands(Seconds elapsed);
    void zoomIn(const SampleHistory& history);

    Key m_key;
    Hertz m_aim;
    StringPlan m_plan;
    /// The partial that tuners listen to in this register.
    int m_customaryPartial;
    StiffString m_string;
    std::optional<BlowFollower> m_follower;
    /// What the present blow first read; empty until then.
    std::optional<Cents> m_firstPitch;
    bool m_leverMoved = false;
    BlowSeries m_series;
    LiveReading m_reading;
    std::int64_t m_lastZoom = 0;
};

} // namespace railsback
