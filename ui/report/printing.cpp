#include "ui/report/printing.h"

#include <QCoreApplication>
#include <QLibrary>
#include <QPrintEngine>
#include <QPrinter>

namespace railsback {

namespace {

struct PrintWords {
    Q_DECLARE_TR_FUNCTIONS(PrintWords)
};

/// Qt's PPK_CupsOptions, from its private qcups_p.h: a list of names, each followed by its value. Only the
/// engine for CUPS has it.
constexpr auto cupsOptionsKey = static_cast<QPrintEngine::PrintEnginePropertyKey>(0xfe00);

/// Removes an option that the dialog has left for the print server, and returns its value.
std::optional<QString> takeCupsOption(QPrinter& printer, const QString& name) {
    QStringList options = printer.printEngine()->property(cupsOptionsKey).toStringList();
    for (qsizetype i = 0; i + 1 < options.size(); i += 2) {
        if (options[i] == name) {
            QString value = options[i + 1];
            options.remove(i, 2);
            printer.printEngine()->setProperty(cupsOptionsKey, options);
            return value;
        }
    }
    return std::nullopt;
}

/// Qt applies neither the range nor the order. It leaves lists of pages and odd or even pages to CUPS, which
/// would choose again among the pages that it is sent. So all is chosen here.
QList<int> takeChosenPages(QPrinter& printer, int count) {
    // The dialog passes on an empty list for one that it did not understand.
    if (takeCupsOption(printer, "page-ranges") == QString()) {
        return {};
    }
    const std::optional<QString> set = takeCupsOption(printer, "page-set");
    const QPageRanges ranges = printer.pageRanges();
    QList<int> chosen;
    // The dialog means odd and even places within the range.
    for (int number = 1, place = 0; number <= count; ++number) {
        if (printer.printRange() != QPrinter::PageRange || ranges.isEmpty() || ranges.contains(number)) {
            if (const bool isOdd = ++place % 2 == 1; set != QString(isOdd ? "even" : "odd")) {
                chosen << number;
            }
        }
    }
    if (printer.pageOrder() == QPrinter::LastPageFirst) {
        std::ranges::reverse(chosen);
    }
    return chosen;
}

/// Qt drops the answer of CUPS to a job, but the library that Qt has loaded keeps each thread's last answer.
Result<> answerOfCups(const QPrinter& printer) {
    if (!printer.printEngine()->property(cupsOptionsKey).isValid()) {
        return {};
    }
    // RFC 8011, appendix B: the codes above this are not successes.
    constexpr int lastSuccessCode = 0x00ff;
    QLibrary cups("cups", 2);
    const auto code = reinterpret_cast<int (*)()>(cups.resolve("cupsLastError"));
    const auto text = reinterpret_cast<const char* (*)()>(cups.resolve("cupsLastErrorString"));
    if (code == nullptr || text == nullptr || code() <= lastSuccessCode) {
        return {};
    }
    return failure(PrintWords::tr("The report was not printed. %1 did not take it: %2")
                       .arg(printer.printerName(), QString::fromUtf8(text())));
}

} // namespace

Result<> printPages(QPrinter& printer, const std::function<int(SinglePage)>& paint) {
    const int count = paint({});
    const QList<int> chosen = takeChosenPages(printer, count);
    if (chosen.isEmpty()) {
        return failure(
            PrintWords::tr("Nothing was printed. The report has %1 pages, and none of them was chosen.")
                .arg(count));
    }
    QPainter sheet;
    if (!sheet.begin(&printer)) {
        return failure(PrintWords::tr("The report was not printed. The job was refused or cancelled."));
    }
    for (const int number : chosen) {
        if (number != chosen.front() && !printer.newPage()) {
            return failure(PrintWords::tr("Printing stopped before page %1 of the report.").arg(number));
        }
        sheet.save();
        paint({&sheet, number});
        sheet.restore();
    }
    if (!sheet.end()) {
        return failure(PrintWords::tr("The report was not printed. The job was refused or cancelled."));
    }
    return answerOfCups(printer);
}

} // namespace railsback
