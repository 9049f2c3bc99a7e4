#include "core/visit/pulls.h"

namespace railsback {

std::map<Key, Pull> pullsOf(const Visit& visit, int pass) {
    std::map<Key, Pull> pulls;
    for (qsizetype i = 0; i < visit.log.size(); ++i) {
        const Observation& heard = visit.log[i];
        if (heard.pass != pass || !heard.isReading()) {
            continue;
        }
        Pull& pull = pulls[heard.key];
        pull.turned |= heard.isTurned();
        if (!pull.turned) {
            pull.before = heard.pitch;
        }
        // A pull that the technician paused in is saved in several readings in a row.
        const bool goesOn =
            pull.pulledTo && std::all_of(visit.log.begin() + pull.position, visit.log.begin() + i,
                                         [&](const Observation& each) { return each.key == heard.key; });
        if ((heard.overpull && !pull.pulledTo) || goesOn) {
            pull.overpull = heard.overpull.value_or(pull.overpull);
            pull.pulledTo = heard.pitch;
            pull.position = i;
        }
    }
    return pulls;
}

} // namespace railsback
