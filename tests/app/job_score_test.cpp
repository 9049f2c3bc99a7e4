#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

using namespace railsback::test;

/// Stretches of a fine tuning, of interval checks and of a pitch raise on whole pianos, by the independent
/// scorer. docs/figures.md defines the figures.
class JobScoreTest : public QObject {
    Q_OBJECT

private slots:
    void reachesItsLimits_data() { addPianoRows({"steinway-b", "upright", "home-upright"}); }

    void reachesItsLimits() {
        FETCH_PIANO()
        // On a piano that is a semitone flat the aim for `wrong` is 10. About half of all runs reach that, and
        // a rare seed exceeds this bound.
        const QMap<QString, QMap<QString, double>> limits{
            {"fine",
             {{"misleads", 0},
              {"wrong", 0.2},
              {"blank", 4},
              {"off", 1.5},
              {"blows", 3},
              {"falls", 0},
              {"left", 1.2},
              {"top", 3},
              {"records", 0}}},
            {"checks", {{"wrong", 2}, {"blank", 15}}},
            {"raise", {{"misleads", 0}, {"wrong", 1}, {"blank", 4}, {"left", 2}, {"top", 4}, {"records", 0}}},
            {"overpull", {{"misleads", 0}, {"wrong", 1}, {"blank", 4}, {"records", 0}}},
            {"semitone", {{"misleads", 0}, {"wrong", 20}, {"left", 4}}}};
        for (const std::uint64_t seed : seeds(1)) {
            const Outcome scored =
                runProgram(tool("score-job"), {RAILSBACK_PROGRAM, folderOf(piano), "--seed",
                                               QString::number(seed), "--jobs", limits.keys().join(',')});
            QVERIFY2(scored.status == 0, qPrintable(scored.err));
            qInfo("\n%s", scored.out.constData());
            for (const auto& [job, figures] : limits.asKeyValueRange()) {
                for (const auto& [figure, limit] : figures.asKeyValueRange()) {
                    const QRegularExpressionMatch found =
                        QRegularExpression(QString(R"( %1 .*\b%2=([\d.e+-]+))").arg(job, figure))
                            .match(QString(scored.out));
                    QVERIFY2(found.hasMatch() && found.captured(1).toDouble() <= limit,
                             qPrintable(job + ' ' + figure));
                }
            }
        }
    }
};

RAILSBACK_TEST(JobScoreTest)
#include "job_score_test.moc"
