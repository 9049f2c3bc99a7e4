#pragma once

#include "ui/plots/plot.h"

#include <QPageSize>
#include <QPainter>

class QPagedPaintDevice;

namespace railsback {

struct Project;

/// Lays a document out from the top of each page down, in pixels of a 96th of an inch, on white.
class Pages {
public:
    Pages(QPagedPaintDevice& device, QString footer);

    [[nodiscard]] QPainter& painter() { return m_painter; }
    /// What is left of the page.
    [[nodiscard]] QRect room() const { return m_room; }
    QRect take(int height);
    void newPage();

    /// A user's text is only ever drawn, never parsed.
    void title(const QString& kind, const QString& name);
    /// Names and values in columns; an empty value is left out.
    void facts(const QList<std::pair<QString, QString>>& entries);
    /// Goes on to a new page where it does not fit, and is cut with an ellipsis after `mostLines`.
    void paragraph(const QString& text, Ink ink = Ink::Text, int mostLines = 1000);
    /// A paragraph in larger type, to open a report with.
    void lead(const QString& text);
    void plot(const PlotContent& content, int height);
    /// One line, shortened to fit.
    void write(const QRect& area, Qt::Alignment alignment, const QString& text, QFont font,
               Ink ink = Ink::Text);

private:
    void beginPage();
    void flow(const QString& text, int fontSize, Ink ink, int mostLines);

    QPagedPaintDevice& m_device;
    QPainter m_painter;
    QString m_footer;
    QRect m_page;
    QRect m_room;
    int m_number = 0;
};

/// The piano, the date, the technician and the program.
[[nodiscard]] QString footerOf(const Project& project);

/// Letter where the user's country uses it, and A4 elsewhere.
[[nodiscard]] QPageSize::PageSizeId usualPaper();
[[nodiscard]] QByteArray pdfOf(const QString& title, QPageSize::PageSizeId paper,
                               const std::function<void(QPagedPaintDevice&)>& paint);

} // namespace railsback
