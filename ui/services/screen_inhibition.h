#pragma once

#include <memory>

namespace railsback {

/// The screen stays on while one of these lives. It may wait for a desktop that does not answer.
class ScreenInhibition {
public:
    virtual ~ScreenInhibition() = default;

    /// Null on a system where that cannot be asked for.
    [[nodiscard]] static std::unique_ptr<ScreenInhibition> begin();
};

} // namespace railsback
