#include "ui/window/layout_memory.h"

#include <QMainWindow>
#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace railsback {

namespace {

/// Parts are named by their order at the start, which is the same in every language. It changes with use.
template <typename Part, typename ComparedVisit>
void forEachPart(const QMainWindow& window, const QString& kind, ComparedVisit visit) {
    int number = 0;
    for (Part* part : window.centralWidget()->findChildren<Part*>()) {
        if (!part->property("setting").isValid()) {
            part->setProperty("setting", QString("window/%1-%2").arg(kind).arg(++number));
        }
        visit(*part, part->property("setting").toString());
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
