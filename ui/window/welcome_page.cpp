#include "ui/window/welcome_page.h"

#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {

namespace {

/// The Compare workspace lists and searches all pianos.
constexpr qsizetype mostRecentPianos = 12;

QWidget* card(const QString& title, QLabel* text, const parts::Item& body, int width) {
    QWidget* made = parts::panel(parts::column({parts::label(title, "title"), text, body}));
    made->layout()->setContentsMargins(20, 14, 20, 16);
    made->setFixedWidth(width);
    return made;
}

} // namespace

WelcomePage::WelcomePage() : m_recent(new QListWidget), m_recentHint(parts::paragraph({}, "muted")) {
    constexpr int width = 500;
    const auto button = [this](const QString& text, void (WelcomePage::*signal)(), const char* role = nullptr) {
        return parts::button(
            text, [this, signal] { emit(this->*signal)(); }, role);
    };
    QWidget* fresh = card(tr("A new piano"),
                          parts::paragraph(tr("Check its pitch and start tuning at once, or first record a key "
                                              "in each octave to get a tuning curve made for this piano."),
                                           "muted"),
                          parts::row({button(tr("Tune a new piano"), &WelcomePage::tuneRequested, "primary"),
                                      button(tr("Start recording"), &WelcomePage::recordRequested),
                                      button(tr("Set pitch and keys…"), &WelcomePage::detailsRequested)}),
                          width);
    QWidget* recordings =
        card(tr("Recordings and music"),
             parts::paragraph(tr("Measure a piano from a folder with a file for each key, a recorded scale, or "
                                 "a few minutes of ordinary music. You can also drop files on this window."),
                              "muted"),
             parts::row({button(tr("Choose a folder…"), &WelcomePage::importRequested),
                         button(tr("Choose files…"), &WelcomePage::filesRequested),
                         button(tr("Listen to music"), &WelcomePage::musicRequested)}),
             width);
    QWidget* demos =
        card(tr("A demo piano"),
             parts::paragraph(tr("Try Railsback on a simulated piano. No microphone is needed."), "muted"),
             makeDemoButtons(), width);
    QBoxLayout* cards = parts::row(
        {parts::Stretch{}, makeRecentCard(), parts::column({fresh, recordings, demos}), parts::Stretch{}});
    cards->setContentsMargins(0, 8, 0, 4);
    QLabel* title = parts::label(tr("Every piano has its own curve"), "hero");
    title->setAlignment(Qt::AlignCenter);
    setLayout(parts::column(
        {parts::Stretch{}, title, cards,
         parts::row({parts::Stretch{},
                     button(tr("Why are pianos stretched? Six short lessons"), &WelcomePage::lessonsRequested),
                     parts::Stretch{}}),
         parts::Stretch{}}));
}

QWidget* WelcomePage::makeRecentCard() {
    m_recent->setAccessibleName(tr("Recent pianos"));
    m_recent->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_recent->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_recent->setTextElideMode(Qt::ElideMiddle);
    m_recent->setProperty("role", "menu");
    m_recent->viewport()->setCursor(Qt::PointingHandCursor);
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated}) {
        connect(m_recent, signal, this,
                [this](const QListWidgetItem* item) { emit pianoChosen(item->data(Qt::UserRole).toString()); });
    }
    connect(&m_index, &PianoIndex::found, this, [this](const ListedPiano& piano) {
        auto* item = new QListWidgetItem(piano.text(), m_recent);
        item->setData(Qt::UserRole, piano.path);
        item->setToolTip(display::literal(piano.path));
        m_recentHint->hide();
    });
    connect(&m_index, &PianoIndex::relabelled, this,
            [this](int index, const ListedPiano& piano) { m_recent->item(index)->setText(piano.text()); });
    m_recentHint->setText(tr(
        "Each piano that you tune, record or import will be listed here, with its owner and its last visit."));
    return card(tr("Recent pianos"), m_recentHint, {m_recent, 1}, 420);
}

QLayout* WelcomePage::makeDemoButtons() {
    QBoxLayout* demos = parts::row({});
    const QStringList names{tr("Grand"), tr("Upright"), tr("Spinet")};
    for (const DemoPiano& piano : DemoPiano::all()) {
        QPushButton* open =
            parts::button(names.value(demos->count()), [this, &piano] { emit demoRequested(&piano); });
        open->setObjectName("demo-" + Text::of(piano.name));
        demos->addWidget(open);
    }
    demos->addStretch();
    return demos;
}

void WelcomePage::showEvent(QShowEvent* /*event*/) {
    m_recent->clear();
    m_recentHint->show();
    m_index.scan(mostRecentPianos);
}

} // namespace railsback
