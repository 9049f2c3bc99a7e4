#pragma once

#include "ui/models/curve_keeper.h"

namespace railsback {

/// Which of CurveKeeper::versions() a panel shows: the current tuning, until the user chooses another.
class VersionChoice {
public:
    void choose(int index) { m_chosen = index; }
    void forget() { m_chosen.reset(); }

    /// While a piano's chart is being computed the list lacks the current tuning, and the last entry stands in.
    [[nodiscard]] int indexIn(const std::vector<Version>& versions) const {
        const auto current = std::ranges::find(versions, Version::Kind::Current, &Version::kind);
        return std::min(m_chosen.value_or(static_cast<int>(current - versions.begin())),
                        static_cast<int>(versions.size()) - 1);
    }

private:
    std::optional<int> m_chosen;
};

} // namespace railsback
