#include "ui/widgets/parts.h"

#include <QAbstractItemView>
#include <QProgressBar>
#include <QScrollArea>
#include <QShortcut>
#include <QStyle>
#include <QTabBar>
#include <QTabWidget>
#include <QToolButton>

namespace railsback::parts {

namespace {

class NumberBox : public QDoubleSpinBox {
    QValidator::State validate(QString& text, int& position) const override {
        text.replace('.', locale().decimalPoint()).replace(',', locale().decimalPoint());
        return QDoubleSpinBox::validate(text, position);
    }
};

QBoxLayout* box(QBoxLayout::Direction direction, std::initializer_list<Item> items) {
    auto* layout = new QBoxLayout(direction);
    layout->setContentsMargins({});
    layout->setSpacing(8);
    for (const Item& item : items) {
        if (QWidget* const* widget = std::get_if<QWidget*>(&item.content)) {
            layout->addWidget(*widget, item.share);
        } else if (QLayout* const* inner = std::get_if<QLayout*>(&item.content)) {
            layout->addLayout(*inner, item.share);
        } else {
            layout->addStretch(item.share);
        }
    }
    return layout;
}

} // namespace

void setRole(QWidget* widget, const char* role) {
    if (widget->property("role").toString() != role) {
        widget->setProperty("role", role);
        widget->style()->unpolish(widget);
        widget->style()->polish(widget);
    }
}

QLabel* label(const QString& text, const char* role) {
    auto* made = new QLabel;
    made->setTextFormat(Qt::PlainText);
    made->setText(text);
    made->setProperty("role", role);
    return made;
}

QLabel* paragraph(const QString& text, const char* role) {
    QLabel* made = label(text, role);
    made->setWordWrap(true);
    return made;
}

void addShortcut(QPushButton* button, const QKeySequence& shortcut, std::function<void()> pressed) {
    // Not the button's own shortcut, which each change of its text would wipe.
    new QShortcut(shortcut, button, button, std::move(pressed));
    button->setToolTip(QPushButton::tr("Shortcut: %1").arg(shortcut.toString(QKeySequence::NativeText)));
}

QPushButton* button(const QString& text, std::function<void()> pressed, const char* role,
                    const QKeySequence& shortcut) {
    auto* made = new QPushButton(text);
    if (!shortcut.isEmpty()) {
        addShortcut(made, shortcut, [made] { made->click(); });
    }
    made->setProperty("role", role);
    QObject::connect(made, &QPushButton::clicked, made, std::move(pressed));
    return made;
}

QComboBox* choice(const QString& name, const QStringList& items, std::function<void(int)> chosen) {
    auto* made = new QComboBox;
    made->setAccessibleName(name);
    made->addItems(items);
    made->setMaxVisibleItems(16);
    QObject::connect(made, &QComboBox::activated, made, std::move(chosen));
    return made;
}

QDoubleSpinBox* numberBox(const QString& name, double least, double most, int decimals, const QString& unit,
                          std::function<void(double)> entered) {
    auto* made = new NumberBox;
    made->setAccessibleName(name);
    made->setDecimals(decimals);
    made->setRange(least, most);
    made->setSuffix(unit.isEmpty() ? unit : ' ' + unit);
    made->setKeyboardTracking(false);
    if (entered) {
        QObject::connect(made, &QDoubleSpinBox::valueChanged, made, std::move(entered));
    }
    return made;
}

void show(QDoubleSpinBox* box, double value) {
    // Setting the same value again would wipe what the user is typing.
    if (box->value() != value) {
        const QSignalBlocker quiet(box);
        box->setValue(value);
    }
}

void show(QComboBox* box, const QStringList& items, int current) {
    if (box->property("items").toStringList() != items) {
        box->setProperty("items", items);
        box->clear();
        box->addItems(items);
    }
    box->setCurrentIndex(current);
}

void show(QProgressBar* bar, double done) {
    bar->setUpdatesEnabled(false);
    bar->setValue(static_cast<int>(100 * done));
    bar->setUpdatesEnabled(true);
}

QBoxLayout* row(std::initializer_list<Item> items) {
    return box(QBoxLayout::LeftToRight, items);
}

QBoxLayout* column(std::initializer_list<Item> items) {
    return box(QBoxLayout::TopToBottom, items);
}

QLayout* labelled(QWidget* widget) {
    QLabel* name = label(widget->accessibleName(), "muted");
    name->setBuddy(widget);
    QLayout* layout = row({name, {widget, 1}});
    layout->setSpacing(5);
    return layout;
}

QWidget* holding(QLayout* layout) {
    auto* made = new QFrame;
    made->setLayout(layout);
    return made;
}

QWidget* panel(QLayout* layout) {
    auto* made = new QFrame;
    makePanel(made, layout);
    return made;
}

QWidget* scrolling(const QString& name, QWidget* content) {
    auto* made = new QScrollArea;
    made->setAccessibleName(name);
    made->setWidgetResizable(true);
    made->setFrameShape(QFrame::NoFrame);
    made->setFocusPolicy(Qt::NoFocus);
    made->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    made->setWidget(content);
    // The parent's background shows through.
    made->viewport()->setAutoFillBackground(false);
    content->setAutoFillBackground(false);
    return made;
}

QWidget* advanced(QLayout* content) {
    QWidget* section = holding(content);
    section->hide();
    auto* heading = new QToolButton;
    heading->setText(QToolButton::tr("Advanced"));
    heading->setCheckable(true);
    heading->setArrowType(Qt::RightArrow);
    heading->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    heading->setProperty("role", "section");
    QObject::connect(heading, &QToolButton::toggled, section, [heading, section](bool open) {
        heading->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
        section->setVisible(open);
    });
    return holding(column({row({heading, Stretch{}}), section}));
}

QWidget* tabs(const QString& name, const QList<std::pair<QString, QWidget*>>& pages) {
    auto* made = new QTabWidget;
    made->setAccessibleName(name);
    made->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    made->setMinimumHeight(170);
    made->tabBar()->setAccessibleName(name);
    for (const auto& [title, page] : pages) {
        made->addTab(page, title);
    }
    return made;
}

void makePanel(QFrame* frame, QLayout* layout) {
    layout->setContentsMargins(12, 10, 12, 10);
    frame->setLayout(layout);
    frame->setProperty("role", "panel");
}

} // namespace railsback::parts
