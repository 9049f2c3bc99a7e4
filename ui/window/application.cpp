#include "ui/window/application.h"

#include "core/disk/paths.h"
#include "ui/models/preferences.h"
#include "ui/style/theme.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QDir>
#include <QFontDatabase>
#include <QLibraryInfo>
#include <QSettings>
#include <QTranslator>

namespace railsback {

namespace {

QDir dataFolder() {
    return QCoreApplication::applicationDirPath() + "/" RAILSBACK_DATA_FOLDER;
}

/// A package brings its fonts along where it cannot depend on the system's.
void addOwnFonts() {
    for (const QFileInfo& font : dataFolder().entryInfoList({"*.otf"}, QDir::Files)) {
        QFontDatabase::addApplicationFont(font.filePath());
    }
}

} // namespace

QStringList argumentsOf(int argc, char** argv) {
    QStringList arguments;
    std::transform(argv + std::min(1, argc), argv + argc, std::back_inserter(arguments),
                   [](std::string_view argument) {
                       // On Windows a path made of plain chars would take each for a letter of its own.
                       return disk::textOfPath(std::u8string(argument.begin(), argument.end()));
                   });
    return arguments;
}

std::unique_ptr<QCoreApplication> startPainting(int& argc, char** argv) {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    // Elsewhere there is always a display, and this platform would find no fonts.
    qputenv("QT_QPA_PLATFORM", "offscreen");
#endif
    // QApplication takes options such as --style and --name for itself, so it gets none and they are put back.
    const int count = std::exchange(argc, 1);
    auto application = std::make_unique<QApplication>(argc, argv);
    argc = count;
    addOwnFonts();
    return application;
}

void installTranslations() {
    const auto install = [](const QString& name, const QString& folder) {
        auto* translator = new QTranslator(QCoreApplication::instance());
        return translator->load(QLocale(), name, "_", folder) &&
               QCoreApplication::installTranslator(translator);
    };
    if (install("railsback", dataFolder().path())) {
        install("qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath));
    }
}

int runWindow(int argc, char** argv) {
    const QApplication application(argc, argv);
    installTranslations();
    addOwnFonts();
    QApplication::setDesktopFileName("org.railsback.Railsback");
    applyTheme(QSettings().value("window/light").toBool() ? Theme::Light : Theme::Dark);
    QApplication::setWindowIcon(QIcon(":/railsback.png"));
    preferences::recallNoteNames();
    MainWindow window;
    window.show();
    window.files().openPaths(argumentsOf(argc, argv));
    return QApplication::exec();
}

} // namespace railsback
