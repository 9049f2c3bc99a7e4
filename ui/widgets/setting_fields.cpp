#include "ui/widgets/setting_fields.h"

#include "ui/widgets/parts.h"

namespace railsback {

QDoubleSpinBox* settingBox(Document& document, const QString& name, double least, double most, int decimals,
                           const QString& unit, const SettingOf& setting) {
    QDoubleSpinBox* box =
        parts::numberBox(name, least, most, decimals, unit, [&document, name, setting](double value) {
            document.changeSettings(Document::tr("Change %1").arg(name),
                                    [&](TuningSettings& settings) { setting(settings) = value; });
        });
    const auto refresh = [&document, box, setting] {
        TuningSettings settings = document.settings();
        parts::show(box, setting(settings));
    };
    QObject::connect(&document, &Document::changed, box, refresh);
    refresh();
    return box;
}

} // namespace railsback
