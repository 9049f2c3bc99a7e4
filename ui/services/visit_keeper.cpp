#include "ui/services/visit_keeper.h"

#include "core/visit/renaming.h"
#include "core/visit/visits.h"
#include "core/words/visit_text.h"
#include "ui/models/preferences.h"
#include "ui/style/display.h"

namespace railsback {

VisitKeeper::VisitKeeper(Document& document, Notices& notices, SoundDevices& devices)
    : m_document(document), m_notices(notices), m_devices(devices) {
    connect(&document, &Document::aboutToBeReplaced, this, [this] { m_opened = m_visit = QUuid(); });
    connect(&document, &Document::changed, this, &VisitKeeper::follow);
    follow();
}

bool VisitKeeper::isOpen() const {
    return m_document.visit().id == m_opened || !isOfAnotherDay(m_document.visit());
}

void VisitKeeper::open() {
    if (!isOpen()) {
        const QString left = m_document.visit().date.toString(Qt::ISODate);
        // A pitch or a temperament that was set just before is meant for today.
        const std::optional<Visit> untouched =
            m_notices.all().contains("records") ? std::optional(m_untouched) : std::nullopt;
        m_document.edit(tr("Begin today's visit"), [&](Project& project) {
            untouched ? moveSettingsToTodaysVisit(project, *untouched) : goToTodaysVisit(project);
            if (!hasHeardKeys(project.visit())) {
                preferences::sign(project.visit());
            }
        });
        emit m_notices.mentioned(
            tr("You are now in today's visit. The visit of %1 stays as it was.").arg(left));
    }
    m_opened = m_document.visit().id;
}

void VisitKeeper::begin(const QString& name) {
    m_document.edit(tr("Begin a visit"), [&](Project& project) {
        beginVisit(project, name);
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
        for (const char* topic : {"renaming", "visit", "records", "far flat"}) {
            m_notices.withdraw(topic);
        }
        if (!isOpen()) {
            m_devices.stopListening();
        }
        if (!isOpen() && before.isNull()) {
            offerTodaysVisit();
        }
        return;
    }
    if (otherNaming) {
        offerRenaming();
    }
    if (otherSettings && !isOpen() && m_document.visit().pinsTurned()) {
        warnOfChangedRecords();
    }
    doubtTheSemitone();
}

void VisitKeeper::doubtTheSemitone() {
    if (!mayBeNamedASemitoneLow(m_document.visit())) {
        m_notices.withdraw("far flat");
        m_doubted = QUuid();
        return;
    }
    // An import has remarks of its own on this.
    if (m_devices.state() != SoundDevices::State::Listening || std::exchange(m_doubted, m_visit) == m_visit) {
        return;
    }
    const auto rename = [this] {
        m_document.edit(tr("Rename the keys"),
                        [](Project& project) { shiftKeys(project.visit(), project.instrument.compass, 1); });
    };
    m_notices.post(
        "far flat",
        {.text = tr("A piano is seldom this sharp. Before you turn a tuning pin, play %1. If that shows as "
                    "%2, the piano is far flat, and its keys are named a semitone too low.")
                     .arg(display::key(keys::A4), display::key(keys::A4 - 1)),
         .actionName = tr("Name the keys a semitone higher"),
         .action = rename});
}

void VisitKeeper::warnOfChangedRecords() {
    if (m_document.settings() == m_untouched.tuning().settings) {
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

void VisitKeeper::offerTodaysVisit() {
    const auto openVisit = [this] {
        open();
        m_notices.withdraw("visit");
        emit answered();
    };
    const auto continueEarlierVisit = [this, openVisit] {
        m_opened = m_document.visit().id;
        openVisit();
    };
    const bool hasTodays = !std::ranges::all_of(m_document.project().visits, isOfAnotherDay);
    m_notices.post(
        "visit",
        {.text = VisitText::lastVisitOf(m_document.project()) + '.',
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
