#include "core/jobs/worker.h"

#include <QCoreApplication>

#include <future>
#include <optional>

#ifdef Q_OS_LINUX
#include <unistd.h>
#endif

namespace railsback {

namespace {

/// Each background job holds a copy until its last post has arrived, or has been dropped.
const std::shared_ptr<char>& busyTicket() {
    static const std::shared_ptr<char> ticket = std::make_shared<char>();
    return ticket;
}

Worker::Failed& usualFailed() {
    static Worker::Failed failed;
    return failed;
}

/// Why the work failed, if it did.
std::optional<QString> attempt(const Worker::Work& work, const Job& job) {
    try {
        work(job);
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return QCoreApplication::translate("Worker", "There is not enough memory");
    } catch (const std::exception& error) {
        return QCoreApplication::translate("Worker", "Railsback had an internal error (%1)").arg(error.what());
    }
}

} // namespace

void Mailbox::put(std::function<void()> task) {
    const std::scoped_lock lock(m_mutex);
    m_tasks.push_back(std::move(task));
    QCoreApplication::postEvent(this, new QEvent(QEvent::User));
}

void Mailbox::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(m_mutex);
    const std::function<void()> task = std::move(m_tasks.front());
    m_tasks.pop_front();
    lock.unlock();
    task();
}

void Job::post(std::function<void()> delivery) const {
    m_owner->put([stop = m_stop, delivery = std::move(delivery)] {
        if (!stop.stop_requested()) {
            delivery();
        }
    });
}

Worker::Worker(Pace pace) : m_pace(pace) {
    m_resident.moveToThread(&m_thread);
    m_thread.start(pace == Pace::Live ? QThread::InheritPriority : QThread::LowPriority);
#ifdef Q_OS_LINUX
    // Linux ignores Qt's priorities, but keeps a nice value for each thread and those that it starts.
    if (pace == Pace::Background) {
        m_resident.put([] { std::ignore = nice(10); });
    }
#endif
}

Worker::~Worker() {
    cancel();
    waitForJobs();
    m_thread.quit();
    m_thread.wait();
}

void Worker::enqueue(Work work, Failed failed) {
    m_resident.put([this, job = Job(m_owner, m_stop.get_token()), work = std::move(work),
                    failed = std::move(failed), ticket = m_pace == Pace::Background ? busyTicket() : nullptr] {
        if (const std::optional<QString> cause = job.isCancelled() ? std::nullopt : attempt(work, job)) {
            job.post([failed, cause = *cause] {
                if (const Failed& told = failed ? failed : usualFailed()) {
                    told(cause);
                } else {
                    qWarning("%s", qPrintable(cause));
                }
            });
        }
        m_owner.put([ticket] {});
    });
}

void Worker::tellFailuresTo(Failed failed) {
    usualFailed() = std::move(failed);
}

bool Worker::areAllIdle() {
    return busyTicket().use_count() == 1;
}

void Worker::cancel() {
    m_stop.request_stop();
    m_stop = {};
}

void Worker::replace(Work work, Failed failed) {
    cancel();
    enqueue(std::move(work), std::move(failed));
}

void Worker::waitForJobs() {
    const auto done = std::make_shared<std::promise<void>>();
    const std::future<void> future = done->get_future();
    m_resident.put([done] { done->set_value(); });
    future.wait();
}

void Worker::finish() {
    waitForJobs();
    QCoreApplication::sendPostedEvents(&m_owner, QEvent::User);
}

void Worker::finishWithoutFreezing() {
    const auto done = std::make_shared<bool>(false);
    m_resident.put([this, done] { m_owner.put([done] { *done = true; }); });
    while (!*done) {
        QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents | QEventLoop::WaitForMoreEvents);
    }
}

} // namespace railsback
