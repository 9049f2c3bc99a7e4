#include "core/import/import.h"

#include "core/base/parallel.h"
#include "core/compare/same_piano.h"
#include "core/disk/paths.h"
#include "core/import/file_keys.h"
#include "core/import/mixed_folder.h"
#include "core/import/music_scan.h"
#include "core/import/sound_files.h"
#include "core/recognise/hear.h"
#include "core/recognise/key_naming.h"
#include "core/recognise/string_pair.h"
#include "core/scale/scale.h"
#include "core/theory/typical_piano.h"
#include "core/words/note_names.h"
#include "core/words/text.h"

#include <QFileInfo>

#include <atomic>
#include <set>

namespace railsback {

namespace {

/// One string may lie this far from the rest of its piano and still be the key that its file names.
constexpr Cents furthestStray{170};
/// Converters cut off a little below half the rate.
constexpr double highestShareOfRate = 0.47;

struct ImportWords {
    Q_DECLARE_TR_FUNCTIONS(ImportWords)
};

/// A file with many notes is a scale, whatever its name says.
bool holdsOneKey(const ScannedFile& file) {
    std::set<Key> heard;
    for (const Recording& recording : file.recordings) {
        heard.insert(nearestKey(recording.note.measurement.firstPartial));
    }
    return heard.size() <= 4;
}

NamedSound mainSoundOf(const ScannedFile& file, const QString& name) {
    if (file.recordings.empty()) {
        return {name};
    }
    const Measurement& best =
        std::ranges::max_element(file.recordings, std::less{}, [](const Recording& recording) {
            return recording.note.quality();
        })->note.measurement;
    return {name, best.firstPartial, tellingInharmonicityOf(best)};
}

class Importer {
public:
    Importer(const ImportOptions& options, const Progress& progress)
        : m_options(options), m_progress(progress) {}

    Imported run(const QStringList& inputs) {
        const SoundFiles listed = listSoundFiles(inputs);
        m_result.remarks = listed.remarks;
        scan(listed.paths);
        const QStringList music = takeOutMusic();
        readNames();
        forEachInParallel(m_files.size(), [this](std::size_t i) { keepNamedKey(i); });
        reconsiderSecondKeys();
        nameBySound();
        remarkOnLostPartials();
        for (std::size_t i = 0; i < m_files.size(); ++i) {
            collect(i);
        }
        const SortedFiles sorted = sortFilesIntoPianos(m_result.recordings);
        m_result.pianos = sorted.pianos;
        m_result.remarks << sorted.remarks;
        if (!music.isEmpty()) {
            addMusic(music);
        }
        return std::move(m_result);
    }

private:
    void scan(const QStringList& paths) {
        m_files.resize(paths.size());
        std::atomic<int> done = 0;
        forEachInParallel(m_files.size(), [&](std::size_t i) {
            m_files[i] = scanFile(
                paths[static_cast<qsizetype>(i)],
                [&](double part) {
                    return m_progress((done + (paths.size() == 1 ? part : 0)) /
                                      static_cast<double>(paths.size()));
                },
                {.compass = m_options.compass}, m_options.playing);
            ++done;
        });
    }

    QStringList takeOutMusic() {
        QStringList paths;
        for (const ScannedFile& file : m_files) {
            if (file.isMusic) {
                paths << file.path;
            }
        }
        std::erase_if(m_files, [](const ScannedFile& file) { return file.isMusic; });
        return paths;
    }

    void addMusic(const QStringList& paths) {
        // Single notes can settle the semitone, which music cannot.
        Readings notes;
        for (const Recording& recording : std::as_const(m_result.recordings)) {
            notes[recording.key] = recording.note.measurement.firstPartial;
        }
        const ScannedMusic music =
            scanMusic(paths,
                      {m_options.compass, m_options.stringing,
                       notes.empty() ? m_options.pitchAsFound : pitchOfPiano(notes), m_options.concertPitch},
                      m_progress);
        m_result.recordings << music.recordings;
        m_result.remarks << music.remarks;
    }

    [[nodiscard]] const Recording* firstUsableNote() const {
        for (const ScannedFile& file : m_files) {
            for (const Recording& recording : file.recordings) {
                if (recording.note.isUsable()) {
                    return &recording;
                }
            }
        }
        return nullptr;
    }

    /// How far the piano lies from A440, if the user or the visit has told.
    std::optional<Cents> toldPitch() {
        if (const Recording* first = firstUsableNote(); m_options.firstKey && first != nullptr) {
            const Hertz pitch = first->note.measurement.firstPartial;
            if (const Cents told = offsetFromUsual(*m_options.firstKey, pitch); abs(told) <= furthestPitch) {
                return told;
            }
            m_result.remarks << ImportWords::tr("The first note is near %1, and cannot be %2")
                                    .arg(nameOf(nearestKey(pitch)), nameOf(*m_options.firstKey));
        }
        return m_options.pitchAsFound ? std::optional(interval(standardPitch, *m_options.pitchAsFound))
                                      : std::nullopt;
    }

    void readNames() {
        // One for each file, and after them the notes of the files that hold many.
        std::vector<NamedSound> sounds(m_files.size());
        for (std::size_t i = 0; i < m_files.size(); ++i) {
            const ScannedFile& file = m_files[i];
            if (holdsOneKey(file)) {
                sounds[i] =
                    mainSoundOf(file, m_options.blind ? QString() : QFileInfo(file.path).completeBaseName());
                continue;
            }
            for (const Recording& recording : file.recordings) {
                sounds.push_back({{}, recording.note.measurement.firstPartial});
            }
        }
        m_toldPitch = toldPitch();
        m_names = readFileNames(sounds, {m_options.compass, m_toldPitch, m_options.concertPitch});
        m_agrees.assign(m_files.size(), 0);
        if (m_names.contradicted) {
            const QString where =
                m_files.size() == 1 ? m_files.front().path : QFileInfo(m_files.front().path).path();
            m_result.remarks << ImportWords::tr("%1: the file names do not match the notes in them, so the "
                                                "keys were named from the sound")
                                    .arg(disk::shownPath(where));
        }
    }

    [[nodiscard]] Cents strayOf(const Recording& recording, Key key) const {
        return offsetFromUsual(key, recording.note.measurement.firstPartial) - *m_names.pianoPitch;
    }

    /// Leaves only the recordings of the key that the file's name gives, if it holds any.
    void keepNamedKey(std::size_t index) {
        const std::optional<Key> key = m_names.keys[index].counting();
        if (!key) {
            return;
        }
        const auto strayFromKey = [&](const Recording& recording) { return abs(strayOf(recording, *key)); };
        const auto isOther = [&](const Recording& recording) {
            return strayFromKey(recording) > furthestStray;
        };
        ScannedFile& file = m_files[index];
        const Hertz centre = transposed(equalTempered(*key), *m_names.pianoPitch + typical::stretch(key->midi));
        if (file.rate > Hertz{0} && centre > file.rate * highestShareOfRate) {
            file.recordings.clear();
            file.problem = ImportWords::tr("its sample rate, %1 Hz, is too low to record %2")
                               .arg(file.rate.value)
                               .arg(nameOf(*key));
            return;
        }
        if (std::ranges::all_of(file.recordings, isOther)) {
            ScannedFile again = scanFile(file.path, [this](double) { return m_progress(1); },
                                         {PitchRange::around(centre, furthestStray), m_options.compass});
            if (std::ranges::all_of(again.recordings, isOther)) {
                return;
            }
            file = std::move(again);
        }
        // The key before it may still ring at the file's beginning.
        const Cents nearest = strayFromKey(std::ranges::min(file.recordings, std::less{}, strayFromKey));
        std::erase_if(file.recordings, [&](const Recording& recording) {
            return strayFromKey(recording) > nearest + Cents{40};
        });
        for (Recording& recording : file.recordings) {
            recording.key = *key;
        }
        m_agrees[index] = 1;
    }

    /// Hears the recordings with a second key again, now that the piano's other keys are known.
    void reconsiderSecondKeys() {
        std::vector<Hertz> otherKeys;
        std::vector<std::pair<Recording*, bool>> doubted;
        for (std::size_t i = 0; i < m_files.size(); ++i) {
            for (Recording& recording : m_files[i].recordings) {
                if (recording.note.flaw == Flaw::TwoKeys || recording.note.flaw == Flaw::MaybeTwoKeys) {
                    doubted.emplace_back(&recording, m_agrees[i] != 0);
                } else {
                    otherKeys.push_back(recording.note.measurement.firstPartial);
                }
            }
        }
        forEachInParallel(doubted.size(), [&](std::size_t i) {
            const auto [recording, named] = doubted[i];
            const PitchRange own =
                PitchRange::around(recording->note.measurement.firstPartial, sameStringWithin);
            const bool missing = !otherKeys.empty() && std::ranges::none_of(otherKeys, [&](Hertz other) {
                return own.contains(other);
            });
            const Result<Blow> blow = m_progress(1) ? recording->blow() : failure({});
            if (!blow) {
                return;
            }
            const tl::expected<Note, Refusal> note = hearNote(
                *blow, {named ? std::optional(own) : std::nullopt, m_options.compass, otherKeys,
                        missing ? std::optional(recording->note.measurement.firstPartial) : std::nullopt});
            if (note && own.contains(note->measurement.firstPartial)) {
                recording->note = *note;
            }
        });
    }

    void nameBySound() {
        std::vector<Hertz> pitches;
        for (const ScannedFile& file : m_files) {
            for (const Recording& recording : file.recordings) {
                pitches.push_back(recording.note.measurement.firstPartial);
            }
        }
        const std::optional<Cents> expected = m_names.settlesSemitone ? m_names.pianoPitch : m_toldPitch;
        const KeyNaming naming = nameKeys(pitches, m_options.compass, expected, m_options.concertPitch);
        auto key = naming.keys.begin();
        for (std::size_t i = 0; i < m_files.size(); ++i) {
            for (Recording& recording : m_files[i].recordings) {
                recording.namedBySound = m_agrees[i] == 0;
                recording.key = recording.namedBySound ? *key : recording.key;
                ++key;
            }
        }
        if (const Recording* first = firstUsableNote(); naming.ambiguous && !expected && first != nullptr) {
            m_result.doubtedRecording = *first;
        }
    }

    void remarkOnLostPartials() {
        remarkOnce(
            ImportWords::tr("8 bits are too few for the faint partials of a top key, so its target may be a "
                            "few cents off. Record with 16 bits or more."),
            [](const ScannedFile& file, const Recording& recording) {
                return file.eightBits && recording.key >= keys::C6;
            });
        remarkOnce(ImportWords::tr(
                       "the sample rate is too low for the upper partials of this key, so its target may be a "
                       "cent or two off. Record at 44.1 kHz or more."),
                   [](const ScannedFile& file, const Recording& recording) {
                       return recording.note.measurement.firstPartial * 2 > file.rate * highestShareOfRate;
                   });
    }

    /// For what is usually true of many files at once. It names the first, and counts the rest.
    void remarkOnce(const QString& remark,
                    const std::function<bool(const ScannedFile&, const Recording&)>& applies) {
        QStringList paths;
        for (const ScannedFile& file : m_files) {
            if (std::ranges::any_of(file.recordings,
                                    [&](const Recording& recording) { return applies(file, recording); })) {
                paths << file.path;
            }
        }
        if (!paths.isEmpty()) {
            const QString more =
                ImportWords::tr("Other files with the same problem: %1.").arg(paths.size() - 1);
            m_result.remarks << disk::aboutFile(paths.front(), paths.size() > 1 ? remark + ' ' + more : remark);
        }
    }

    /// Once for each reason.
    void remarkOnPassedOver(const ScannedFile& file) {
        std::set<Refusal> told;
        for (const Refused& refused : file.passedOver) {
            if (told.insert(refused.reason).second) {
                const auto more = std::ranges::count(file.passedOver, refused.reason, &Refused::reason) - 1;
                m_result.remarks << ImportWords::tr("%1 at %2 s: ignored %3")
                                            .arg(disk::shownPath(file.path),
                                                 QString::number(refused.start.value, 'f', 1),
                                                 Text::of(refused.reason)) +
                                        (more > 0 ? ImportWords::tr(", and %1 more like it").arg(more)
                                                  : QString());
            }
        }
    }

    void collect(std::size_t index) {
        ScannedFile& file = m_files[index];
        if (!file.problem.isEmpty()) {
            m_result.remarks << disk::aboutFile(file.path, file.problem);
        }
        // Before and after a single key, talk and knocks are of no interest. In a scale they may be lost keys.
        if (!holdsOneKey(file)) {
            remarkOnPassedOver(file);
        }
        for (Recording& recording : file.recordings) {
            const QString where = file.recordings.size() > 1
                                      ? ImportWords::tr("%1 at %2 s")
                                            .arg(file.path, QString::number(recording.start.value, 'f', 1))
                                      : file.path;
            if (const QString remark = remarkOn(recording, index); !remark.isEmpty()) {
                m_result.remarks << disk::aboutFile(where, remark);
            }
            if (m_options.compass.contains(recording.key)) {
                m_result.recordings.push_back(std::move(recording));
            }
        }
    }

    [[nodiscard]] QString remarkOn(const Recording& recording, std::size_t index) const {
        const QString key = nameOf(recording.key);
        if (!m_options.compass.contains(recording.key)) {
            return ImportWords::tr("%1 is not on a keyboard from %2, and was left out")
                .arg(key, Text::of(m_options.compass));
        }
        if (!recording.note.isUsable()) {
            return ImportWords::tr("%1, so this recording is not used").arg(Text::of(recording.note.flaw));
        }
        if (const std::optional<Key> named = m_names.keys[index].said) {
            if (*named != recording.key) {
                return ImportWords::tr("its name says %1, but it sounds like %2, so it is used as %2")
                    .arg(nameOf(*named), key);
            }
            if (const Cents stray = m_names.pianoPitch ? strayOf(recording, *named) : Cents{};
                abs(stray) > plainlyTheNextKey) {
                return ImportWords::tr(
                           "%1 lies %2 cents off the rest of the piano, nearer to %3: check the string, "
                           "and the file's name")
                    .arg(key, QString::number(abs(stray).value, 'f', 0),
                         nameOf(recording.key + static_cast<int>(std::lround(stray.value / 100))));
            }
        }
        return recording.note.flaw == Flaw::None
                   ? QString()
                   : ImportWords::tr("%1: %2, so its measurements are less certain")
                         .arg(key, Text::of(recording.note.flaw));
    }

    const ImportOptions& m_options;
    const Progress& m_progress;
    std::vector<ScannedFile> m_files;
    std::optional<Cents> m_toldPitch;
    NameReading m_names;
    /// Not vector<bool>: threads write to neighbouring entries.
    std::vector<char> m_agrees;
    Imported m_result;
};

} // namespace

Imported importRecordings(const QStringList& inputs, const ImportOptions& options, const Progress& progress) {
    return Importer(options, progress).run(inputs);
}

Imported importDemo(const DemoPiano& piano, const Progress& progress) {
    const std::vector<Key> all = Compass{}.keys();
    std::vector<std::optional<Recording>> recordings(all.size());
    std::atomic<int> done = 0;
    forEachInParallel(all.size(), [&](std::size_t i) {
        if (!progress(done++ / static_cast<double>(all.size()))) {
            return;
        }
        const NoteRecipe recipe = piano.recipe(all[i]);
        if (const tl::expected<Note, Refusal> note = hearNote({synthesise(recipe), recipe.lead})) {
            recordings[i] =
                Recording{.key = all[i], .note = *note, .lead = recipe.lead, .sound = RecordingSound([recipe] {
                                                                                 return synthesise(recipe);
                                                                             })};
        }
    });
    Imported imported;
    for (std::optional<Recording>& recording : recordings) {
        if (recording) {
            imported.recordings.push_back(std::move(*recording));
        }
    }
    return imported;
}

} // namespace railsback
