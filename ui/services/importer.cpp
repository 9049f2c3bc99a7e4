#include "ui/services/importer.h"

#include "core/import/measure_again.h"
#include "core/import/mixed_folder.h"
#include "core/visit/filing.h"
#include "core/visit/music_visits.h"
#include "core/visit/other_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "core/visit/renaming.h"
#include "core/visit/semitone.h"
#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "core/words/music_text.h"
#include "ui/style/display.h"

#include <QRegularExpression>

namespace railsback {

RecordingImporter::RecordingImporter(Bench& bench) : m_bench(bench) {
    connect(&bench.document, &Document::aboutToBeReplaced, this, &RecordingImporter::cancel);
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] { m_offered = QUuid(); });
    connect(&bench.document, &Document::changed, this, &RecordingImporter::offerToMeasureAgain);
}

void RecordingImporter::importPaths(const QStringList& paths, Playing playing) {
    m_bench.visit.open();
    const ImportOptions options{.compass = m_bench.document.compass(),
                                .pitchAsFound = pitchOfPiano(pitchesStanding(m_bench.document.visit())),
                                .concertPitch = m_bench.document.settings().a4,
                                .playing = playing,
                                .stringing = m_bench.document.instrument().stringing};
    start(pianoNameFrom(paths.value(0)),
          [=](const Progress& progress) { return importRecordings(paths, options, progress); });
}

void RecordingImporter::importDemo(const DemoPiano& piano) {
    start(display::demo(piano.name),
          [piano](const Progress& progress) { return railsback::importDemo(piano, progress); });
}

void RecordingImporter::offerToMeasureAgain() {
    const Visit& visit = m_bench.document.visit();
    const qsizetype outdated = countOutdated(visit.recordings);
    // A past visit's records must not change. The offer is made in the next visit, which inherits them.
    if (outdated == 0 || isFinished(visit, m_bench.visit.day())) {
        m_offered = QUuid();
        m_bench.notices.withdraw("analyser");
    } else if (std::exchange(m_offered, visit.id) != visit.id) {
        m_bench.notices.post("analyser",
                             {.text = tr("An older version of Railsback measured %1 of the recordings. This "
                                         "version may measure their saved sound more accurately.")
                                          .arg(outdated),
                              .actionName = tr("Measure them again"),
                              .action = [this] { measureAgain(); }});
    }
}

void RecordingImporter::measureAgain() {
    run([this, recordings = m_bench.document.visit().recordings,
         compass = m_bench.document.compass()](const Progress& progress) {
        return [this, again = measuredAgain(recordings, compass, progress)] {
            m_bench.document.editVisit(tr("Measure again"),
                                       [&](Visit& visit) { replaceNotes(visit, again.recordings); });
            tell(tr("The recordings were measured again."), again.remarks, Outcome::Succeeded);
        };
    });
}

void RecordingImporter::shiftKeys(const QList<Recording>& recordings, int semitones) {
    bool shifted = false;
    m_bench.document.editVisit(tr("Name the keys"), [&](Visit& visit) {
        shifted = shiftRecordings(visit, recordings, m_bench.document.compass(), semitones);
    });
    if (shifted) {
        m_bench.notices.withdraw("semitone");
    } else {
        emit m_bench.notices.mentioned(
            tr("The imported recordings are not in this visit, so no key was renamed."));
    }
}

void RecordingImporter::cancel() {
    m_worker.cancel();
    m_pending = 0;
    emit progressed(1);
}

void RecordingImporter::run(std::function<std::function<void()>(const Progress&)> work) {
    ++m_pending;
    m_bench.notices.withdraw("import");
    emit progressed(0);
    const auto end = [this](const std::function<void()>& deliver) {
        --m_pending;
        deliver();
        emit progressed(1);
    };
    m_worker.enqueue(
        [this, end, work = std::move(work)](const Job& job) {
            std::atomic<int> shown = 0;
            const std::function<void()> deliver = work([&](double done) {
                if (const int percent = static_cast<int>(100 * done); shown.exchange(percent) != percent) {
                    job.post([this, done] { emit progressed(done); });
                }
                return !job.isCancelled();
            });
            job.post([end, deliver] { end(deliver); });
        },
        [this, end](const QString& cause) {
            end([&] {
                m_bench.notices.post("import",
                                     {.text = tr("%1, so nothing was changed.").arg(cause), .isError = true});
            });
        });
}

void RecordingImporter::start(const QString& name, std::function<Imported(const Progress&)> work) {
    run([this, name, visit = m_bench.document.visit().id, work = std::move(work)](const Progress& progress) {
        return [this, name, visit, imported = work(progress)] {
            imported.pianos.isEmpty() ? accept(name, visit, imported)
                                      : askWhetherItIsOnePiano(name, visit, imported);
        };
    });
}

void RecordingImporter::askWhetherItIsOnePiano(const QString& name, const QUuid& visit,
                                               const Imported& imported) {
    const auto takeAll = [this, name, visit, imported] {
        m_bench.notices.withdraw("import");
        accept(name, visit, imported);
    };
    m_bench.notices.post("import", {.text = tr("%1 Nothing was imported. Import one piano's files alone.")
                                                .arg(aboutSeveralPianos(imported.pianos)),
                                    .isError = true,
                                    .actionName = tr("Which files belong together"),
                                    .action = [this, lines = imported.pianos] { emit remarksRequested(lines); },
                                    .otherActionName = tr("It is one piano"),
                                    .otherAction = takeAll});
}

void RecordingImporter::accept(const QString& name, const QUuid& visit, const Imported& imported) {
    bool beganAVisit = false;
    if (!imported.recordings.isEmpty()) {
        m_bench.document.edit(tr("Import"), [&](Project& project) {
            if (project.instrument.title().isEmpty()) {
                project.instrument.model = name;
            }
            // The user may have gone to another visit meanwhile, or deleted this one.
            project.goTo(visit);
            beganAVisit = fileRecordings(project, imported.recordings, {m_bench.document.today(), visit});
            if (!imported.pianos.isEmpty()) {
                confirmStrings(project.visit());
            }
        });
    }
    if (imported.doubtedRecording && !isKnownPiano(m_bench.document.visit())) {
        m_bench.notices.post(
            "semitone",
            {.text = tr("Every key may be named a semitone off, because a very flat piano sounds like the "
                        "key below. Name one key, and the others will follow."),
             .actionName = tr("Name one key…"),
             .action = [this, imported] {
                 emit knownKeyRequested(*imported.doubtedRecording, imported.recordings);
             }});
    }
    if (imported.hasMusic()) {
        tellWhereMusicWent(imported.recordings, beganAVisit);
        emit musicImported();
    }
    tell(imported.recordings.isEmpty() ? tr("No note could be imported.")
         : imported.hasMusic()         ? tr("Keys measured from this music: %1.")
                                     .arg(std::ranges::count_if(imported.recordings, &Recording::isFromMusic))
                               : tr("Notes imported: %1.").arg(imported.recordings.size()),
         imported.remarks, imported.recordings.isEmpty() ? Outcome::Failed : Outcome::Succeeded);
}

void RecordingImporter::tellWhereMusicWent(const QList<Recording>& recordings, bool beganAVisit) {
    const auto move = [this, recordings, visit = m_bench.document.visit().id] {
        if (m_bench.document.visit().id == visit) {
            m_bench.document.edit(tr("Make the music a visit"),
                                  [&](Project& project) { moveMusicToItsOwnVisit(project, recordings); });
        }
        m_bench.notices.withdraw("music");
    };
    if (beganAVisit) {
        m_bench.notices.post("music", {MusicText::beganAVisit()});
    } else if (const QStringList warnings = MusicText::warningsOnAdding(m_bench.document.visit(), recordings);
               !warnings.isEmpty()) {
        m_bench.notices.post(
            "music",
            {.text = warnings.join(' '), .actionName = tr("Make it a visit of its own"), .action = move});
    } else {
        m_bench.notices.withdraw("music");
    }
}

void RecordingImporter::tell(const QString& summary, const QStringList& remarks, Outcome outcome) {
    if (remarks.isEmpty()) {
        emit m_bench.notices.mentioned(summary);
        return;
    }
    const QString first = QString(remarks.front()).remove(QRegularExpression(R"(^.*?[/\\](?=[^/\\]*: ))"));
    const bool failed = outcome == Outcome::Failed;
    m_bench.notices.post("import",
                         {.text = (failed ? tr("%1 %2") : tr("%1 Please check: %2")).arg(summary, first),
                          .isError = failed,
                          .actionName = tr("All remarks (%1)").arg(remarks.size()),
                          .action = [this, remarks] { emit remarksRequested(remarks); }});
}

} // namespace railsback
