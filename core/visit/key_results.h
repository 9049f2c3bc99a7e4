#pragma once

#include "core/visit/listener.h"

namespace railsback {

/// What there is to keep of the keys that the display has left.
struct KeyResults {
    std::vector<KeptReading> readings;
    std::vector<HeardBlow> blows;

    /// Empty if there is nothing to keep.
    [[nodiscard]] std::optional<Key> firstKey() const;
};

/// Collects those results from what a Listener hears.
class ResultCollector {
public:
    void add(const Listener::Heard& heard);
    /// Ends the result of the key that is still on the display. Nothing more is kept of the blow that sounds.
    void finish();
    /// Each result is returned once.
    [[nodiscard]] KeyResults take();

private:
    void close(const std::optional<KeptReading>& kept);

    ReadingKeeper m_keeper;
    std::optional<int> m_lastBlow;
    std::optional<int> m_closedBlow;
    /// A blow stays here until its key's reading is due, which tells whether a pin was turned.
    KeyResults m_results;
};

} // namespace railsback
