#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QJsonObject>

using namespace railsback;
using namespace railsback::test;

/// What the commands keep of a customer, and what they let out.
class PrivacyTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_scale;
    QString m_piano;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }
    [[nodiscard]] QByteArray textOf(const QString& name) const {
        return name.endsWith(".pdf") ? runProgram("pdftotext", {path(name), "-"}).out : contentsOf(path(name));
    }

private slots:
    void init() {
        QDir(m_folder.emplace().path()).mkdir("Secret");
        save(m_scale = path("Secret/scale.wav"), scaleOf("demo-upright", {Key{45}, Key{57}, Key{69}, Key{81}}));
        m_piano = path("a.piano");
        QCOMPARE(run({"tune", m_scale, "--name", "Upright", "-o", m_piano}).status, 0);
    }

    void noExportHoldsAPrivateText() {
        QCOMPARE(run({"tune", m_scale, "-o", m_piano}).status, 0);
        sqlOn(m_piano, "UPDATE sessions SET notes = 'Secret: slow to pay'");
        sqlOn(m_piano, "UPDATE instrument SET value = 'Secret: key under the mat' WHERE name = 'notes'");
        const Outcome listed = run({"visit", m_piano, "--for-owner", "Call me in May."});
        QCOMPARE(listed.csv().rows.value(0)["for_owner"], "");
        QCOMPARE(listed.csv().rows.value(1)["for_owner"], "Call me in May.");

        QStringList names{"out.csv", "out.json", "out.pdf", "out.png",
                          "out.svg", "out.scl",  "out.tun", "out.syx"};
        QStringList call{"tune", m_piano};
        for (const QString& name : names) {
            call << "-o" << path(name);
        }
        QCOMPARE(run(call).status, 0);
        const Outcome compared =
            run({"compare", m_piano, "--summary", "-o", path("c.pdf"), "-o", path("c.csv")});
        QVERIFY(!(listed.out + compared.out + run({"analyze", m_piano}).out).contains("Secret"));
        for (const QString& name : names << "out.kbm"
                                         << "c.pdf"
                                         << "c.csv") {
            QVERIFY2(!textOf(name).isEmpty() && !textOf(name).contains("Secret"), qPrintable(name));
        }
        QVERIFY(textOf("out.pdf").contains("Call me in May."));
        QCOMPARE(QJsonDocument::fromJson(textOf("out.json"))["session"]["for_owner"].toString(),
                 "Call me in May.");
    }

    void printsALongTextForTheOwnerWhole() {
        QStringList lines;
        for (int number = 1; number <= 30; ++number) {
            lines << QString("Point %1.").arg(number);
        }
        QCOMPARE(run({"tune", m_piano, "--for-owner", lines.join('\n'), "-o", path("long.pdf")}).status, 0);
        const QByteArray text = textOf("long.pdf");
        QCOMPARE(text.count("Point "), 30);
        QCOMPARE(text.count('\f'), 3);
    }

    void aProjectKeepsOnlyTheNamesOfFiles() {
        QCOMPARE(run({"analyze", m_scale}).csv().rows.value(0)["file"], m_scale);
        QCOMPARE(run({"analyze", m_piano}).csv().rows.value(0)["file"], "scale.wav");
        QCOMPARE(run({"tune", m_piano, "-o", path("Secret/chart.csv")}).status, 0);
        QCOMPARE(run({"tune", path("Secret/chart.csv"), "-o", m_piano}).status, 0);
        QCOMPARE(run({"analyze", m_piano}).csv().rows.value(0)["file"], "chart.csv");
        QVERIFY(!contentsOf(m_piano).contains("Secret"));
    }

    void aNewProjectFromAPrivateOneIsPrivate() {
        QVERIFY(QFile::setPermissions(m_piano, disk::ownerOnly));
        QCOMPARE(run({"tune", m_piano, "-o", path("b.piano")}).status, 0);
        QCOMPARE(run({"visit", m_piano, "--move-to", path("c.piano")}).status, 0);
        QCOMPARE(QFile::permissions(path("b.piano")), disk::ownerOnly);
        QCOMPARE(QFile::permissions(path("c.piano")), disk::ownerOnly);
    }

    void restoresNoOtherCustomersPiano() {
        QCOMPARE(run({"tune", m_scale, "-o", m_piano}).status, 0);
        QVERIFY(QFile::rename(m_piano, path("b.piano")));
        QCOMPARE(run({"tune", m_scale, "--name", "Another", "-o", m_piano}).status, 0);
        QCOMPARE(run({"restore", m_piano}).status, 1);
        QVERIFY(run({"restore", path("b.piano"), "--list"}).out.endsWith("\tUpright\n"));
        QVERIFY(run({"restore", path("b.piano")}).err.contains("this piano: Upright"));
        QCOMPARE(projectIn(path("b.piano")).visits.size(), 1);
    }
};

RAILSBACK_TEST(PrivacyTest)
#include "privacy_test.moc"
