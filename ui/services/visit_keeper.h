#pragma once

#include "ui/models/document.h"
#include "ui/services/sound_devices.h"

namespace railsback {

/// Makes sure that keys played today go into today's visit. It posts the notices that offer to begin that
/// visit, and to rename the keys after a change of pitch or on a piano that may be far flat.
class VisitKeeper : public QObject {
    Q_OBJECT

public:
    VisitKeeper(Document& document, Notices& notices, SoundDevices& devices);

    /// Whether keys that are played now may be kept in the current visit: it is today's, was so when
    /// listening began, or the user has asked to continue it.
    [[nodiscard]] bool isOpen() const;
    /// To be called before listening. Goes to today's visit unless the current one is open.
    void open();
    /// Another one, even if today has one already.
    void begin(const QString& name = {});

signals:
    /// The user has answered the offer of today's visit.
    void answered();

private:
    void follow();
    void offerTodaysVisit();
    void offerRenaming();
    void doubtTheSemitone();
    void warnOfChangedRecords();

    Document& m_document;
    Notices& m_notices;
    SoundDevices& m_devices;
    QUuid m_opened;
    /// The visit whose semitone has been doubted, so that a notice that was dismissed stays away.
    QUuid m_doubted;
    /// As last seen.
    QUuid m_visit;
    std::pair<Hertz, Compass> m_naming;
    TuningSettings m_settings;
    /// The current visit as it was when the user came to it.
    Visit m_untouched;
};

} // namespace railsback
