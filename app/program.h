#pragma once

namespace railsback {

/// The whole program, whatever the system's entry point. On Windows the arguments are UTF-8.
int runRailsback(int argc, char** argv);

} // namespace railsback
