#pragma once

#include "core/jobs/worker.h"
#include "core/project/session.h"

namespace railsback {

struct ListedPiano {
    QString path;
    Instrument instrument;
    /// Its make and model, or else its file's name, and its owner.
    QString name;
    /// In words; or that it cannot be opened.
    QString lastVisit;
};

/// Reads the pianos that were opened before, newest first, and then the others in the pianos' folder.
class PianoIndex : public QObject {
    Q_OBJECT

public:
    /// Starts over, and ends after `most` pianos.
    void scan(qsizetype most = std::numeric_limits<qsizetype>::max());

signals:
    void found(const railsback::ListedPiano& piano);

private:
    Worker m_worker;
};

} // namespace railsback
