#include "core/synthesis/passage.h"

namespace railsback {

Passage inTurn(const std::vector<std::vector<Key>>& groups, Seconds each) {
    Passage passage;
    Seconds start;
    for (const std::vector<Key>& group : groups) {
        for (const Key key : group) {
            passage.push_back({key, start, each});
        }
        start += each;
    }
    return passage;
}

Passage runOfThirds(Key lowest) {
    std::vector<std::vector<Key>> thirds;
    for (Key key = lowest; key <= lowest + 12; key = key + 1) {
        thirds.push_back({key, key + 4});
    }
    return inTurn(thirds, Seconds{1.5});
}

Passage cadence(Key tonic) {
    const Key bass = keys::A1 + (tonic - keys::A1.midi).pitchClass();
    std::vector<std::vector<Key>> chords;
    for (const std::vector<int>& steps : {std::vector{0, 12, 19, 28, 36, 48},
                                          {-3, 9, 24, 28, 33, 48},
                                          {5, 17, 24, 33, 41, 45},
                                          {-5, 7, 23, 26, 31, 47},
                                          {0, 12, 19, 28, 36, 48}}) {
        chords.emplace_back();
        for (const int step : steps) {
            chords.back().push_back(bass + step);
        }
    }
    return inTurn(chords, Seconds{2.2});
}

} // namespace railsback
