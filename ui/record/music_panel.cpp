#include "ui/record/music_panel.h"

#include "core/words/music_text.h"
#include "ui/dialogs/export_actions.h"
#include "ui/widgets/parts.h"

namespace railsback {

MusicPanel::MusicPanel(Bench& bench)
    : m_pitch(parts::paragraph({}, "title")), m_findings(parts::paragraph()),
      m_doubts(parts::paragraph({}, "doubt")),
      m_limits(parts::paragraph(
          QStringList{tr("100 cents make a semitone."), MusicText::limits(), MusicText::whatIsKept()}.join(' '),
          "muted")) {
    QPushButton* save = parts::button(tr("Save as PDF…"), [this, &bench] { saveMusicReport(bench, *this); });
    connect(&bench.curves, &CurveKeeper::chartChanged, save,
            [save, &bench] { save->setEnabled(bench.curves.isSettled()); });
    QWidget* words = parts::holding(parts::column({m_pitch, m_doubts, m_findings, m_limits, parts::Stretch{}}));
    parts::makePanel(this, parts::row({{parts::scrolling(tr("What the music shows about the piano"), words), 1},
                                       parts::column({save, parts::Stretch{}})}));
}

void MusicPanel::setSummary(const MusicSummary& music) {
    m_pitch->setText(MusicText::pitchOf(music));
    m_findings->setText(MusicText::findingsOf(music).join('\n'));
    m_doubts->setText(MusicText::doubtsAbout(music).join('\n'));
    m_doubts->setVisible(!m_doubts->text().isEmpty());
}

} // namespace railsback
