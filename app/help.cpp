#include "app/help.h"

#include <map>

namespace railsback {

namespace {

constexpr qsizetype lineWidth = 80;
constexpr qsizetype summaryColumn = 11;
constexpr qsizetype descriptionColumn = 26;

QString purpose() {
    return Call::tr("Railsback measures a piano's strings and computes the tuning that suits them.");
}

QString whatAnInputIs() {
    return Call::tr("An INPUT is a sound file of single notes or of music, a folder of such files, a .piano "
                    "project, an .ept file from Entropy Piano Tuner, or a CSV chart.");
}

QString headingOf(Topic topic) {
    return QStringList{Call::tr("Options"), Call::tr("Tuning"),     Call::tr("Pitch raise"),
                       Call::tr("Input"),   Call::tr("Instrument"), Call::tr("Advanced")}
        .at(static_cast<int>(topic));
}

std::map<Topic, Options> optionsByTopic(const Command& command) {
    std::map<Topic, Options> topics;
    for (const Option& option : command.options) {
        topics[option.topic] << option;
    }
    return topics;
}

QString spellingOf(const Option& option) {
    QStringList spellings;
    for (const QString& name : option.names) {
        spellings << (name.size() == 1 ? "-" : "--") + name;
    }
    return (spellings.join(", ") + ' ' + option.valueName).trimmed();
}

/// The text in lines that fit a terminal, each indented to `column`.
QString wrapped(const QString& text, qsizetype column = 0) {
    QStringList lines;
    for (const QString& word : text.split(' ')) {
        if (lines.isEmpty() || lines.back().size() + 1 + word.size() > lineWidth) {
            lines << QString(column, ' ') + word;
        } else {
            lines.back() += ' ' + word;
        }
    }
    return lines.join('\n') + '\n';
}

/// A term with its text from `column` on. A term that is too long for that gets a line of its own.
QString entry(const QString& term, const QString& text, qsizetype column) {
    const QString start = "  " + term;
    const QString lines = wrapped(text, column);
    return start.size() + 2 > column ? start + '\n' + lines : start + lines.mid(start.size());
}

/// A line that roff prints as text, even if it begins with a dot.
QString roff(QString text) {
    return "\\&" + text.replace('-', "\\-") + '\n';
}

} // namespace

QString overviewOf(std::span<const Command> commands) {
    QString text = purpose() + Call::tr("\n\nUsage: railsback [FILE]          open the window\n"
                                        "       railsback COMMAND ...     work without it\n\nCommands:\n");
    for (const Command& command : commands) {
        text += entry(command.name, command.summary, summaryColumn);
    }
    return text + Call::tr("\n\"railsback COMMAND --help\" lists a command's options.\n");
}

QString helpOf(const Command& command) {
    QString help = Call::tr("Usage: railsback %1 %2 [options]\n\n").arg(command.name, command.operands) +
                   wrapped(command.summary);
    if (command.operands.contains("INPUT")) {
        help += '\n' + wrapped(whatAnInputIs());
    }
    for (const auto& [topic, options] : optionsByTopic(command)) {
        help += '\n' + headingOf(topic) + ":\n";
        for (const Option& option : options) {
            help += entry(spellingOf(option), option.description, descriptionColumn);
        }
    }
    return help + Call::tr("\nExample:\n  railsback %1 %2\n").arg(command.name, command.example);
}

QString manualOf(std::span<const Command> commands) {
    QString page = ".TH RAILSBACK 1 \"\" \"Railsback " RAILSBACK_VERSION "\"\n"
                   ".SH NAME\nrailsback \\- a workstation for tuning pianos\n"
                   ".SH SYNOPSIS\n.B railsback\n[FILE]\n.br\n.B railsback\nCOMMAND [operands] [options]\n"
                   ".SH DESCRIPTION\n" +
                   roff(purpose()) + "With no command it opens its window.\n" + roff(whatAnInputIs()) +
                   "Results go to standard output, and warnings to standard error.\n.SH COMMANDS\n";
    for (const Command& command : commands) {
        page += ".SS " + command.name + ' ' + command.operands + '\n' + roff(command.summary) + ".PP\n.B " +
                roff("railsback " + command.name + ' ' + command.example);
        for (const auto& [topic, options] : optionsByTopic(command)) {
            page += ".PP\n.I " + roff(headingOf(topic));
            for (const Option& option : options) {
                page += ".TP\n.B " + roff(spellingOf(option)) + roff(option.description);
            }
        }
    }
    return page +
           ".SH EXIT STATUS\n0 for success, 1 for input that cannot be used, and 2 for a mistake in the "
           "command line.\n"
           ".SH ENVIRONMENT\n.TP\n.B RAILSBACK_PIANOS\nThe folder in which the window keeps new pianos.\n"
           ".SH SEE ALSO\nThe guides in share/doc/railsback.\n";
}

} // namespace railsback
