#include "core/store/changes.h"

#include "core/store/log_tables.h"
#include "core/store/recording_tables.h"
#include "core/store/schema.h"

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
    const QList<Visit> visits = before != nullptr ? before->visits : QList<Visit>();
    for (const Visit& visit : visits) {
        if (std::ranges::count(after.visits, visit.id, &Visit::id) == 0) {
            remove(visit);
        }
    }
    for (qsizetype i = 0; i < after.visits.size(); ++i) {
        const Visit& visit = after.visits[i];
        const auto was = std::ranges::find(visits, visit.id, &Visit::id);
        const std::size_t count = m_steps.size();
        update(was != visits.end() ? *was : Visit{.tunings = {}, .passes = {}}, visit);
        const Database::Row row = schema::rowOf(visit, i);
        if (was == visits.end()) {
            put("sessions", row);
        } else if (const Database::Row oldRow = schema::rowOf(*was, was - visits.begin());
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

/// A visit stays if another program has put recordings or readings into it meanwhile.
void Changes::remove(const Visit& visit) {
    update(visit, {.id = visit.id, .tunings = {}, .passes = {}});
    run("DELETE FROM sessions WHERE id = ? AND NOT EXISTS (SELECT 1 FROM takes WHERE session = sessions.id) "
        "AND NOT EXISTS (SELECT 1 FROM observations WHERE session = sessions.id)",
        {textOf(visit.id)});
}

void Changes::update(const Visit& was, const Visit& visit) {
    updateRecordings("takes", was.recordings, visit.recordings, visit);
    updateRecordings("held_takes", was.held.value_or(QList<Recording>()),
                     visit.held.value_or(QList<Recording>()), visit);
    if (!schema::haveSameLogRows(was, visit)) {
        updateLog(was, visit);
    }
    for (std::size_t i = 0; i < visit.tunings.size(); ++i) {
        const Tuning& tuning = visit.tunings[i];
        const auto position = static_cast<qsizetype>(i);
        // A curve belongs to its settings, so they are only written together.
        if (i >= was.tunings.size() || was.tunings[i].settings != tuning.settings ||
            was.tunings[i].curve != tuning.curve) {
            put("tunings", schema::rowOf(tuning, visit, position));
        } else if (was.tunings[i] != tuning) {
            amend("tunings", {"session", "position"}, schema::rowOf(was.tunings[i], visit, position),
                  schema::rowOf(tuning, visit, position));
        }
    }
    if (was.tunings.size() > visit.tunings.size()) {
        run("DELETE FROM tunings WHERE session = ? AND position >= ?",
            {textOf(visit.id), static_cast<int>(visit.tunings.size())});
    }
}

void Changes::updateRecordings(const QString& table, const QList<Recording>& were,
                               const QList<Recording>& recordings, const Visit& visit) {
    if (were.isSharedWith(recordings)) {
        return;
    }
    for (const Recording& recording : were) {
        if (std::ranges::count(recordings, recording.id, &Recording::id) == 0) {
            run(QString("DELETE FROM %1 WHERE session = ? AND id = ?").arg(table),
                {textOf(visit.id), textOf(recording.id)});
        }
    }
    for (qsizetype i = 0; i < recordings.size(); ++i) {
        const Database::Row row = schema::rowOf(recordings[i], visit, i);
        if (i >= were.size() || schema::rowOf(were[i], visit, i) != row) {
            put(table, row);
        }
    }
}

void Changes::updateLog(const Visit& was, const Visit& visit) {
    const std::vector<schema::VisitRows> before = schema::logRowsOf(was);
    const std::vector<schema::VisitRows> after = schema::logRowsOf(visit);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const schema::VisitRows& now = after[i];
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
