#pragma once

namespace railsback {

/// From now on Ctrl+C, a closed terminal or a request to end only sets a flag, so that the command can save. A
/// closed pipe makes print() fail, where it would have ended the program.
void catchInterruptions();

[[nodiscard]] bool wasInterrupted();

/// Ends the program as the interruption would have, so that a script does not take half a job for a whole one.
void endIfInterrupted();

} // namespace railsback
