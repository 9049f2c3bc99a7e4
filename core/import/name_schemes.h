#pragma once

#include "core/theory/key.h"

#include <QStringList>

#include <optional>
#include <vector>

namespace railsback {

/// One way of reading all the names.
struct NameScheme {
    enum class Kind {
        Notes,
        KeyNumbers,
        /// Among other words, so they may be keys, or a date or a time.
        OtherNumbers,
        /// Numbers that may as well count a recorder's files, which rise with the keys whatever key was first.
        Count
    };

    Kind kind = Kind::Notes;
    /// One for each name.
    std::vector<std::optional<int>> numbers;
    /// Added to a name's number, it gives the MIDI number.
    int offset = 0;
    /// An unusual scheme needs more agreeing files than this, and as many more than a usual one.
    double handicap = 0;
    /// It is not the user's own, and needs a name that it plainly explains.
    bool isOtherSpelling = false;

    [[nodiscard]] std::optional<Key> keyOf(std::size_t index) const {
        const Key key{numbers[index].value_or(-1000) + offset};
        return key >= keys::C0 && key <= keys::B8 ? std::optional(key) : std::nullopt;
    }
};

/// All that are worth trying on these names, the plainest first.
[[nodiscard]] std::vector<NameScheme> schemesFor(const QStringList& names, Compass compass);

} // namespace railsback
