#pragma once

#include <QStringList>

namespace railsback {

/// The headings of a command's help, in their order.
enum class Topic { General, Tuning, PitchRaise, Input, Instrument, Advanced };

/// A command's option, as the parser, the help and the manual page know it.
struct Option {
    /// The plainest long name comes before its aliases. A name that was released is never removed.
    QStringList names;
    QString description;
    /// Such as "HZ"; empty for an option that takes no value.
    QString valueName;
    Topic topic = Topic::General;
};

using Options = QList<Option>;

/// The same options, to be listed under that heading.
[[nodiscard]] inline Options under(Topic topic, Options options) {
    for (Option& option : options) {
        option.topic = topic;
    }
    return options;
}

} // namespace railsback
