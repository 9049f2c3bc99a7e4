#include "ui/application.h"

#include "ui/style/theme.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QSettings>

namespace railsback {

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
