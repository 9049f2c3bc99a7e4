#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

using namespace railsback::test;

/// The live figure on recorded notes, by the independent scorer. docs/figures.md defines the figures.
class LiveScoreTest : public QObject {
    Q_OBJECT

    struct Limit {
        QString figure;
        QStringList registers;
        double median = 0;
        double ninetieth = INFINITY;
    };

private slots:
    void initTestCase() { REQUIRE_SHARED() }

    void reachesItsLimits_data() {
        QTest::addColumn<QString>("piano");
        for (const char* piano : {"steinway-b", "upright", "home-upright"}) {
            QTest::newRow(piano) << piano;
        }
    }

    void reachesItsLimits() {
        QFETCH(QString, piano);
        const QStringList all{"A0-B3", "C4-B5", "C6-C7", "C#7-C8"};
        const std::vector<Limit> limits{{"swing", {"A0-B3", "C4-B5"}, 0.6, 1.5},
                                        {"swing", {"C6-C7"}, 1.0, 3},
                                        {"off", {"A0-B3", "C4-B5"}, 0.6},
                                        {"lever", {"A0-B3"}, 0.9, 2},
                                        {"lever", {"C4-B5"}, 0.6, 2.5},
                                        {"nudge", all, 0.2, 1},
                                        {"blank", all, 2, 10},
                                        {"chase", {"A0-B3", "C#7-C8"}, 1, 3},
                                        {"chase", {"C4-B5", "C6-C7"}, 0.5, 1.5}};
        const Outcome scored = runProgram(
            "/usr/bin/python3", {shared("tools/score-live"), RAILSBACK_PROGRAM, shared("pianos/" + piano)});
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
