#pragma once

#include "core/theory/units.h"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace railsback {

struct Key {
    int midi = 69;

    friend constexpr auto operator<=>(Key, Key) = default;
    friend constexpr Key operator+(Key key, int semitones) { return {key.midi + semitones}; }
    friend constexpr Key operator-(Key key, int semitones) { return {key.midi - semitones}; }
    friend constexpr int operator-(Key a, Key b) { return a.midi - b.midi; }

    /// 0 is C.
    [[nodiscard]] constexpr int pitchClass() const { return (midi % 12 + 12) % 12; }
    [[nodiscard]] bool isBlack() const;
    /// Such as "C#4"; middle C is C4.
    [[nodiscard]] std::string name() const;
};

namespace keys {
inline constexpr Key C0{12};
inline constexpr Key A0{21};
inline constexpr Key A1{33};
inline constexpr Key C4{60};
inline constexpr Key A4{69};
inline constexpr Key C6{84};
inline constexpr Key C7{96};
inline constexpr Key C8{108};
inline constexpr Key B8{119};
} // namespace keys

inline constexpr Hertz standardPitch{440};
inline constexpr Hertz lowestConcertPitch{380};
inline constexpr Hertz highestConcertPitch{480};

[[nodiscard]] Hertz equalTempered(Key key, Hertz a4 = standardPitch);

/// The MIDI number of a pitch at A440, with its fraction.
[[nodiscard]] double midiPosition(Hertz pitch);
[[nodiscard]] Key nearestKey(Hertz pitch);

/// The keys that an instrument has.
struct Compass {
    Key lowest = keys::A0;
    Key highest = keys::C8;

    friend bool operator==(const Compass&, const Compass&) = default;

    /// The usual compass of a keyboard with 85, 88, 92 or 97 keys. Empty for any other count.
    [[nodiscard]] static std::optional<Compass> withKeyCount(int count);

    [[nodiscard]] int size() const { return highest - lowest + 1; }
    [[nodiscard]] bool contains(Key key) const { return key >= lowest && key <= highest; }
    [[nodiscard]] int indexOf(Key key) const { return key - lowest; }
    [[nodiscard]] Key at(int index) const { return lowest + index; }
    [[nodiscard]] std::vector<Key> keys() const;
    /// Within C0 to B8, and holding at least the octave A3 to A4 from which a tuning starts.
    [[nodiscard]] bool isValid() const;
    /// The nearest valid compass.
    [[nodiscard]] Compass madeValid() const;
};

/// Adds `key` to a list of runs of neighbouring keys. It must lie above all keys that were added before.
void extendRanges(std::vector<Compass>& ranges, Key key);

/// One value for each key of a compass.
template <typename T>
class PerKey {
public:
    PerKey() : PerKey(Compass{}) {}
    explicit PerKey(Compass compass, const T& initial = T{})
        : m_compass(compass), m_values(static_cast<std::size_t>(compass.size()), initial) {}

    friend bool operator==(const PerKey&, const PerKey&) = default;

    [[nodiscard]] Compass compass() const { return m_compass; }
    T& operator[](Key key) { return m_values.at(static_cast<std::size_t>(m_compass.indexOf(key))); }
    const T& operator[](Key key) const { return m_values.at(static_cast<std::size_t>(m_compass.indexOf(key))); }
    [[nodiscard]] auto begin() const { return m_values.begin(); }
    [[nodiscard]] auto end() const { return m_values.end(); }

private:
    Compass m_compass;
    std::vector<T> m_values;
};

} // namespace railsback
