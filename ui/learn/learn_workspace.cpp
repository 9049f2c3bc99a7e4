#include "ui/learn/learn_workspace.h"

#include "ui/learn/lessons.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QShortcut>
#include <QStackedWidget>
#include <QTabBar>

namespace railsback {

LearnWorkspace::LearnWorkspace(Bench& bench)
    : m_bench(bench), m_tabs(new QTabBar), m_stack(new QStackedWidget) {
    m_tabs->setAccessibleName(tr("Lessons"));
    m_tabs->setExpanding(false);
    for (const QString& name : {tr("1  String"), tr("2  Octave"), tr("3  Piano"), tr("4a  Entropy"),
                                tr("4b  Tuning by entropy"), tr("5  Unisons"), tr("6  Seeing sound")}) {
        m_tabs->addTab(name);
    }
    m_pianos = parts::choice(tr("Piano for the lesson"), {}, [this](int) { choosePiano(); });
    m_pianos->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QPushButton* present = parts::button(
        tr("Full screen"), [] {}, nullptr, Qt::Key_F11);
    present->setCheckable(true);
    connect(present, &QPushButton::toggled, this, &LearnWorkspace::presentingChanged);
    connect(present, &QPushButton::toggled, present, [present](bool presenting) {
        present->setText(presenting ? tr("Leave full screen") : tr("Full screen"));
    });
    setLayout(parts::column({parts::row({{m_tabs, 1}, m_pianos, present}), {m_stack, 1}}));

    new QShortcut(Qt::Key_Escape, this, present, [present] { present->setChecked(false); });
    // A presenter's remote control sends these.
    for (const auto& [key, step] : {std::pair{Qt::Key_PageDown, 1}, {Qt::Key_PageUp, -1}}) {
        new QShortcut(key, this, this,
                      [this, by = step] { m_tabs->setCurrentIndex(m_tabs->currentIndex() + by); });
    }
    connect(m_tabs, &QTabBar::currentChanged, this, &LearnWorkspace::openLesson);
    onEveryChange(this, bench, [this] { offerPianos(); });
}

Lesson& LearnWorkspace::lesson() const {
    return *m_lessons.value(m_tabs->currentIndex());
}

void LearnWorkspace::showEvent(QShowEvent* /*event*/) {
    openLesson();
}

void LearnWorkspace::openLesson() {
    const int index = m_tabs->currentIndex();
    if (!m_lessons.contains(index)) {
        static constexpr std::array makers{makeStringLesson,   makeOctaveLesson,     makeStretchLesson,
                                           makeTwoLinesLesson, makeMonteCarloLesson, makeUnisonLesson};
        m_lessons[index] = index < std::ssize(makers) ? makers.at(index)(m_bench.devices.player())
                                                      : makeSeeingLesson(m_bench.devices);
        lesson().setPiano(m_piano);
        m_stack->addWidget(&lesson());
    }
    m_stack->setCurrentWidget(&lesson());
    m_pianos->setEnabled(lesson().usesPiano());
}

void LearnWorkspace::offerPianos() {
    QStringList names;
    for (const DemoPiano& piano : DemoPiano::all()) {
        names << display::demo(piano.name);
    }
    const int own = static_cast<int>(names.size());
    const int chosen = m_pianos->currentIndex();
    if (m_bench.curves.chart() && m_bench.curves.scale().measuredCount() > 0) {
        names << tr("The open piano");
    }
    parts::show(m_pianos, names, chosen >= 0 && chosen < names.size() ? chosen : 1);
    if (m_pianos->currentIndex() != chosen || (chosen == own && m_bench.curves.isSettled())) {
        choosePiano();
    }
}

void LearnWorkspace::choosePiano() {
    if (const auto index = static_cast<std::size_t>(m_pianos->currentIndex());
        index < DemoPiano::all().size()) {
        m_piano = sourceOf(DemoPiano::all()[index]);
    } else if (const std::optional<Chart>& chart = m_bench.curves.chart()) {
        const auto piano = std::make_shared<LessonPiano>(
            LessonPiano{m_bench.document.visit(), m_bench.curves.scale(), Curve(chart->rows.compass())});
        for (const ChartRow& row : chart->rows) {
            piano->curve[row.key] = row.targetOffset;
        }
        m_piano = [piano](const Job&) { return std::shared_ptr<const LessonPiano>(piano); };
    }
    for (Lesson* each : std::as_const(m_lessons)) {
        each->setPiano(m_piano);
    }
}

} // namespace railsback
