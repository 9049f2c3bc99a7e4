#include "ui/curve/tuning_bar.h"

#include "core/formats/text.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/setting_fields.h"

#include <QProgressBar>

namespace railsback {

namespace {

QString titleOf(const Method& method) {
    switch (method.kind) {
    case Method::Kind::Entropy:
        return TuningBar::tr("Entropy");
    case Method::Kind::PaperEntropy:
        return TuningBar::tr("Entropy, 2012 paper");
    case Method::Kind::Octaves:
        break;
    }
    return TuningBar::tr("Pure %1").arg(Text::of(method.name));
}

} // namespace

TuningBar::TuningBar(Bench& bench) : m_bench(bench), m_progress(new QProgressBar) {
    QStringList methods;
    std::ranges::transform(Method::all(), std::back_inserter(methods), titleOf);
    m_method = parts::choice(tr("Method"), methods, [this](int index) {
        m_bench.document.changeSettings(
            tr("Change the method"), [=](TuningSettings& settings) { settings.method = Method::all()[index]; });
    });
    QDoubleSpinBox* pitch =
        settingBox(bench.document, tr("A4"), lowestConcertPitch.value, highestConcertPitch.value, 2, tr("Hz"),
                   [](TuningSettings& settings) -> double& { return settings.a4.value; });
    m_seed = parts::numberBox(tr("Seed"), 0, 9999, 0, {}, [this](double value) {
        m_bench.document.changeSettings(tr("Change the seed"), [=](TuningSettings& settings) {
            settings.seed = static_cast<std::uint64_t>(value);
        });
    });
    m_seed->setToolTip(tr("Of the Monte Carlo. The same seed always gives the same curve."));
    m_progress->setAccessibleName(tr("Optimiser's progress"));
    m_progress->setTextVisible(false);
    m_progress->setFixedWidth(60);
    m_run = parts::button(
        {}, [this] { m_bench.curves.isBusy() ? m_bench.curves.stop() : m_bench.curves.optimiseAgain(); });
    m_run->setObjectName("optimise");
    m_run->setMinimumWidth(84);
    setLayout(parts::row({parts::labelled(m_method), parts::labelled(pitch), parts::labelled(m_seed),
                          parts::Stretch{}, m_progress, m_run}));

    connect(&bench.document, &Document::changed, this, &TuningBar::refresh);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, &TuningBar::refresh);
    refresh();
}

void TuningBar::refresh() {
    const TuningSettings& settings = m_bench.document.settings();
    m_method->setCurrentText(titleOf(settings.method));

    parts::show(m_seed, static_cast<double>(settings.seed));
    m_seed->setEnabled(settings.method.kind != Method::Kind::Octaves);
    m_progress->setVisible(m_bench.curves.isBusy());
    m_progress->setValue(static_cast<int>(100 * m_bench.curves.progress()));
    m_run->setText(m_bench.curves.isBusy() ? tr("Stop") : tr("Optimise"));
}

} // namespace railsback
