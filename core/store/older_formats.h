#pragma once

#include "core/store/damage.h"
#include "core/visit/visit.h"

namespace railsback::schema {

/// Makes the log of a visit in a file of format 1 or 2, which kept no order of time among its pitches. The
/// visit has its recordings and tunings already, and `held` if its targets are held.
void readLogOfOlderFormat(Database& database, Visit& visit, const QList<QUuid>& recordedSinceTuning,
                          Remarks& remarks);

/// Changes the tables to the present format, within the caller's transaction. The old pitches are dropped, to
/// be written anew as the log.
void upgradeTables(Database& database);

} // namespace railsback::schema
