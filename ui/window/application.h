#pragma once

#include <QStringList>

#include <memory>

class QCoreApplication;

namespace railsback {

/// Those after the program's name. Unlike Qt's, they keep file names that are not UTF-8.
[[nodiscard]] QStringList argumentsOf(int argc, char** argv);

/// An application that can paint plots and pages, with no display. `argc` must outlive it.
[[nodiscard]] std::unique_ptr<QCoreApplication> startPainting(int& argc, char** argv);

/// Railsback's own, from the program's data folder, and with them Qt's.
void installTranslations();

/// Opens the window, with the files that the arguments name, and returns the exit status once it is closed.
int runWindow(int argc, char** argv);

} // namespace railsback
