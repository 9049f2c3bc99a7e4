#pragma once

#include "core/theory/stiff_string.h"
#include "tests/support/suite.h"

#include <QMap>

#include <vector>

/// Whole pianos as folders of notes. "demo-grand", "demo-upright" and "demo-spinet" are synthesised and always
/// there. Any other name is that of a recorded piano in shared("pianos").
namespace railsback::test {

[[nodiscard]] bool isDemo(const QString& piano);
/// A file for each key, from 021.flac on. Other suites read it at the same time, so nothing may be written
/// there.
[[nodiscard]] QString folderOf(const QString& piano);

struct ReferencePartial {
    int number = 0;
    Hertz frequency;
    /// Only the differences between levels matter.
    Decibels level;
};

struct ReferenceKey {
    StiffString string;
    std::vector<ReferencePartial> partials;
};

/// The JSON file beside the folder: a demo piano's truth, or a recorded piano's independent measurement.
[[nodiscard]] QString referenceFileOf(const QString& piano);
/// What that file says, by MIDI number.
[[nodiscard]] QMap<int, ReferenceKey> referenceOf(const QString& piano);

/// For a test's data: a column "piano", and a row for each of these.
void addPianoRows(const QStringList& pianos);

} // namespace railsback::test

/// As REQUIRE_SHARED, unless it is a demo piano.
#define REQUIRE_PIANO(piano)                                                                                   \
    if (!railsback::test::isDemo(piano)) {                                                                     \
        REQUIRE_SHARED()                                                                                       \
    }

/// Declares `piano` from the test's data, and requires it.
#define FETCH_PIANO()                                                                                          \
    QFETCH(QString, piano);                                                                                    \
    REQUIRE_PIANO(piano)
