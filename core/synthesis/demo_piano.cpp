#include "core/synthesis/demo_piano.h"

#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"

#include <array>

namespace railsback {

namespace {

// The constants here are like those of the recorded pianos.

/// The longest strings' phantom partials are nearly as strong as the true ones. They fade out towards
/// `lastWithPhantoms`.
constexpr Decibels phantomsAtA0{-3};
constexpr Decibels faintestPhantoms{-30};
constexpr Key lastWithPhantoms{48};
/// The strings from this key up have no dampers. The thump sets the first few of them ringing.
constexpr Key firstUndamped{90};
constexpr int undampedHeard = 3;
constexpr Decibels undampedAtC6{-42};
constexpr Decibels undampedAtC8{-28};
constexpr Seconds undampedDecay{0.5};
/// A top key has one to three duplex lines, between these multiples of its pitch.
constexpr double lowestDuplex = 1.4;
constexpr double highestDuplex = 1.6;
/// The level of the first line. Each further line is `furtherDuplexLine` lower.
constexpr Decibels duplexAtC7{-30};
constexpr Decibels duplexAtC8{-8};
constexpr Decibels furtherDuplexLine{-5};
constexpr Key fullDuplexFrom{103};

} // namespace

std::span<const DemoPiano> DemoPiano::all() {
    static constexpr std::array pianos{
        DemoPiano{"grand",
                  Key{28},
                  Key{40},
                  Key{40},
                  {1.9e-4},
                  {6e-5},
                  {9e-5},
                  {3.0e-4},
                  {70},
                  {-3},
                  {2},
                  {0.3},
                  true},
        DemoPiano{"upright",
                  Key{32},
                  Key{48},
                  Key{48},
                  {5.5e-4},
                  {1.2e-4},
                  {2.4e-4},
                  {3.2e-4},
                  {110},
                  {-9},
                  {3.5},
                  {0.5}},
        DemoPiano{"spinet",
                  Key{34},
                  Key{54},
                  Key{54},
                  {1.2e-3},
                  {1.9e-4},
                  {4.8e-4},
                  {4.6e-4},
                  {150},
                  {-18},
                  {5},
                  {0.8}},
    };
    return pianos;
}

const DemoPiano* DemoPiano::named(std::string_view name) {
    const auto pianos = all();
    const auto found = std::ranges::find(pianos, name, &DemoPiano::name);
    return found != pianos.end() ? &*found : nullptr;
}

Inharmonicity DemoPiano::inharmonicity(Key key) const {
    const auto between = [](Inharmonicity from, Inharmonicity to, double share) {
        return from * std::pow(to / from, share);
    };
    if (key <= lastWoundKey) {
        return between(atA0, atLastWound, 1 - square(1.0 * (lastWoundKey - key) / (lastWoundKey - keys::A0)));
    }
    // The B of plain wire follows the exponential trend that all pianos' trebles share. The short tenor strings
    // lie above that trend.
    const auto line = [](Key each) {
        return typical::inharmonicity(84) * std::exp(0.0926 * (each - keys::C6));
    };
    const Key firstPlain = lastWoundKey + 1;
    const double atBreak = std::log(atFirstPlain / line(firstPlain));
    const double atMiddle = std::log(atC4 / line(keys::C4));
    const double excess =
        key < keys::C4
            ? std::lerp(atMiddle, atBreak, std::pow(1.0 * (keys::C4 - key) / (keys::C4 - firstPlain), 1.3))
            : atMiddle * std::exp(-(key - keys::C4) / 6.0);
    return line(key) * std::exp(excess);
}

Cents DemoPiano::offsetOf(Key key, Random& random) const {
    return pitch + typical::stretch(key.midi) * 0.8 + scatter * random.normal();
}

std::vector<SympatheticLine> DemoPiano::sympatheticLinesOf(Key key, Hertz firstPartial,
                                                           std::uint64_t seed) const {
    std::vector<SympatheticLine> lines;
    for (Key other = firstUndamped; key >= keys::C6 && other < firstUndamped + undampedHeard;
         other = other + 1) {
        Random othersRandom(seed * 1000 + other.midi);
        if (other != key) {
            lines.push_back(
                {transposed(equalTempered(other), offsetOf(other, othersRandom)),
                 undampedAtC6 + (undampedAtC8 - undampedAtC6) * ramp(key.midi, keys::C6.midi, keys::C8.midi),
                 undampedDecay});
        }
    }
    Random random(seed * 1000 + 200 + key.midi);
    Decibels level =
        duplexAtC7 + (duplexAtC8 - duplexAtC7) * ramp(key.midi, keys::C7.midi, fullDuplexFrom.midi);
    for (auto count = hasDuplexScale && key >= keys::C7 ? 1 + random.below(3) : 0; count > 0; --count) {
        // They die as fast as the note's own first partial.
        lines.push_back({firstPartial * random.uniform(lowestDuplex, highestDuplex), level,
                         Seconds{600 / firstPartial.value}});
        level += furtherDuplexLine;
    }
    return lines;
}

NoteRecipe DemoPiano::recipe(Key key, std::uint64_t seed) const {
    Random random(seed * 1000 + key.midi);
    const Cents offset = offsetOf(key, random);
    const double height = ramp(key.midi, keys::A0.midi, keys::C8.midi);
    NoteRecipe note{
        .string = {transposed(equalTempered(key), offset), inharmonicity(key) * (1 + 0.015 * random.normal())},
        .impedanceRatio = std::lerp(9e-4, 1.5e-4, std::sqrt(height)),
        .soundboardCutoff = soundboardCutoff,
        .thump = Decibels{std::lerp(-28, -12, height * height)},
        .length = Seconds{std::lerp(5.0, 1.5, height)},
        .seed = seed * 1000 + 500 + key.midi};
    note.unison.resize(key <= lastSingleString ? 1 : key <= lastBichord ? 2 : 3);
    Cents mean;
    for (UnisonString& string : note.unison) {
        string = {unisonScatter * random.normal(), 1 + 0.06 * random.normal()};
        mean += string.offset / static_cast<double>(note.unison.size());
    }
    for (UnisonString& string : note.unison) {
        string.offset -= mean;
    }
    if (key <= lastWithPhantoms) {
        note.phantoms = phantomsAtA0 + (faintestPhantoms - phantomsAtA0) *
                                           ramp(key.midi, keys::A0.midi, lastWithPhantoms.midi);
    }
    note.alongside = sympatheticLinesOf(key, note.string.firstPartial, seed);
    return note;
}

} // namespace railsback
