#pragma once

#include "core/audio/sound_file.h"
#include "core/base/progress.h"
#include "core/synthesis/passage.h"
#include "core/tuning/checks.h"
#include "core/visit/visit.h"

namespace railsback {

/// The passage as this piano would sound at those pitches, by repitching its own recordings. A key without a
/// recording borrows its nearest neighbour's; one without a pitch is as far off as that neighbour; one that the
/// keyboard lacks is left out.
[[nodiscard]] Result<Sound> renderPreview(const Visit& visit, const Pitches& pitches, const Passage& passage,
                                          const Progress& progress = {});

/// The same as a file, with no more than a few notes in memory.
[[nodiscard]] Result<> writePreview(const QString& path, SoundFormat format, const Visit& visit,
                                    const Pitches& pitches, const Passage& passage, const Progress& progress);

} // namespace railsback
