#pragma once

#include "core/formats/note_names.h"
#include "core/project/session.h"

/// What is remembered of the user from one piano to the next.
namespace railsback::preferences {

void rememberTechnician(const Session& session);
/// Gives a new session the remembered technician, if there is one.
void sign(Session& session);

/// Puts the remembered ones into use.
void recallNoteNames();
void chooseNoteNames(NoteNames names);

} // namespace railsback::preferences
