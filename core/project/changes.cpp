#include "core/project/changes.h"

#include "core/project/pass_tables.h"
#include "core/project/take_tables.h"

namespace railsback {

using schema::textOf;

Changes::Changes(const Project* before, const Project& after) {
    const QVariantMap old = before != nullptr ? schema::entriesOf(*before) : QVariantMap();
    const QVariantMap now = schema::entriesOf(after);
    for (auto entry = now.begin(); entry != now.end(); ++entry) {
        if (!old.contains(entry.key()) || old[entry.key()] != entry.value()) {
            put("instrument", {{"name", entry.key()}, {"value", entry.value()}});
        }
    }
    const QList<Session> sessions = before != nullptr ? before->sessions : QList<Session>();
    for (const Session& session : sessions) {
        if (std::ranges::count(after.sessions, session.id, &Session::id) == 0) {
            remove(session);
        }
    }
    for (qsizetype i = 0; i < after.sessions.size(); ++i) {
        const Session& session = after.sessions[i];
        const auto was = std::ranges::find(sessions, session.id, &Session::id);
        const std::size_t count = m_steps.size();
        update(was != sessions.end() ? *was : Session{.tunings = {}}, session);
        const Database::Row row = schema::rowOf(session, i);
        if (was == sessions.end()) {
            put("sessions", row);
        } else if (const Database::Row oldRow = schema::rowOf(*was, was - sessions.begin());
                   m_steps.size() > count || oldRow != row) {
            amend("sessions", {"id"}, oldRow, row);
        }
    }
}

Changes Changes::fillingIn(const Project& project) {
    Changes changes(nullptr, project);
    changes.m_duplicates = Database::Duplicates::Keep;
    return changes;
}

void Changes::applyTo(Database& database) const {
    for (const auto& step : m_steps) {
        step(database, m_duplicates);
    }
}

void Changes::put(const QString& table, const Database::Row& row) {
    m_steps.emplace_back(
        [=](Database& database, Database::Duplicates duplicates) { database.put(table, row, duplicates); });
}

void Changes::amend(const QString& table, const QStringList& keyColumns, const Database::Row& was,
                    const Database::Row& row) {
    m_steps.emplace_back([=](Database& database, Database::Duplicates) {
        database.put(table, row, Database::Duplicates::Keep);
    });
    const QVariantMap values(std::map<QString, QVariant>(row.begin(), row.end()));
    for (qsizetype i = 0; i < row.size(); ++i) {
        if (row[i] != was[i]) {
            QVariantList bound{row[i].second};
            std::ranges::transform(keyColumns, std::back_inserter(bound),
                                   [&](const QString& key) { return values[key]; });
            run(QString("UPDATE %1 SET %2 = ? WHERE %3 = ?")
                    .arg(table, row[i].first, keyColumns.join(" = ? AND ")),
                bound);
        }
    }
}

void Changes::run(const QString& statement, const QVariantList& values) {
    m_steps.emplace_back([=](Database& database, Database::Duplicates) { database.run(statement, values); });
}

/// A session stays if another program has put takes or readings into it meanwhile.
void Changes::remove(const Session& session) {
    update(session, {.id = session.id, .tunings = {}});
    run("DELETE FROM sessions WHERE id = ? AND NOT EXISTS (SELECT 1 FROM takes WHERE session = sessions.id) "
        "AND NOT EXISTS (SELECT 1 FROM readings WHERE session = sessions.id)",
        {textOf(session.id)});
}

void Changes::update(const Session& was, const Session& session) {
    updateTakes("takes", was.takes, session.takes, session);
    updateTakes("held_takes", was.held.value_or(HeldBasis{}).takes, session.held.value_or(HeldBasis{}).takes,
                session);
    if (!schema::haveSamePassRows(was, session)) {
        updatePasses(was, session);
    }
    for (std::size_t i = 0; i < session.tunings.size(); ++i) {
        const Tuning& tuning = session.tunings[i];
        const auto position = static_cast<qsizetype>(i);
        // A curve belongs to its settings, so they are only written together.
        if (i >= was.tunings.size() || was.tunings[i].settings != tuning.settings ||
            was.tunings[i].curve != tuning.curve) {
            put("tunings", schema::rowOf(tuning, session, position));
        } else if (was.tunings[i] != tuning) {
            amend("tunings", {"session", "position"}, schema::rowOf(was.tunings[i], session, position),
                  schema::rowOf(tuning, session, position));
        }
    }
    if (was.tunings.size() > session.tunings.size()) {
        run("DELETE FROM tunings WHERE session = ? AND position >= ?",
            {textOf(session.id), static_cast<int>(session.tunings.size())});
    }
}

void Changes::updateTakes(const QString& table, const QList<Take>& were, const QList<Take>& takes,
                          const Session& session) {
    if (were.isSharedWith(takes)) {
        return;
    }
    for (const Take& take : were) {
        if (std::ranges::count(takes, take.id, &Take::id) == 0) {
            run(QString("DELETE FROM %1 WHERE session = ? AND id = ?").arg(table),
                {textOf(session.id), textOf(take.id)});
        }
    }
    for (qsizetype i = 0; i < takes.size(); ++i) {
        const Database::Row row = schema::rowOf(takes[i], session, i);
        if (i >= were.size() || schema::rowOf(were[i], session, i) != row) {
            put(table, row);
        }
    }
}

void Changes::updatePasses(const Session& was, const Session& session) {
    const std::vector<schema::SessionRows> before = schema::passRowsOf(was);
    const std::vector<schema::SessionRows> after = schema::passRowsOf(session);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const schema::SessionRows& now = after[i];
        const auto keyOf = [&](const Database::Row& row) {
            QStringList key;
            for (qsizetype column = 0; column <= now.keyColumns.size(); ++column) {
                key << row[column].second.toString();
            }
            return key;
        };
        std::map<QStringList, Database::Row> old;
        for (const Database::Row& row : before[i].rows) {
            old[keyOf(row)] = row;
        }
        for (const Database::Row& row : now.rows) {
            if (const auto had = old.extract(keyOf(row)); had.empty() || had.mapped() != row) {
                put(now.table, row);
            }
        }
        for (const auto& [key, row] : old) {
            run(QString("DELETE FROM %1 WHERE session = ? AND %2 = ?")
                    .arg(now.table, now.keyColumns.join(" = ? AND ")),
                {key.begin(), key.end()});
        }
    }
}

} // namespace railsback
