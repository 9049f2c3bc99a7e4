#pragma once

#include <QOperatingSystemVersion>
#include <QTest>

#include <cmath>
#include <functional>
#include <memory>
#include <vector>

namespace railsback::test {

inline constexpr bool isWindows = QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Windows;

/// Makes `railsback_tests NAME` call `run` with the further arguments, and exit with its result.
bool enrol(const QString& name, std::function<int(QStringList)> run);
/// Under its file's name.
bool enrolSuite(const char* file, const std::function<std::unique_ptr<QObject>()>& make);

/// The folder with the recordings: RAILSBACK_SHARED, or ../shared beside the source.
[[nodiscard]] QString shared(const QString& inside = {});
/// Why the tests that need that folder cannot run; empty if they can.
[[nodiscard]] QByteArray whyNoShared();

/// The seeds of a random test: from 1 to `count`, or the range that RAILSBACK_SEEDS gives as FIRST-LAST.
[[nodiscard]] std::vector<std::uint64_t> seeds(int count);

} // namespace railsback::test

/// Makes a test class run under its file's name.
#define RAILSBACK_TEST(Class)                                                                                  \
    [[maybe_unused]] static const bool enrolled##Class =                                                       \
        railsback::test::enrolSuite(__FILE__, [] { return std::make_unique<Class>(); });

/// For a test of recordings: without them it is skipped, or fails if CI is set.
#define REQUIRE_SHARED()                                                                                       \
    if (const QByteArray why = railsback::test::whyNoShared(); !why.isEmpty()) {                               \
        QVERIFY2(qEnvironmentVariableIsEmpty("CI"), why);                                                      \
        QSKIP(why);                                                                                            \
    }

/// For a test that needs what Windows does not have.
#define SKIP_ON_WINDOWS(why)                                                                                   \
    if (railsback::test::isWindows) {                                                                          \
        QSKIP(why);                                                                                            \
    }

/// Also fails for a value that is not a number.
#define CHECK_NEAR(actual, expected, tolerance) QCOMPARE_LE(std::abs((actual) - (expected)), tolerance)
