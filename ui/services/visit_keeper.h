#pragma once

#include "core/visit/key_results.h"
#include "core/visit/visits.h"
#include "ui/models/curve_keeper.h"
#include "ui/services/sound_devices.h"

namespace railsback {

/// The window's way to the rules of a visit. It knows which visit the user has chosen to continue, saves what
/// the live display hears, and shows the visit's open questions as notices.
class VisitKeeper : public QObject {
    Q_OBJECT

public:
    VisitKeeper(Document& document, Notices& notices, CurveKeeper& curves, SoundDevices& devices);

    [[nodiscard]] Day day() const;
    /// Whether keys that are played now may be kept in the current visit.
    [[nodiscard]] bool isOpen() const { return railsback::isOpen(m_document.visit(), day()); }
    /// To be called before listening. Goes to today's visit unless the current one is open.
    void open();
    /// Opens the current visit for today, whichever day it is of.
    void continueVisit();
    /// Another one, even if today has one already.
    void begin(const QString& name = {});
    /// To be asked before something that was heard is kept. If a new day has begun while listening, this stops
    /// the listening and asks which visit is meant.
    [[nodiscard]] bool mayKeep();

    /// Saves the results of the keys that the display has left.
    void hear(const Listener::Heard& heard);
    /// Also saves the reading that is still on the display.
    void keepAllResults();
    /// A step of the user's that moves the targets. The reading on the display is saved against the old ones.
    void changeTargets(const QString& name, const std::function<void(Visit&, const Chart&)>& change);

    /// Names all that this visit has heard so many semitones higher.
    void renameHeardKeys(int semitones);

signals:
    /// The user has answered the offer of today's visit.
    void answered();
    /// The user is to say which piano the current visit is of.
    void moveRequested();

private:
    void follow();
    void keepDueResults();
    void dropPendingResults();
    [[nodiscard]] bool hasChangedOldTargets() const;
    void offerTodaysVisit(const QString& reason);
    void offerRenaming();
    void doubtTheSemitone();
    void doubtTheStrings();
    void warnOfChangedRecords();
    void tellOfDrift();
    void offerOverpull();

    Document& m_document;
    Notices& m_notices;
    CurveKeeper& m_curves;
    SoundDevices& m_devices;
    ResultCollector m_results;
    /// The visit that the user chose to continue, and the day on which they did.
    Day m_chosen;
    /// What has been asked or told, so that a notice that was dismissed stays away.
    QUuid m_semitoneDoubted;
    QUuid m_stringsDoubted;
    bool m_driftTold = false;
    bool m_overpullOffered = false;
    /// As last seen.
    QUuid m_visit;
    std::pair<Hertz, Compass> m_naming;
    TuningSettings m_settings;
    /// The current visit as it was when the user came to it.
    Visit m_untouched;
};

} // namespace railsback
