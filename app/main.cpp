#include "app/commands.h"
#include "app/console.h"
#include "app/help.h"
#include "core/audio/stream.h"
#include "ui/window/application.h"

#include <QFileInfo>
#include <QScopeGuard>

#ifdef __GLIBC__
#include <malloc.h>
#endif

using namespace railsback;

namespace {

std::vector<Command> allCommands() {
    return {tuneCommand(),   analyzeCommand(), recordCommand(), followCommand(), unisonCommand(),
            renderCommand(), compareCommand(), pitchCommand(),  demoCommand()};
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
    const QString first = argc > 1 ? QString::fromLocal8Bit(argv[1]) : QString();
    for (const Command& command : allCommands()) {
        if (command.name == first) {
            const bool paints = command.paints && std::any_of(argv + 2, argv + argc, [&](const char* each) {
                                    return command.paints(QString::fromLocal8Bit(each));
                                });
            const std::unique_ptr<QCoreApplication> application =
                paints ? startPainting(argc, argv) : std::make_unique<QCoreApplication>(argc, argv);
            installTranslations();
            command.execute(QCoreApplication::arguments().mid(2));
            return 0;
        }
    }
    if (first == "--help" || first == "-h" || first == "help") {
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
    if (!first.isEmpty() && !QFileInfo::exists(first)) {
        throw Abort{first.endsWith(".piano") ? ExitStatus::UnusableInput : ExitStatus::WrongCall,
                    Call::tr("There is no command or file \"%1\". See \"railsback --help\".").arg(first)};
    }
    if (!hasDisplay()) {
        throw Abort{
            ExitStatus::UnusableInput,
            Call::tr(
                "There is no display for the window. \"railsback --help\" lists the commands that need none.")};
    }
    return runWindow(argc, argv);
}

} // namespace

int main(int argc, char** argv) {
    QCoreApplication::setOrganizationName("Railsback");
    QCoreApplication::setApplicationName("Railsback");
    QCoreApplication::setApplicationVersion(RAILSBACK_VERSION);
#ifdef __GLIBC__
    // Each note's buffers would otherwise go back to the system, and cost a page fault for every page anew.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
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
