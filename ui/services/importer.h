#pragma once

#include "core/import/import.h"
#include "ui/services/bench.h"

namespace railsback {

/// Brings recordings into the open visit, on a worker.
class RecordingImporter : public QObject {
    Q_OBJECT

public:
    explicit RecordingImporter(Bench& bench);

    void importPaths(const QStringList& paths, Playing playing = Playing::Either);
    /// Into an empty project.
    void importDemo(const DemoPiano& piano);
    /// The visit's recordings, from their stored sound.
    void measureAgain();
    /// Moves those of these recordings that the visit still has under the same keys.
    void shiftKeys(const QList<Recording>& recordings, int semitones);
    void cancel();
    [[nodiscard]] bool isBusy() const { return m_pending > 0; }

signals:
    /// From 0 to 1; also sent when the work ends.
    void progressed(double done);
    void musicImported();
    void remarksRequested(const QStringList& remarks);
    /// The user is to say which key `doubted` is, which settles it for all `recordings`.
    void knownKeyRequested(const railsback::Recording& doubted, const QList<railsback::Recording>& recordings);

private:
    enum class Outcome { Succeeded, Failed };

    /// Runs `work` on the worker, with its progress shown. What it returns is called on this thread.
    void run(std::function<std::function<void()>(const Progress&)> work);
    void offerToMeasureAgain();
    void tellWhereMusicWent(const QList<Recording>& recordings, bool beganAVisit);
    void tell(const QString& summary, const QStringList& remarks, Outcome outcome);
    void start(const QString& name, std::function<Imported(const Progress&)> work);
    void askWhetherItIsOnePiano(const QString& name, const QUuid& visit, const Imported& imported);
    void accept(const QString& name, const QUuid& visit, const Imported& imported);

    Bench& m_bench;
    int m_pending = 0;
    /// The visit whose older recordings have been offered to be measured again.
    QUuid m_offered;
    Worker m_worker;
};

} // namespace railsback
