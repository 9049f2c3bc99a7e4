#pragma once

#include <QMap>
#include <QStringList>

namespace railsback::test {

/// A CSV file whose fields hold no commas.
struct Csv {
    explicit Csv(const QByteArray& text);

    [[nodiscard]] qsizetype size() const { return rows.size(); }
    /// Not a number where a field is empty.
    [[nodiscard]] std::vector<double> numbers(const QString& column) const;
    [[nodiscard]] QMap<QString, QString> rowOf(int midi) const;
    [[nodiscard]] double number(int midi, const QString& column) const {
        return rowOf(midi).value(column, "nan").toDouble();
    }

    QList<QMap<QString, QString>> rows;
};

struct Outcome {
    int status = -1;
    QByteArray out;
    QString err;

    [[nodiscard]] Csv csv() const { return Csv(out); }
};

[[nodiscard]] Outcome runProgram(const QString& program, const QStringList& arguments);
/// The built railsback, with no display.
[[nodiscard]] Outcome run(const QStringList& arguments);
/// The path of a script in tests/tools.
[[nodiscard]] QString tool(const QString& name);

/// The scorer's figures for a chart of a recorded or a demo piano, named as in pianos.h.
[[nodiscard]] QMap<QString, double> score(const QByteArray& chart, const QString& piano);
/// RMS, in cents.
[[nodiscard]] double distanceBetween(const Csv& a, const Csv& b);
[[nodiscard]] QString noteFileOf(const QString& piano, int midi);

[[nodiscard]] QByteArray contentsOf(const QString& path);
void write(const QString& path, const QByteArray& bytes);

} // namespace railsback::test
