#pragma once

#include <QByteArray>
#include <QJsonArray>
#include <QStringList>

#include <optional>
#include <variant>
#include <vector>

namespace railsback {

struct Figure {
    double value = 0;
    int decimals = 0;
    /// 'f', or 'e' for a figure that spans decades.
    char notation = 'f';

    /// With a decimal point in every locale, and never as "-0.00".
    [[nodiscard]] QString text() const;
};

using Cell = std::variant<std::monostate, Figure, QString>;

[[nodiscard]] inline Cell figure(int value) {
    return Figure{static_cast<double>(value)};
}

/// A quantity with a unit, or an empty cell for an empty optional.
template <typename T>
[[nodiscard]] Cell figure(const T& quantity, int decimals, char notation = 'f') {
    if constexpr (requires { quantity.has_value(); }) {
        return quantity ? figure(*quantity, decimals, notation) : Cell{};
    } else if constexpr (std::is_floating_point_v<T>) {
        return Figure{quantity, decimals, notation};
    } else {
        return Figure{quantity.value, decimals, notation};
    }
}

/// Results on their way to a file.
struct Table {
    QStringList columns;
    std::vector<std::vector<Cell>> rows;

    /// UTF-8, after RFC 4180. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    [[nodiscard]] QByteArray toCsv(QChar separator = ',') const;
    /// An object for each row, with the same digits, and null for an empty cell.
    [[nodiscard]] QJsonArray toJson() const;
};

[[nodiscard]] QByteArray csvLine(const std::vector<Cell>& cells, QChar separator = ',');

} // namespace railsback
