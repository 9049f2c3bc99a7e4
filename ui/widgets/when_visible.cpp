#include "ui/widgets/when_visible.h"

#include <QDeadlineTimer>
#include <QEvent>
#include <QTimer>
#include <QWidget>

#include <utility>

namespace railsback {
namespace {

constexpr int pauseMs = 5;

class Refresher : public QTimer {
public:
    Refresher(QWidget* view, std::function<void()> refresh)
        : QTimer(view), m_view(view), m_refresh(std::move(refresh)) {
        setSingleShot(true);
        connect(this, &QTimer::timeout, this, &Refresher::takeTurn);
        view->installEventFilter(this);
    }

    void request() {
        m_due = true;
        if (m_view->isVisible() && !isActive()) {
            start(15);
        }
    }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Show) {
            run();
        }
        return false;
    }

private:
    /// One change makes many views due at once. Between them the window gets to paint, and to answer the user.
    void takeTurn() {
        static QDeadlineTimer pause;
        if (!pause.hasExpired()) {
            start(pauseMs);
            return;
        }
        run();
        pause.setRemainingTime(pauseMs);
    }

    void run() {
        if (std::exchange(m_due, false)) {
            m_refresh();
        }
    }

    QWidget* m_view;
    std::function<void()> m_refresh;
    bool m_due = true;
};

} // namespace

std::function<void()> whenVisible(QWidget* view, std::function<void()> refresh) {
    return [refresher = new Refresher(view, std::move(refresh))] { refresher->request(); };
}

} // namespace railsback
