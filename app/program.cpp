#include "app/program.h"

#include "app/commands.h"
#include "app/console.h"
#include "app/help.h"
#include "core/audio/stream.h"
#include "core/disk/paths.h"
#include "ui/window/application.h"

#include <QScopeGuard>

namespace railsback {

namespace {

std::vector<Command> allCommands() {
    return {tuneCommand(),   analyzeCommand(), recordCommand(),  followCommand(),
            unisonCommand(), renderCommand(),  compareCommand(), pitchCommand(),
            demoCommand(),   visitCommand(),   restoreCommand()};
}

/// Whether it is one of QApplication's own options, such as -platform or --platform.
bool isQtOption(const QString& argument) {
    static const QStringList names{"platform",      "platformpluginpath",
                                   "platformtheme", "plugin",
                                   "qmljsdebugger", "qwindowgeometry",
                                   "qwindowicon",   "qwindowtitle",
                                   "reverse",       "session",
                                   "style",         "stylesheet",
                                   "widgetcount",   "display",
                                   "geometry",      "title",
                                   "icon",          "name",
                                   "visual",        "nograb",
                                   "dograb"};
    return argument.startsWith('-') &&
           names.contains(argument.mid(argument.startsWith("--") ? 2 : 1).section('=', 0, 0));
}

bool hasDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return true;
#endif
}

int dispatch(int argc, char** argv) {
    QStringList arguments = argumentsOf(argc, argv);
    if (arguments.size() == 2 && arguments.front() == "help") {
        arguments = {arguments.back(), "--help"};
    }
    const QString first = arguments.value(0);
    for (const Command& command : allCommands()) {
        if (command.name == first) {
            const bool paints = command.paints && std::ranges::any_of(arguments.mid(1), command.paints);
            const std::unique_ptr<QCoreApplication> application =
                paints ? startPainting(argc, argv) : std::make_unique<QCoreApplication>(argc, argv);
            installTranslations();
            command.execute(arguments.mid(1));
            return 0;
        }
    }
    if (QStringList{"--help", "-h", "-?", "help", windowsHelpOption}.contains(first)) {
        print(overviewOf(allCommands()).toUtf8());
        return 0;
    }
    if (first == "--manual") {
        print(manualOf(allCommands()).toUtf8());
        return 0;
    }
    if (first == "--version") {
        print("Railsback " RAILSBACK_VERSION "\n");
        return 0;
    }
    if (!first.isEmpty() && !isQtOption(first) && !disk::exists(first)) {
        throw Abort{first.endsWith(".piano") ? ExitStatus::UnusableInput : ExitStatus::WrongCall,
                    Call::tr("There is no command or file \"%1\". See \"railsback --help\".")
                        .arg(disk::shownPath(first))};
    }
    const bool namesItsDisplay = std::ranges::any_of(arguments, [](const QString& each) {
        return isQtOption(each) && (each.endsWith("-platform") || each.endsWith("-display"));
    });
    if (!hasDisplay() && !namesItsDisplay) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("The window cannot open, because there is no display. \"railsback --help\" lists "
                             "the commands that work without one.")};
    }
    return runWindow(argc, argv);
}

} // namespace

int runRailsback(int argc, char** argv) {
    QCoreApplication::setOrganizationName("Railsback");
    QCoreApplication::setApplicationName("Railsback");
    QCoreApplication::setApplicationVersion(RAILSBACK_VERSION);
    const QScopeGuard closeDevices(&Stream::windUp);
    try {
        return dispatch(argc, argv);
    } catch (const Abort& abort) {
        say("railsback: " + abort.message);
        return static_cast<int>(abort.status);
    } catch (const std::exception& error) {
        say(QString("railsback: ") + error.what());
        return static_cast<int>(ExitStatus::UnusableInput);
    }
}

} // namespace railsback
