#include "ui/learn/spectrogram.h"

#include "core/base/statistics.h"
#include "ui/plots/plot_heading.h"
#include "ui/style/display.h"

#include <QPainter>

namespace railsback {

namespace {

constexpr Seconds columnTime{0.005};
constexpr int columns = static_cast<int>(Spectrogram::shownTime / columnTime);
constexpr Hertz highest{6000};
constexpr int linearRows = 400;
constexpr Key keyOfLowestRow{48};
/// Two for each key, up to about the same 6 kHz.
constexpr int keyRows = 134;
constexpr Decibels shadedRange{50};

std::vector<float> rowsOf(const Spectrum& spectrum) {
    std::vector<float> rows(linearRows);
    for (int row = 0; row < linearRows && highest * row / linearRows < spectrum.top(); ++row) {
        const auto from = spectrum.power.begin() + spectrum.binAt(highest * row / linearRows);
        const auto to = spectrum.power.begin() + spectrum.binAt(highest * (row + 1) / linearRows);
        rows[row] = *std::max_element(from, std::max(to, from + 1));
    }
    return rows;
}

} // namespace

std::vector<SoundColumns> SoundPainter::feed(SoundView sound) {
    if (!m_fanChirp) {
        m_fanChirp.emplace(sound.rate, static_cast<std::size_t>(m_window.value * sound.rate.value), highest);
        m_constantQ.emplace(sound.rate, equalTempered(keyOfLowestRow), keyRows);
        m_next = m_fanChirp->frameSize();
    }
    m_recent.insert(m_recent.end(), sound.samples.begin(), sound.samples.end());
    std::vector<SoundColumns> made;
    for (; m_next <= m_recent.size(); m_next += static_cast<std::size_t>(columnTime.value * sound.rate.value)) {
        made.push_back(columnsOf(std::span(m_recent).first(m_next)));
    }
    const std::size_t needed = std::max<std::size_t>(m_fanChirp->frameSize(), m_constantQ->windowLength(0));
    const std::size_t spent = m_recent.size() - std::min(needed, m_recent.size());
    m_recent.erase(m_recent.begin(), m_recent.begin() + static_cast<std::ptrdiff_t>(spent));
    m_next -= spent;
    return made;
}

SoundColumns SoundPainter::columnsOf(std::span<const float> recent) {
    const std::span<const float> frame = recent.last(m_fanChirp->frameSize());
    std::vector<float> byKeys = m_constantQ->magnitudes(recent);
    // Brown's eq. 5 gives a sine about a quarter of its amplitude.
    std::ranges::transform(byKeys, byKeys.begin(), [](float magnitude) { return 14 * magnitude * magnitude; });
    byKeys.resize(keyRows);
    const std::array powers{rowsOf(m_fanChirp->spectrum(frame, {})), byKeys,
                            rowsOf(m_fanChirp->spectrum(frame, m_fanChirp->sparsestRates(frame, 1).front()))};
    m_ceiling = std::max({m_ceiling - Decibels{0.01}, Decibels{-50}, powerLevel(std::ranges::max(powers[0]))});
    SoundColumns made;
    for (std::size_t i = 0; i < made.size(); ++i) {
        for (const float power : powers.at(i)) {
            made.at(i) += static_cast<char>(static_cast<int>(
                255 * ramp(powerLevel(power).value, (m_ceiling - shadedRange).value, m_ceiling.value)));
        }
    }
    return made;
}

Spectrogram::Spectrogram(const QString& title, FrequencyAxis axis)
    : m_byKeys(axis == FrequencyAxis::Keys),
      m_image(columns, m_byKeys ? keyRows : linearRows, QImage::Format_Indexed8) {
    setAccessibleName(title);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    clear();
}

void Spectrogram::clear() {
    m_image.fill(0);
    m_columns = 0;
    update();
}

void Spectrogram::addColumn(const QByteArray& levels) {
    for (int row = 0; row < m_image.height(); ++row) {
        uchar* line = m_image.scanLine(m_image.height() - 1 - row);
        if (m_columns == columns) {
            std::shift_left(line, line + columns, 1);
        }
        line[std::min(m_columns, columns - 1)] = static_cast<uchar>(levels[row]);
    }
    m_columns = std::min(columns, m_columns + 1);
    update();
}

void Spectrogram::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintPanel(painter, rect());
    const int top = paintHeading(&painter, {.title = accessibleName()}, width(), currentTheme());
    painter.setFont(fontOfSize(11));
    const int line = painter.fontMetrics().height();
    const QRectF area = QRectF(rect()).adjusted(3.2 * line, top + 8, -10, -line - 10);
    m_image.setColorTable(levelShades());
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(area, m_image.convertToFormat(QImage::Format_RGB32));
    painter.setPen(colourOf(Ink::Muted));
    const auto mark = [&](double share, const QString& text) {
        painter.drawText(QRectF(0, area.bottom() - share * area.height() - line, area.left() - 5, 2 * line),
                         Qt::AlignRight | Qt::AlignVCenter, text);
    };
    for (int step = 0; step < 6; ++step) {
        m_byKeys ? mark((24 * step + 0.5) / keyRows, display::key(keyOfLowestRow + 12 * step))
                 : mark(Hertz{1000} * (step + 1) / highest, tr("%1 kHz").arg(step + 1));
    }
    painter.drawText(QRectF(area.bottomLeft(), QSizeF(area.width(), line + 8)), Qt::AlignCenter,
                     tr("%1 seconds").arg(display::number(shownTime.value, 1)));
}

} // namespace railsback
