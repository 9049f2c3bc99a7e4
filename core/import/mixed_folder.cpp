#include "core/import/mixed_folder.h"

#include "core/compare/mixture.h"
#include "core/compare/same_piano.h"
#include "core/disk/paths.h"
#include "core/words/text.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QRegularExpression>

#include <map>

namespace railsback {

namespace {

struct MixtureWords {
    Q_DECLARE_TR_FUNCTIONS(MixtureWords)
};

/// What the files of one recorder or one sitting have in common: their path, less numbers and note names.
QString seriesOf(const QString& path) {
    static const QRegularExpression keyOrCount(QStringLiteral(R"(((?<!\p{L})[A-Ha-h][#♯bs_]?)?[0-9]+)"));
    const QFileInfo file(path);
    return file.path() + '/' + file.fileName().remove(keyOrCount);
}

/// Runs of neighbouring notes, each by its ends. Times are given where a run is not of whole files.
QString listOf(const Brought& notes, const std::vector<const Recording*>& all) {
    const auto sharesFile = [&](std::size_t place, std::size_t other) {
        return other < all.size() && all[other]->file == all[place]->file;
    };
    QStringList runs;
    for (std::size_t from = 0, to = 0; from < notes.size(); from = ++to) {
        while (to + 1 < notes.size() && notes[to + 1].place == notes[to].place + 1 &&
               notes[to + 1].series == notes[to].series) {
            ++to;
        }
        const std::size_t first = notes[from].place;
        const std::size_t last = notes[to].place;
        const bool isPart = sharesFile(first, first - 1) || sharesFile(last, last + 1);
        QStringList ends;
        for (const Recording* note : {all[first], all[last]}) {
            const QString path = disk::shownPath(note->file);
            ends << (isPart
                         ? MixtureWords::tr("%1 at %2 s").arg(path, QString::number(note->start.value, 'f', 0))
                         : path);
        }
        runs << (ends[0] == ends[1] ? ends[0] : MixtureWords::tr("%1 to %2").arg(ends[0], ends[1]));
    }
    return runs.join(", ");
}

} // namespace

SortedFiles sortFilesIntoPianos(const QList<Recording>& recordings) {
    std::map<QString, std::vector<const Recording*>> bySeries;
    for (const Recording& each : recordings) {
        if (each.note.isUsable()) {
            bySeries[seriesOf(each.file)].push_back(&each);
        }
    }
    std::vector<const Recording*> usable;
    Brought notes;
    for (int series = 0; const auto& [name, members] : bySeries) {
        for (const Recording* each : members) {
            const Measurement& measured = each->note.measurement;
            notes.push_back({each->key, measured.firstPartial,
                             each->note.flaw == Flaw::None ? tellingInharmonicityOf(measured) : std::nullopt,
                             series, usable.size()});
            usable.push_back(each);
        }
        ++series;
    }
    SortedFiles sorted;
    if (const std::vector<Brought> pianos = sortIntoPianos(notes); pianos.size() > 1) {
        for (const Brought& piano : pianos) {
            const auto [lowest, highest] = std::ranges::minmax(piano, std::less{}, &BroughtNote::key);
            sorted.pianos << MixtureWords::tr(
                                 "Piano %1, %2 notes from %3. In the order of their names, its files are %4")
                                 .arg(QString::number(sorted.pianos.size() + 1), QString::number(piano.size()),
                                      Text::of(Compass{lowest.key, highest.key}), listOf(piano, usable));
        }
    } else if (const std::optional<Compass> section = restrungSectionIn(notes)) {
        sorted.remarks << MixtureWords::tr("%1 were recorded with two kinds of strings, as before and after a "
                                           "restringing. Leave out the files of the strings that are gone")
                              .arg(Text::of(*section));
    }
    return sorted;
}

QString aboutSeveralPianos(const QStringList& pianos) {
    return MixtureWords::tr("By their strings, these recordings seem to be of %1 different pianos.")
        .arg(pianos.size());
}

} // namespace railsback
