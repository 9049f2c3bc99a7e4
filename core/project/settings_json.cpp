#include "core/project/settings_json.h"

namespace railsback {

namespace {

/// Takes a member out if `read` accepts it.
void take(QJsonObject& json, const QString& name, const std::function<bool(const QJsonValue&)>& read) {
    if (json.contains(name) && read(json.value(name))) {
        json.remove(name);
    }
}

void takeNumber(QJsonObject& json, const QString& name, double least, double most, double& number) {
    take(json, name, [&](const QJsonValue& value) {
        const bool valid = value.isDouble() && value.toDouble() >= least && value.toDouble() <= most;
        number = valid ? value.toDouble() : number;
        return valid;
    });
}

} // namespace

QJsonObject toJson(const TuningSettings& settings) {
    return {{"method", QString::fromStdString(std::string(settings.method.name))},
            {"a4_hz", settings.a4.value},
            {"seed", static_cast<qint64>(settings.seed)}};
}

TuningSettings takeSettings(QJsonObject& json) {
    TuningSettings settings;
    take(json, "method", [&](const QJsonValue& value) {
        const std::optional<Method> method = Method::named(value.toString().toStdString());
        settings.method = method.value_or(settings.method);
        return method.has_value();
    });
    takeNumber(json, "a4_hz", lowestConcertPitch.value, highestConcertPitch.value, settings.a4.value);
    take(json, "seed", [&](const QJsonValue& value) {
        const qint64 seed = value.toInteger(-1);
        settings.seed = seed >= 0 ? seed : settings.seed;
        return seed >= 0;
    });
    return settings;
}

} // namespace railsback
