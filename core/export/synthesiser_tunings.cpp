#include "core/export/synthesiser_tunings.h"

#include "core/export/table.h"

#include <QRegularExpression>

namespace railsback {

namespace {

constexpr int midiKeys = 128;
constexpr auto mappingForm =
    "! Size of the map; 0 is one degree for each key\n0\n! First and last key\n%1\n%2\n"
    "! Key of degree 0\n%1\n! Reference key and its frequency\n69\n%3\n"
    "! Degree of the formal octave\n%4\n";

/// On one line, in printable ASCII, which every reader of these formats takes.
QByteArray plain(const QString& name) {
    return name.normalized(QString::NormalizationForm_KD)
        .simplified()
        .remove(QRegularExpression("[^ -~]"))
        .trimmed()
        .toLatin1();
}

QByteArray decimal(double value) {
    return Figure{value, 6}.text().toLatin1();
}

/// In semitones, with A440 at 69.
double positionOf(const Chart& chart, int midi) {
    const Key nearest = std::clamp(Key{midi}, chart.rows.compass().lowest, chart.rows.compass().highest);
    return midiPosition(chart.rows[nearest].target) + (midi - nearest.midi);
}

} // namespace

QByteArray scalaScale(const Chart& chart, const QString& name) {
    const Compass compass = chart.rows.compass();
    QByteArray text = "! Use this scale with its .kbm mapping.\nPiano tuning: " + plain(name) + '\n' +
                      QByteArray::number(compass.size() - 1) + '\n';
    for (int i = 1; i < compass.size(); ++i) {
        text +=
            decimal(interval(chart.rows[compass.lowest].target, chart.rows[compass.at(i)].target).value) + '\n';
    }
    return text;
}

QByteArray scalaMapping(const Chart& chart) {
    const Compass compass = chart.rows.compass();
    return QString(mappingForm)
        .arg(compass.lowest.midi)
        .arg(compass.highest.midi)
        .arg(QString(decimal(chart.rows[keys::A4].target.value)))
        .arg(compass.size() - 1)
        .toLatin1();
}

bool isOwnScalaMapping(const QByteArray& bytes) {
    static const QRegularExpression form(
        QRegularExpression::anchoredPattern(QString(mappingForm).replace(QRegularExpression("%."), "[0-9.]+")));
    return form.match(QString::fromLatin1(bytes)).hasMatch();
}

QByteArray anaMarkTuning(const Chart& chart, const QString& name) {
    QByteArray whole = "; Piano tuning: " + plain(name) + "\n[Tuning]\n";
    QByteArray exact = "\n[Exact Tuning]\nBaseFreq=8.1757989156437\n";
    for (int midi = 0; midi < midiKeys; ++midi) {
        const QByteArray key = "note " + QByteArray::number(midi) + '=';
        whole += key + QByteArray::number(std::llround(100 * positionOf(chart, midi))) + '\n';
        exact += key + decimal(100 * positionOf(chart, midi)) + '\n';
    }
    return whole + exact;
}

QByteArray midiTuningDump(const Chart& chart, const QString& name) {
    // The next value up means "no change".
    constexpr long highest = (1L << 21) - 2;
    QByteArray body = QByteArray::fromHex("7e7f080100") + plain(name).leftJustified(16, ' ', true);
    for (int midi = 0; midi < midiKeys; ++midi) {
        const long value = std::clamp(std::lround(16384 * positionOf(chart, midi)), 0L, highest);
        for (const int shift : {14, 7, 0}) {
            body += static_cast<char>((value >> shift) & 0x7f);
        }
    }
    int checksum = 0;
    for (const char byte : std::as_const(body)) {
        checksum ^= byte;
    }
    return '\xf0' + body + static_cast<char>(checksum & 0x7f) + '\xf7';
}

} // namespace railsback
