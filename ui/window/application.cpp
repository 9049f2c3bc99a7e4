#include "ui/window/application.h"

#include "core/disk/paths.h"
#include "ui/models/preferences.h"
#include "ui/style/theme.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QLibraryInfo>
#include <QSettings>
#include <QTranslator>

namespace railsback {

QStringList argumentsOf(int argc, char** argv) {
    QStringList arguments;
    std::transform(argv + std::min(1, argc), argv + argc, std::back_inserter(arguments), disk::textOfPath);
    return arguments;
}

std::unique_ptr<QCoreApplication> startPainting(int& argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // QApplication takes options such as --style and --name for itself, so it gets none and they are put back.
    const int count = std::exchange(argc, 1);
    auto application = std::make_unique<QApplication>(argc, argv);
    argc = count;
    return application;
}

void installTranslations() {
    const auto install = [](const QString& name, const QString& folder) {
        auto* translator = new QTranslator(QCoreApplication::instance());
        return translator->load(QLocale(), name, "_", folder) &&
               QCoreApplication::installTranslator(translator);
    };
    if (install("railsback", QCoreApplication::applicationDirPath() + "/../share/railsback")) {
        install("qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath));
    }
}

int runWindow(int argc, char** argv) {
    const QApplication application(argc, argv);
    installTranslations();
    QApplication::setDesktopFileName("org.railsback.Railsback");
    applyTheme(QSettings().value("window/light").toBool() ? Theme::Light : Theme::Dark);
    QApplication::setWindowIcon(QIcon(":/railsback.svg"));
    preferences::recallNoteNames();
    MainWindow window;
    window.show();
    window.files().openPaths(argumentsOf(argc, argv));
    return QApplication::exec();
}

} // namespace railsback
