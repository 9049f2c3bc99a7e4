#include "core/recognise/note.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"

namespace railsback {

double Note::quality() const {
    if (!isUsable()) {
        return 0;
    }
    const double length = ramp(duration / measuringTime(measurement.firstPartial), 0, 1);
    const double merit = 0.5 * length + 0.5 * ramp(measurement.clearance.value, 20, 60);
    return (flaw == Flaw::None ? 0.55 : 0.05) + 0.44 * merit;
}

} // namespace railsback
