#include "ui/services/visit_keeper.h"

#include "core/visit/filing.h"
#include "core/visit/other_piano.h"
#include "core/visit/overpull_lesson.h"
#include "core/visit/passes.h"
#include "core/visit/renaming.h"
#include "core/visit/semitone.h"
#include "core/visit/visits.h"
#include "core/words/visit_text.h"
#include "ui/models/preferences.h"
#include "ui/style/display.h"

namespace railsback {

VisitKeeper::VisitKeeper(Document& document, Notices& notices, CurveKeeper& curves, SoundDevices& devices)
    : m_document(document), m_notices(notices), m_curves(curves), m_devices(devices) {
    connect(&document, &Document::aboutToBeReplaced, this, [this] {
        m_chosen = {};
        m_visit = m_stringsDoubted = QUuid();
        m_results = {};
    });
    connect(&document, &Document::changed, this, &VisitKeeper::follow);
    connect(&curves, &CurveKeeper::chartChanged, this, &VisitKeeper::tellOfDrift);
    connect(&curves, &CurveKeeper::chartChanged, this, &VisitKeeper::offerOverpull);
    connect(&devices, &SoundDevices::stateChanged, this, [this] {
        // Each resume makes a new listener, which counts its blows anew.
        keepAllResults();
        m_results = {};
    });
    connect(&devices.player(), &Player::playingChanged, this, &VisitKeeper::keepAllResults);
    follow();
}

Day VisitKeeper::day() const {
    const QDate today = m_document.today();
    return m_chosen.date == today ? m_chosen : Day{today};
}

void VisitKeeper::open() {
    if (isOpen()) {
        return;
    }
    const Visit left = m_document.visit();
    m_document.edit(tr("Begin today's visit"), [&](Project& project) {
        // A pitch or a temperament that was set just before is meant for today.
        hasChangedOldTargets() ? moveSettingsToVisitOf(project, day(), m_untouched)
                               : void(chooseVisit(project, day()));
        if (!project.visit().hasHeardKeys()) {
            preferences::sign(project.visit());
        }
    });
    if (left.hasHeardKeys()) {
        emit m_notices.mentioned(tr("You are now in today's visit. The visit of %1 stays as it was.")
                                     .arg(left.date.toString(Qt::ISODate)));
    }
}

void VisitKeeper::continueVisit() {
    m_chosen = {m_document.today(), m_document.visit().id};
}

bool VisitKeeper::mayKeep() {
    if (isOpen()) {
        return true;
    }
    if (m_devices.state() != SoundDevices::State::Off) {
        m_results = {};
        m_devices.stopListening();
        offerTodaysVisit(tr(
            "A new day has begun, so listening has stopped. Choose the visit, and play the last key again."));
    }
    return false;
}

void VisitKeeper::hear(const Listener::Heard& heard) {
    m_results.add(heard);
    keepDueResults();
}

void VisitKeeper::keepAllResults() {
    m_results.finish();
    keepDueResults();
}

void VisitKeeper::dropPendingResults() {
    m_results.finish();
    std::ignore = m_results.take();
}

void VisitKeeper::keepDueResults() {
    const std::optional<Chart>& chart = m_curves.chart();
    const KeyResults due = chart ? m_results.take() : KeyResults{};
    if (const std::optional<Key> key = due.firstKey(); key && mayKeep()) {
        int renamedBy = 0;
        m_document.edit(
            tr("Tune %1").arg(display::key(*key)),
            [&](Project& project) { renamedBy = fileResults(project, due, *chart, day()); },
            gestureOf(Gesture::Reading, *key));
        if (renamedBy != 0) {
            dropPendingResults();
            m_notices.post("renamed", {VisitText::renamedByStrings(renamedBy)});
        }
    }
}

void VisitKeeper::changeTargets(const QString& name, const std::function<void(Visit&, const Chart&)>& change) {
    keepAllResults();
    if (const std::optional<Chart> chart = m_curves.chart()) {
        open();
        m_document.editVisit(name, [&](Visit& visit) { change(visit, *chart); });
    }
}

void VisitKeeper::begin(const QString& name) {
    m_document.edit(tr("Begin a visit"), [&](Project& project) {
        beginVisit(project, m_document.today(), name);
        preferences::sign(project.visit());
    });
    emit m_notices.mentioned(tr("The new visit starts with the last visit's inharmonicity and tunings. Play "
                                "some keys to see the piano's pitch today."));
}

void VisitKeeper::follow() {
    const std::pair naming(m_document.settings().a4, m_document.compass());
    const bool otherNaming = std::exchange(m_naming, naming) != naming;
    const bool otherSettings = std::exchange(m_settings, m_document.settings()) != m_document.settings();
    const QUuid before = std::exchange(m_visit, m_document.visit().id);
    if (before != m_visit) {
        m_untouched = m_document.visit();
        // What is still to be kept was heard at the other visit.
        dropPendingResults();
        for (const char* topic : {"renaming", "visit", "records", "far flat", "strings"}) {
            m_notices.withdraw(topic);
        }
        if (!isOpen()) {
            m_devices.stopListening();
        }
        if (!isOpen() && before.isNull()) {
            offerTodaysVisit(VisitText::lastVisitOf(m_document.project(), m_document.today()) + '.');
        }
        m_stringsDoubted = QUuid();
        doubtTheStrings();
        return;
    }
    if (otherNaming) {
        offerRenaming();
    }
    if (otherSettings) {
        warnOfChangedRecords();
    }
    doubtTheSemitone();
    doubtTheStrings();
}

void VisitKeeper::doubtTheStrings() {
    if (m_document.visit().strings != Visit::Strings::Doubted) {
        m_notices.withdraw("strings");
        m_stringsDoubted = QUuid();
    } else if (std::exchange(m_stringsDoubted, m_visit) != m_visit) {
        m_notices.post(
            "strings",
            {.text = VisitText::anotherPiano(),
             .actionName = tr("Move the visit…"),
             .action = [this] { emit moveRequested(); },
             .otherActionName = tr("It is this piano"),
             .otherAction = [this] { m_document.editVisit(tr("Confirm the strings"), confirmStrings); }});
    }
}

void VisitKeeper::tellOfDrift() {
    if (!m_curves.isSettled()) {
        return;
    }
    const std::optional<Drift> drift = isOpen() ? m_curves.result().drift : std::nullopt;
    const bool told = std::exchange(m_driftTold, drift.has_value());
    if (!drift) {
        m_notices.withdraw("drift");
        return;
    }
    const Hertz moved = pitchAfter(*drift, *m_curves.chart());
    const Notice notice{.text = VisitText::of(*drift),
                        .actionName = tr("Continue at %1").arg(display::frequency(moved)),
                        .action = [this, moved] {
                            changeTargets(tr("Follow the drift"), [moved](Visit& visit, const Chart& chart) {
                                tuneAt(visit, moved, chart);
                            });
                        }};
    told ? m_notices.update("drift", notice) : m_notices.post("drift", notice);
}

bool VisitKeeper::hasChangedOldTargets() const {
    return isFinished(m_document.visit(), day()) && m_document.settings() != m_untouched.tuning().settings;
}

void VisitKeeper::renameHeardKeys(int semitones) {
    keepAllResults();
    m_document.edit(tr("Rename the keys"), [semitones](Project& project) {
        shiftHeardKeys(project.visit(), project.instrument.compass, semitones);
    });
}

void VisitKeeper::doubtTheSemitone() {
    const Visit& visit = m_document.visit();
    const bool seemsSharp = mayBeNamedASemitoneLow(visit);
    if (!seemsSharp && !restsOnTheAskedKey(visit)) {
        m_notices.withdraw("far flat");
        m_semitoneDoubted = QUuid();
        return;
    }
    // An import has remarks of its own on this.
    if (m_devices.state() != SoundDevices::State::Listening ||
        std::exchange(m_semitoneDoubted, m_visit) == m_visit) {
        return;
    }
    const QString a4 = display::key(keys::A4);
    if (seemsSharp) {
        m_notices.post(
            "far flat",
            {.text = tr("A piano is seldom this sharp. Before you turn a tuning pin, play %1. If that shows as "
                        "%2, the piano is far flat, and its keys are named a semitone too low.")
                         .arg(a4, display::key(keys::A4 - 1)),
             .actionName = tr("Name the keys a semitone higher"),
             .action = [this] { renameHeardKeys(1); }});
    } else {
        const Cents below = interval(firstKeyPlayedAlone(visit)->pitch, m_document.settings().a4);
        m_notices.post("far flat", {.text = tr("The first key was taken for %1, which is then %2. All keys are "
                                               "named from it.")
                                                .arg(a4, VisitText::flatness(below)),
                                    .actionName = tr("That was %1").arg(display::key(keys::A4 - 1)),
                                    .action = [this] { renameHeardKeys(-1); }});
    }
}

void VisitKeeper::offerOverpull() {
    if (!m_curves.isSettled()) {
        return;
    }
    const std::optional<OverpullLesson> lesson =
        isOpen() ? overpullLessonOf(m_document.visit(), m_curves.aimedScale().model) : std::nullopt;
    const bool offered = std::exchange(m_overpullOffered, lesson.has_value());
    if (!lesson) {
        m_notices.withdraw("overpull");
        return;
    }
    const Notice notice{
        .text = VisitText::of(*lesson), .actionName = tr("Use that for this piano"), .action = [this, lesson] {
            m_document.editVisit(tr("Adjust the overpull"),
                                 [&](Visit& visit) { learnOverpull(visit, *lesson); });
        }};
    offered ? m_notices.update("overpull", notice) : m_notices.post("overpull", notice);
}

void VisitKeeper::warnOfChangedRecords() {
    if (!hasChangedOldTargets()) {
        m_notices.withdraw("records");
        return;
    }
    m_notices.post(
        "records",
        {.text =
             tr("You have changed the targets of an earlier visit, on %1, when the piano was already tuned.")
                 .arg(m_untouched.date.toString(Qt::ISODate)),
         .actionName = tr("Change today's visit instead"),
         .action = [this] { open(); }});
}

void VisitKeeper::offerTodaysVisit(const QString& reason) {
    const auto openVisit = [this] {
        open();
        m_notices.withdraw("visit");
        emit answered();
    };
    const auto continueEarlierVisit = [this, openVisit] {
        continueVisit();
        openVisit();
    };
    const bool hasTodays =
        std::ranges::count(m_document.project().visits, m_document.today(), &Visit::date) > 0;
    m_notices.post(
        "visit",
        {.text = reason,
         .actionName = hasTodays ? tr("Go to today's visit") : tr("Begin today's visit"),
         .action = openVisit,
         .otherActionName = tr("Continue the visit of %1").arg(m_document.visit().date.toString(Qt::ISODate)),
         .otherAction = continueEarlierVisit});
}

void VisitKeeper::offerRenaming() {
    const std::optional<int> semitones = renamingFor(m_document.visit(), m_document.compass());
    if (!semitones) {
        m_notices.withdraw("renaming");
        return;
    }
    const QString text = *semitones == 0
                             ? tr("The keyboard's range or the pitch has changed, so some recordings may now "
                                  "belong to other keys.")
                             : tr("The keys were recorded with another concert pitch set. If the instrument is "
                                  "already near %1, the key recorded as %2 is really %3.")
                                   .arg(VisitText::concertPitch(m_document.settings().a4),
                                        display::key(keys::A4 - *semitones), display::key(keys::A4));
    const auto rename = [this] {
        // More keys may have been played since the offer.
        if (const std::optional<int> by = renamingFor(m_document.visit(), m_document.compass())) {
            m_document.edit(tr("Rename the keys"), [&](Project& project) {
                shiftKeys(project.visit(), project.instrument.compass, *by);
            });
        }
        m_notices.withdraw("renaming");
    };
    m_notices.post("renaming", {.text = text, .actionName = tr("Rename the keys"), .action = rename});
}

} // namespace railsback
