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

struct NumberSetting {
    const char* name;
    double least;
    double most;
    double* value;
};

std::vector<NumberSetting> numbersOf(TuningSettings& settings) {
    OverpullRules& rules = settings.overpullRules;
    return {{"a4_hz", lowestConcertPitch.value, highestConcertPitch.value, &settings.a4.value},
            {"overpull_wound_percent", 0, 60, &rules.woundPercent},
            {"overpull_plain_percent", 0, 60, &rules.plainPercent},
            {"overpull_treble_percent", 0, 60, &rules.treblePercent},
            {"overpull_lowering_percent", 0, 60, &rules.loweringPercent},
            {"overpull_wound_cap_cents", 0, 50, &rules.woundCap.value},
            {"overpull_plain_cap_cents", 0, 50, &rules.plainCap.value}};
}

constexpr std::array switches{std::pair{"correct_tension", &TuningSettings::correctTension},
                              std::pair{"overpull", &TuningSettings::overpull}};

} // namespace

QJsonObject toJson(TuningSettings settings) {
    QJsonObject json{{"method", QString::fromStdString(std::string(settings.method.name))},
                     {"seed", static_cast<qint64>(settings.seed)}};
    for (const NumberSetting& number : numbersOf(settings)) {
        json[number.name] = *number.value;
    }
    for (const auto& [name, member] : switches) {
        json[name] = settings.*member;
    }
    return json;
}

TuningSettings takeSettings(QJsonObject& json) {
    TuningSettings settings;
    take(json, "method", [&](const QJsonValue& value) {
        const std::optional<Method> method = Method::named(value.toString().toStdString());
        settings.method = method.value_or(settings.method);
        return method.has_value();
    });
    for (const NumberSetting& number : numbersOf(settings)) {
        takeNumber(json, number.name, number.least, number.most, *number.value);
    }
    for (const auto& each : switches) {
        take(json, each.first, [&](const QJsonValue& value) {
            settings.*each.second = value.toBool();
            return value.isBool();
        });
    }
    take(json, "seed", [&](const QJsonValue& value) {
        const qint64 seed = value.toInteger(-1);
        settings.seed = seed >= 0 ? seed : settings.seed;
        return seed >= 0;
    });
    return settings;
}

} // namespace railsback
