#pragma once

namespace railsback {

/// Runs the program and returns its exit status. Each system's main() calls it. On Windows the arguments are
/// UTF-8.
int runRailsback(int argc, char** argv);

} // namespace railsback
