#pragma once

#include <QByteArrayList>

#include <functional>
#include <vector>

namespace railsback::test {

/// A parser written here, for the fuzzer and the property tests.
struct Parser {
    QByteArray name;
    /// Valid inputs, to be mutated.
    QByteArrayList samples;
    /// Whether it accepts the bytes. Aborts if it does, and what they hold then gives an unsound chart.
    std::function<bool(const QByteArray&)> read;
};

[[nodiscard]] std::vector<Parser> allParsers();

} // namespace railsback::test
