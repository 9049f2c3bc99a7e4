#include "ui/window/manual.h"

#include "ui/style/theme.h"
#include "ui/widgets/parts.h"

#include <QCoreApplication>
#include <QDesktopServices>
#include <QDialog>
#include <QFile>
#include <QLineEdit>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace railsback {
namespace {

constexpr int pictureWidth = 860;
constexpr int paragraphSpace = 10;

/// The name by which Markdown links point to a heading.
QString anchorOf(const QString& heading) {
    return heading.toLower().remove(QRegularExpression(R"([^\w\- ])")).replace(' ', '-');
}

class ManualBrowser : public QTextBrowser {
public:
    ManualBrowser() {
        setOpenLinks(false);
        setFont(fontOfSize(14));
        document()->setDocumentMargin(20);
        connect(this, &QTextBrowser::anchorClicked, this,
                [this](const QUrl& link) { open(source().resolved(link)); });
        connect(this, &QTextBrowser::sourceChanged, this, [this](const QUrl& url) {
            formatPage();
            document()->setLayoutEnabled(true);
            scrollToAnchor(url.fragment());
        });
    }

    void open(const QUrl& url) {
        if (url.scheme() == "https") {
            QDesktopServices::openUrl(url);
        } else if (url.scheme() == "qrc" && QFile::exists(':' + url.path())) {
            setSource(url, QTextDocument::MarkdownResource);
        }
    }

    /// Selects the next match, and starts again from the top after the last one.
    void findNext(const QString& text) {
        QTextCursor match = document()->find(text, textCursor());
        if (match.isNull()) {
            match = document()->find(text);
        }
        if (!match.isNull()) {
            setTextCursor(match);
        }
    }

    /// Scales the pictures down to the page, which Qt would do without smoothing.
    QVariant loadResource(int type, const QUrl& name) override {
        if (type == QTextDocument::MarkdownResource) {
            // Qt would lay the page out again after every piece of text that it reads. It is laid out once,
            // when the source has changed.
            document()->setLayoutEnabled(false);
        }
        QVariant loaded = QTextBrowser::loadResource(type, name);
        QImage picture =
            type == QTextDocument::ImageResource ? QImage::fromData(loaded.toByteArray()) : QImage();
        if (picture.isNull()) {
            return loaded;
        }
        picture = picture.scaledToWidth(qRound(pictureWidth * devicePixelRatio()), Qt::SmoothTransformation);
        picture.setDevicePixelRatio(devicePixelRatio());
        return picture;
    }

private:
    /// Qt's Markdown reader gives headings no anchors, and no space between paragraphs if the font is sized in
    /// pixels.
    void formatPage() {
        QTextCursor cursor(document());
        cursor.beginEditBlock();
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            cursor.setPosition(block.position());
            if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 0) {
                format.setTopMargin(22);
                format.setBottomMargin(8);
                QTextCharFormat anchor;
                anchor.setAnchor(true);
                anchor.setAnchorNames({anchorOf(block.text())});
                cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
                cursor.setBlockFormat(format);
                cursor.mergeCharFormat(anchor);
            } else if (cursor.currentTable() == nullptr) {
                const int space = block.textList() != nullptr ? paragraphSpace / 2 : paragraphSpace;
                format.setTopMargin(space);
                format.setBottomMargin(space);
                cursor.setBlockFormat(format);
            }
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setTopMargin(paragraphSpace);
                format.setBottomMargin(paragraphSpace);
                format.setCellPadding(5);
                format.setBorderCollapse(true);
                format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
                format.setBorderBrush(colourOf(Ink::Rule));
                table->setFormat(format);
            }
        }
        cursor.endEditBlock();
    }
};

class ManualWindow : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(ManualWindow)

public:
    explicit ManualWindow(QWidget* parent) : QDialog(parent), m_browser(new ManualBrowser) {
        setObjectName("manual");
        setWindowTitle(tr("Railsback manual"));
        m_browser->setAccessibleName(tr("Manual"));
        QPushButton* back = parts::button(tr("Back"), [this] { m_browser->backward(); });
        back->setAutoDefault(false);
        back->setEnabled(false);
        connect(m_browser, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
        auto* search = new QLineEdit;
        search->setAccessibleName(tr("Find on this page"));
        search->setPlaceholderText(tr("Type a word and press Enter"));
        connect(search, &QLineEdit::returnPressed, this,
                [this, search] { m_browser->findNext(search->text()); });
        setLayout(parts::column(
            {parts::row({back, parts::Stretch{}, {parts::labelled(search), 1}}), {m_browser, 1}}));
        layout()->setContentsMargins(12, 12, 12, 12);
        resize(pictureWidth + 90, 680);
        m_browser->setFocus();
    }

    void openPage(const QString& page) { m_browser->open(QUrl("qrc:/docs/" + page)); }

private:
    ManualBrowser* m_browser;
};

} // namespace

void showManual(const QString& page, QWidget* parent) {

    auto* window = dynamic_cast<ManualWindow*>(parent->findChild<QDialog*>("manual"));
    if (window == nullptr) {
        window = new ManualWindow(parent);
    }
    window->show();
    window->openPage(page);
    window->raise();
    window->activateWindow();
}

} // namespace railsback
