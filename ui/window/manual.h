#pragma once

class QString;
class QWidget;

namespace railsback {

/// Opens a page of docs/, such as "guide.md", in a window beside `parent`. The pages and their pictures are
/// compiled into the program, so this needs neither a network nor an installation.
void showManual(const QString& page, QWidget* parent);

} // namespace railsback
