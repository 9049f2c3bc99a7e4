#include "core/recognise/string_pair.h"

namespace railsback {

namespace {
/// A key hides in a lower key if its first partial lies on one of that key's partials, from the second up to
/// this one.
constexpr int highestHidingPartial = 8;
} // namespace

StringPair pairOf(const StiffString& a, const StiffString& b) {
    return a.firstPartial < b.firstPartial ? StringPair{a, b} : StringPair{b, a};
}

bool isSameString(const StiffString& a, const StiffString& b) {
    return abs(interval(a.firstPartial, b.firstPartial)) < sameStringWithin;
}

bool hidesIn(const StiffString& upper, const StiffString& lower) {
    const long number = std::lround(lower.partialNumberAt(upper.firstPartial));
    return number >= 2 && number <= highestHidingPartial &&
           lower.distanceToNearestPartial(upper.firstPartial) <
               transposed(upper.firstPartial, sameStringWithin) - upper.firstPartial;
}

} // namespace railsback
