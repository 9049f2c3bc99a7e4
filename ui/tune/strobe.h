#pragma once

#include "ui/tune/pitch_trace.h"

#include <QBasicTimer>
#include <QWidget>

namespace railsback {

/// The live display: the key, the figure in cents, the strobe, and the last seconds and blows.
class Strobe : public QWidget {
    Q_OBJECT

public:
    /// One of the things that the figure depends on, such as the concert pitch.
    struct Fact {
        QString name;
        QString value;
        /// It moves the target from where a tuner would expect it.
        bool unusual = false;

        friend bool operator==(const Fact&, const Fact&) = default;
    };

    Strobe();

    /// The key being tuned.
    void setKey(Key key);
    void setFacts(const QList<Fact>& facts);
    /// Shown while nobody plays.
    void setHint(const QString& hint);
    void addReadings(const std::vector<LiveReading>& readings);
    void clear();

    [[nodiscard]] const LiveReading& reading() const { return m_reading; }
    [[nodiscard]] const QList<Fact>& facts() const { return m_facts; }
    /// What it says in words under the figure, under the key's name, and in place of the strobe.
    [[nodiscard]] QString verdict() const;
    [[nodiscard]] QString remark() const;
    [[nodiscard]] QString message() const;
    /// Where the band with this index in the reading is drawn.
    [[nodiscard]] QRect bandArea(int index) const;
    [[nodiscard]] int framesDrawn() const { return m_frames; }

signals:
    /// A click has chosen one partial, or all of them again.
    void partialChosen(std::optional<int> partial);

protected:
    void paintEvent(QPaintEvent* event) override;
    void timerEvent(QTimerEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    struct Areas {
        double scale = 1;
        QRect facts;
        QRect figure;
        QRect words;
        QRect mainBand;
        QRect bands;
        /// Empty below C6.
        QRect zoom;
        QRect trace;
    };

    [[nodiscard]] Areas areas() const;
    [[nodiscard]] bool showsBands() const {
        return m_reading.hasFigure() && m_reading.warning == LiveReading::Warning::None;
    }
    void paintFacts(const StrobeCanvas& canvas, const QRect& area) const;
    void paintFigure(const StrobeCanvas& canvas, const Areas& areas) const;
    void paintBandLabels(const StrobeCanvas& canvas, const Areas& areas) const;
    void paintBands(const StrobeCanvas& canvas, const Areas& areas) const;

    Key m_key;
    QList<Fact> m_facts;
    QString m_hint;
    LiveReading m_reading;
    PitchTrace m_trace;
    QBasicTimer m_frameTimer;
    /// Something other than the bands has to be drawn again.
    bool m_changed = false;
    int m_ticks = 0;
    int m_frames = 0;
};

} // namespace railsback
