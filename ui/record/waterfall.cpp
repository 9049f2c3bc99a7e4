#include "ui/record/waterfall.h"

#include "core/base/statistics.h"
#include "ui/plots/plot_heading.h"
#include "ui/style/display.h"

#include <QPainter>

#include <cstring>

namespace railsback {

namespace {

constexpr Key lowestKey = keys::A0;
/// Two for each key, up to about 9 kHz.
constexpr int bins = 204;
constexpr int rows = 200;
constexpr Seconds rowTime{0.04};
constexpr Decibels range{55};

} // namespace

std::optional<QByteArray> WaterfallRows::feed(SoundView sound) {
    if (!m_transform) {
        m_transform.emplace(sound.rate, equalTempered(lowestKey), bins);
        m_recent.emplace(sound.rate, Seconds{m_transform->windowLength(0) / sound.rate.value});
    }
    m_recent->append(sound.samples);
    m_sinceRow += sound.duration();
    if (m_sinceRow < rowTime) {
        return std::nullopt;
    }
    m_sinceRow = std::min(m_sinceRow - rowTime, rowTime);
    const std::vector<float> magnitudes = m_transform->magnitudes(m_recent->since(0).samples);
    m_ceiling =
        std::max({m_ceiling - Decibels{0.03}, Decibels{-50}, powerLevel(square(std::ranges::max(magnitudes)))});
    QByteArray row(bins, '\0');
    std::ranges::transform(magnitudes, row.begin(), [this](float magnitude) {
        return static_cast<char>(static_cast<int>(
            255 * ramp(powerLevel(square(magnitude)).value, (m_ceiling - range).value, m_ceiling.value)));
    });
    return row;
}

Waterfall::Waterfall() : m_image(bins, rows, QImage::Format_Indexed8) {
    m_image.fill(0);
    setAccessibleName(tr("Waterfall"));
    setMinimumHeight(130);
}

void Waterfall::addRow(const QByteArray& levels) {
    std::memmove(m_image.scanLine(1), m_image.constScanLine(0), m_image.bytesPerLine() * (rows - 1));
    std::memcpy(m_image.scanLine(0), levels.constData(), bins);
    ++m_rowCount;
    update();
}

void Waterfall::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintPanel(painter, rect());
    const int top =
        paintHeading(&painter,
                     {.title = tr("What the microphone heard in the last %1 seconds, newest at the top")
                                   .arg(rows * rowTime.value)},
                     width(), currentTheme());
    const QRectF area = QRectF(rect()).adjusted(10, top + 4, -10, -22);
    m_image.setColorTable(levelShades());
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(area, m_image.convertToFormat(QImage::Format_RGB32));
    painter.setFont(fontOfSize(11));
    for (Key key = lowestKey + 3; 2 * (key - lowestKey) < bins; key = key + 12) {
        const double x = area.left() + area.width() * (2 * (key - lowestKey) + 0.5) / bins;
        painter.setPen(tintOf(Ink::Muted, 0.18));
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()));
        painter.setPen(colourOf(Ink::Muted));
        painter.drawText(QRectF(x - 20, area.bottom(), 40, 20), Qt::AlignCenter, display::key(key));
    }
}

} // namespace railsback
