#pragma once

#include "core/base/result.h"
#include "core/jobs/worker.h"
#include "ui/models/notices.h"

namespace railsback {

/// Writes and prints the exports on a worker, in order, and tells the user how each went.
class Exporter : public QObject {
    Q_OBJECT

public:
    /// Runs on the worker, so it holds copies of what it needs.
    using Export = std::function<Result<>()>;

    explicit Exporter(Notices& notices) : m_notices(notices) {}
    /// Waits for the exports under way.
    ~Exporter() override;

    void write(const QString& path, Export work);
    void print(Export work);
    /// Waits for the exports under way, while the window goes on painting. False if one of them failed.
    [[nodiscard]] bool finish();

private:
    void start(Export work, const QString& whileWorking, const QString& whenDone);

    Notices& m_notices;
    int m_underWay = 0;
    bool m_failed = false;
    Worker m_worker;
};

} // namespace railsback
