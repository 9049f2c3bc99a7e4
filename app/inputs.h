#pragma once

#include "app/command.h"
#include "core/project/session.h"

namespace railsback {

/// What a command's INPUT operands hold.
struct Inputs {
    Instrument instrument;
    Session session;
};

/// The options that loadInputs() reads.
[[nodiscard]] QList<QCommandLineOption> inputOptions();

/// Prints the warnings, and aborts if there is no note at all.
[[nodiscard]] Inputs loadInputs(const Call& call, const QStringList& paths);

} // namespace railsback
