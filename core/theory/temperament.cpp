#include "core/theory/temperament.h"

#include <algorithm>

namespace railsback {

namespace {

/// `narrowing` says by how many cents each fifth is narrower than pure, for the fifths up from C, G, D, A, E,
/// B, F#, C#, G#, Eb and Bb. F to C closes the circle.
Temperament fromFifths(std::string name, const std::array<double, 11>& narrowing) {
    Temperament temperament{std::move(name)};
    Cents offset;
    for (std::size_t fifth = 0; fifth < narrowing.size(); ++fifth) {
        offset += Cents{1200 * std::log2(1.5) - 700 - narrowing.at(fifth)};
        temperament.degrees.at(7 * (fifth + 1) % 12) = offset;
    }
    return temperament;
}

} // namespace

const std::vector<Temperament>& Temperament::all() {
    // The Pythagorean and the syntonic comma.
    static const double p = 1200 * std::log2(531441.0 / 524288);
    static const double s = 1200 * std::log2(81.0 / 80);
    static const std::vector<Temperament> known{
        {},
        fromFifths("werckmeister", {p / 4, p / 4, p / 4, 0, 0, p / 4}),
        fromFifths("kirnberger", {s / 4, s / 4, s / 4, s / 4, 0, 0, p - s}),
        fromFifths("vallotti", {p / 6, p / 6, p / 6, p / 6, p / 6}),
        fromFifths("young", {p / 6, p / 6, p / 6, p / 6, p / 6, p / 6}),
        fromFifths("meantone",
                   {s / 4, s / 4, s / 4, s / 4, s / 4, s / 4, s / 4, s / 4, p - 11 * s / 4, s / 4, s / 4}),
        fromFifths("pythagorean", {0, 0, 0, 0, 0, 0, 0, 0, p}),
    };
    return known;
}

std::optional<Temperament> Temperament::named(std::string_view name) {
    const auto found = std::ranges::find(all(), name, &Temperament::name);
    return found != all().end() ? std::optional(*found) : std::nullopt;
}

Cents Temperament::offsetOf(Key key) const {
    return degrees.at((key - root).pitchClass()) - degrees.at((keys::A4 - root).pitchClass());
}

} // namespace railsback
