#include "ui/tune/strobe.h"

#include "ui/plots/plot_heading.h"
#include "ui/style/display.h"
#include "ui/tune/strobe_pictures.h"
#include "ui/tune/strobe_warning.h"

#include <QMouseEvent>

namespace railsback {

namespace {

using State = LiveReading::State;

constexpr int frameMs = 16;
/// The bands move in every frame. Digits that changed as often could not be read, and cost far more to draw.
constexpr int framesPerFigure = 5;
/// The size at which small text has its usual size.
constexpr QSize usualSize{700, 480};
constexpr int labelWidth = 34;
constexpr int bandPlaces = 4;
/// From this far below its aim, a string is new or slack.
constexpr double semitonesToldFrom = 1.5;
/// A string that falls by less has stood the test: two blows on an untouched string differ by about this much.
constexpr Cents heldWithin{0.3};

} // namespace

Strobe::Strobe() {
    setAccessibleName(tr("Strobe"));
    setMinimumSize(480, 290);
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void Strobe::setKey(Key key) {
    if (std::exchange(m_key, key) != key) {
        m_trace.clear();
        m_reading = m_reading.key == key ? m_reading : LiveReading{.playing = m_reading.playing};
        update();
    }
}

void Strobe::setFacts(const QList<Fact>& facts) {
    if (std::exchange(m_facts, facts) != facts) {
        update();
    }
}

void Strobe::setHint(const QString& hint) {
    m_hint = hint;
    update();
}

void Strobe::addReadings(const std::vector<LiveReading>& readings) {
    for (const LiveReading& reading : readings) {
        m_changed |= reading.state != State::Blank || m_reading.state != State::Blank ||
                     reading.playing != m_reading.playing;
        // A figure is only ever shown under its own key's name.
        m_reading = reading.hasFigure() && reading.key != m_key ? LiveReading{.playing = true} : reading;
        if (m_reading.hasFigure()) {
            m_trace.add(m_reading);
        }
    }
    if (m_changed && !m_frameTimer.isActive()) {
        m_ticks = 0;
        m_frameTimer.start(frameMs, Qt::PreciseTimer, this);
    }
}

void Strobe::clear() {
    m_reading = {};
    m_trace.clear();
    update();
}

void Strobe::timerEvent(QTimerEvent* /*event*/) {
    if (m_ticks++ % framesPerFigure == 0 && std::exchange(m_changed, false)) {
        update();
    } else if (showsBands()) {
        const Areas at = areas();
        update((at.mainBand | at.bands).adjusted(static_cast<int>(labelWidth * at.scale), 0, 0, 0));
    } else if (!m_changed) {
        m_frameTimer.stop();
    }
}

void Strobe::mousePressEvent(QMouseEvent* event) {
    for (int i = 0; i < std::ssize(m_reading.bands); ++i) {
        if (const int partial = m_reading.bands[i].partial; bandArea(i).contains(event->pos())) {
            const bool chosen = m_reading.onePartial && m_reading.mainBand.partial == partial;
            emit partialChosen(chosen ? std::nullopt : std::optional(partial));
            return;
        }
    }
    if (areas().mainBand.contains(event->pos())) {
        emit partialChosen(std::nullopt);
    }
}

QString Strobe::verdict() const {
    if (m_reading.state == State::WrongKey) {
        return tr("That was %1").arg(display::key(m_reading.key));
    }
    if (m_reading.state == State::TooQuiet) {
        return tr("too quiet");
    }
    if (m_reading.interval) {
        return StrobePictures::keysOf(*m_reading.interval);
    }
    if (!m_reading.hasFigure()) {
        return {};
    }
    QStringList words{abs(m_reading.offset) < inTune ? tr("in tune")
                      : m_reading.offset > Cents{0}  ? tr("sharp  ▲")
                                                     : tr("flat  ▼")};
    if (const double semitones = -m_reading.offset.value / 100; semitones >= semitonesToldFrom) {
        words = {tr("%1 semitones to go  ▼").arg(display::number(semitones, 1))};
    }
    if (m_reading.beating && !m_reading.flatterString) {
        words.prepend(tr("beating"));
    }
    if (m_reading.faded) {
        words.prepend(tr("last heard"));
    }
    return words.join(QStringLiteral(" · "));
}

QString Strobe::remark() const {
    if (m_reading.steadyTone) {
        return tr("A steady tone, not a string: not saved");
    }
    if (m_reading.rival) {
        return StrobeWarning::otherKeyOf(m_reading);
    }
    if (m_reading.flatterString) {
        return tr("Another string: %1 cents").arg(display::offset(*m_reading.flatterString, 0));
    }
    if (m_reading.untunedString) {
        return tr("Another string of this key");
    }
    if (m_reading.maybeTwoKeys) {
        return tr("Perhaps two keys: not saved");
    }
    if (!m_reading.fall) {
        return {};
    }
    const Cents fall = *m_reading.fall;
    return abs(fall) < heldWithin ? tr("Held through the test blows")
                                  : (fall > Cents{} ? tr("Fell %1 cents after the test blows")
                                                    : tr("Rose %1 cents after the test blows"))
                                        .arg(display::number(abs(fall).value, 1));
}

QString Strobe::message() const {
    if (m_reading.warning != LiveReading::Warning::None) {
        return StrobeWarning::wordsOf(m_reading).join(' ');
    }
    if (m_reading.state == State::TooQuiet) {
        return tr(
            "That note was too quiet for the noise in the room. Strike harder, or move the microphone closer.");
    }
    return m_reading.playing || m_reading.state != State::Blank ? QString() : m_hint;
}

Strobe::Areas Strobe::areas() const {
    Areas at{std::max(1.0, std::min(width() / static_cast<double>(usualSize.width()),
                                    height() / static_cast<double>(usualSize.height())))};
    const auto scaled = [&](int pixels) { return static_cast<int>(pixels * at.scale); };
    QRect rest = rect().adjusted(16, 10, -16, -6);
    const int whole = rest.height();
    const auto fromTop = [&](int height) {
        rest.setTop(rest.top() + height);
        return QRect(rest.left(), rest.top() - height, rest.width(), height);
    };
    const auto fromBottom = [&](int height, int gap) {
        rest.setBottom(rest.bottom() - height - gap);
        return QRect(rest.left(), rest.bottom() + gap + 1, rest.width(), height);
    };
    at.facts = fromTop(scaled(36));
    fromTop(scaled(8));
    at.figure = fromTop(whole * (at.scale > 1 ? 27 : 22) / 100);
    at.words = fromTop(scaled(34));
    at.trace = fromBottom(whole * 17 / 100, 6);
    if (m_key >= keys::C6) {
        at.zoom = fromBottom(whole * 18 / 100, 4).adjusted(scaled(labelWidth), 0, 0, 0);
    }
    at.bands = fromBottom(rest.height() * 9 / 20 / bandPlaces * bandPlaces, 4);
    at.mainBand = rest;
    return at;
}

QRect Strobe::bandArea(int index) const {
    const QRect bands = areas().bands;
    const int height = bands.height() / bandPlaces;
    return {bands.left(), bands.top() + index * height, bands.width(), height};
}

void Strobe::paintFacts(const StrobeCanvas& canvas, const QRect& area) const {
    const QFont nameFont = fontOfSize(canvas.scaled(11));
    const QFont valueFont = fontOfSize(canvas.scaled(15), QFont::DemiBold);
    const int gap = canvas.scaled(18);
    QRect rest = area;
    for (const Fact& fact : m_facts) {
        // A temperament's name may be long, and must leave room for the facts after it.
        const QString value =
            QFontMetrics(valueFont).elidedText(fact.value, Qt::ElideRight, area.width() * 27 / 100);
        canvas.write(rest, Qt::AlignLeft | Qt::AlignTop, fact.name, nameFont, colourOf(Ink::Muted));
        canvas.write(rest, Qt::AlignLeft | Qt::AlignBottom, value, valueFont,
                     colourOf(fact.unusual ? Ink::Doubt : Ink::Text));
        rest.setLeft(rest.left() + gap +
                     std::max(QFontMetrics(nameFont).horizontalAdvance(fact.name),
                              QFontMetrics(valueFont).horizontalAdvance(value)));
    }
}

void Strobe::paintFigure(const StrobeCanvas& canvas, const Areas& areas) const {
    const QRect& top = areas.figure;
    const bool trouble = m_reading.warning == LiveReading::Warning::Stop ||
                         m_reading.state == State::WrongKey || m_reading.state == State::TooQuiet;
    const QColor colour = tintOf(trouble                          ? Ink::Bad
                                 : abs(m_reading.offset) < inTune ? Ink::Good
                                                                  : Ink::Text,
                                 m_reading.faded ? 0.55 : 1);
    const QFont large = fontOfSize(std::min(top.height(), top.width() / 6), QFont::DemiBold);
    const int middle = Qt::AlignVCenter | Qt::TextDontClip;
    canvas.write(top, Qt::AlignLeft | middle, display::key(m_key), large, colourOf(Ink::Accent));
    canvas.note(top.adjusted(0, 0, 0, -top.height() / 10), Qt::AlignRight | Qt::AlignBottom, tr("cents"), 15);
    canvas.write(top.adjusted(0, 0, -canvas.scaled(48), 0), Qt::AlignRight | middle,
                 m_reading.hasFigure() ? display::offset(m_reading.offset) : QStringLiteral("–"), large,
                 m_reading.hasFigure() ? colour : colourOf(Ink::Rule));
    canvas.write(areas.words, Qt::AlignRight | Qt::AlignTop, verdict(),
                 fontOfSize(canvas.scaled(22), QFont::DemiBold), colour);
    const bool stood = m_reading.fall && abs(*m_reading.fall) < heldWithin && !m_reading.isDoubted();
    canvas.write(areas.words.adjusted(0, canvas.scaled(5), 0, 0), Qt::AlignLeft | Qt::AlignTop, remark(),
                 fontOfSize(canvas.scaled(16), QFont::DemiBold), colourOf(stood ? Ink::Good : Ink::Doubt));
}

void Strobe::paintBandLabels(const StrobeCanvas& canvas, const Areas& areas) const {
    const auto label = [&](QRect lane, const QString& text, int pixels, Ink ink) {
        lane.setWidth(canvas.scaled(labelWidth - 6));
        canvas.write(lane, Qt::AlignCenter | Qt::TextDontClip, text,
                     fontOfSize(canvas.scaled(pixels), QFont::DemiBold), colourOf(ink));
    };
    label(areas.mainBand, m_reading.onePartial ? QString::number(m_reading.mainBand.partial) : tr("all"), 17,
          Ink::Text);
    for (int i = 0; i < std::ssize(m_reading.bands); ++i) {
        const int partial = m_reading.bands[i].partial;
        label(bandArea(i).adjusted(0, 0, 0, -2), QString::number(partial), 11,
              m_reading.onePartial && partial == m_reading.mainBand.partial ? Ink::Accent : Ink::Muted);
    }
}

void Strobe::paintBands(const StrobeCanvas& canvas, const Areas& areas) const {
    const int left = canvas.scaled(labelWidth);
    const double dimming = m_reading.faded ? 0.35 : 1;
    StrobePictures::paintBand(canvas, areas.mainBand.adjusted(left, 0, 0, 0), m_reading.mainBand,
                              tintOf(abs(m_reading.offset) < inTune ? Ink::Good : Ink::Accent, dimming));
    for (int i = 0; i < std::ssize(m_reading.bands); ++i) {
        const StrobeBand& band = m_reading.bands[i];
        StrobePictures::paintBand(canvas, bandArea(i).adjusted(left, 0, 0, -2), band,
                                  tintOf(Ink::Muted, 0.1 + 0.6 * band.strength * dimming));
    }
}

void Strobe::paintEvent(QPaintEvent* event) {
    ++m_frames;
    const Areas at = areas();
    QPainter painter(this);
    const StrobeCanvas canvas{painter, at.scale};
    const QRect strobe = at.mainBand | at.bands;
    if (showsBands() && strobe.adjusted(canvas.scaled(labelWidth), 0, 0, 0).contains(event->rect())) {
        painter.fillRect(event->rect(), colourOf(Ink::Panel));
        paintBands(canvas, at);
        return;
    }
    painter.fillRect(rect(), colourOf(Ink::Ground));
    paintPanel(painter, rect());
    painter.setRenderHint(QPainter::Antialiasing, false);
    if (m_reading.interval) {
        StrobePictures::paintInterval(canvas, at.facts | at.trace, *m_reading.interval);
        return;
    }
    paintFacts(canvas, at.facts);
    paintFigure(canvas, at);
    if (m_reading.warning != LiveReading::Warning::None) {
        StrobeWarning::paint(canvas, strobe | at.zoom | at.trace, m_reading);
        return;
    }
    if (m_reading.hasFigure()) {
        paintBandLabels(canvas, at);
        paintBands(canvas, at);
    } else {
        painter.fillRect(strobe, colourOf(Ink::Ground));
        canvas.note(strobe.adjusted(30, 0, -30, 0), Qt::AlignCenter | Qt::TextWordWrap, message(), 15);
    }
    if (!at.zoom.isEmpty()) {
        StrobePictures::paintZoom(canvas, at.zoom, m_reading);
    }
    m_trace.paint(canvas, at.trace);
}

} // namespace railsback
