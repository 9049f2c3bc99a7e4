#pragma once

#include "core/dsp/constant_q.h"
#include "core/dsp/sample_history.h"

#include <QImage>
#include <QWidget>

#include <optional>

namespace railsback {

/// Turns a stream into the waterfall's rows, on the thread that reads it.
class WaterfallRows {
public:
    /// A row of levels from 0 to 255, whenever one is due.
    [[nodiscard]] std::optional<QByteArray> feed(SoundView sound);

private:
    std::optional<ConstantQ> m_transform;
    std::optional<SampleHistory> m_recent;
    Seconds m_sinceRow;
    Decibels m_ceiling{-50};
};

/// The constant-Q spectrum of the last seconds, the newest on top. Every note has the same pattern in it.
class Waterfall : public QWidget {
    Q_OBJECT

public:
    Waterfall();

    void addRow(const QByteArray& levels);
    [[nodiscard]] int rowCount() const { return m_rowCount; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QImage m_image;
    int m_rowCount = 0;
};

} // namespace railsback
