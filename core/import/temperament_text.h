#pragma once

#include "core/base/result.h"
#include "core/theory/temperament.h"

#include <QCoreApplication>

namespace railsback {

/// Reads temperaments as tuners have them: as files, or as a row of numbers.
class TemperamentText {
    Q_DECLARE_TR_FUNCTIONS(TemperamentText)

public:
    /// A Scala .scl or a TuneLab .tem, by its name.
    [[nodiscard]] static bool isFileName(const QString& path);
    /// Any file that is not named .tem is taken for Scala's.
    [[nodiscard]] static Result<Temperament> readFile(const QString& path);

    /// A line for each of the twelve notes, in any order: its name, and its cents from equal temperament.
    [[nodiscard]] static Result<Temperament> parseTuneLab(const QString& text);
    /// The cents of C, C# and so on up to B, between slashes, semicolons, spaces or commas.
    [[nodiscard]] static Result<Temperament> parseOffsets(const QString& text);
};

} // namespace railsback
