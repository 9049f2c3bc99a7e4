#include "ui/widgets/notice_bar.h"

#include "ui/widgets/parts.h"

namespace railsback {

NoticeBar::NoticeBar(Notices& notices) : m_notices(notices) {
    setLayout(parts::column({}));
    layout()->setSpacing(4);
    hide();
    // Queued, because a notice's own button may be what removes it.
    connect(&notices, &Notices::changed, this, &NoticeBar::rebuild, Qt::QueuedConnection);
}

void NoticeBar::rebuild() {
    for (QWidget* old : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        old->hide();
        old->deleteLater();
    }
    for (auto each = m_notices.all().begin(); each != m_notices.all().end(); ++each) {
        QLabel* text = parts::paragraph(each->text);
        text->setTextInteractionFlags(Qt::TextSelectableByMouse);
        QBoxLayout* line =
            parts::row({parts::label(each->isError ? tr("Error") : tr("Notice"), "heading"), {text, 1}});
        line->setContentsMargins(10, 3, 4, 3);
        if (each->action) {
            line->addWidget(
                parts::button(each->actionName, each->action, each->otherAction ? "primary" : nullptr));
        }
        if (each->otherAction) {
            line->addWidget(parts::button(each->otherActionName, each->otherAction));
        }
        line->addWidget(
            parts::button(tr("Dismiss"), [this, topic = each.key()] { m_notices.withdraw(topic); }));
        QWidget* frame = parts::holding(line);
        frame->setProperty("role", each->isError ? "error" : "notice");
        layout()->addWidget(frame);
    }
    setVisible(!m_notices.all().isEmpty());
}

} // namespace railsback
