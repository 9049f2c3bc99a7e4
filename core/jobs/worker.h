#pragma once

#include <QObject>
#include <QThread>

#include <deque>
#include <functional>
#include <mutex>
#include <stop_token>

namespace railsback {

/// Runs what any thread puts into it, in order, on its own thread. Unlike a queued call, it hands over under a
/// lock that the thread sanitizer can see.
class Mailbox : public QObject {
public:
    void put(std::function<void()> task);

protected:
    void customEvent(QEvent* event) override;

private:
    std::mutex m_mutex;
    std::deque<std::function<void()>> m_tasks;
};

/// A running job's link to the thread that started it.
class Job {
public:
    Job(Mailbox& owner, std::stop_token stop) : m_owner(&owner), m_stop(std::move(stop)) {}

    [[nodiscard]] bool isCancelled() const { return m_stop.stop_requested(); }
    /// Runs `delivery` on the owner's thread, unless the job has been cancelled by then.
    void post(std::function<void()> delivery) const;

private:
    Mailbox* m_owner;
    std::stop_token m_stop;
};

/// A background thread that runs jobs in order. A job works on copies, and hands its results back by post().
class Worker {
public:
    using Work = std::function<void(const Job&)>;
    /// Told on the owner's thread why a job ended with an exception.
    using Failed = std::function<void(const QString& cause)>;

    /// Only a worker that keeps up with a sound device competes with the window for the processor.
    enum class Pace { Background, Live };

    explicit Worker(Pace pace = Pace::Background);
    /// Cancels the jobs, and waits for the running one to notice.
    ~Worker();

    void enqueue(Work work, Failed failed = {});
    /// Cancels the running job and those that wait. Nothing that they posted will arrive.
    void cancel();
    void replace(Work work, Failed failed = {});
    /// Blocks until all jobs are done, then delivers what they posted.
    void finish();
    /// The same, but this thread's events are handled meanwhile. Only the user's input waits.
    void finishWithoutFreezing();

    /// For the jobs of all workers that name no `failed` of their own. Without it they only log the cause.
    static void tellFailuresTo(Failed failed);
    /// Whether all background workers have done their jobs, and all that they posted has arrived.
    [[nodiscard]] static bool areAllIdle();

private:
    Pace m_pace;
    Mailbox m_owner;
    QThread m_thread;
    Mailbox m_resident;
    std::stop_source m_stop;

    void waitForJobs();
};

} // namespace railsback
