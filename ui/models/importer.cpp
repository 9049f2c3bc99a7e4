#include "ui/models/importer.h"

#include "core/formats/file_names.h"
#include "core/jobs/recorder.h"
#include "core/visit/admission.h"
#include "core/visit/pitches.h"
#include "core/visit/renaming.h"
#include "core/visit/visits.h"
#include "ui/style/display.h"

#include <QRegularExpression>

namespace railsback {

RecordingImporter::RecordingImporter(Bench& bench) : m_bench(bench) {
    connect(&bench.document, &Document::aboutToBeReplaced, this, &RecordingImporter::cancel);
}

void RecordingImporter::importPaths(const QStringList& paths) {
    const ImportOptions options{.compass = m_bench.document.compass(),
                                .pitchAsFound = pitchOfPiano(pitchesStanding(m_bench.document.session())),
                                .concertPitch = m_bench.document.settings().a4};
    start(pianoNameFrom(paths.value(0)),
          [=](const Progress& progress) { return importRecordings(paths, options, progress); });
}

void RecordingImporter::importDemo(const DemoPiano& piano) {
    start(display::demo(piano.name),
          [piano](const Progress& progress) { return railsback::importDemo(piano, progress); });
}

void RecordingImporter::measureAgain() {
    ++m_pending;
    emit progressed(0);
    m_worker.enqueue([this, takes = m_bench.document.session().takes](const Job& job) {
        job.post([this, measured = measuredAgain(takes, [&job] { return job.isCancelled(); })] {
            --m_pending;
            m_bench.document.editTakes(tr("Measure again"), [&](QList<Take>& present) {
                for (Take& take : present) {
                    const auto found = std::ranges::find(measured, take.id, &Take::id);
                    take.note = found != measured.end() ? found->note : take.note;
                }
            });
            emit progressed(1);
        });
    });
}

void RecordingImporter::shiftKeys(const QList<Take>& takes, int semitones) {
    const auto isAsImported = [&](const Take& take) {
        return std::ranges::any_of(
            takes, [&](const Take& imported) { return imported.id == take.id && imported.key == take.key; });
    };
    if (std::ranges::none_of(m_bench.document.session().takes, isAsImported)) {
        emit m_bench.notices.mentioned(tr("Those takes are not in this session."));
        return;
    }
    m_bench.notices.withdraw("semitone");
    m_bench.document.editTakes(tr("Name the keys"), [&](QList<Take>& present) {
        QList<Take> imported;
        std::ranges::copy_if(std::as_const(present), std::back_inserter(imported), isAsImported);
        for (const Take& shifted : shiftedTakes(imported, m_bench.document.compass(), semitones)) {
            *std::ranges::find(present, shifted.id, &Take::id) = shifted;
        }
    });
}

void RecordingImporter::cancel() {
    m_worker.cancel();
    m_pending = 0;
    emit progressed(1);
}

void RecordingImporter::start(const QString& name, std::function<Imported(const Progress&)> work) {
    ++m_pending;
    m_bench.notices.withdraw("import");
    emit progressed(0);
    m_worker.enqueue(
        [this, name, session = m_bench.document.session().id, work = std::move(work)](const Job& job) {
            std::atomic<int> shown = 0;
            const Imported imported = work([&](double done) {
                if (const int percent = static_cast<int>(100 * done); shown.exchange(percent) != percent) {
                    job.post([this, done] { emit progressed(done); });
                }
                return !job.isCancelled();
            });
            job.post([this, name, session, imported] { accept(name, session, imported); });
        });
}

void RecordingImporter::accept(const QString& name, const QUuid& session, const Imported& imported) {
    --m_pending;
    if (!imported.takes.isEmpty()) {
        m_bench.document.edit(tr("Import"), [&](Project& project) {
            if (project.instrument.title().isEmpty()) {
                project.instrument.model = name;
            }
            // The user may have gone to another session meanwhile, or deleted this one.
            if (const auto found = std::ranges::find(project.sessions, session, &Session::id);
                found != project.sessions.end()) {
                project.currentSession = static_cast<int>(found - project.sessions.begin());
            } else {
                beginVisit(project);
            }
            addTakes(project.session(), imported.takes);
        });
    }
    if (imported.doubtedTake) {
        m_bench.notices.post(
            "semitone", {tr("The sound alone leaves the semitone open, so every key may be named one off."),
                         false, tr("Name one key…"),
                         [this, imported] { emit knownKeyRequested(*imported.doubtedTake, imported.takes); }});
    }
    const QString count = imported.takes.isEmpty() ? tr("No note could be imported.")
                                                   : tr("Notes imported: %1.").arg(imported.takes.size());
    if (imported.remarks.isEmpty()) {
        emit m_bench.notices.mentioned(count);
    } else {
        const QString first =
            QString(imported.remarks.front()).remove(QRegularExpression(R"(^.*?[/\\](?=[^/\\]*: ))"));
        m_bench.notices.post("import",
                             {count + tr(" But ") + first, imported.takes.isEmpty(),
                              tr("All remarks (%1)").arg(imported.remarks.size()),
                              [this, remarks = imported.remarks] { emit remarksRequested(remarks); }});
    }
    emit progressed(1);
}

} // namespace railsback
