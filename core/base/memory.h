#pragma once

namespace railsback {

/// To be called when a program starts. Each note's buffers would otherwise go back to the system when they are
/// freed, and the next note's would cost a page fault for every page.
void keepFreedMemoryForReuse();

} // namespace railsback
