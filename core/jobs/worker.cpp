#include "core/jobs/worker.h"

#include <QCoreApplication>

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

Worker::Worker() {
    m_resident.moveToThread(&m_thread);
    m_thread.start();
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
