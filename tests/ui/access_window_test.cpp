#include "core/dsp/resample.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/window.h"
#include "ui/plots/plot.h"
#include "ui/style/theme.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class AccessWindowTest : public QObject {
    Q_OBJECT

    /// What is wrong with the page that shows.
    static QStringList faultsOf(Window& window) {
        QSet<QWidget*> reached;
        for (QWidget* each = window.nextInFocusChain(); each != &window; each = each->nextInFocusChain()) {
            if ((each->focusPolicy() & Qt::TabFocus) != 0) {
                reached << each;
            }
        }
        QStringList faults;
        for (QWidget* widget : window.centralWidget()->findChildren<QWidget*>()) {
            const auto isA = [widget](const char* type) { return widget->inherits(type); };
            const bool part = widget->parentWidget()->inherits("QAbstractSpinBox") ||
                              widget->parentWidget()->inherits("QTabBar") || isA("QHeaderView");
            if (!widget->isVisible() || part) {
                continue;
            }
            const QString text = widget->property("text").toString();
            const QString name =
                QString(widget->metaObject()->className()) + " \"" + text + widget->accessibleName() + '"';
            const bool control =
                std::ranges::any_of(std::array{"QAbstractButton", "QComboBox", "QAbstractSpinBox", "QSlider",
                                               "QAbstractItemView", "QLineEdit", "QTabBar"},
                                    isA);
            if (control && !reached.contains(widget)) {
                faults << name + " cannot be reached with Tab";
            }
            if (reached.contains(widget) && widget->focusProxy() == nullptr &&
                widget->accessibleName().isEmpty() && (!isA("QAbstractButton") || text.isEmpty())) {
                faults << name + " has no name";
            }
            const bool wraps = widget->property("wordWrap").toBool() && isA("QLabel");
            if (wraps ? widget->heightForWidth(widget->width()) > widget->height()
                      : (isA("QLabel") || isA("QAbstractButton")) &&
                            widget->sizeHint().width() > widget->width()) {
                faults << name + " is clipped";
            }
        }
        return faults;
    }

private slots:
    void everyPageIsNamedReachableAndWhole() {
        Window window;
        QCOMPARE(faultsOf(window), QStringList());
        window.click("Upright");
        QVERIFY(window.settles());
        auto* workspaces = window.find<QTabBar>("workspaces");
        QStringList faults;
        for (int workspace = 0; workspace < workspaces->count(); ++workspace) {
            workspaces->setCurrentIndex(workspace);
            QVERIFY(window.settles());
            faults << faultsOf(window);
            for (QTabBar* tabs : window.findChildren<QTabBar*>()) {
                for (int page = 0; tabs != workspaces && tabs->isVisible() && page < tabs->count(); ++page) {
                    tabs->setCurrentIndex(page);
                    QVERIFY(window.settles());
                    faults << faultsOf(window);
                    for (QToolButton* section : window.findChildren<QToolButton*>()) {
                        if (section->isVisible() && section->text() == "Advanced" && !section->isChecked()) {
                            section->click();
                            QVERIFY(window.settles());
                            faults << faultsOf(window);
                        }
                    }
                    window.snapshot(QString("page-%1-%2")
                                        .arg(workspaces->tabText(workspace), tabs->tabText(page))
                                        .remove(' '));
                }
            }
        }
        faults.removeDuplicates();
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
        QCOMPARE(window.size(), QSize(1280, 720));
    }

    void asksForOneKeyWhereTheSemitoneIsOpen() {
        const QTemporaryDir folder;
        for (const auto& [name, midi] : {std::pair{"first", 48}, {"second", 60}, {"third", 69}}) {
            save(folder.filePath(name) + ".wav",
                 resampled(synthesise(demo("grand").recipe(Key{midi})).view(), Hertz{44100}, Cents{-140}));
        }
        Window window;
        window.drop(folder.path());
        QVERIFY(window.settles());
        QVERIFY(window.visibleText().contains("may be named a semitone off"));
        window.click("Name one key…");
        auto* question = window.findChild<QInputDialog*>();
        question->setTextValue("C3");
        question->accept();
        QCOMPARE(window.bench().document.visit().recordings.back().key, keys::A4);
        QTRY_VERIFY(!window.visibleText().contains("may be named a semitone off"));
    }

    void takesADecimalCommaInGerman() {
        QLocale::setDefault(QLocale::German);
        const QScopeGuard restore([] { QLocale::setDefault(QLocale::English); });
        Window window;
        window.click("Grand");
        QVERIFY(window.settles());
        window.type("A4", "442,5");
        QCOMPARE(window.bench().document.settings().a4, Hertz{442.5});
        QVERIFY(window.settles());
        QVERIFY(window.bench().keys.describe(keys::A4).contains("442,50"));
    }

    void keepsThePapersMeasuresUnderAdvanced() {
        Window window;
        window.click("Grand");
        QVERIFY(window.settles());
        window.goTo("Shape");
        QVERIFY(!window.find<Plot>("entropy")->isVisible());
        QVERIFY(!window.find<QAbstractSpinBox>("Random seed")->isVisible());
        window.click("Advanced");
        QVERIFY(window.find<QAbstractSpinBox>("Random seed")->isVisible());
        window.goTo("Advanced");
        QVERIFY(window.find<Plot>("entropy")->isVisible());
        const auto* table = window.find<QTableWidget>("The entropy of each tuning");
        QTRY_COMPARE(table->rowCount(), 3);
        QCOMPARE_LT(table->item(2, 1)->text().toDouble(), table->item(1, 1)->text().toDouble());
    }

    void opensTheGuidesFromHelp_data() {
        QTest::addColumn<QString>("action");
        QTest::newRow("technician") << "Technician's guide";
        QTest::newRow("teacher") << "Teacher's guide";
    }

    void opensTheGuidesFromHelp() {
        QFETCH(QString, action);
        Window window;
        window.find<QAction>(action)->trigger();
        auto* browser = window.find<QTextBrowser>("Manual");
        QVERIFY(browser->isVisible() && browser->toPlainText().startsWith(action));
        window.snapshot(QString("manual-") + QTest::currentDataTag());

        QStringList links;
        QStringList pictures;
        for (const QTextFormat& format : browser->document()->allFormats()) {
            links << format.toCharFormat().anchorHref();
            pictures << format.toImageFormat().name();
        }
        links.removeAll(QString());
        pictures.removeAll(QString());
        QVERIFY(!links.isEmpty() && !pictures.isEmpty());
        for (const QString& picture : std::as_const(pictures)) {
            QVERIFY2(!browser->loadResource(QTextDocument::ImageResource, picture).value<QImage>().isNull(),
                     qPrintable(picture));
        }
        const QUrl page = browser->source();
        for (const QString& link : std::as_const(links)) {
            emit browser->anchorClicked(link);
            QCOMPARE(browser->source(), page.resolved(link));
            // The view has scrolled only if the heading exists.
            QVERIFY2(!link.contains('#') || browser->verticalScrollBar()->value() > 0, qPrintable(link));
            window.click("Back");
            QVERIFY(browser->toPlainText().startsWith(action));
            QCOMPARE(browser->verticalScrollBar()->value(), 0);
        }
        auto* search = window.find<QLineEdit>("Find on this page");
        QTest::keyClicks(search, "spinet");
        QTest::keyClick(search, Qt::Key_Return);
        QCOMPARE(browser->textCursor().selectedText().toLower(), "spinet");
    }

    void remembersItsLayout() {
        QList<int> sizes;
        {
            Window window;
            window.click("Grand");
            QVERIFY(window.settles());
            window.goTo("Beats");
            window.findChild<QSplitter*>()->setSizes({300, 500});
            sizes = window.findChild<QSplitter*>()->sizes();
            window.goTo("Compare");
            window.close();
        }
        Window window;
        window.click("Grand");
        QVERIFY(window.settles());
        const auto* checks = window.find<QTabWidget>("Checks");
        QCOMPARE(checks->tabText(checks->currentIndex()).remove('&'), "Beats");
        QTRY_COMPARE(window.findChild<QSplitter*>()->sizes(), sizes);
    }
};

RAILSBACK_TEST(AccessWindowTest)
#include "access_window_test.moc"
