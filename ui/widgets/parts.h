#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>

#include <functional>
#include <initializer_list>
#include <variant>

/// Small widgets and layouts, made the same way everywhere. A role picks a look from resources/style.qss.
class QProgressBar;

namespace railsback::parts {

/// Never takes its text for markup.
[[nodiscard]] QLabel* label(const QString& text = {}, const char* role = nullptr);
[[nodiscard]] QLabel* paragraph(const QString& text = {}, const char* role = nullptr);
[[nodiscard]] QPushButton* button(const QString& text, std::function<void()> pressed,
                                  const char* role = nullptr, const QKeySequence& shortcut = {});
/// The shortcut works while the button is shown, and the button's tool tip names it.
void addShortcut(QPushButton* button, const QKeySequence& shortcut, std::function<void()> pressed);
/// `chosen` is called for the user's choices, and not when the program changes the box.
[[nodiscard]] QComboBox* choice(const QString& name, const QStringList& items, std::function<void(int)> chosen);
/// Takes a decimal point or comma in any locale, and reports a value once it is complete.
[[nodiscard]] QDoubleSpinBox* numberBox(const QString& name, double least, double most, int decimals,
                                        const QString& unit, std::function<void(double)> entered = {});
/// Sets the value without emitting a signal.
void show(QDoubleSpinBox* box, double value);
/// Refills the box only if the items have changed, so that an open list stays open.
void show(QComboBox* box, const QStringList& items, int current);
/// From 0 to 1. Unlike setValue(), it does not have the window painted at once.
void show(QProgressBar* bar, double done);

void setRole(QWidget* widget, const char* role);

struct Stretch {};

struct Item {
    Item(QWidget* widget, int weight = 0) : content(widget), share(weight) {}
    Item(QLayout* layout, int weight = 0) : content(layout), share(weight) {}
    Item(Stretch stretch) : content(stretch), share(1) {}

    std::variant<QWidget*, QLayout*, Stretch> content;
    int share;
};

[[nodiscard]] QBoxLayout* row(std::initializer_list<Item> items);
[[nodiscard]] QBoxLayout* column(std::initializer_list<Item> items);
/// The widget with its accessible name beside it.
[[nodiscard]] QLayout* labelled(QWidget* widget);
[[nodiscard]] QWidget* holding(QLayout* layout);
[[nodiscard]] QWidget* panel(QLayout* layout);
/// Scrolls up and down where the content does not fit.
[[nodiscard]] QWidget* scrolling(const QString& name, QWidget* content);
/// A section under the heading "Advanced", which stays collapsed until that is clicked.
[[nodiscard]] QWidget* advanced(QLayout* content);
[[nodiscard]] QWidget* tabs(const QString& name, const QList<std::pair<QString, QWidget*>>& pages);
void makePanel(QFrame* frame, QLayout* layout);

} // namespace railsback::parts
