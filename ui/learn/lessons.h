#pragma once

#include "ui/learn/lesson.h"

namespace railsback {

class SoundDevices;

[[nodiscard]] Lesson* makeStringLesson(Player& player);
[[nodiscard]] Lesson* makeOctaveLesson(Player& player);
[[nodiscard]] Lesson* makeStretchLesson(Player& player);
[[nodiscard]] Lesson* makeTwoLinesLesson(Player& player);
[[nodiscard]] Lesson* makeMonteCarloLesson(Player& player);
[[nodiscard]] Lesson* makeUnisonLesson(Player& player);
[[nodiscard]] Lesson* makeSeeingLesson(SoundDevices& devices);

} // namespace railsback
