#include "tests/support/parsers.h"

#include "core/audio/sound_file.h"
#include "core/audio/sound_packing.h"
#include "core/import/csv_charts.h"
#include "core/import/ept.h"
#include "core/import/file_keys.h"
#include "core/import/read_text.h"
#include "core/import/scala.h"
#include "core/import/temperament_text.h"
#include "core/store/project_file.h"
#include "core/store/settings_json.h"
#include "core/tuning/octave_curve.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "core/words/file_names.h"
#include "core/words/text.h"

#include <QJsonDocument>
#include <QTemporaryDir>

namespace railsback::test {

namespace {

void insist(bool sound, const char* what) {
    if (!sound) {
        qFatal("%s", what);
    }
}

bool givesSoundCharts(const Project& project) {
    for (const Visit& visit : project.visits) {
        const Scale scale = scaleOf(project.instrument, visit);
        const TuningSettings& settings = visit.tunings.back().settings;
        const Curve curve =
            octaveCurve(scale, intervals::octave, intervals::octave, settings.fixedKeys(scale.compass()));
        for (const ChartRow& row : makeChart(scale, curve, settings).rows) {
            insist(std::isfinite(row.aim().value + row.partialTarget.value), "a target is no number");
            insist(row.inharmonicity.value > Inharmonicity{0} && std::isfinite(row.inharmonicity.uncertainty),
                   "a B is unsound");
        }
    }
    return true;
}

bool isSound(const Result<ForeignPiano>& piano) {
    return piano && givesSoundCharts(piano->toProject("piano"));
}

Project smallProject() {
    Project project{{.model = "Small", .compass = {Key{57}, keys::A4}}};
    const Measurement measured{Hertz{439},
                               Cents{0.2},
                               Inharmonicity{7e-4},
                               0.01,
                               {{1, Hertz{439}, {}, Cents{0.2}}, {2, Hertz{879}, Decibels{-9}, Cents{0.2}}},
                               Decibels{50}};
    addRecordings(project.visit(), {{.key = keys::A4, .note = {measured}}});
    addPass(project.visit(), {Pass::Kind::Rough, {{keys::A4, standardPitch}}});
    project.visit().held = project.visit().recordings;
    project.visit().tuning() = {.settings = {.overpull = true, .locks = {{keys::C4, Cents{-1}}}},
                                .curve = Curve(project.instrument.compass)};
    return project;
}

bool isSound(const Result<Temperament>& temperament) {
    Project project = smallProject();
    project.visit().tuning().settings.temperament = temperament.value_or(Temperament{});
    return temperament && givesSoundCharts(project);
}

QString scratchFile(const QString& name) {
    static const QTemporaryDir folder;
    return folder.filePath(name);
}

QByteArray projectSample() {
    QFile::remove(scratchFile("sample.piano"));
    insist(ProjectFile::create(scratchFile("sample.piano"), smallProject()).has_value(),
           "the sample cannot be written");
    return readBytes(scratchFile("sample.piano"), 1'000'000).value();
}

bool readProject(const QByteArray& bytes) {
    QFile file(scratchFile("read.piano"));
    insist(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size() && file.flush(),
           "the input cannot be written");
    const Result<ProjectFile> opened = ProjectFile::open(file.fileName());
    return opened && givesSoundCharts(opened->project());
}

bool readSettings(const QByteArray& bytes) {
    QJsonObject json = QJsonDocument::fromJson(bytes).object();
    Project project = smallProject();
    const TuningSettings& settings = project.visit().tuning().settings = takeSettings(json);
    QJsonObject written = toJson(settings);
    insist(takeSettings(written) == settings && written.isEmpty(), "settings change when they are stored");
    return givesSoundCharts(project) && json.isEmpty();
}

bool readNames(const QByteArray& bytes) {
    std::vector<NamedSound> files;
    for (const QString& name : QString::fromUtf8(bytes).split('\n')) {
        files.push_back({name, equalTempered(keys::C4 + static_cast<int>(files.size() % 40))});
        insist(Text::toKey(name).value_or(keys::A4) <= keys::B8 &&
                   std::isfinite(Text::toNumber(name).value_or(0)),
               "a value is unsound");
        insist(!asFileName(name).contains('/'), "a file name holds a folder");
    }
    return readFileNames(files, {}).pianoPitch.has_value();
}

/// WAV with a stale length, two joined WAVs, and some frames of MP3.
QByteArrayList soundFileSamples() {
    const QByteArray wav =
        encodeSound(Sound{std::vector<float>(1500, 0.25F)}.view(), SoundFormat::Wav24).value();
    QByteArray stale = wav;
    stale.replace(stale.indexOf("data") + 4, 4, QByteArray(4, '\0'));
    const QByteArray silentFrame = QByteArray("\xff\xfb\x10\xc0").leftJustified(104, '\0');
    return {stale, wav + wav, QByteArray("ID3\4\0\0\0\0\0\0", 10) + silentFrame.repeated(6)};
}

bool readSoundFile(const QByteArray& bytes) {
    Result<SoundReader> reader = SoundReader::fromBytes(bytes);
    return reader && reader->seek(Seconds{0.01}) && reader->read(Seconds{0.01}, Seconds{5}).has_value();
}

QByteArray eptSample() {
    QByteArray spectrum;
    for (int bin = 0; bin < 10800; ++bin) {
        spectrum += bin % 1200 == 500 && bin > 5000 ? "900 " : "1 ";
    }
    return R"(<entropyPianoTunerFile version="1"><piano concertPitch="440"><name>Small</name><tuningTimestamp>2020-01-02)"
           R"(</tuningTimestamp><keyboard numberOfKeys="13" keyNumberOfA="12"><key key="12" recorded="1" recordedFrequency="439.5")"
           R"( measuredInharmonicity="0.0007" computedFrequency="440" tunedFrequency="440.1"><spectrum>)" +
           spectrum + "</spectrum></key></keyboard></piano></entropyPianoTunerFile>";
}

} // namespace

std::vector<Parser> allParsers() {
    const auto packed = [](float sample) {
        const PackedSound sound = pack(Sound{std::vector<float>(200, sample)}.view());
        return sound.codec.toLatin1().left(3) + sound.bytes;
    };
    return {
        {"scala",
         {"! a comment\nMixed\n12\n100.0\n9/8\n300,5\n5/4\n4/3\n600.\n3/2\n800.0 text\n5/3\n1000.0\n15/8\n2\n"},
         [](const QByteArray& bytes) { return isSound(Scala::parse(decodeText(bytes))); }},
        {"tunelab",
         {"A 0.00 fork\nA# 5\nB -4\nC 6\nC# -0.5\nD 2\nD# 4,25\nE -2\nF 8\nF# -1.5\nG 4\nG# 1\n"},
         [](const QByteArray& bytes) { return isSound(TemperamentText::parseTuneLab(decodeText(bytes))); }},
        {"offsets",
         {"6/-0.5/2/4,25/-2/8/-1.5/4/1/0/5.5/-4"},
         [](const QByteArray& bytes) { return isSound(TemperamentText::parseOffsets(decodeText(bytes))); }},
        {"csv",
         {"Title\nmidi,measured_hz,inharmonicity,target_hz,target_cents\n57,219.5,n/"
          "a,219.9,-0.8\n69,439,7e-4,440,"
          "0\nTotal,658.5\n",
          "Key index;Inharmonicity;Recorded frequency;Computed frequency;Tuned frequency;Tuned "
          "deviation\r\n1;0,0003;219,5;219,9;0;0\r\n13;0,0007;439;440;440;0\r\n"},
         [](const QByteArray& bytes) { return isSound(parseCsvChart(decodeText(bytes))); }},
        {"ept",
         {eptSample(), eptSample().replace("1 1 ", "")},
         [](const QByteArray& bytes) { return isSound(parseEpt(decodeText(bytes))); }},
        {"names", {"Piano.ff.C4\nCis4 v2\nkey 42\n063"}, readNames},
        {"settings",
         {QJsonDocument(toJson(smallProject().visit().tuning().settings)).toJson(QJsonDocument::Compact)},
         readSettings},
        {"sound",
         {packed(0.5F), packed(0.1F)},
         [](const QByteArray& bytes) {
             return unpack({bytes.startsWith("fla") ? "flac" : "float-zlib", Hertz{44100}, bytes.mid(3)})
                 .has_value();
         }},
        {"sound-file", soundFileSamples(), readSoundFile},
        {"project", {projectSample()}, readProject}};
}

} // namespace railsback::test
