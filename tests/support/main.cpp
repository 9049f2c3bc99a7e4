#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QApplication>
#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>
#include <QTemporaryDir>

#include <map>

namespace railsback::test {

namespace {

std::map<QString, std::function<int(QStringList)>>& entries() {
    static std::map<QString, std::function<int(QStringList)>> all;
    return all;
}

/// Runs a whole suite and keeps its log, from which scripts/test lists what was skipped. The suite counts as
/// skipped only if none of its tests ran.
int runAndLog(QObject& suite, const QString& name) {
    constexpr int ctestSkip = 77;
    const QDir logs(RAILSBACK_TESTS_DIR "/logs");
    logs.mkpath(".");
    const QString log = logs.filePath(name + ".txt");
    if (QTest::qExec(&suite, {name, "-o", "-,txt", "-o", log + ",txt"}) > 0) {
        return 1;
    }
    const QRegularExpression passedTest(R"(^PASS +: \w+::(?!initTestCase|cleanupTestCase))",
                                        QRegularExpression::MultilineOption);
    return QString(contentsOf(log)).contains(passedTest) ? 0 : ctestSkip;
}

} // namespace

bool enrol(const QString& name, std::function<int(QStringList)> run) {
    return entries().emplace(name, std::move(run)).second;
}

bool enrolSuite(const char* file, const std::function<std::unique_ptr<QObject>()>& make) {
    const QString name = QString(file).section('/', -1).section('.', 0, 0);
    return enrol(name, [=](const QStringList& arguments) {
        return arguments.isEmpty() ? runAndLog(*make(), name)
                                   : std::min(1, QTest::qExec(make().get(), QStringList{name} + arguments));
    });
}

QString shared(const QString& inside) {
    return QDir::cleanPath(qEnvironmentVariable("RAILSBACK_SHARED", RAILSBACK_SOURCE_DIR "/../shared") + '/' +
                           inside);
}

std::vector<std::uint64_t> seeds(int count) {
    const QStringList range = qEnvironmentVariable("RAILSBACK_SEEDS", QString("1-%1").arg(count)).split('-');
    std::vector<std::uint64_t> all;
    for (std::uint64_t seed = range.front().toULongLong(); seed <= range.back().toULongLong(); ++seed) {
        all.push_back(seed);
    }
    return all;
}

QByteArray whyNoShared() {
    return QFileInfo::exists(shared("pianos"))
               ? QByteArray()
               : "It needs the recordings, which are not in " + shared().toUtf8();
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
    qputenv("XDG_CACHE_HOME", home.filePath("cache").toUtf8());
    qputenv("RAILSBACK_PIANOS", home.filePath("pianos").toUtf8());
    if (test::isWindows) {
        QSettings::setDefaultFormat(QSettings::IniFormat);
        QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, home.path());
        QStandardPaths::setTestModeEnabled(true);
        // Without a console, Qt Test would report only to a debugger.
        qputenv("QT_FORCE_STDERR_LOGGING", "1");
    }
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
