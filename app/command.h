#pragma once

#include "core/base/result.h"
#include "core/music/key.h"

#include <QCommandLineParser>
#include <QCoreApplication>

#include <functional>
#include <optional>

namespace railsback {

enum class ExitStatus { Success = 0, UnusableInput = 1, WrongCall = 2 };

/// Thrown to end a command; main() prints the message.
struct Abort {
    ExitStatus status = ExitStatus::UnusableInput;
    QString message;
};

template <typename T>
T orAbort(Result<T> result) {
    if (!result) {
        throw Abort{ExitStatus::UnusableInput, result.error()};
    }
    if constexpr (!std::is_void_v<T>) {
        return std::move(*result);
    }
}

/// A command's arguments. A value that makes no sense aborts with a wrong call.
class Call {
    Q_DECLARE_TR_FUNCTIONS(Call)

public:
    explicit Call(const QCommandLineParser& parser) : m_parser(parser) {}

    [[nodiscard]] QStringList operands() const { return m_parser.positionalArguments(); }
    [[nodiscard]] bool has(const QString& option) const { return m_parser.isSet(option); }
    /// Like has(), for an option that the command may not know.
    [[nodiscard]] bool gives(const QString& option) const { return m_parser.optionNames().contains(option); }
    [[nodiscard]] QString text(const QString& option) const { return m_parser.value(option); }
    [[nodiscard]] QStringList texts(const QString& option) const { return m_parser.values(option); }
    [[nodiscard]] std::optional<double> number(const QString& option, double least, double most) const;
    [[nodiscard]] std::optional<qint64> wholeNumber(const QString& option, qint64 least, qint64 most) const;
    [[nodiscard]] std::optional<Key> key(const QString& option) const;
    /// Its index among `words`; the first is the default.
    [[nodiscard]] qsizetype choice(const QString& option, const QStringList& words) const;

    [[noreturn]] void reject(const QString& option, const QString& expected) const;

private:
    const QCommandLineParser& m_parser;
};

struct Command {
    QString name;
    /// As the help shows them, such as "INPUT...".
    QString operands;
    int leastOperands = 1;
    int mostOperands = 1;
    QString summary;
    QString example;
    QList<QCommandLineOption> options;
    std::function<void(const Call&)> run;

    /// Whether an argument asks for something that has to be painted.
    std::function<bool(const QString&)> paints;

    /// Parses the arguments after the command's name, then runs it or prints its help.
    void execute(const QStringList& arguments) const;
};

inline constexpr int anyNumber = 1 << 30;

} // namespace railsback
