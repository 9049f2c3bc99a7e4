#include "ui/report/exports.h"

#include "core/export/write_file.h"
#include "ui/models/curve_keeper.h"
#include "ui/plots/piano_plots.h"
#include "ui/report/pages.h"
#include "ui/report/tuning_report.h"

#include <QBuffer>
#include <QFileInfo>
#include <QPainter>

#ifdef QT_SVG_LIB
#include <QRegularExpression>
#include <QSvgGenerator>
#endif

namespace railsback {

namespace {

QString typeOf(const QString& path) {
    return QFileInfo(path).suffix().toLower();
}

QStringList paintedTypes() {
    return canWriteSvg() ? QStringList{"pdf", "png", "svg"} : QStringList{"pdf", "png"};
}

} // namespace

bool canWriteSvg() {
#ifdef QT_SVG_LIB
    return true;
#else
    return false;
#endif
}

bool isPainted(const QString& path) {
    return paintedTypes().contains(typeOf(path));
}

bool isExportable(const QString& path) {
    return isPainted(path) || chartFileTypes().contains(typeOf(path));
}

QString unknownExport(const QString& path, const QStringList& other) {
    if (typeOf(path) == "svg") {
        return QCoreApplication::translate("Export",
                                           "%1: this build of Railsback cannot write SVG; use .png or .pdf")
            .arg(path);
    }
    return QCoreApplication::translate("Export", "%1: the name must end in one of .%2")
        .arg(path, (other + paintedTypes() + chartFileTypes()).join(", ."));
}

Result<> exportChart(const QString& path, const ChartRecord& record, QPageSize::PageSizeId paper) {
    const QString title = record.project.instrument.title();
    if (!isExportable(path)) {
        return failure(unknownExport(path));
    }
    if (typeOf(path) == "pdf") {
        return writeFile(
            path, pdfOf(title, paper, [&](QPagedPaintDevice& device) { paintTuningReport(device, record); }));
    }
    if (isPainted(path)) {
        PlotContent stretch = PianoPlots::stretch(surveyOf(record.scale), record.chart, record.chart.a4);
        stretch.title += QStringLiteral(" · ") + title;
        return exportPlots(path, {stretch, PianoPlots::inharmonicity(record.scale)});
    }
    return writeChartFile(path, record);
}

Result<> exportPlots(const QString& path, const std::vector<PlotContent>& plots) {
    const QSize each(1000, 420);
    const QSize size(each.width(), each.height() * static_cast<int>(plots.size()));
    const auto paint = [&](QPaintDevice& device, double scale) {
        QPainter painter(&device);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.scale(scale, scale);
        painter.fillRect(QRect({}, size), Qt::white);
        for (std::size_t i = 0; i < plots.size(); ++i) {
            paintPlot(painter, plots[i], {QPoint(0, each.height() * static_cast<int>(i)), each}, Theme::Light);
        }
    };
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (typeOf(path) == "svg") {
#ifdef QT_SVG_LIB
        QSvgGenerator picture;
        picture.setOutputDevice(&buffer);
        picture.setResolution(96);
        picture.setSize(size);
        picture.setViewBox(QRect({}, size));
        paint(picture, 1);
        // Qt writes a text's control characters as they are, and XML allows none.
        static const QRegularExpression forbidden(R"([\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}])");
        return writeFile(path, QString::fromUtf8(buffer.data()).replace(forbidden, " ").toUtf8());
#else
        return failure(unknownExport(path));
#endif
    }
    QImage picture(size * 2, QImage::Format_RGB32);
    paint(picture, 2);
    picture.save(&buffer, "PNG");
    return writeFile(path, buffer.data());
}

} // namespace railsback
