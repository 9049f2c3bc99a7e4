#pragma once

namespace railsback {

/// PortAudio tries every device that ALSA and JACK could have, and both libraries print a complaint for each
/// that is not there. This stops them, unless RAILSBACK_DRIVER_MESSAGES is set. A device that fails is still
/// reported.
void silenceDriverMessages();

} // namespace railsback
