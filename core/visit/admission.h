#pragma once

#include "core/project/session.h"

namespace railsback {

/// What became of a new take.
struct Admission {
    Key key;
    /// False if it was left out: it is another key than the chosen one or off the keyboard, it holds two
    /// keys, or it is poor and its key has a better take.
    bool kept = false;
    /// Earlier takes now have other keys, because this one showed where the piano stands.
    bool renamedOthers = false;
    /// It showed that the piano is no longer as it was found.
    bool showedTuning = false;
};

/// Whether the user asked to record that key again.
enum class Retake { No, Yes };

/// Names a recorded take's key, or checks the chosen one, and adds it to the session if it is worth keeping. A
/// good retake replaces its key's takes, except that a key as found is never lost to one that has been tuned.
Admission admitTake(Session& session, Compass compass, Take take, Retake retake = Retake::No);

/// Adds takes that have their keys already, as from an import.
void addTakes(Session& session, QList<Take> takes);

} // namespace railsback
