#include "ui/record/recording_panel.h"

#include "core/measure/key_pitch.h"
#include "core/visit/recordings.h"
#include "core/visit/renaming.h"
#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QInputDialog>
#include <QListWidget>
#include <QMenu>

namespace railsback {

RecordingPanel::RecordingPanel(Bench& bench)
    : m_bench(bench), m_title(parts::label({}, "heading")), m_list(new QListWidget) {
    m_list->setAccessibleName(tr("Recordings of the selected key"));
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->setMinimumHeight(40);
    m_list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QPushButton* reassign = parts::button(tr("Reassign "), [] {});
    auto* menu = new QMenu(this);
    menu->addAction(tr("A semitone up"), this, [this] { moveChosenRecording(1); });
    menu->addAction(tr("A semitone down"), this, [this] { moveChosenRecording(-1); });
    menu->addAction(tr("To another key…"), this, &RecordingPanel::askForKey);
    menu->addSeparator();
    menu->addAction(tr("All recordings a semitone up"), this, [this] { moveAllRecordings(1); });
    menu->addAction(tr("All recordings a semitone down"), this, [this] { moveAllRecordings(-1); });
    reassign->setMenu(menu);
    reassign->setToolTip(tr("Moves a recording that was filed under the wrong key"));
    m_needARecording = {parts::button(
                            tr("Play"), [this] { play(); }, nullptr, Qt::Key_P),
                        reassign,
                        parts::button(
                            tr("Delete"), [this] { remove(); }, nullptr, Qt::Key_Delete)};
    QPushButton* retake = parts::button(
        tr("Record again"), [this] { emit retakeRequested(); }, nullptr, Qt::Key_R);
    QBoxLayout* buttons = parts::row({m_needARecording[0], retake, m_needARecording[1], m_needARecording[2]});
    buttons->setSpacing(4);
    parts::makePanel(this, parts::column({m_title, {m_list, 1}, buttons}));

    connect(&bench.document, &Document::changed, this, &RecordingPanel::refresh);
    connect(&bench.selection, &KeySelection::keyChanged, this, &RecordingPanel::refresh);
    refresh();
}

void RecordingPanel::refresh() {
    const Visit& visit = m_bench.document.visit();
    const Key key = m_bench.selection.key();
    const Recording* best = visit.bestRecording(key);
    m_title->setText(
        (best != nullptr ? tr("Recordings of %1") : tr("%1 has not been recorded yet")).arg(display::key(key)));
    m_list->clear();
    for (const Recording& recording : visit.recordings) {
        if (recording.key != key) {
            continue;
        }
        const QString verdict =
            (recording.note.flaw == Flaw::None ? tr("good") : Text::of(recording.note.flaw)) +
            (recording.isEarlier()         ? tr(" · earlier visit")
             : !visit.isAsFound(recording) ? tr(" · while tuning")
                                           : QString());
        const QString extent = recording.isFromMusic()
                                   ? display::counted(recording.note.measurement.musicBlows,
                                                      tr("1 blow in music"), tr("%1 blows in music"))
                                   : tr("%1 s").arg(display::number(recording.note.duration.value, 1));
        auto* item = new QListWidgetItem(
            tr("%1 · %2 · %3%4")
                .arg(display::frequency(pitchOf(recording.key, recording.note.measurement)), extent, verdict,
                     &recording == best && recording.note.isUsable() ? tr(" · in use") : QString()),
            m_list);
        item->setData(Qt::UserRole, recording.id);
        item->setToolTip(
            display::literal(recording.file.isEmpty() ? tr("From the microphone") : recording.fileName()));
        if (&recording == best) {
            m_list->setCurrentItem(item);
        }
    }
    for (QWidget* button : std::as_const(m_needARecording)) {
        button->setEnabled(best != nullptr);
    }
    // The sound of music is not kept.
    m_needARecording.front()->setEnabled(
        std::ranges::any_of(visit.recordings, [key](const Recording& recording) {
            return recording.key == key && !recording.isFromMusic();
        }));
}

std::optional<Recording> RecordingPanel::chosenRecording() const {
    const QList<Recording>& recordings = m_bench.document.visit().recordings;
    const QUuid id =
        m_list->currentItem() != nullptr ? m_list->currentItem()->data(Qt::UserRole).toUuid() : QUuid();
    const auto found = std::ranges::find(recordings, id, &Recording::id);
    return found != recordings.end() ? std::optional(*found) : std::nullopt;
}

void RecordingPanel::play() {
    if (const std::optional<Recording> recording = chosenRecording()) {
        m_bench.devices.player().play([recording](const Job&) {
            return recording->blow().map([&](const Blow& blow) {
                const SoundView heard = blow.sound.view().part(recording->lead - Seconds{0.04});
                return Sound{{heard.samples.begin(), heard.samples.end()}, heard.rate};
            });
        });
    }
}

void RecordingPanel::askForKey() {
    const Compass compass = m_bench.document.compass();
    QStringList names;
    std::ranges::transform(compass.keys(), std::back_inserter(names), display::key);
    const int now = compass.indexOf(m_bench.selection.key());
    const QString answer = QInputDialog::getItem(
        this, tr("Reassign"), tr("Which key was played in this recording?"), names, now, /*editable=*/false);
    moveChosenRecording(static_cast<int>(names.indexOf(answer)) - now);
}

void RecordingPanel::moveChosenRecording(int semitones) {
    const std::optional<Recording> chosen = chosenRecording();
    if (!chosen || semitones == 0 || !m_bench.document.compass().contains(chosen->key + semitones)) {
        return;
    }
    m_bench.document.editVisit(
        tr("Reassign"), [&](Visit& visit) { reassignRecording(visit, chosen->id, chosen->key + semitones); });
    m_bench.selection.choose(chosen->key + semitones);
}

void RecordingPanel::moveAllRecordings(int semitones) {
    if (const std::optional<Recording> chosen = chosenRecording()) {
        m_bench.document.edit(tr("Reassign"), [&](Project& project) {
            shiftKeys(project.visit(), project.instrument.compass, semitones);
        });
        m_bench.selection.choose(chosen->key + semitones);
    }
}

void RecordingPanel::remove() {
    if (const std::optional<Recording> chosen = chosenRecording()) {
        m_bench.document.editVisit(tr("Delete a recording of %1").arg(display::key(chosen->key)),
                                   [&](Visit& visit) { removeRecordings(visit, {chosen->id}); });
    }
}

} // namespace railsback
