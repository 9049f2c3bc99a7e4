#pragma once

#include "ui/window/main_window.h"

#include <QTest>

namespace railsback::test {

/// Generous: it only bounds how long a failing test waits.
inline constexpr int patience = 60'000;

/// As the program has before it makes its window. RAILSBACK_SCREENSHOTS_LIGHT chooses the light one.
struct Themed {
    Themed();
};

/// The real window, shown at the smallest size that it is meant for.
class Window : private Themed, public MainWindow {
public:
    Window();

    /// By its object name, or its accessible name, or a button's or action's text; visible ones first.
    template <typename T>
    [[nodiscard]] T* find(const QString& name) const {
        return static_cast<T*>(findNamed(T::staticMetaObject, name));
    }

    void click(const QString& button);
    void goTo(const QString& workspace);
    void choose(const QString& box, const QString& item);
    void type(const QString& box, const QString& text);
    void drop(const QString& path);
    /// The one that the next call opens.
    void answerFileDialog(const QString& path);
    /// Triggers a menu's action, and answers its file dialog.
    void triggerWithFile(const QString& action, const QString& path);

    /// Waits until no background work is left, and there is a chart that all views show in their final layout.
    [[nodiscard]] bool settles();
    /// Lets all background work end, and the views follow it.
    void catchUp();
    /// Waits until the microphone delivers.
    [[nodiscard]] bool listens();
    /// The text of all labels that can be seen.
    [[nodiscard]] QString visibleText() const;
    /// Saves a picture, and one of any open dialog, if RAILSBACK_SCREENSHOTS names a folder.
    void snapshot(const QString& name);

private:
    [[nodiscard]] QObject* findNamed(const QMetaObject& type, const QString& name) const;
};

} // namespace railsback::test
