#include "core/jobs/worker.h"

#include <QCoreApplication>

#ifdef Q_OS_LINUX
#include <unistd.h>
#endif

namespace railsback {

void Job::post(std::function<void()> delivery) const {
    QMetaObject::invokeMethod(
        m_owner,
        [stop = m_stop, delivery = std::move(delivery)] {
            if (!stop.stop_requested()) {
                delivery();
            }
        },
        Qt::QueuedConnection);
}

Worker::Worker(Pace pace) {
    m_resident.moveToThread(&m_thread);
    m_thread.start(pace == Pace::Live ? QThread::InheritPriority : QThread::LowPriority);
#ifdef Q_OS_LINUX
    // Linux ignores Qt's priorities, but keeps a nice value for each thread and those that it starts.
    if (pace == Pace::Background) {
        QMetaObject::invokeMethod(
            &m_resident, [] { std::ignore = nice(10); }, Qt::QueuedConnection);
    }
#endif
}

Worker::~Worker() {
    cancel();
    m_thread.quit();
    m_thread.wait();
}

void Worker::enqueue(Work work) {
    QMetaObject::invokeMethod(
        &m_resident,
        [job = Job(m_owner, m_stop.get_token()), work = std::move(work)] {
            if (!job.isCancelled()) {
                work(job);
            }
        },
        Qt::QueuedConnection);
}

void Worker::cancel() {
    m_stop.request_stop();
    m_stop = {};
}

void Worker::replace(Work work) {
    cancel();
    enqueue(std::move(work));
}

void Worker::finish() {
    QMetaObject::invokeMethod(
        &m_resident, [] {}, Qt::BlockingQueuedConnection);
    QCoreApplication::sendPostedEvents(&m_owner, QEvent::MetaCall);
}

} // namespace railsback
