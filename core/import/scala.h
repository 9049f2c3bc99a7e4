#pragma once

#include "core/base/result.h"
#include "core/theory/temperament.h"

#include <QCoreApplication>

namespace railsback {

/// Reads twelve-note temperaments from Scala's .scl files.
class Scala {
    Q_DECLARE_TR_FUNCTIONS(Scala)

public:
    [[nodiscard]] static Result<Temperament> parse(const QString& text);

private:
    [[nodiscard]] static QString stretchIsNoTemperament();
};

} // namespace railsback
