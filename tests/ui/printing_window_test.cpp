#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/report/printing.h"

#include <QPrintDialog>
#include <QPrinter>
#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

/// Through Qt's own print dialog and its engine for CUPS, to the mock of a print server.
class PrintingWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    QProcess m_server;
    std::optional<Window> m_window;
    QString m_mentioned;

    [[nodiscard]] QString path(const QString& name) const { return m_folder.filePath(name); }

    /// `choices` are "2-3" for the range, "list 1,3", "reverse", "odd" or "even". False if printing failed.
    bool print(const QStringList& choices = {}) {
        QFile::remove(path("job.pdf"));
        QTimer::singleShot(0, this, [&] {
            auto* dialog = m_window->findChild<QPrintDialog*>();
            QVERIFY(dialog != nullptr);
            for (const QString& choice : choices) {
                if (choice == "reverse") {
                    dialog->findChild<QCheckBox*>("reverse")->setChecked(true);
                } else if (choice == "odd" || choice == "even") {
                    dialog->findChild<QComboBox*>("pageSetCombo")->setCurrentIndex(choice == "odd" ? 1 : 2);
                } else if (choice.startsWith("list")) {
                    dialog->findChild<QRadioButton*>("pagesRadioButton")->setChecked(true);
                    dialog->findChild<QLineEdit*>("pagesLineEdit")->setText(choice.section(' ', 1));
                } else {
                    dialog->findChild<QRadioButton*>("printRange")->setChecked(true);
                    dialog->findChild<QSpinBox*>("from")->setValue(choice.section('-', 0, 0).toInt());
                    dialog->findChild<QSpinBox*>("to")->setValue(choice.section('-', 1).toInt());
                }
            }
            dialog->accept();
        });
        m_window->find<QAction>("Print the report…")->trigger();
        return m_window->bench().exporter.finish();
    }

    [[nodiscard]] QStringList printedPages() const {
        return QString(runProgram("pdftotext", {path("job.pdf"), "-"}).out).split('\f', Qt::SkipEmptyParts);
    }

    [[nodiscard]] QString failure() { return m_window->bench().notices.all().value("export").text; }

private slots:
    void initTestCase() {
        m_server.start(tool("print-server"), {m_folder.path()});
        QTRY_VERIFY_WITH_TIMEOUT(QFileInfo::exists(path("socket")), patience);
        qputenv("CUPS_SERVER", path("socket").toUtf8());
        QVERIFY(ProjectFile::create(path("a.piano"), projectWithKeys({69})));
        m_window.emplace().files().openPaths({path("a.piano")});
        QVERIFY(m_window->settles());
        connect(&m_window->bench().notices, &Notices::mentioned, this,
                [this](const QString& text) { m_mentioned = text; });
    }

    void cleanupTestCase() {
        m_window.reset();
        m_server.kill();
        m_server.waitForFinished();
    }

    void printsTheOwnersTextAndNoPrivateOne() {
        editDetails(m_window->bench(), &*m_window);
        m_window->find<QPlainTextEdit>("For the owner")->setPlainText("Keep it from the radiator.");
        m_window->find<QPlainTextEdit>("Private remarks")->setPlainText("Secret: slow to pay");
        m_window->find<QPlainTextEdit>("Private notes")->setPlainText("Secret: key under the mat");
        m_window->snapshot("printing-details");
        m_window->findChildren<QDialog*>().constLast()->accept();
        QVERIFY(m_window->settles() && print());
        const QString text = printedPages().join(' ');
        QVERIFY2(text.contains("Keep it from the radiator.") && !text.contains("Secret"), qPrintable(text));
        QVERIFY(m_mentioned.contains("handed to the system"));
        QVERIFY(m_window->bench().store.flush());
        QCOMPARE(projectIn(path("a.piano")).visit().notes, "Secret: slow to pay");
        QCOMPARE(projectIn(path("a.piano")).visit().forOwner, "Keep it from the radiator.");
    }

    void printsTheChosenPages_data() {
        QTest::addColumn<QString>("choices");
        QTest::addColumn<QList<int>>("pages");
        const QList<std::pair<const char*, QList<int>>> rows{
            {"", {1, 2}},        {"1-1", {1}},          {"2-2", {2}},         {"2-9", {2}},     {"list 2", {2}},
            {"reverse", {2, 1}}, {"even;reverse", {2}}, {"odd;reverse", {1}}, {"2-2;even", {2}}};
        for (const auto& [choices, pages] : rows) {
            QTest::addRow("pages %s", choices) << choices << pages;
        }
    }

    void printsTheChosenPages() {
        QFETCH(QString, choices);
        QFETCH(QList<int>, pages);
        QVERIFY(print(choices.split(';', Qt::SkipEmptyParts)));
        QList<int> printed;
        for (const QString& page : printedPages()) {
            printed << (page.contains("TUNING REPORT") && page.contains("coefficient") ? 1 : 0) +
                           (page.contains("TUNING CHART") && page.contains("C8") ? 2 : 0);
        }
        QCOMPARE(printed, pages);
        // The server must not choose again among the pages that it gets.
        const QByteArray options = contentsOf(path("job.ipp"));
        QVERIFY(options.contains("sides") && !options.contains("page-ranges") && !options.contains("page-set"));
    }

    void sendsNoJobWithoutAPage() {
        for (const char* choice : {"3-4", "list the last"}) {
            QVERIFY(!print({choice}) && !QFile::exists(path("job.pdf")));
            QVERIFY(failure().contains("has 2 pages"));
        }
    }

    void saysThatAJobWasRefused() {
        write(path("refuse"), "");
        QVERIFY(!print());
        QCOMPARE(failure(), "The report was not printed. Mock did not take it: It is not accepting jobs.");
        QCOMPARE(m_mentioned, "");
        QVERIFY(QFile::remove(path("refuse")) && print());
        QCOMPARE(failure(), "");
    }

    /// So Windows refuses a job.
    void saysThatAJobCouldNotBegin() {
        QPrinter printer;
        printer.setOutputFileName(path("no folder/report.pdf"));
        QVERIFY(printPages(printer, [](SinglePage) { return 1; }).error().contains("not printed"));
    }
};

RAILSBACK_TEST(PrintingWindowTest)
#include "printing_window_test.moc"
