#include "ui/window/layout_memory.h"

#include <QMainWindow>
#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace railsback {

namespace {

/// Parts are told apart by their order, which is the same in every language.
template <typename Part, typename Visit>
void forEachPart(const QMainWindow& window, const QString& kind, Visit visit) {
    int number = 0;
    for (Part* part : window.centralWidget()->findChildren<Part*>()) {
        visit(*part, QString("window/%1-%2").arg(kind).arg(++number));
    }
}

} // namespace

void rememberLayout(const QMainWindow& window) {
    QSettings settings;
    if (!window.isFullScreen()) {
        settings.setValue("window/geometry", window.saveGeometry());
    }
    forEachPart<QSplitter>(window, "splitter", [&](const QSplitter& splitter, const QString& name) {
        settings.setValue(name, splitter.saveState());
    });
    forEachPart<QTabWidget>(window, "tabs", [&](const QTabWidget& tabs, const QString& name) {
        settings.setValue(name, tabs.currentIndex());
    });
}

void recallLayout(QMainWindow& window) {
    const QSettings settings;
    window.restoreGeometry(settings.value("window/geometry").toByteArray());
    forEachPart<QSplitter>(window, "splitter", [&](QSplitter& splitter, const QString& name) {
        splitter.restoreState(settings.value(name).toByteArray());
    });
    forEachPart<QTabWidget>(window, "tabs", [&](QTabWidget& tabs, const QString& name) {
        tabs.setCurrentIndex(settings.value(name).toInt());
    });
}

} // namespace railsback
