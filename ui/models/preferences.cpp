#include "ui/models/preferences.h"

#include <QSettings>

namespace railsback::preferences {

void rememberTechnician(const Session& session) {
    QSettings settings;
    settings.setValue("technician/name", session.technician);
    settings.setValue("technician/contact", session.contact);
}

void sign(Session& session) {
    if (const QSettings settings; settings.contains("technician/name")) {
        session.technician = settings.value("technician/name").toString();
        session.contact = settings.value("technician/contact").toString();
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
