#include "ui/report/pages.h"

#include "core/visit/visit.h"

#include <QBuffer>
#include <QCoreApplication>
#include <QLocale>
#include <QPdfWriter>
#include <QTextLayout>

namespace railsback {

namespace {
constexpr int pageMargin = 48;
} // namespace

Pages::Pages(QPagedPaintDevice& device, QString footer, std::optional<SinglePage> single)
    : m_device(device), m_single(single), m_footer(std::move(footer)) {
    m_painter.begin(single ? static_cast<QPaintDevice*>(&m_discarded) : &device);
    const double scale = device.logicalDpiX() / 96.0;
    QPainter& sheet = single && single->sheet != nullptr ? *single->sheet : m_painter;
    sheet.setRenderHint(QPainter::Antialiasing);
    sheet.scale(scale, scale);
    m_page = QRect(0, 0, static_cast<int>(device.width() / scale), static_cast<int>(device.height() / scale))
                 .adjusted(pageMargin, pageMargin, -pageMargin, -pageMargin);
    beginPage();
}

void Pages::beginPage() {
    ++m_number;
    m_room = m_page.adjusted(0, 0, 0, -20);
    const QRect foot(m_page.left(), m_page.bottom() - 12, m_page.width(), 14);
    write(foot.adjusted(0, 0, -40, 0), Qt::AlignLeft, m_footer, fontOfSize(9), Ink::Muted);
    write(foot, Qt::AlignRight, QString::number(m_number), fontOfSize(9), Ink::Muted);
}

void Pages::newPage() {
    if (!m_single) {
        m_device.newPage();
    }
    beginPage();
}

void Pages::needRoom(int height) {
    if (height > m_room.height()) {
        newPage();
    }
}

QRect Pages::take(int height) {
    needRoom(height);
    const QRect taken(m_room.topLeft(), QSize(m_room.width(), height));
    m_room.setTop(m_room.top() + height);
    return taken;
}

void Pages::write(const QRect& area, Qt::Alignment alignment, const QString& text, QFont font, Ink ink) {
    // Shaping would swap in glyphs for - and = that a PDF's reader cannot copy or search.
    font.setStyleStrategy(QFont::PreferNoShaping);
    painter().setFont(font);
    painter().setPen(colourOf(ink, Theme::Light));
    painter().drawText(area, static_cast<int>(alignment | Qt::AlignVCenter) | Qt::TextDontClip,
                       painter().fontMetrics().elidedText(text.simplified(), Qt::ElideRight, area.width()));
}

void Pages::title(const QString& kind, const QString& name) {
    write(take(14), Qt::AlignLeft, kind.toUpper(), fontOfSize(10, QFont::DemiBold), Ink::Accent);
    write(take(34), Qt::AlignLeft, name, fontOfSize(name.size() > 44 ? 15 : 24, QFont::DemiBold));
    painter().fillRect(take(10).adjusted(0, 1, 0, -8), colourOf(Ink::Text, Theme::Light));
}

void Pages::facts(const QList<std::pair<QString, QString>>& entries) {
    constexpr int columns = 3;
    int count = 0;
    QRect line;
    for (const auto& [name, value] : entries) {
        if (value.isEmpty()) {
            continue;
        }
        line = count % columns == 0 ? take(34) : line;
        const QRect cell(line.left() + count++ % columns * line.width() / columns, line.top(),
                         line.width() / columns - 8, 14);
        write(cell, Qt::AlignLeft, name, fontOfSize(9), Ink::Muted);
        write(cell.translated(0, 14), Qt::AlignLeft, value, fontOfSize(value.size() > 34 ? 10 : 12));
    }
}

void Pages::paragraph(const QString& text, Ink ink) {
    flow(text, 11, ink);
}

void Pages::message(const QString& text) {
    if (text.trimmed().isEmpty()) {
        return;
    }
    write(take(14), Qt::AlignLeft, QCoreApplication::translate("Pages", "From your technician"), fontOfSize(9),
          Ink::Muted);
    for (const QString& line : text.split('\n')) {
        paragraph(line);
    }
}

void Pages::lead(const QString& text) {
    flow(text, 13, Ink::Text);
    take(6);
}

void Pages::flow(const QString& text, int fontSize, Ink ink) {
    const int lineHeight = fontSize * 3 / 2;
    const QString flowing = text.simplified();
    QTextLayout layout(flowing, fontOfSize(fontSize));
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
        line.setLineWidth(m_page.width() - 12);
        write(take(lineHeight), Qt::AlignLeft, flowing.mid(line.textStart(), line.textLength()),
              fontOfSize(fontSize), ink);
    }
    layout.endLayout();
    m_room.setTop(m_room.top() + (flowing.isEmpty() ? 0 : 4));
}

void Pages::plot(const PlotContent& content, int height) {
    if (const QRect area = take(height); isPainted()) {
        paintPlot(painter(), content, area.adjusted(-10, 0, 10, 0), Theme::Light);
    }
}

QString footerOf(const Project& project) {
    const Visit& visit = project.visit();
    QStringList footer{project.instrument.title(), visit.date.toString(Qt::ISODate), visit.technician,
                       visit.contact, QString("Railsback %1").arg(RAILSBACK_VERSION)};
    footer.removeAll(QString());
    return footer.join(QStringLiteral(" · "));
}

QPageSize::PageSizeId usualPaper() {
    const QLocale::Territory country = QLocale().territory();
    return country == QLocale::UnitedStates || country == QLocale::Canada || country == QLocale::Mexico
               ? QPageSize::Letter
               : QPageSize::A4;
}

QByteArray pdfOf(const QString& title, QPageSize::PageSizeId paper,
                 const std::function<void(QPagedPaintDevice&)>& paint) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setPageSize(QPageSize(paper));
    writer.setPageMargins({});
    writer.setResolution(96);
    // Qt copies the title into XML metadata as it is.
    writer.setTitle(QString(title).replace('&', '+').remove('<').remove('>'));
    writer.setCreator("Railsback");
    paint(writer);
    return buffer.data();
}

} // namespace railsback
