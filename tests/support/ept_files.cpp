#include "tests/support/ept_files.h"

#include "core/theory/key.h"
#include "core/theory/typical_piano.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"

#include <numeric>

namespace railsback::test {

namespace {

struct CoarseFigures {
    CoarseFigures(Key key, const StiffString& string)
        : recordedCents(std::round(interval(equalTempered(key), string.firstPartial).value)),
          computedCents(std::round(typical::stretch(key.midi).value)),
          recorded(transposed(equalTempered(key), Cents{recordedCents}).value),
          computed(transposed(equalTempered(key), Cents{computedCents}).value),
          inharmonicity(recorded > 2250 ? 0
                                        : std::pow(1.03, std::round(std::log(string.inharmonicity.value) /
                                                                    std::log(1.03)))) {}

    double recordedCents;
    double computedCents;
    double recorded;
    double computed;
    double inharmonicity;
};

/// The power in each cent of nine octaves, weighted by the root of its frequency, as shares of the whole.
QString eptSpectrumOf(const ReferenceKey& key) {
    constexpr Hertz lowestBin{20.601722};
    constexpr double noiseDensity = 1e-8;
    std::vector<double> powers(10'800);
    for (std::size_t bin = 0; bin < powers.size(); ++bin) {
        const double frequency = transposed(lowestBin, Cents{static_cast<double>(bin)}).value;
        double density = noiseDensity;
        for (const ReferencePartial& partial : key.partials) {
            // A line is never narrower than a bin.
            const double width = 0.2 + 0.001 * partial.frequency.value;
            const double distance = (frequency - partial.frequency.value) / width;
            if (std::abs(distance) < 6) {
                density += powerOf(partial.level) * std::exp(-distance * distance / 2) / width;
            }
        }
        powers[bin] = density * frequency * std::sqrt(frequency);
    }
    const double whole = std::reduce(powers.begin(), powers.end());
    QStringList shares;
    for (const double power : powers) {
        shares << QString::number(power / whole);
    }
    return shares.join(' ');
}

QByteArray demoEptFileOf(const QString& piano) {
    QString xml = R"(<?xml version="1.0"?>
<entropyPianoTunerFile version="1">
<piano concertPitch="440" type="1">
<keyboard numberOfKeys="88" keyNumberOfA="48">
)";
    const QMap<int, ReferenceKey> truth = referenceOf(piano);
    for (const Key key : Compass{}.keys()) {
        const CoarseFigures stored(key, truth[key.midi].string);
        xml += QString(R"(<key key="%1" recordedFrequency="%2" measuredInharmonicity="%3" )"
                       R"(computedFrequency="%4" tunedFrequency="0" recorded="1">)"
                       "\n<spectrum>%5</spectrum>\n</key>\n")
                   .arg(key - keys::A0)
                   .arg(stored.recorded)
                   .arg(stored.inharmonicity)
                   .arg(stored.computed)
                   .arg(eptSpectrumOf(truth[key.midi]));
    }
    return (xml + "</keyboard>\n</piano>\n</entropyPianoTunerFile>\n").toUtf8();
}

} // namespace

QByteArray eptFileOf(const QString& piano) {
    static QMap<QString, QByteArray> made;
    if (!made.contains(piano)) {
        made[piano] = isDemo(piano) ? demoEptFileOf(piano)
                                    : runProgram("xz", {"-dc", shared("formats/" + piano + ".ept.xz")}).out;
    }
    return made[piano];
}

QByteArray eptExportOf(const QString& demoPiano) {
    QByteArray table = R"("Key index","Inharmonicity","Recorded frequency","Recorded deviation",)"
                       R"("Computed frequency","Computed deviation","Tuned frequency","Tuned deviation",)"
                       "\"Quality\"  \n";
    const QMap<int, ReferenceKey> truth = referenceOf(demoPiano);
    const CoarseFigures a4(keys::A4, truth[keys::A4.midi].string);
    for (const Key key : Compass{}.keys()) {
        const CoarseFigures stored(key, truth[key.midi].string);
        table +=
            QString::asprintf("%7d,%8.5g,%8.5g,%7g,%8.5g,%7g,       0,      0,    0.9,  \n", key - keys::A0 + 1,
                              stored.inharmonicity, stored.recorded, stored.recordedCents - a4.recordedCents,
                              stored.computed, stored.computedCents)
                .toUtf8();
    }
    return table;
}

} // namespace railsback::test
