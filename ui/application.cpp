#include "ui/application.h"

#include "ui/style/theme.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QSettings>

namespace railsback {

std::unique_ptr<QCoreApplication> startPainting(int& argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // QApplication takes options such as --style and --name for itself, so it gets none and they are put back.
    const int count = std::exchange(argc, 1);
    auto application = std::make_unique<QApplication>(argc, argv);
    argc = count;
    return application;
}

int runWindow(int argc, char** argv) {
    const QApplication application(argc, argv);
    applyTheme(QSettings().value("window/light").toBool() ? Theme::Light : Theme::Dark);
    QApplication::setWindowIcon(QIcon(":/railsback.svg"));
    MainWindow window;
    window.show();
    window.files().openPaths(QApplication::arguments().mid(1));
    return QApplication::exec();
}

} // namespace railsback
