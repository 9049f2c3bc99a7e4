#include "core/import/ept.h"

#include "core/base/parallel.h"
#include "core/recognise/stored_spectrum.h"
#include "core/words/text.h"

#include <QXmlStreamReader>

namespace railsback {

namespace {

constexpr Hertz lowestBin{20.601722};
constexpr std::size_t binCount = 10800;
constexpr int deepestNesting = 32;

struct EptWords {
    Q_DECLARE_TR_FUNCTIONS(EptWords)
};

/// Empty if it is damaged.
std::vector<double> densitiesIn(const QString& text) {
    std::vector<double> densities;
    const QString plain = text.simplified();
    for (const QStringView word : qTokenize(plain, u' ')) {
        bool valid = false;
        const double power = word.toDouble(&valid);
        if (!valid || !std::isfinite(power) || power < 0 || densities.size() == binCount) {
            return {};
        }
        // A bin is a sum over a width that grows with its frequency, and is weighted by the root of that.
        densities.push_back(power / frequencyRatio(Cents{1.5 * static_cast<double>(densities.size())}));
    }
    return densities.size() == binCount ? densities : std::vector<double>();
}

class EptReader {
public:
    explicit EptReader(const QString& xml) : m_xml(xml) {}

    Result<ForeignPiano> read() {
        // No such file has entities, and nested ones can grow without bound.
        while (m_xml.readNext() != QXmlStreamReader::StartElement && !m_xml.atEnd() &&
               m_xml.entityDeclarations().isEmpty()) {
        }
        if (!m_xml.isStartElement() || m_xml.name() != u"entropyPianoTunerFile" || number("version", 1) < 1) {
            return failure(EptWords::tr("it is not an Entropy Piano Tuner file"));
        }
        if (number("version", 1) > 1) {
            m_piano.warnings << EptWords::tr("it comes from a newer Entropy Piano Tuner than Railsback knows, "
                                             "so some of it may not have been read");
        }
        readChildren(1);
        if (m_xml.hasError()) {
            const bool cut = m_xml.error() == QXmlStreamReader::PrematureEndOfDocumentError;
            return failure(cut ? EptWords::tr("it is cut off at line %1 (keys up to there: %2)")
                                     .arg(m_xml.lineNumber())
                                     .arg(m_piano.keys.size())
                               : EptWords::tr("it is damaged at line %1: %2")
                                     .arg(m_xml.lineNumber())
                                     .arg(m_xml.errorString()));
        }
        measureSpectra();
        return m_piano;
    }

private:
    [[nodiscard]] double number(const char* name, double usual) {
        const QStringView text = m_attributes.value(QLatin1String(name));
        const std::optional<double> value = text.isEmpty() ? usual : Text::toNumber(text.toString());
        if (!value) {
            m_xml.raiseError(EptWords::tr("%1 is not a number").arg(name));
        }
        return value.value_or(usual);
    }

    void readChildren(int depth) {
        while (m_xml.readNextStartElement()) {
            m_attributes = m_xml.attributes();
            const QString name = m_xml.name().toString();
            if (depth > deepestNesting) {
                m_xml.raiseError(EptWords::tr("its elements are nested more than %1 deep").arg(deepestNesting));
            } else if (name == "spectrum" && m_key) {
                m_spectra[*m_key] = m_xml.readElementText(QXmlStreamReader::SkipChildElements);
            } else if (depth != 2 || !readDetail(name)) {
                readAttributes(name);
                readChildren(depth + 1);
                m_key = name == "key" ? std::nullopt : m_key;
            }
        }
    }

    bool readDetail(const QString& name) {
        const auto text = [this] {
            return m_xml.readElementText(QXmlStreamReader::SkipChildElements).trimmed();
        };
        Instrument& instrument = m_piano.instrument;
        if (name == "name" || name == "serialNumber" || name == "tuningLocation") {
            (name == "name"           ? instrument.model
             : name == "serialNumber" ? instrument.serialNumber
                                      : instrument.place) = text();
        } else if (name == "manufactionYear" || name == "manufactionLocation") {
            const QString made = text();
            instrument.notes =
                (instrument.notes + '\n' + (made.isEmpty() ? made : EptWords::tr("Made in %1").arg(made)))
                    .trimmed();
        } else if (name == "tuningTimestamp") {
            m_piano.date = QDate::fromString(text().left(10), Qt::ISODate);
        } else {
            return false;
        }
        return true;
    }

    void readAttributes(const QString& element) {
        if (element == "piano") {
            m_piano.a4 = Hertz{number("concertPitch", standardPitch.value)};
            if (m_piano.a4 < lowestConcertPitch || m_piano.a4 > highestConcertPitch) {
                m_xml.raiseError(EptWords::tr("its concert pitch, %1 Hz, is impossible").arg(m_piano.a4.value));
            }
        } else if (element == "keyboard") {
            m_lowest = keys::A4 - static_cast<int>(std::clamp(number("keyNumberOfA", 48), -200.0, 200.0));
            m_count = static_cast<int>(std::clamp(number("numberOfKeys", 88), 0.0, 200.0));
            m_piano.instrument.compass = Compass{m_lowest, m_lowest + (m_count - 1)}.madeValid();
        } else if (element == "key") {
            readKey();
        }
    }

    void readKey() {
        const double index = number("key", -1);
        const Key key = m_lowest + static_cast<int>(std::clamp(index, -1.0, 200.0));
        if (index < 0 || index >= m_count) {
            m_xml.raiseError(EptWords::tr("key %1 is not on its %2-key keyboard").arg(index).arg(m_count));
        } else if (!m_piano.instrument.compass.contains(key)) {
            m_piano.warnings << EptWords::tr("keys beyond C0 to B8 were left out");
        } else {
            const bool recorded = QStringList{"1", "true", "yes", "y"}.contains(
                m_attributes.value("recorded").toString().trimmed().toLower());
            m_piano.keys[key] =
                eptKey(key, recorded ? number("recordedFrequency", 0) : 0, number("measuredInharmonicity", 0),
                       number("computedFrequency", 0), number("tunedFrequency", 0));
            m_key = m_piano.keys[key].measurement ? std::optional(key) : std::nullopt;
        }
    }

    void measureSpectra() {
        std::vector<std::pair<Key, Measurement*>> recorded;
        for (auto& [key, known] : m_piano.keys) {
            if (known.measurement) {
                recorded.emplace_back(key, &*known.measurement);
            }
        }
        forEachInParallel(recorded.size(), [&](std::size_t i) {
            const std::vector<double> densities = densitiesIn(m_spectra.value(recorded[i].first));
            Measurement& stored = *recorded[i].second;
            stored = (densities.empty() ? std::nullopt
                                        : measureStoredSpectrum(densities, lowestBin, stored.firstPartial))
                         .value_or(stored);
        });
        std::vector<Compass> bare;
        for (const auto& [key, measurement] : recorded) {
            if (measurement->partials.empty()) {
                extendRanges(bare, key);
            }
        }
        if (!bare.empty()) {
            m_piano.warnings << EptWords::tr("the spectrum of %1 is missing or damaged, so the file's own, "
                                             "less precise figures are used there")
                                    .arg(Text::of(bare));
        }
    }

    QXmlStreamReader m_xml;
    QXmlStreamAttributes m_attributes;
    ForeignPiano m_piano{.curveName = "Entropy Piano Tuner"};
    Key m_lowest = keys::A0;
    int m_count = Compass{}.size();
    /// The recorded key whose element is open.
    std::optional<Key> m_key;
    QMap<Key, QString> m_spectra;
};

} // namespace

ForeignKey eptKey(Key key, double recorded, double inharmonicity, double computed, double tuned) {
    // Its B moves in steps of 3 %, and above 1000 Hz rests on two partials. Its targets are always for A440.
    const std::optional<Hertz> target = plausiblePitch(key, computed);
    return {bareMeasurement(key, Hertz{recorded}, Cents{1.5}, inharmonicity, recorded < 1000 ? 0.04 : 0.3),
            target ? std::optional(interval(equalTempered(key), *target)) : std::nullopt,
            plausiblePitch(key, tuned)};
}

Result<ForeignPiano> parseEpt(const QString& xml) {
    return EptReader(xml).read();
}

} // namespace railsback
