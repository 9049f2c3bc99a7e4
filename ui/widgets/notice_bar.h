#pragma once

#include "ui/models/notices.h"

#include <QWidget>

namespace railsback {

/// Shows the notices, each until it is withdrawn or dismissed.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    explicit NoticeBar(Notices& notices);

private:
    void rebuild();

    Notices& m_notices;
};

} // namespace railsback
