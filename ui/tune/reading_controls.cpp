#include "ui/tune/reading_controls.h"

#include "ui/widgets/parts.h"

#include <QSettings>

namespace railsback {

namespace {
constexpr const char* steadinessSetting = "tune/steadiness";
}

ReadingControls::ReadingControls() {
    QStringList partials{tr("All partials")};
    for (int number = 1; number <= highestBand; ++number) {
        partials << tr("Partial %1 only").arg(number);
    }
    m_partial = parts::choice(tr("Listen to"), partials, [this](int) { emit changed(); });
    m_partial->setToolTip(tr("The reading is steadiest from all partials together. You can also choose a "
                             "single partial by clicking its band in the strobe."));
    m_steadiness = parts::choice(tr("Response"), {tr("Quick"), tr("Normal"), tr("Steady")}, [this](int index) {
        QSettings().setValue(steadinessSetting, index);
        emit changed();
    });
    m_steadiness->setToolTip(
        tr("Quick shows a small pull sooner. Steady wavers less in a noisy room, or on strings that beat."));
    const int remembered = QSettings().value(steadinessSetting, static_cast<int>(Steadiness::Normal)).toInt();
    m_steadiness->setCurrentIndex(std::clamp(remembered, 0, m_steadiness->count() - 1));
    setLayout(parts::row({parts::labelled(m_partial), parts::labelled(m_steadiness), parts::Stretch{}}));
}

ReadingOptions ReadingControls::options() const {
    return {static_cast<Steadiness>(m_steadiness->currentIndex()),
            m_partial->currentIndex() > 0 ? std::optional(m_partial->currentIndex()) : std::nullopt};
}

void ReadingControls::choosePartial(std::optional<int> partial) {
    m_partial->setCurrentIndex(partial.value_or(0));
    emit changed();
}

} // namespace railsback
