#pragma once

#include <QString>

#include <functional>

namespace railsback::benchmark {

/// The median of several runs, in seconds by the clock.
[[nodiscard]] double secondsFor(const std::function<void()>& work, int runs = 5);
void report(const QString& what, double figure, const QString& unit, std::optional<double> goal = {});

/// `notes` is a folder with one piano's recordings.
void tuneProcess(const QString& notes);
void longRecording(const QString& notes);
void hourOfMusic(const QString& notes);
void optimiseAgain(const QString& notes);
void openProjects(const QString& notes);
void compareVisits(const QString& notes);
void followPitch(const QString& notes);
void windowResponse(const QString& notes);
void liveDisplay(const QString& notes);
void hourOfTuning(const QString& notes);

} // namespace railsback::benchmark
