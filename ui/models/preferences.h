#pragma once

#include "core/visit/visit.h"
#include "core/words/note_names.h"

/// What is remembered of the user from one piano to the next.
namespace railsback::preferences {

void rememberTechnician(const Visit& visit);
/// Gives a new visit the remembered technician, if there is one.
void sign(Visit& visit);

/// Puts the remembered ones into use.
void recallNoteNames();
void chooseNoteNames(NoteNames names);

} // namespace railsback::preferences
