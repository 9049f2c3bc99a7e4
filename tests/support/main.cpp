#include "tests/support/suite.h"
#include "ui/style/theme.h"

#include <QApplication>
#include <QSettings>
#include <QTemporaryDir>

#include <map>

namespace railsback::test {

namespace {

bool skipped = false;

std::map<QString, std::function<std::unique_ptr<QObject>()>>& suites() {
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

} // namespace

bool enrol(const char* file, std::function<std::unique_ptr<QObject>()> make) {
    return suites().emplace(QString(file).section('/', -1).section('.', 0, 0), std::move(make)).second;
}

QString shared(const QString& inside) {
    return QDir::cleanPath(qEnvironmentVariable("RAILSBACK_SHARED", RAILSBACK_SOURCE_DIR "/../shared") + '/' +
                           inside);
}

QByteArray whyNoShared() {
    skipped = !QFileInfo::exists(shared("pianos"));
    return skipped ? "The recorded pianos are not in " + shared().toUtf8() +
                         "; set RAILSBACK_SHARED to their folder."
                   : QByteArray();
}

} // namespace railsback::test

/// Usage: railsback_tests NAME [Qt Test's arguments]
int main(int argc, char** argv) {
    using namespace railsback;
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    // The user's own settings and documents stay out of it.
    const QTemporaryDir home;
    qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
    qputenv("RAILSBACK_PIANOS", home.filePath("pianos").toUtf8());
    QCoreApplication::setOrganizationName("Railsback");
    QCoreApplication::setApplicationName("Railsback");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale::English);
    applyTheme(Theme::Dark);

    const QStringList arguments = QApplication::arguments().mid(1);
    const auto suite = test::suites().find(arguments.value(0));
    if (suite == test::suites().end()) {
        qWarning("Name one of the *_test.cpp files, without its extension.");
        return 2;
    }
    const int failures = QTest::qExec(suite->second().get(), arguments);
    constexpr int ctestSkip = 77;
    return failures > 0 ? 1 : test::skipped ? ctestSkip : 0;
}
