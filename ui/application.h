#pragma once

namespace railsback {

/// Opens the window, with the files that the arguments name, and returns the exit status once it is closed.
int runWindow(int argc, char** argv);

} // namespace railsback
