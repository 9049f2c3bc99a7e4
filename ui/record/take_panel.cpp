#include "ui/record/take_panel.h"

#include "core/formats/text.h"
#include "core/visit/renaming.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QInputDialog>
#include <QListWidget>
#include <QMenu>

namespace railsback {

TakePanel::TakePanel(Bench& bench)
    : m_bench(bench), m_title(parts::label({}, "heading")), m_list(new QListWidget) {
    m_list->setAccessibleName(tr("Recordings of the selected key"));
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->setMinimumHeight(40);
    m_list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QPushButton* reassign = parts::button(tr("Reassign "), [] {});
    auto* menu = new QMenu(this);
    menu->addAction(tr("A semitone up"), this, [this] { moveChosenTake(1); });
    menu->addAction(tr("A semitone down"), this, [this] { moveChosenTake(-1); });
    menu->addAction(tr("To another key…"), this, &TakePanel::askForKey);
    menu->addSeparator();
    menu->addAction(tr("All recordings a semitone up"), this, [this] { moveAllTakes(1); });
    menu->addAction(tr("All recordings a semitone down"), this, [this] { moveAllTakes(-1); });
    reassign->setMenu(menu);
    reassign->setToolTip(tr("Moves a recording that was filed under the wrong key"));
    m_needATake = {parts::button(
                       tr("Play"), [this] { play(); }, nullptr, Qt::Key_P),
                   reassign,
                   parts::button(
                       tr("Delete"), [this] { remove(); }, nullptr, Qt::Key_Delete)};
    QPushButton* retake = parts::button(
        tr("Record again"), [this] { emit retakeRequested(); }, nullptr, Qt::Key_R);
    QBoxLayout* buttons = parts::row({m_needATake[0], retake, m_needATake[1], m_needATake[2]});
    buttons->setSpacing(4);
    parts::makePanel(this, parts::column({m_title, {m_list, 1}, buttons}));

    connect(&bench.document, &Document::changed, this, &TakePanel::refresh);
    connect(&bench.selection, &KeySelection::keyChanged, this, &TakePanel::refresh);
    refresh();
}

void TakePanel::refresh() {
    const Session& session = m_bench.document.session();
    const Key key = m_bench.selection.key();
    const Take* best = session.bestTake(key);
    m_title->setText(
        (best != nullptr ? tr("Recordings of %1") : tr("%1 has not been recorded yet")).arg(display::key(key)));
    m_list->clear();
    for (const Take& take : session.takes) {
        if (take.key != key) {
            continue;
        }
        const QString verdict = (take.note.flaw == Flaw::None ? tr("good") : Text::of(take.note.flaw)) +
                                (take.when() == Take::When::EarlierVisit  ? tr(" · earlier visit")
                                 : take.when() == Take::When::SinceTuning ? tr(" · while tuning")
                                                                          : QString());
        const QString extent = take.isFromMusic()
                                   ? display::counted(take.note.measurement.musicBlows, tr("1 blow in music"),
                                                      tr("%1 blows in music"))
                                   : tr("%1 s").arg(display::number(take.note.duration.value, 1));
        auto* item = new QListWidgetItem(
            tr("%1 · %2 · %3%4")
                .arg(display::frequency(take.note.measurement.firstPartial), extent, verdict,
                     &take == best && take.note.isUsable() ? tr(" · in use") : QString()),
            m_list);
        item->setData(Qt::UserRole, take.id);
        item->setToolTip(display::literal(take.file.isEmpty() ? tr("From the microphone") : take.file));
        if (&take == best) {
            m_list->setCurrentItem(item);
        }
    }
    for (QWidget* button : std::as_const(m_needATake)) {
        button->setEnabled(best != nullptr);
    }
    // The sound of music is not kept.
    m_needATake.front()->setEnabled(std::ranges::any_of(
        session.takes, [key](const Take& take) { return take.key == key && !take.isFromMusic(); }));
}

std::optional<Take> TakePanel::chosenTake() const {
    const QList<Take>& takes = m_bench.document.session().takes;
    const QUuid id =
        m_list->currentItem() != nullptr ? m_list->currentItem()->data(Qt::UserRole).toUuid() : QUuid();
    const auto found = std::ranges::find(takes, id, &Take::id);
    return found != takes.end() ? std::optional(*found) : std::nullopt;
}

void TakePanel::play() {
    if (const std::optional<Take> take = chosenTake()) {
        m_bench.devices.player().play([take](const Job&) {
            return take->strike().map([&](const Strike& strike) {
                const SoundView heard = strike.sound.view().part(take->lead - Seconds{0.04});
                return Sound{{heard.samples.begin(), heard.samples.end()}, heard.rate};
            });
        });
    }
}

void TakePanel::askForKey() {
    const Compass compass = m_bench.document.compass();
    QStringList names;
    std::ranges::transform(compass.keys(), std::back_inserter(names), display::key);
    const int now = compass.indexOf(m_bench.selection.key());
    const QString answer = QInputDialog::getItem(
        this, tr("Reassign"), tr("Which key was played in this recording?"), names, now, /*editable=*/false);
    moveChosenTake(static_cast<int>(names.indexOf(answer)) - now);
}

void TakePanel::moveChosenTake(int semitones) {
    const std::optional<Take> chosen = chosenTake();
    if (!chosen || semitones == 0 || !m_bench.document.compass().contains(chosen->key + semitones)) {
        return;
    }
    m_bench.document.editTakes(tr("Reassign"), [&](QList<Take>& takes) {
        Take& take = *std::ranges::find(takes, chosen->id, &Take::id);
        take.key = take.key + semitones;
        take.namedBySound = false;
    });
    m_bench.selection.choose(chosen->key + semitones);
}

void TakePanel::moveAllTakes(int semitones) {
    if (const std::optional<Take> chosen = chosenTake()) {
        m_bench.document.edit(tr("Reassign"), [&](Project& project) {
            shiftKeys(project.session(), project.instrument.compass, semitones);
        });
        m_bench.selection.choose(chosen->key + semitones);
    }
}

void TakePanel::remove() {
    if (const std::optional<Take> chosen = chosenTake()) {
        m_bench.document.editTakes(tr("Delete a recording of %1").arg(display::key(chosen->key)),
                                   [&](QList<Take>& takes) {
                                       takes.removeIf([&](const Take& take) { return take.id == chosen->id; });
                                   });
    }
}

} // namespace railsback
