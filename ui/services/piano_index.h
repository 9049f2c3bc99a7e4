#pragma once

#include "core/jobs/worker.h"
#include "core/visit/visit.h"

namespace railsback {

struct ListedPiano {
    QString path;
    Instrument instrument;
    /// Its make and model, or else its file's name, and its owner.
    QString name;
    /// In words; or that it cannot be opened.
    QString lastVisit;
    /// Empty unless another listed piano reads the same. Then it is the file's name, or its path if need be.
    QString fileLabel;

    /// Two or three lines for a list, which should elide them in the middle: copies' names differ at the end.
    [[nodiscard]] QString text() const;
};

/// Reads the pianos that were opened before, newest first, and then the others in the pianos' folder.
class PianoIndex : public QObject {
    Q_OBJECT

public:
    /// Starts over, and ends after `most` pianos.
    void scan(qsizetype most = std::numeric_limits<qsizetype>::max());

signals:
    void found(const railsback::ListedPiano& piano);
    /// A copy of the piano that was found as number `index` has turned up, so its text has changed.
    void relabelled(int index, const railsback::ListedPiano& piano);

private:
    void add(ListedPiano piano);

    QList<ListedPiano> m_pianos;
    Worker m_worker;
};

} // namespace railsback
