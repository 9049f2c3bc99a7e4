#include "core/import/name_schemes.h"

#include "core/words/note_names.h"

#include <QRegularExpression>

#include <set>

namespace railsback {

namespace {

/// A recorder's count may lack the files that were deleted.
constexpr double leastShareOfSteps = 0.75;
/// The first few files may have been trials.
constexpr int latestStartOfACount = 9;

using Numbers = std::vector<std::optional<int>>;

/// The first number in each name, or the last, as MIDI numbers. Numbers in a row are a count if they begin low,
/// or are written as recorders write them. Any other count would seldom come within a semitone of its keys.
NameScheme schemeOfNumbers(const QStringList& names, bool last) {
    static const QRegularExpression digits(R"((?<![0-9])[0-9]{1,4}(?![0-9]))");
    static const QRegularExpression keyWord(R"((?<!\p{L})(key|midi)[ _-]?[0-9])",
                                            QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression bare(R"(^[0-9]{1,3}(?![0-9\p{L}]))");
    static const QRegularExpression recorders(
        R"([0-9]{4}|(rec\p{L}*|track|take|memo|audio|voice|clip)\W*_?[0-9])",
        QRegularExpression::CaseInsensitiveOption);
    NameScheme scheme{NameScheme::Kind::KeyNumbers, Numbers(names.size()), 0, 0.2};
    std::set<int> distinct;
    for (std::size_t i = 0; i < scheme.numbers.size(); ++i) {
        std::optional<int>& number = scheme.numbers[i];
        for (const QRegularExpressionMatch& match : digits.globalMatch(names[static_cast<qsizetype>(i)])) {
            number = last || !number ? match.captured().toInt() : number;
        }
        if (number) {
            distinct.insert(*number);
        }
    }
    const auto numbered =
        std::ranges::count_if(scheme.numbers, [](std::optional<int> each) { return each.has_value(); });
    const auto areMost = [&](const QRegularExpression& pattern) {
        return 2 * names.filter(pattern).size() > numbered;
    };
    const bool beginsLow = !distinct.empty() && *distinct.begin() <= latestStartOfACount;
    if (!areMost(keyWord) && (beginsLow || !areMost(bare))) {
        // A count has no number twice, as two takes of each key have.
        const auto steps =
            std::ranges::count_if(distinct, [&](int each) { return distinct.contains(each + 1); });
        const bool areInARow =
            static_cast<double>(steps) >= leastShareOfSteps * static_cast<double>(numbered - 1);
        scheme.kind = areInARow && (beginsLow || areMost(recorders)) ? NameScheme::Kind::Count
                                                                     : NameScheme::Kind::OtherNumbers;
    }
    return scheme;
}

} // namespace

std::vector<NameScheme> schemesFor(const QStringList& names, Compass compass) {
    std::vector<NameScheme> schemes;
    const bool german = noteNamesInUse() == NoteNames::German;
    for (const Spelling spelling : {Spelling{german, false}, {!german, false}, {german, true}}) {
        Numbers notes;
        for (const QString& name : names) {
            const std::optional<Key> note = noteNameIn(name, spelling);
            notes.push_back(note ? std::optional(note->midi) : std::nullopt);
        }
        const bool isOther = !schemes.empty();
        for (const int octaves : {0, 1, -1}) {
            schemes.push_back({NameScheme::Kind::Notes, notes, 12 * octaves,
                               (isOther ? 0.2 : 0) + 2 * std::abs(octaves), isOther});
        }
    }
    for (const bool last : {false, true}) {
        NameScheme scheme = schemeOfNumbers(names, last);
        schemes.push_back(scheme);
        const bool fromZero = std::ranges::count(scheme.numbers, std::optional(0)) > 0;
        scheme.offset = compass.lowest.midi - (fromZero ? 0 : 1);
        scheme.handicap *= 2;
        schemes.push_back(scheme);
    }
    return schemes;
}

} // namespace railsback
