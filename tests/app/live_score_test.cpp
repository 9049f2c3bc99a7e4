#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

using namespace railsback::test;

/// The live figure on whole pianos, by the independent scorer. docs/figures.md defines the figures.
class LiveScoreTest : public QObject {
    Q_OBJECT

    struct Limit {
        QString figure;
        QStringList registers;
        double median = 0;
        double ninetieth = INFINITY;
    };

private slots:
    void reachesItsLimits_data() { addPianoRows({"demo-upright", "steinway-b", "upright", "home-upright"}); }

    void reachesItsLimits() {
        FETCH_PIANO()
        const QStringList all{"A0-B3", "C4-B5", "C6-C7", "C#7-C8"};
        std::vector<Limit> limits{{"swing", {"A0-B3", "C4-B5"}, 0.6, 1.5},
                                  {"swing", {"C6-C7"}, 1.0, 3},
                                  {"off", {"A0-B3", "C4-B5"}, 0.6},
                                  {"lever", {"A0-B3"}, 0.9, 2},
                                  {"lever", {"C4-B5"}, 0.6, 2.5},
                                  {"nudge", all, 0.2, 1},
                                  {"blank", all, 2, 10},
                                  {"chase", {"A0-B3", "C#7-C8"}, 1, 3},
                                  {"chase", {"C4-B5", "C6-C7"}, 0.5, 1.5}};
        if (isDemo(piano)) {
            // Here the pitch is known exactly, up to the top key.
            limits.push_back({"off", all, 0.3, 0.6});
            limits.push_back({"swing", all, 0.3, 0.6});
        }
        const Outcome scored = runProgram(tool("score-live"), {RAILSBACK_PROGRAM, folderOf(piano)});
        QVERIFY2(scored.status == 0, qPrintable(scored.err));
        qInfo("\n%s", scored.out.constData());
        for (const Limit& limit : limits) {
            for (const QString& name : limit.registers) {
                const QRegularExpressionMatch found =
                    QRegularExpression(QString(R"( %1 .*\b%2=([\d.]+)/([\d.]+))").arg(name, limit.figure))
                        .match(QString(scored.out));
                QVERIFY2(found.hasMatch() && found.captured(1).toDouble() <= limit.median &&
                             found.captured(2).toDouble() <= limit.ninetieth,
                         qPrintable(limit.figure + ' ' + name));
            }
        }
    }
};

RAILSBACK_TEST(LiveScoreTest)
#include "live_score_test.moc"
