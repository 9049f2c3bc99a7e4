#pragma once

#include <QString>
#include <tl/expected.hpp>

namespace railsback {

/// A value, or the cause of its absence in words for the user.
template <typename T = void>
using Result = tl::expected<T, QString>;

[[nodiscard]] inline tl::unexpected<QString> failure(QString cause) {
    return tl::unexpected<QString>(std::move(cause));
}

} // namespace railsback
