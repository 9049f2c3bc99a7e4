#include "app/command.h"

#include "app/console.h"
#include "app/help.h"
#include "core/formats/text.h"

namespace railsback {

std::optional<double> Call::number(const QString& option, double least, double most) const {
    if (!has(option)) {
        return std::nullopt;
    }
    const std::optional<double> value = Text::toNumber(text(option));
    if (!value || *value < least || *value > most) {
        reject(option, tr("a number from %1 to %2").arg(least).arg(most));
    }
    return value;
}

std::optional<qint64> Call::wholeNumber(const QString& option, qint64 least, qint64 most) const {
    if (!has(option)) {
        return std::nullopt;
    }
    bool valid = false;
    const qint64 value = text(option).toLongLong(&valid);
    if (!valid || value < least || value > most) {
        reject(option, tr("a whole number from %1 to %2").arg(least).arg(most));
    }
    return value;
}

std::optional<Key> Call::key(const QString& option) const {
    if (!has(option)) {
        return std::nullopt;
    }
    const std::optional<Key> value = Text::toKey(text(option));
    if (!value) {
        reject(option, tr("a key such as C#3, or its MIDI number"));
    }
    return value;
}

qsizetype Call::choice(const QString& option, const QStringList& words) const {
    const qsizetype index = has(option) ? words.indexOf(text(option).toLower()) : 0;
    if (index < 0) {
        reject(option, tr("%1 or %2").arg(words.first(words.size() - 1).join(", "), words.back()));
    }
    return index;
}

void Call::reject(const QString& option, const QString& expected) const {
    throw Abort{ExitStatus::WrongCall, tr("--%1 takes %2, not \"%3\"").arg(option, expected, text(option))};
}

void Command::execute(const QStringList& arguments) const {
    QCommandLineParser parser;
    parser.addOptions(options);
    parser.addOption(QCommandLineOption(QStringList{"h", "help"}));
    const auto wrongCall = [this](const QString& cause) {
        return Abort{ExitStatus::WrongCall, Call::tr("%1\nSee \"railsback %2 --help\".").arg(cause, name)};
    };
    if (!parser.parse(QStringList{"railsback"} + arguments)) {
        throw wrongCall(parser.errorText());
    }
    if (parser.isSet("help")) {
        print(helpOf(*this).toUtf8());
        return;
    }
    if (const qsizetype count = parser.positionalArguments().size();
        count < leastOperands || count > mostOperands) {
        throw wrongCall(Call::tr("%1 needs %2.").arg(name, operands));
    }
    run(Call(parser));
}

} // namespace railsback
