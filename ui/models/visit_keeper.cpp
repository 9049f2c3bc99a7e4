#include "ui/models/visit_keeper.h"

#include "core/formats/visit_text.h"
#include "core/visit/renaming.h"
#include "core/visit/visits.h"
#include "ui/models/preferences.h"
#include "ui/style/display.h"

namespace railsback {

VisitKeeper::VisitKeeper(Document& document, Notices& notices, SoundDevices& devices)
    : m_document(document), m_notices(notices), m_devices(devices) {
    connect(&document, &Document::aboutToBeReplaced, this, [this] { m_opened = m_session = QUuid(); });
    connect(&document, &Document::changed, this, &VisitKeeper::follow);
    follow();
}

bool VisitKeeper::isOpen() const {
    return m_document.session().id == m_opened || !isOfAnotherDay(m_document.session());
}

void VisitKeeper::open() {
    if (!isOpen()) {
        const QString left = m_document.session().date.toString(Qt::ISODate);
        // A pitch or a temperament that was set just before is meant for today.
        const std::optional<Session> untouched =
            m_notices.all().contains("records") ? std::optional(m_untouched) : std::nullopt;
        m_document.edit(tr("Begin today's visit"), [&](Project& project) {
            untouched ? moveSettingsToTodaysVisit(project, *untouched) : goToTodaysVisit(project);
            if (!hasHeardKeys(project.session())) {
                preferences::sign(project.session());
            }
        });
        emit m_notices.mentioned(tr("This is today's visit. That of %1 stays as it was.").arg(left));
    }
    m_opened = m_document.session().id;
}

void VisitKeeper::begin(const QString& name) {
    m_document.edit(tr("Begin a visit"), [&](Project& project) {
        beginVisit(project, name);
        preferences::sign(project.session());
    });
    emit m_notices.mentioned(tr("The new visit has the last one's strings and tunings, but no pitches as found "
                                "until keys are played."));
}

void VisitKeeper::follow() {
    const std::pair naming(m_document.settings().a4, m_document.compass());
    const bool otherNaming = std::exchange(m_naming, naming) != naming;
    const bool otherSettings = std::exchange(m_settings, m_document.settings()) != m_document.settings();
    const QUuid before = std::exchange(m_session, m_document.session().id);
    if (before != m_session) {
        m_untouched = m_document.session();
        for (const char* topic : {"renaming", "visit", "records"}) {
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
    if (otherSettings && !isOpen() && m_document.session().pinsTurned()) {
        warnOfChangedRecords();
    }
}

void VisitKeeper::warnOfChangedRecords() {
    if (m_document.settings() == m_untouched.tuning().settings) {
        m_notices.withdraw("records");
        return;
    }
    m_notices.post("records",
                   {tr("That has changed the targets in the records of %1, when the piano was tuned.")
                        .arg(m_untouched.date.toString(Qt::ISODate)),
                    false, tr("Change today's visit instead"), [this] { open(); }});
}

void VisitKeeper::offerTodaysVisit() {
    const auto answer = [this](bool continuing) {
        m_opened = continuing ? m_document.session().id : m_opened;
        open();
        m_notices.withdraw("visit");
        emit answered();
    };
    const bool hasTodays = !std::ranges::all_of(m_document.project().sessions, isOfAnotherDay);
    m_notices.post("visit", {.text = VisitText::lastVisitOf(m_document.project()) + '.',
                             .actionName = hasTodays ? tr("Go to today's visit") : tr("Begin today's visit"),
                             .action = [answer] { answer(false); },
                             .otherActionName =
                                 tr("Continue that of %1").arg(m_document.session().date.toString(Qt::ISODate)),
                             .otherAction = [answer] { answer(true); }});
}

void VisitKeeper::offerRenaming() {
    const std::optional<int> semitones = renamingFor(m_document.session(), m_document.compass());
    if (!semitones) {
        m_notices.withdraw("renaming");
        return;
    }
    const QString text =
        *semitones == 0
            ? tr("The keys were named by their sound, and some would have other names on this keyboard.")
            : tr("The keys were named by their sound, for another pitch. If the instrument stands near %1 "
                 "already, what was taken for %2 is %3.")
                  .arg(VisitText::concertPitch(m_document.settings().a4), display::key(keys::A4 - *semitones),
                       display::key(keys::A4));
    m_notices.post("renaming", {text, false, tr("Rename the keys"), [this] {
                                    // More keys may have been played since the offer.
                                    if (const std::optional<int> by =
                                            renamingFor(m_document.session(), m_document.compass())) {
                                        m_document.edit(tr("Rename the keys"), [&](Project& project) {
                                            shiftKeys(project.session(), project.instrument.compass, *by);
                                        });
                                    }
                                    m_notices.withdraw("renaming");
                                }});
}

} // namespace railsback
