#pragma once

#include "core/dsp/constant_q.h"
#include "core/dsp/fan_chirp.h"

#include <QImage>
#include <QWidget>

namespace railsback {

/// One moment through the Fourier, constant-Q and fan-chirp transforms: levels from 0 to 255, the lowest first.
using SoundColumns = std::array<QByteArray, 3>;

/// Turns a stream into the spectrograms' columns, on the thread that reads it.
class SoundPainter {
public:
    explicit SoundPainter(Seconds window) : m_window(window) {}

    [[nodiscard]] std::vector<SoundColumns> feed(SoundView sound);

private:
    [[nodiscard]] SoundColumns columnsOf(std::span<const float> recent);

    Seconds m_window;
    std::optional<FanChirp> m_fanChirp;
    std::optional<ConstantQ> m_constantQ;
    std::vector<float> m_recent;
    /// Where in `m_recent` the next column's frame ends.
    std::size_t m_next = 0;
    Decibels m_ceiling{-50};
};

/// The last seconds of a sound, with time to the right and frequency upwards.
class Spectrogram : public QWidget {
    Q_OBJECT

public:
    static constexpr Seconds shownTime{1.5};

    enum class FrequencyAxis { Hertz, Keys };

    Spectrogram(const QString& title, FrequencyAxis axis);

    void clear();
    void addColumn(const QByteArray& levels);
    [[nodiscard]] const QImage& image() const { return m_image; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    bool m_byKeys;
    QImage m_image;
    int m_columns = 0;
};

} // namespace railsback
