#pragma once

#include "core/base/progress.h"
#include "core/recognise/hear.h"
#include "core/visit/recording.h"

#include <QString>

namespace railsback {

/// What a recording is taken for.
enum class Playing { Either, SingleNotes, Music };

struct ScannedFile {
    QString path;
    /// Their keys are not named yet.
    std::vector<Recording> recordings;
    /// Why there are none, or what else is wrong with the file.
    QString problem;
    /// The sounds among its notes that were no notes, and are worth a word.
    std::vector<Refused> passedOver;
    Hertz rate;
    bool eightBits = false;
    /// It is left to scanMusic(), and nothing else is filled in.
    bool isMusic = false;
};

/// Hears every note in a file of any length, with no more than a few in memory.
[[nodiscard]] ScannedFile scanFile(const QString& path, const Progress& progress,
                                   const Expectation& expected = {}, Playing playing = Playing::SingleNotes);

} // namespace railsback
