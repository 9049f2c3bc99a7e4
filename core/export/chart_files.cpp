#include "core/export/chart_files.h"

#include "core/export/chart_table.h"
#include "core/export/synthesiser_tunings.h"
#include "core/export/write_file.h"
#include "core/store/settings_json.h"
#include "core/words/text.h"

#include <QFileInfo>
#include <QJsonDocument>

namespace railsback {

namespace {

QByteArray jsonOf(const ChartRecord& record) {
    const Instrument& piano = record.project.instrument;
    const Visit& visit = record.project.visit();
    const std::optional<InstrumentKind> kind = record.chart.kind.inUse();
    const QJsonObject json{{"instrument", QJsonObject{{"make", piano.make},
                                                      {"model", piano.model},
                                                      {"serial_number", piano.serialNumber},
                                                      {"owner", piano.owner},
                                                      {"place", piano.place},
                                                      {"kind", kind ? Text::of(codeOf(*kind)) : QJsonValue()}}},
                           {"session", QJsonObject{{"name", visit.name},
                                                   {"date", visit.date.toString(Qt::ISODate)},
                                                   {"technician", visit.technician},
                                                   {"contact", visit.contact},
                                                   {"for_owner", visit.forOwner}}},
                           {"settings", toJson(visit.tuning().settings)},
                           {"a4_hz", record.chart.a4.value},
                           {"keys", chartTable(record.chart).toJson()}};
    return QJsonDocument(json).toJson();
}

} // namespace

QStringList chartFileTypes() {
    return {"csv", "json", "scl", "kbm", "tun", "syx"};
}

std::optional<QString> companionOf(const QString& path) {
    return path.endsWith(".scl", Qt::CaseInsensitive) ? std::optional(path.chopped(3) + "kbm") : std::nullopt;
}

Result<> writeChartFile(const QString& path, const ChartRecord& record) {
    const QString type = QFileInfo(path).suffix().toLower();
    const QString name = record.project.instrument.title();
    const Chart& chart = record.chart;
    if (const std::optional<QString> mapping = companionOf(path)) {
        return writeFiles({{path, scalaScale(chart, name)}, {*mapping, scalaMapping(chart)}});
    }
    return writeFile(path, type == "json"  ? jsonOf(record)
                           : type == "kbm" ? scalaMapping(chart)
                           : type == "tun" ? anaMarkTuning(chart, name)
                           : type == "syx" ? midiTuningDump(chart, name)
                                           : chartTable(chart).toCsv());
}

} // namespace railsback
