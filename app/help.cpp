#include "app/help.h"

namespace railsback {

namespace {

QString purpose() {
    return Call::tr("Railsback measures a piano and finds its own stretch.");
}

QString spellingOf(const QCommandLineOption& option) {
    QStringList spellings;
    for (const QString& name : option.names()) {
        spellings << (name.size() == 1 ? "-" : "--") + name;
    }
    return (spellings.join(", ") + ' ' + option.valueName()).trimmed();
}

/// A line that roff takes for text, whatever it begins with.
QString roff(QString text) {
    return "\\&" + text.replace('-', "\\-") + '\n';
}

} // namespace

QString overviewOf(std::span<const Command> commands) {
    QString text = purpose() + Call::tr("\n\nUsage: railsback [FILE]          open the window\n"
                                        "       railsback COMMAND ...     work without it\n\nCommands:\n");
    for (const Command& command : commands) {
        text += "  " + command.name.leftJustified(9) + command.summary + '\n';
    }
    return text + Call::tr("\nSee \"railsback COMMAND --help\".\n");
}

QString helpOf(const Command& command) {
    QString help = Call::tr("Usage: railsback %1 %2 [options]\n\n%3\n\nOptions:\n")
                       .arg(command.name, command.operands, command.summary);
    for (const QCommandLineOption& option : command.options) {
        help += "  " + spellingOf(option).leftJustified(26) + ' ' + option.description() + '\n';
    }
    return help + Call::tr("\nExample:\n  railsback %1 %2\n").arg(command.name, command.example);
}

QString manualOf(std::span<const Command> commands) {
    QString page = ".TH RAILSBACK 1 \"\" \"Railsback " RAILSBACK_VERSION
                   "\"\n.SH NAME\nrailsback \\- a workstation for tuning pianos\n"
                   ".SH SYNOPSIS\n.B railsback\n[FILE]\n.br\n.B railsback\nCOMMAND [operands] [options]\n.SH "
                   "DESCRIPTION\n" +
                   roff(purpose()) +
                   "With no command it opens its window. An INPUT is a folder of notes, sound files, one long "
                   "recording, a .piano "
                   "project, an .ept file or a chart. Results go to standard output, and warnings to standard "
                   "error.\n.SH COMMANDS\n";
    for (const Command& command : commands) {
        page += ".SS " + command.name + ' ' + command.operands + '\n' + roff(command.summary) + ".PP\n.B " +
                roff("railsback " + command.name + ' ' + command.example);
        for (const QCommandLineOption& option : command.options) {
            page += ".TP\n.B " + roff(spellingOf(option)) + roff(option.description());
        }
    }
    return page +
           ".SH EXIT STATUS\n0 for success, 1 for input that cannot be used, and 2 for a wrong call.\n"
           ".SH ENVIRONMENT\n.TP\n.B RAILSBACK_PIANOS\nThe folder in which the window keeps new pianos.\n"
           ".SH SEE ALSO\nThe guides in share/doc/railsback.\n";
}

} // namespace railsback
