#pragma once

#include <QMap>
#include <QObject>
#include <QStringList>

#include <functional>

namespace railsback {

struct Notice {
    QString text;
    bool isError = false;
    /// What the user can do about it, if anything.
    QString actionName;
    std::function<void()> action;
    QString otherActionName;
    std::function<void()> otherAction;
};

/// What the user should know, said without a dialog. Each topic holds one notice at a time.
class Notices : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] const QMap<QString, Notice>& all() const { return m_notices; }

    void post(const QString& topic, Notice notice) {
        m_notices[topic] = std::move(notice);
        emit changed();
    }
    /// Changes a notice that is shown. One that the user has dismissed stays away.
    void update(const QString& topic, Notice notice) {
        if (m_notices.contains(topic) && m_notices[topic].text != notice.text) {
            post(topic, std::move(notice));
        }
    }

    void withdraw(const QString& topic) {
        if (m_notices.remove(topic) > 0) {
            emit changed();
        }
    }
    void withdrawAll() {
        m_notices.clear();
        emit changed();
    }

signals:
    void changed();
    /// A passing message for the status bar, which the user need not read.
    void mentioned(const QString& text);

private:
    QMap<QString, Notice> m_notices;
};

} // namespace railsback
