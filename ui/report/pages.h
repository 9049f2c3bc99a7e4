#pragma once

#include "ui/plots/plot.h"

#include <QPageSize>
#include <QPainter>
#include <QPicture>

class QPagedPaintDevice;

namespace railsback {

struct Project;

/// One page of a document, counted from 1, and the painter that takes it. By default no page is painted.
struct SinglePage {
    QPainter* sheet = nullptr;
    int number = 0;
};

/// Lays a document out from the top of each page down, in pixels of a 96th of an inch, on white.
class Pages {
public:
    /// Empirical: in less, a plot's heading and axes leave no room for its curves.
    static constexpr int leastPlotHeight = 120;

    /// With `single`, the device only gives the pages' size, and the other pages are laid out but not painted.
    Pages(QPagedPaintDevice& device, QString footer, std::optional<SinglePage> single = {});

    [[nodiscard]] QPainter& painter() { return m_single && isPainted() ? *m_single->sheet : m_painter; }
    /// Of the pages so far.
    [[nodiscard]] int count() const { return m_number; }
    /// What is left of the page.
    [[nodiscard]] QRect room() const { return m_room; }
    QRect take(int height);
    void newPage();
    /// Begins a new page if less than this is left.
    void needRoom(int height);

    /// A user's text is only ever drawn, never parsed.
    void title(const QString& kind, const QString& name);
    /// Names and values in columns; an empty value is left out.
    void facts(const QList<std::pair<QString, QString>>& entries);
    /// Goes on to a new page where it does not fit.
    void paragraph(const QString& text, Ink ink = Ink::Text);
    /// What the technician wrote to the owner, whole and with its line breaks, under a heading. It may be
    /// empty.
    void message(const QString& text);
    /// A paragraph in larger type, to open a report with.
    void lead(const QString& text);
    void plot(const PlotContent& content, int height);
    /// One line, shortened to fit.
    void write(const QRect& area, Qt::Alignment alignment, const QString& text, QFont font,
               Ink ink = Ink::Text);

private:
    [[nodiscard]] bool isPainted() const { return !m_single || m_single->number == m_number; }
    void beginPage();
    void flow(const QString& text, int fontSize, Ink ink);

    QPagedPaintDevice& m_device;
    std::optional<SinglePage> m_single;
    /// It takes the pages that are not wanted.
    QPicture m_discarded;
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
