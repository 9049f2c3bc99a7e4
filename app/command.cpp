#include "app/command.h"

#include "app/console.h"
#include "app/help.h"
#include "core/words/note_names.h"
#include "core/words/text.h"

namespace railsback {

Option noteNamesOption() {
    return {{"note-names"},
            Call::tr("Note names in options, reports and pictures: english (the default), german or solfege. "
                     "In German, B3 is the key under H3."),
            "WORD"};
}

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

void Call::reject(const QString& option, const QString& expected, const QString& value) const {
    throw Abort{ExitStatus::WrongCall,
                tr("--%1 takes %2, not \"%3\"")
                    .arg(nameAsTyped(option).size() > 1 ? nameAsTyped(option) : option, expected, value)};
}

QString Call::nameAsTyped(const QString& option) const {
    const auto known =
        std::ranges::find_if(m_options, [&](const Option& each) { return each.names.contains(option); });
    if (known == m_options.end()) {
        return {};
    }
    const QStringList typed = m_parser.optionNames();
    const auto name = std::ranges::find_first_of(typed, known->names);
    return name == typed.end() ? QString() : *name;
}

void Command::execute(const QStringList& arguments) const {
    QCommandLineParser parser;
    for (const Option& option : options) {
        parser.addOption(QCommandLineOption(option.names, option.description, option.valueName));
    }
    parser.addOption(QCommandLineOption(QStringList{"h", "?", "help"}));
    const auto wrongCall = [this](const QString& cause) {
        return Abort{ExitStatus::WrongCall, Call::tr("%1\nSee \"railsback %2 --help\".").arg(cause, name)};
    };
    if (!parser.parse(QStringList{"railsback"} + arguments)) {
        throw wrongCall(parser.errorText());
    }
    const QStringList given = parser.positionalArguments();
    if (parser.isSet("help") || given.contains(windowsHelpOption)) {
        print(helpOf(*this).toUtf8());
        return;
    }
    if (given.size() < leastOperands) {
        throw wrongCall(Call::tr("%1 needs a file or folder name, as in: railsback %1 %2").arg(name, example));
    }
    if (given.size() > mostOperands) {
        throw wrongCall(Call::tr("%1 takes one %2, but got %3 names. Put quotes around a name that has spaces.")
                            .arg(name, operands, QString::number(given.size())));
    }
    const Call call(parser, options);
    useNoteNames(static_cast<NoteNames>(call.choice("note-names", noteNamesCodes())));
    run(call);
}

} // namespace railsback
