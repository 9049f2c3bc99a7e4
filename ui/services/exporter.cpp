#include "ui/services/exporter.h"

#include <QDir>

namespace railsback {

Exporter::~Exporter() {
    std::ignore = finish();
}

void Exporter::write(const QString& path, Export work) {
    const QString shown = QDir::toNativeSeparators(path);
    start(std::move(work), tr("Writing %1…").arg(shown), tr("Exported to %1").arg(shown));
}

void Exporter::print(Export work) {
    // Whether paper comes out is more than Qt can tell.
    start(std::move(work), tr("Printing…"), tr("The report has been handed to the system for printing."));
}

bool Exporter::finish() {
    m_failed = false;
    // A plain wait would never end: the worker has its plots drawn by this thread.
    if (m_underWay > 0) {
        m_worker.finishWithoutFreezing();
    }
    return !m_failed;
}

void Exporter::start(Export work, const QString& whileWorking, const QString& whenDone) {
    const auto report = [this, whenDone](const Result<>& outcome) {
        --m_underWay;
        if (outcome) {
            m_notices.withdraw("export");
        } else {
            m_failed = true;
            m_notices.post("export", {.text = outcome.error(), .isError = true});
        }
        emit m_notices.mentioned(outcome ? whenDone : QString());
    };
    ++m_underWay;
    emit m_notices.mentioned(whileWorking);
    m_worker.enqueue([report, work = std::move(work)](
                         const Job& job) { job.post([report, outcome = work()] { report(outcome); }); },
                     [report](const QString& cause) { report(failure(cause)); });
}

} // namespace railsback
