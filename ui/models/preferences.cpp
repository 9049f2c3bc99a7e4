#include "ui/models/preferences.h"

#include <QSettings>

namespace railsback::preferences {

void rememberTechnician(const Visit& visit) {
    QSettings settings;
    settings.setValue("technician/name", visit.technician);
    settings.setValue("technician/contact", visit.contact);
}

void sign(Visit& visit) {
    if (const QSettings settings; settings.contains("technician/name")) {
        visit.technician = settings.value("technician/name").toString();
        visit.contact = settings.value("technician/contact").toString();
    }
}

void recallNoteNames() {
    const qsizetype index = noteNamesCodes().indexOf(QSettings().value("noteNames").toString());
    useNoteNames(index < 0 ? NoteNames::English : static_cast<NoteNames>(index));
}

void chooseNoteNames(NoteNames names) {
    QSettings().setValue("noteNames", noteNamesCodes().at(static_cast<int>(names)));
    useNoteNames(names);
}

} // namespace railsback::preferences
