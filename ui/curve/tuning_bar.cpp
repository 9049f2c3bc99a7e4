#include "ui/curve/tuning_bar.h"

#include "core/visit/passes.h"
#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/setting_fields.h"

#include <QInputDialog>
#include <QMenu>
#include <QProgressBar>

namespace railsback {

TuningBar::TuningBar(Bench& bench) : m_bench(bench), m_progress(new QProgressBar) {
    m_pitchName = parts::label({}, "muted");
    Document& document = bench.document;
    m_tunings = parts::choice(tr("Tuning"), {}, [&document](int index) {
        document.edit(tr("Go to another tuning"),
                      [index](Project& project) { project.visit().currentTuning = index; });
    });
    m_tunings->setFixedWidth(130);
    QPushButton* more = parts::button(tr("Tunings "), [] {});
    more->setMenu(makeMenu());
    QStringList methods;
    std::ranges::transform(Method::all(), std::back_inserter(methods),
                           [](const Method& method) { return Text::of(method); });
    m_method = parts::choice(tr("Method"), methods, [&document](int index) {
        document.changeSettings(tr("Change the method"),
                                [=](TuningSettings& settings) { settings.method = Method::all()[index]; });
    });
    QStringList styles;
    std::ranges::transform(Style::all(), std::back_inserter(styles),
                           [](const auto& style) { return Text::of(style.second); });
    m_style = parts::choice(tr("Style"), styles, [&document](int index) {
        document.changeSettings(tr("Change the style"),
                                [=](TuningSettings& settings) { settings.style = Style::all()[index].second; });
    });
    m_method->setToolTip(tr("How the curve is computed. Entropy balances octaves, twelfths and double octaves. "
                            "A pure method makes one type of interval beatless."));
    m_style->setToolTip(tr("The style of the stretch. Clean favours single octaves and stretches least; "
                           "Concert favours double octaves and stretches more."));
    m_style->setPlaceholderText(tr("Custom"));
    QDoubleSpinBox* pitch =
        settingBox(document, tr("A4"), lowestConcertPitch.value, highestConcertPitch.value, 2, tr("Hz"),
                   [](TuningSettings& settings) -> double& { return settings.a4.value; });
    m_progress->setAccessibleName(tr("Progress of computing the curve"));
    m_progress->setTextVisible(false);
    m_progress->setFixedWidth(36);
    m_run = parts::button(
        {}, [this] { m_bench.curves.isBusy() ? m_bench.curves.stop() : m_bench.curves.optimiseAgain(); });
    m_run->setMinimumWidth(84);

    setLayout(parts::row({more, m_tunings, parts::labelled(m_method), m_style, m_pitchName, pitch,
                          parts::Stretch{}, m_progress, m_run}));

    connect(&document, &Document::changed, this, &TuningBar::refresh);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, &TuningBar::refresh);
    refresh();
}

QMenu* TuningBar::makeMenu() {
    Document& document = m_bench.document;
    auto* menu = new QMenu(this);
    menu->addAction(tr("Add a copy of this tuning"), this,
                    [&document] { document.editVisit(tr("Add a tuning"), &Visit::copyTuning); });
    menu->addAction(tr("Rename this tuning…"), this, [this, &document] {
        bool accepted = false;
        const QString name = QInputDialog::getText(this, tr("Rename"), tr("Name of this tuning"),
                                                   QLineEdit::Normal, m_tunings->currentText(), &accepted);
        if (accepted) {
            document.edit(tr("Rename a tuning"),
                          [&](Project& project) { project.visit().tuning().name = name.trimmed(); });
        }
    });
    QAction* remove = menu->addAction(tr("Delete this tuning"), this, [&document] {
        document.editVisit(tr("Delete a tuning"), &Visit::removeTuning);
    });
    remove->setEnabled(false);
    connect(&document, &Document::changed, remove,
            [&document, remove] { remove->setEnabled(document.visit().tunings.size() > 1); });
    return menu;
}

void TuningBar::refresh() {
    const Visit& visit = m_bench.document.visit();
    const TuningSettings& settings = visit.tuning().settings;
    QStringList names;
    for (std::size_t i = 0; i < visit.tunings.size(); ++i) {
        names << visit.nameOfTuning(static_cast<int>(i));
    }
    parts::show(m_tunings, names, visit.currentTuning);
    m_method->setCurrentText(Text::of(settings.method));
    m_style->setCurrentIndex(m_style->findText(Text::of(settings.style)));
    m_style->setEnabled(settings.method.kind == Method::Kind::Entropy);
    m_progress->setVisible(m_bench.curves.isBusy());
    parts::show(m_progress, m_bench.curves.progress());
    m_run->setText(m_bench.curves.isBusy()  ? tr("Stop")
                   : hasNewerTargets(visit) ? tr("Update the targets")
                                            : tr("Optimise"));
    m_run->setToolTip(
        tr("Computes the curve again. You seldom need this: the curve follows each change by itself."));
    m_pitchName->setText(display::key(keys::A4));
}

} // namespace railsback
