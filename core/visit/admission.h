#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What became of a new recording.
struct Admission {
    Key key;
    /// False if it was left out: it is another key than the chosen one or off the keyboard, it holds two
    /// keys, or it is poor and its key has a better recording.
    bool kept = false;
    /// Earlier recordings now have other keys, because this one showed where the piano stands.
    bool renamedOthers = false;
    /// It showed that the piano is no longer as it was found.
    bool showedTuning = false;
};

/// Whether the user asked to record that key again.
enum class Retake { No, Yes };

/// Names a recorded recording's key, or checks the chosen one, and adds it to the visit if it is worth keeping.
/// A good retake replaces its key's recordings, except that a key as found is never lost to one that has been
/// tuned.
Admission admitRecording(Visit& visit, Compass compass, Recording recording, Retake retake = Retake::No);

} // namespace railsback
