#pragma once

#include <QList>
#include <QUuid>

#include <optional>

namespace railsback {

class Database;

/// Which piano a file holds, whatever its name. Copies and backups have the identity of their original.
struct PianoIdentity {
    /// The name of the id in the `instrument` table.
    static constexpr auto entry = "piano_id";

    /// Null in a file of format 1 or 2.
    QUuid stored;
    /// In the file's order.
    QList<QUuid> visits;

    /// Throws a ProjectError.
    [[nodiscard]] static PianoIdentity in(Database& database);
    /// Also of a file that is too damaged to be opened, if its id is still there. Empty if it cannot be told.
    [[nodiscard]] static std::optional<PianoIdentity> ofFile(const QString& path);

    /// Without a stored one it is the first visit's, so that every program that migrates the file agrees.
    [[nodiscard]] QUuid id() const { return stored.isNull() ? visits.value(0) : stored; }
    /// They have one id, or share a visit. A visit that goes to another piano gets a new id.
    [[nodiscard]] bool isSamePianoAs(const PianoIdentity& other) const;
};

} // namespace railsback
