#pragma once

#include "app/option.h"
#include "core/base/result.h"
#include "core/theory/key.h"

#include <QCommandLineParser>
#include <QCoreApplication>

#include <functional>
#include <optional>

namespace railsback {

enum class ExitStatus { Success = 0, UnusableInput = 1, WrongCall = 2 };

/// Thrown to end a command; runRailsback() prints the message.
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

/// For every command that takes a key. Command::execute() applies it.
[[nodiscard]] Option noteNamesOption();

/// A command's arguments. An option is asked for by any of its names. A value that is not allowed aborts the
/// command with ExitStatus::WrongCall.
class Call {
    Q_DECLARE_TR_FUNCTIONS(Call)

public:
    Call(const QCommandLineParser& parser, const Options& options) : m_parser(parser), m_options(options) {}

    [[nodiscard]] QStringList operands() const { return m_parser.positionalArguments(); }
    /// False also for an option that this command does not know.
    [[nodiscard]] bool has(const QString& option) const { return !nameAsTyped(option).isEmpty(); }
    [[nodiscard]] QString text(const QString& option) const { return m_parser.value(option); }
    [[nodiscard]] QStringList texts(const QString& option) const { return m_parser.values(option); }
    [[nodiscard]] std::optional<double> number(const QString& option, double least, double most) const;
    [[nodiscard]] std::optional<qint64> wholeNumber(const QString& option, qint64 least, qint64 most) const;
    [[nodiscard]] std::optional<Key> key(const QString& option) const;
    /// The index of the value among `words`; 0 if the option was not given.
    [[nodiscard]] qsizetype choice(const QString& option, const QStringList& words) const;

    /// Aborts with "--OPTION takes EXPECTED, not VALUE".
    [[noreturn]] void reject(const QString& option, const QString& expected) const {
        reject(option, expected, text(option));
    }
    /// The same, for one value of an option that may be repeated.
    [[noreturn]] void reject(const QString& option, const QString& expected, const QString& value) const;

private:
    /// Empty if the option was not given.
    [[nodiscard]] QString nameAsTyped(const QString& option) const;

    const QCommandLineParser& m_parser;
    const Options& m_options;
};

struct Command {
    QString name;
    /// As the help shows them, such as "INPUT...".
    QString operands;
    int leastOperands = 1;
    int mostOperands = 1;
    QString summary;
    QString example;
    Options options;
    std::function<void(const Call&)> run;

    /// Whether an argument names a PDF or a picture, for which Qt needs a QGuiApplication and its fonts.
    std::function<bool(const QString&)> paints;

    /// Parses the arguments after the command's name, then runs it or prints its help.
    void execute(const QStringList& arguments) const;
};

/// For Command::mostOperands.
inline constexpr int anyNumber = 1 << 30;

} // namespace railsback
