#pragma once

#include <QStringList>

#include <functional>
#include <memory>
#include <optional>

namespace railsback::test {

/// Work in a process of its own, which can be killed at any moment.
class Child {
public:
    using Announce = std::function<void()>;
    /// Announces once that it is ready, and then each step that it has done. Returns the exit status.
    using Work = int (*)(const QStringList& arguments, const Announce& announce);

    struct Outcome {
        int steps = 0;
        /// Empty if it was killed.
        std::optional<int> status;

        friend bool operator==(const Outcome&, const Outcome&) = default;
    };

    /// To be called before main() begins.
    static bool enrol(const QString& name, Work work);

    /// Returns once the work of that name is ready.
    Child(const QString& name, const QStringList& arguments);
    ~Child();

    void kill();
    [[nodiscard]] Outcome finish();

    /// For the work itself: from now on its writes beyond that size fail, as on a full disk. Not on Windows.
    static void limitFiles(qint64 mostBytes);

private:
    struct Process;
    std::unique_ptr<Process> m_process;
};

} // namespace railsback::test
