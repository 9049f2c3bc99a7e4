#pragma once

#include <QByteArray>
#include <QString>

/// The files that Entropy Piano Tuner keeps of a piano. A demo piano's are written from its truth, with stored
/// figures as coarse as that program's: pitches in whole cents, and B in steps of 3 %.
namespace railsback::test {

/// For a recorded piano, that program's own file from shared("formats").
[[nodiscard]] QByteArray eptFileOf(const QString& piano);
/// The CSV export.
[[nodiscard]] QByteArray eptExportOf(const QString& demoPiano);

} // namespace railsback::test
