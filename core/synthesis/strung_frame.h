#pragma once

#include "core/theory/key.h"

namespace railsback {

/// A simple model of a piano's frame and soundboard, which give under their strings: to raise one key lowers
/// the others, its neighbours most. No measurements of this are published. It is scaled so that one pass from
/// the bass up needs the overpull that technicians commonly use.
class StrungFrame {
public:
    struct Build {
        /// How far it gives, against that common piano.
        double give = 1;
        /// The distance in keys over which the effect of a pull falls by a factor of e.
        double reach = 4;
        Key lastWoundKey{50};
    };

    /// Each key stands so far from its target.
    StrungFrame(PerKey<Cents> offsets, const Build& build) : m_offsets(std::move(offsets)), m_build(build) {}

    [[nodiscard]] const PerKey<Cents>& offsets() const { return m_offsets; }
    /// Brings all strings of that key to this offset.
    void pull(Key key, Cents to);

private:
    PerKey<Cents> m_offsets;
    Build m_build;
};

} // namespace railsback
