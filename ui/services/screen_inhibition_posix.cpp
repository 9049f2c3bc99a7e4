#include "ui/services/screen_inhibition.h"

#include <QCoreApplication>

#ifdef QT_DBUS_LIB
#include <QDBusConnection>
#include <QDBusMessage>
#include <QFileInfo>
#include <QUuid>
#endif

namespace railsback {

#ifdef QT_DBUS_LIB

namespace {

/// Through the desktop's org.freedesktop.ScreenSaver.
class DesktopInhibition : public ScreenInhibition {
public:
    DesktopInhibition() {
        if (const QString address = sessionBusAddress(); !address.isEmpty()) {
            QDBusConnection::connectToBus(address, m_connection);
            const QDBusMessage reply =
                call("Inhibit", {QStringLiteral("org.railsback.Railsback"),
                                 QCoreApplication::translate("ScreenKeeper", "Listening to a piano")});
            m_cookie = reply.type() == QDBusMessage::ReplyMessage ? reply.arguments() : QVariantList();
        }
    }

    ~DesktopInhibition() override {
        if (!m_cookie.isEmpty()) {
            std::ignore = call("UnInhibit", m_cookie);
        }
        QDBusConnection::disconnectFromBus(m_connection);
    }

private:
    /// Qt's own search would start a bus where none runs.
    static QString sessionBusAddress() {
        const QString socket = qEnvironmentVariable("XDG_RUNTIME_DIR") + "/bus";
        return qEnvironmentVariable("DBUS_SESSION_BUS_ADDRESS",
                                    QFileInfo::exists(socket) ? "unix:path=" + socket : QString());
    }

    [[nodiscard]] QDBusMessage call(const QString& method, const QVariantList& arguments) const {
        constexpr int timeoutMs = 1000;
        QDBusMessage message =
            QDBusMessage::createMethodCall("org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver",
                                           "org.freedesktop.ScreenSaver", method);
        message.setArguments(arguments);
        return QDBusConnection(m_connection).call(message, QDBus::Block, timeoutMs);
    }

    QString m_connection = QUuid::createUuid().toString();
    QVariantList m_cookie;
};

} // namespace

#endif

std::unique_ptr<ScreenInhibition> ScreenInhibition::begin() {
#ifdef QT_DBUS_LIB
    return std::make_unique<DesktopInhibition>();
#else
    return nullptr;
#endif
}

} // namespace railsback
