#include "core/words/file_names.h"

#include "core/base/statistics.h"
#include "core/disk/paths.h"
#include "core/recognise/key_naming.h"

#include <QDir>
#include <QRegularExpression>

namespace railsback {

namespace {

using Numbers = std::vector<std::optional<int>>;

constexpr Cents agreement{150};

std::vector<int> numbersIn(const QString& name) {
    static const QRegularExpression digits(R"((?<![0-9])[0-9]{1,4}(?![0-9]))");
    std::vector<int> numbers;
    for (const QRegularExpressionMatch& match : digits.globalMatch(name)) {
        numbers.push_back(match.captured().toInt());
    }
    return numbers;
}

struct Scheme {
    const Numbers* numbers = nullptr;
    /// Added to a name's number, it gives the MIDI number.
    int offset = 0;
    /// An unusual scheme needs this many agreeing files, and as many more than a usual one.
    double handicap = 0;
};

struct Support {
    double strength = 0;
    Cents pianoPitch;
};

std::optional<Support> supportFor(const Scheme& scheme, std::span<const NamedSound> files) {
    std::vector<Cents> offsets;
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (const std::optional<int> number = (*scheme.numbers)[i]; number && files[i].pitch && *number < 200) {
            offsets.push_back(offsetFromUsual(Key{*number + scheme.offset}, *files[i].pitch));
        }
    }
    if (offsets.empty()) {
        return std::nullopt;
    }
    const Cents pitch = median(offsets);
    const auto agreeing = static_cast<double>(
        std::ranges::count_if(offsets, [&](Cents each) { return abs(each - pitch) < agreement; }));
    if (abs(pitch) > furthestPitch || 2 * agreeing < static_cast<double>(offsets.size()) ||
        agreeing <= scheme.handicap) {
        return std::nullopt;
    }
    return Support{agreeing - scheme.handicap - abs(pitch) / furthestPitch * 0.1, pitch};
}

} // namespace

std::optional<Key> noteNameIn(const QString& text) {
    static const QRegularExpression pattern(
        QStringLiteral(R"((?<![a-z])([a-h])(#|♯|is|sharp|♭|es|flat|s|b)?[ _]?(-1|[0-8])(?![0-9]))"),
        QRegularExpression::CaseInsensitiveOption);
    std::optional<Key> key;
    for (const QRegularExpressionMatch& match : pattern.globalMatch(text)) {
        const QString letter = match.captured(1).toLower();
        const QString sign = match.captured(2).toLower();
        // "As" and "Es" are German flats, but "As" is also English for A sharp, as "Cs" is for C sharp.
        const bool flat = sign == "b" || sign == QStringLiteral("♭") || sign == "es" || sign == "flat" ||
                          (sign == "s" && letter == "e");
        const int natural =
            static_cast<int>(QStringLiteral("c d ef g a b").indexOf(letter == "h" ? "b" : letter));
        key = Key{12 * (match.captured(3).toInt() + 1) + natural + (sign.isEmpty() ? 0 : flat ? -1 : 1)};
    }
    return key;
}

QString pianoNameFrom(const QString& path) {
    const QFileInfo info(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (disk::isFolder(path)) {
        return info.fileName();
    }
    const QString name = info.completeBaseName();
    return noteNameIn(name) || name.size() <= 3 ? info.dir().dirName() : name;
}

QString asFileName(QString text) {
    text = text.replace(QRegularExpression(R"([<>:"/\\|?*\x00-\x1f]|^\.+)"), " ").simplified().left(76);
    // Windows keeps these names for its devices, whatever ending follows them.
    text.replace(QRegularExpression(R"(^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$)))",
                                    QRegularExpression::CaseInsensitiveOption),
                 "\\1_");
    return text.isEmpty() ? "Piano" : text;
}

NameReading readFileNames(std::span<const NamedSound> files, Compass compass) {
    Numbers notes;
    Numbers firsts;
    Numbers lasts;
    for (const NamedSound& file : files) {
        const std::optional<Key> note = noteNameIn(file.name);
        const std::vector<int> numbers = numbersIn(file.name);
        notes.push_back(note ? std::optional(note->midi) : std::nullopt);
        firsts.push_back(numbers.empty() ? std::nullopt : std::optional(numbers.front()));
        lasts.push_back(numbers.empty() ? std::nullopt : std::optional(numbers.back()));
    }
    std::vector<Scheme> schemes{{&notes, 0}, {&notes, 12, 2}, {&notes, -12, 2}};
    for (const Numbers* numbers : {&firsts, &lasts}) {
        const bool fromZero = std::ranges::count(*numbers, std::optional(0)) > 0;
        schemes.push_back({numbers, 0, 0.2});
        schemes.push_back({numbers, compass.lowest.midi - (fromZero ? 0 : 1), 0.4});
    }

    NameReading reading{.keys = std::vector<std::optional<Key>>(files.size())};
    double strongest = -1;
    for (const Scheme& scheme : schemes) {
        if (const std::optional<Support> support = supportFor(scheme, files);
            support && support->strength > strongest) {
            strongest = support->strength;
            reading.pianoPitch = support->pianoPitch;
            std::ranges::transform(*scheme.numbers, reading.keys.begin(), [&](std::optional<int> number) {
                const Key key{number.value_or(-1000) + scheme.offset};
                return key >= keys::C0 && key <= keys::B8 ? std::optional(key) : std::nullopt;
            });
        }
    }
    // Numbers from 1 on most likely count the recordings.
    const bool counted = std::ranges::count(lasts, std::optional(1)) > 0;
    for (std::size_t i = 0; i < files.size() && !reading.pianoPitch; ++i) {
        reading.contradicted |=
            files[i].pitch && (notes[i] || (!counted && compass.contains(Key{lasts[i].value_or(0)})));
    }
    return reading;
}

} // namespace railsback
