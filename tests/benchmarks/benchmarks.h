#pragma once

#include <QString>

#include <functional>

namespace railsback::benchmark {

/// The median of several runs, in seconds by the clock.
[[nodiscard]] double secondsFor(const std::function<void()>& work, int runs = 5);
void report(const QString& what, double figure, const QString& unit, double goal);

/// `notes` is a folder with one piano's recordings.
void tuneProcess(const QString& notes);
void openProjects(const QString& notes);
void compareSessions(const QString& notes);
void liveDisplay();
void followPitch();

} // namespace railsback::benchmark
