#include "core/store/settings_json.h"

#include <QJsonArray>

namespace railsback {

namespace {

/// Takes a member out if `read` accepts it.
void take(QJsonObject& json, const QString& name, const std::function<bool(const QJsonValue&)>& read) {
    if (json.contains(name) && read(json.value(name))) {
        json.remove(name);
    }
}

void recordingNumber(QJsonObject& json, const QString& name, double least, double most, double& number) {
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
    return {
        {"a4_hz", lowestConcertPitch.value, highestConcertPitch.value, &settings.a4.value},
        {"weight_octaves", leastOctaveWeight, 10, &settings.style.weights.octaves},
        {"weight_twelfths", 0, 10, &settings.style.weights.twelfths},
        {"weight_double_octaves", 0, 10, &settings.style.weights.doubleOctaves},
        {"weight_fifths", 0, 10, &settings.style.weights.fifths},
        {"widening_cents", -3, 5, &settings.style.weights.widening.value},
        {"freedom", 0, 10, &settings.style.freedom},
        {"bass_stretch_cents", -largestEndStretch.value, largestEndStretch.value, &settings.ends.bass.value},
        {"treble_stretch_cents", -largestEndStretch.value, largestEndStretch.value,
         &settings.ends.treble.value},
        {"overpull_wound_percent", 0, mostOverpullPercent, &rules.woundPercent},
        {"overpull_plain_percent", 0, mostOverpullPercent, &rules.plainPercent},
        {"overpull_treble_percent", 0, mostOverpullPercent, &rules.treblePercent},
        {"overpull_lowering_percent", 0, mostOverpullPercent, &rules.loweringPercent},
        {"overpull_wound_cap_cents", 0, 50, &rules.woundCap.value},
        {"overpull_plain_cap_cents", 0, 50, &rules.plainCap.value}};
}

constexpr std::array keyMaps{std::pair{"pins", &TuningSettings::locks},
                             std::pair{"edits", &TuningSettings::edits}};

bool isOffset(const QJsonValue& value) {
    return value.isDouble() && std::abs(value.toDouble()) <= largestEdit.value;
}

bool readKeyMap(const QJsonValue& value, FixedKeys& offsets) {
    const QJsonObject json = value.toObject();
    for (auto each = json.begin(); each != json.end(); ++each) {
        if (const int midi = each.key().toInt(); midi > 0 && midi < 128 && isOffset(each.value())) {
            offsets[Key{midi}] = Cents{each.value().toDouble()};
        }
    }
    return value.isObject() && std::ssize(offsets) == json.size();
}

bool readTemperament(const QJsonValue& value, Temperament& temperament) {
    const QJsonArray degrees = value["cents"].toArray();
    const int root = value["root"].toInt(-1);
    if (degrees.size() != 12 || root < 0 || root > 11 ||
        !std::all_of(degrees.begin(), degrees.end(), isOffset)) {
        return false;
    }
    temperament = {.name = value["name"].toString().toStdString(), .root = root};
    std::transform(degrees.begin(), degrees.end(), temperament.degrees.begin(),
                   [](const QJsonValue& each) { return Cents{each.toDouble()}; });
    return true;
}

std::vector<std::pair<const char*, bool*>> switchesOf(TuningSettings& settings) {
    return {{"correct_tension", &settings.correctTension},
            {"overpull", &settings.overpull},
            {"six_three_bass", &settings.style.weights.sixThreeBass}};
}

void takeLevels(QJsonObject& json, PartialLevels& levels) {
    // Tunings that were stored without this setting were made with the recorded levels.
    levels = json.contains("levels") ? levels : PartialLevels::Recorded;
    take(json, "levels", [&](const QJsonValue& value) {
        const auto index =
            std::ranges::find(partialLevelsNames, value.toString().toStdString()) - partialLevelsNames.begin();
        const bool known = index < std::ssize(partialLevelsNames);
        levels = known ? static_cast<PartialLevels>(index) : levels;
        return known;
    });
}

} // namespace

QJsonObject toJson(TuningSettings settings) {
    QJsonObject json{{"method", QString::fromStdString(std::string(settings.method.name))},
                     {"levels", QString::fromStdString(std::string(
                                    partialLevelsNames.at(static_cast<std::size_t>(settings.levels))))},
                     {"seed", static_cast<qint64>(settings.seed)}};
    for (const NumberSetting& number : numbersOf(settings)) {
        json[number.name] = *number.value;
    }
    for (const auto& [name, on] : switchesOf(settings)) {
        json[name] = *on;
    }
    for (const auto& [name, member] : keyMaps) {
        QJsonObject offsets;
        for (const auto& [key, offset] : settings.*member) {
            offsets[QString::number(key.midi)] = offset.value;
        }
        json[name] = offsets;
    }
    QJsonArray degrees;
    for (const Cents degree : settings.temperament.degrees) {
        degrees << degree.value;
    }
    json["temperament"] = QJsonObject{{"name", QString::fromStdString(settings.temperament.name)},
                                      {"root", settings.temperament.root},
                                      {"cents", degrees}};
    if (settings.variant != EntropyVariant{}) {
        const std::optional<bool> annealing = settings.variant.annealing;
        json["variant"] = QJsonObject{{"loudness", settings.variant.loudness},
                                      {"smoothing", settings.variant.smoothing},
                                      {"annealing", annealing ? QJsonValue(*annealing) : QJsonValue()}};
    }
    if (settings.trebleMethod) {
        json["treble_method"] = QString::fromStdString(std::string(settings.trebleMethod->name));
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
        recordingNumber(json, number.name, number.least, number.most, *number.value);
    }
    takeLevels(json, settings.levels);
    for (const auto& each : switchesOf(settings)) {
        take(json, each.first, [&](const QJsonValue& value) {
            *each.second = value.toBool();
            return value.isBool();
        });
    }
    take(json, "seed", [&](const QJsonValue& value) {
        const qint64 seed = value.toInteger(-1);
        settings.seed = seed >= 0 ? seed : settings.seed;
        return seed >= 0;
    });
    for (const auto& each : keyMaps) {
        take(json, each.first,
             [&](const QJsonValue& value) { return readKeyMap(value, settings.*each.second); });
    }
    take(json, "temperament",
         [&](const QJsonValue& value) { return readTemperament(value, settings.temperament); });
    take(json, "variant", [&](const QJsonValue& value) {
        settings.variant = {value["loudness"].toBool(), value["smoothing"].toBool(),
                            value["annealing"].isBool() ? std::optional(value["annealing"].toBool())
                                                        : std::nullopt};
        return value.isObject();
    });
    take(json, "treble_method", [&](const QJsonValue& value) {
        settings.trebleMethod = Method::named(value.toString().toStdString());
        return settings.trebleMethod.has_value();
    });
    return settings;
}

} // namespace railsback
