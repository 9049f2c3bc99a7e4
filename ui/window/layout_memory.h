#pragma once

class QMainWindow;

namespace railsback {

/// The window's size and place, its splitters, and the page that each set of tabs shows.
void rememberLayout(const QMainWindow& window);
void recallLayout(QMainWindow& window);

} // namespace railsback
