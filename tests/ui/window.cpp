#include "tests/ui/window.h"

#include "ui/style/theme.h"

#include <QtWidgets>

namespace railsback::test {

Themed::Themed() {
    applyTheme(qEnvironmentVariableIsSet("RAILSBACK_SCREENSHOTS_LIGHT") ? Theme::Light : Theme::Dark);
}

Window::Window() {
    resize(1280, 720);
    show();
    activateWindow();
    QVERIFY(QTest::qWaitForWindowExposed(this));
}

QObject* Window::findNamed(const QMetaObject& type, const QString& name) const {
    QObject* hidden = nullptr;
    for (QObject* each : findChildren<QObject*>()) {
        const QStringList names{each->objectName(), each->property("accessibleName").toString(),
                                each->property("text").toString().remove('&')};
        if (type.cast(each) != nullptr && names.contains(name)) {
            if (each->property("visible").toBool()) {
                return each;
            }
            hidden = each;
        }
    }
    if (hidden == nullptr) {
        qFatal("The window has no %s named %s", type.className(), qPrintable(name));
    }
    return hidden;
}

void Window::click(const QString& button) {
    auto* found = find<QAbstractButton>(button);
    QVERIFY2(found->isVisible() && found->isEnabled(), qPrintable(button));
    QTest::mouseClick(found, Qt::LeftButton, {}, QPoint(9, found->height() / 2));
}

void Window::goTo(const QString& workspace) {
    for (QTabBar* tabs : findChildren<QTabBar*>()) {
        for (int i = 0; i < tabs->count(); ++i) {
            if (tabs->isVisible() && tabs->tabText(i) == workspace) {
                QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(i).center());
                return;
            }
        }
    }
    QFAIL(qPrintable("There is no tab " + workspace));
}

void Window::choose(const QString& box, const QString& item) {
    auto* found = find<QComboBox>(box);
    QVERIFY2(found->findText(item) >= 0, qPrintable(item));
    found->setCurrentIndex(found->findText(item));
    emit found->activated(found->currentIndex());
}

void Window::type(const QString& box, const QString& text) {
    auto* found = find<QAbstractSpinBox>(box);
    found->selectAll();
    QTest::keyClicks(found, text);
    QTest::keyClick(found, Qt::Key_Return);
}

void Window::drop(const QString& path) {
    QMimeData dragged;
    dragged.setUrls({QUrl::fromLocalFile(path)});
    QDragEnterEvent enter(rect().center(), Qt::CopyAction, &dragged, Qt::LeftButton, {});
    QApplication::sendEvent(this, &enter);
    QVERIFY(enter.isAccepted());
    QDropEvent release(rect().center(), Qt::CopyAction, &dragged, Qt::LeftButton, {});
    QApplication::sendEvent(this, &release);
}

void Window::answerFileDialog(const QString& path) {
    QTimer::singleShot(0, this, [this, path] {
        auto* dialog = findChild<QFileDialog*>();
        dialog->findChild<QLineEdit*>("fileNameEdit")->setText(path);
        static_cast<QDialog*>(dialog)->accept();
    });
}

void Window::triggerWithFile(const QString& action, const QString& path) {
    QVERIFY2(find<QAction>(action)->isEnabled(), qPrintable(action));
    answerFileDialog(path);
    find<QAction>(action)->trigger();
}

bool Window::settles() {
    catchUp();
    return bench().curves.isSettled();
}

void Window::catchUp() {
    // Views take turns to follow a change, each on a short timer.
    const auto awaitsItsTurn = [](const QTimer* timer) {
        return timer->isActive() && timer->isSingleShot() && timer->interval() <= 15;
    };
    QCoreApplication::processEvents();
    while (!Worker::areAllIdle() || std::ranges::any_of(findChildren<QTimer*>(), awaitsItsTurn)) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    // A new text makes room for itself by posted events, one for each widget that it lies within.
    constexpr int deepestNesting = 16;
    for (int level = 0; level < deepestNesting; ++level) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    }
}

bool Window::listens() {
    return QTest::qWaitFor([this] { return bench().devices.state() == SoundDevices::State::Listening; },
                           patience);
}

QString Window::visibleText() const {
    QStringList texts;
    for (const QLabel* label : findChildren<QLabel*>()) {
        texts << (label->isVisible() ? label->text() : QString());
    }
    return texts.join('\n');
}

void Window::snapshot(const QString& name) {
    if (const QString folder = qEnvironmentVariable("RAILSBACK_SCREENSHOTS"); !folder.isEmpty()) {
        QTest::qWait(250);
        grab().save(folder + '/' + name + ".png");
        for (QDialog* dialog : findChildren<QDialog*>()) {
            if (dialog->isVisible()) {
                dialog->grab().save(folder + '/' + name + "-dialog.png");
            }
        }
    }
}

} // namespace railsback::test
