#include "core/jobs/worker.h"
#include "tests/support/suite.h"

#include <semaphore>

using namespace railsback;

class WorkerTest : public QObject {
    Q_OBJECT

private slots:
    void worksInTheBackgroundAndDeliversAtHome() {
        QThread* worked = nullptr;
        QThread* delivered = nullptr;
        Worker worker;
        worker.enqueue([&](const Job& job) {
            worked = QThread::currentThread();
            job.post([&] { delivered = QThread::currentThread(); });
        });
        worker.finish();
        QVERIFY(worked != nullptr && worked != thread());
        QCOMPARE(delivered, thread());
    }

    void isIdleOnlyOnceItsResultHasArrived() {
        std::binary_semaphore posted(0);
        bool arrived = false;
        Worker worker;
        worker.enqueue([&](const Job& job) {
            job.post([&] { arrived = true; });
            posted.release();
        });
        posted.acquire();
        QVERIFY(!Worker::areAllIdle());
        QTRY_VERIFY(Worker::areAllIdle());
        QVERIFY(arrived);
    }

    void dropsWhatACancelledJobHadPosted() {
        QStringList arrived;
        std::binary_semaphore posted(0);
        Worker worker;
        worker.enqueue([&](const Job& job) {
            job.post([&] { arrived << "old"; });
            posted.release();
        });
        posted.acquire();
        worker.replace([&](const Job& job) { job.post([&] { arrived << "new"; }); });
        worker.finish();
        QCOMPARE(arrived, QStringList{"new"});
    }
};

RAILSBACK_TEST(WorkerTest)
#include "worker_test.moc"
