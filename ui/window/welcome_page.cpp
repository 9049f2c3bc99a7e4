#include "ui/window/welcome_page.h"

#include "core/formats/text.h"
#include "ui/widgets/parts.h"

namespace railsback {

namespace {

QWidget* card(const QString& title, const QString& text, QLayout* actions) {
    QWidget* made = parts::panel(parts::column(
        {parts::label(title, "title"), parts::paragraph(text, "muted"), parts::Stretch{}, actions}));
    made->layout()->setContentsMargins(20, 18, 20, 18);
    made->setFixedSize(300, 180);
    return made;
}

} // namespace

WelcomePage::WelcomePage() {
    QBoxLayout* demos = parts::row({});
    const QStringList names{tr("Grand"), tr("Upright"), tr("Spinet")};
    for (const DemoPiano& piano : DemoPiano::all()) {
        QPushButton* open = parts::button(
            names.value(demos->count()), [this, &piano] { emit demoRequested(&piano); },
            demos->count() == 0 ? "primary" : nullptr);
        open->setObjectName("demo-" + Text::of(piano.name));
        demos->addWidget(open);
    }
    QBoxLayout* cards = parts::row(
        {parts::Stretch{},
         card(tr("Record a piano"),
              tr("Play the keys one after another. Eight are enough to begin, and all of them take about three "
                 "minutes."),
              parts::row({parts::button(tr("Start recording"), [this] { emit recordRequested(); })})),
         card(tr("Import recordings"),
              tr("A folder with a file for each key, or one recording of a scale. You can also drop it on this "
                 "window."),
              parts::row({parts::button(tr("Choose a folder…"), [this] { emit importRequested(); })})),
         card(tr("Try a demo piano"),
              tr("A synthesised instrument, somewhat out of tune, measured just as a real one would be."),
              demos),
         parts::Stretch{}});
    cards->setSpacing(16);
    cards->setContentsMargins(0, 22, 0, 20);
    QLabel* title = parts::label(tr("Every piano has its own curve"), "hero");
    QLabel* line = parts::label(
        tr("Railsback measures the strings, and finds the stretch at which their partials agree best."),
        "muted");
    title->setAlignment(Qt::AlignCenter);
    line->setAlignment(Qt::AlignCenter);
    setLayout(parts::column({parts::Stretch{}, title, line, cards,
                             parts::row({parts::Stretch{},
                                         parts::button(tr("Why are pianos stretched? Six short lessons"),
                                                       [this] { emit lessonsRequested(); }),
                                         parts::Stretch{}}),
                             parts::Stretch{}}));
}

} // namespace railsback
