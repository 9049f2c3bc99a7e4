#include "core/base/parallel.h"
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

    void handsAnExceptionInAnyThreadToTheCaller() {
        for (std::size_t failing = 0; failing < 40; ++failing) {
            QVERIFY_THROWS_EXCEPTION(std::range_error, forEachInParallel(40, [&](std::size_t index) {
                                         QThread::usleep(100);
                                         if (index == failing) {
                                             throw std::range_error("too far");
                                         }
                                     }));
        }
    }

    void tellsOfAJobThatThrowsAndGoesOn() {
        QStringList told;
        Worker::tellFailuresTo([&](const QString& cause) { told << "usual: " + cause; });
        Worker worker;
        worker.enqueue([](const Job&) { throw std::range_error("too far"); },
                       [&](const QString& cause) { told << "own: " + cause; });
        worker.enqueue([](const Job&) { throw std::bad_alloc(); });
        worker.enqueue([&](const Job& job) { job.post([&] { told << "next"; }); });
        worker.finish();
        Worker::tellFailuresTo({});
        QCOMPARE(told, QStringList({"own: Railsback had an internal error (too far)",
                                    "usual: There is not enough memory", "next"}));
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
