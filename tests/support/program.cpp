#include "tests/support/program.h"

#include "core/base/statistics.h"
#include "tests/support/pianos.h"
#include "tests/support/suite.h"

#include <QProcess>
#include <QTemporaryDir>

namespace railsback::test {

Csv::Csv(const QByteArray& text) {
    const QStringList lines = QString::fromUtf8(text).split('\n', Qt::SkipEmptyParts);
    const QStringList columns = lines.value(0).split(',');
    for (const QString& line : lines.mid(1)) {
        const QStringList fields = line.split(',');
        rows.emplace_back();
        for (qsizetype i = 0; i < columns.size(); ++i) {
            rows.back()[columns[i]] = fields.value(i);
        }
    }
}

std::vector<double> Csv::numbers(const QString& column) const {
    std::vector<double> values;
    for (const auto& row : rows) {
        values.push_back(row[column].isEmpty() ? NAN : row[column].toDouble());
    }
    return values;
}

QMap<QString, QString> Csv::rowOf(int midi) const {
    const auto found = std::ranges::find_if(rows, [&](const auto& row) { return row["midi"].toInt() == midi; });
    return found != rows.end() ? *found : QMap<QString, QString>();
}

Outcome runProgram(const QString& program, const QStringList& arguments) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
        environment.remove(name);
    }
    QProcess process;
    process.setProcessEnvironment(environment);
    process.start(program, arguments);
    const bool ended = process.waitForFinished(900'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(),
            QString::fromUtf8(process.readAllStandardError())};
}

Outcome run(const QStringList& arguments) {
    return runProgram(RAILSBACK_PROGRAM, arguments);
}

QString tool(const QString& name) {
    return RAILSBACK_SOURCE_DIR "/tests/tools/" + name;
}

QMap<QString, double> score(const QByteArray& chart, const QString& piano) {
    const QTemporaryDir folder;
    write(folder.filePath("chart.csv"), chart);
    const Outcome scored = runProgram(tool("score"), {folder.filePath("chart.csv"), referenceFileOf(piano)});
    QMap<QString, double> figures;
    // A figure that is missing must fail every comparison.
    for (const char* name :
         {"purity", "thirds_step", "worst_fifth", "f1_median", "f1_p95", "b_median", "b_p95"}) {
        figures[name] = NAN;
    }
    for (const QString& figure : QString::fromUtf8(scored.out).simplified().split(' ', Qt::SkipEmptyParts)) {
        figures[figure.section('=', 0, 0)] = figure.section('=', 1).toDouble();
    }
    return figures;
}

double distanceBetween(const Csv& a, const Csv& b) {
    std::vector<double> differences = a.numbers("target_cents");
    if (differences.empty() || a.size() != b.size()) {
        return NAN;
    }
    std::ranges::transform(differences, b.numbers("target_cents"), differences.begin(), std::minus{});
    return rootMeanSquare(differences);
}

QString noteFileOf(const QString& piano, int midi) {
    return folderOf(piano) + QString("/%1.flac").arg(midi, 3, 10, QChar('0'));
}

QByteArray contentsOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void write(const QString& path, const QByteArray& bytes) {
    QFile file(path);
    QVERIFY(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
}

} // namespace railsback::test
