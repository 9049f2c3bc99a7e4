#include "tests/support/suite.h"

#include <QApplication>
#include <QSettings>
#include <QTemporaryDir>

#include <map>

namespace railsback::test {

namespace {

bool skipped = false;

std::map<QString, std::function<int(QStringList)>>& entries() {
    static std::map<QString, std::function<int(QStringList)>> all;
    return all;
}

} // namespace

bool enrol(const QString& name, std::function<int(QStringList)> run) {
    return entries().emplace(name, std::move(run)).second;
}

bool enrolSuite(const char* file, const std::function<std::unique_ptr<QObject>()>& make) {
    const QString name = QString(file).section('/', -1).section('.', 0, 0);
    return enrol(name, [=](const QStringList& arguments) {
        constexpr int ctestSkip = 77;
        return QTest::qExec(make().get(), QStringList{name} + arguments) > 0 ? 1 : skipped ? ctestSkip : 0;
    });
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
    const QString name = argc > 1 ? argv[1] : "";
    const bool hasWindow = name.contains("window") || name == "benchmarks";
    const std::unique_ptr<QCoreApplication> application(hasWindow ? new QApplication(argc, argv)
                                                                  : new QCoreApplication(argc, argv));
    QLocale::setDefault(QLocale::English);

    const auto entry = test::entries().find(name);
    if (entry == test::entries().end()) {
        qWarning("Name one of the *_test.cpp files, without its extension, or \"benchmarks\".");
        return 2;
    }
    return entry->second(QCoreApplication::arguments().mid(2));
}
