#include "tests/support/pianos.h"

#include "core/audio/sound_file.h"
#include "core/base/parallel.h"
#include "core/export/write_file.h"
#include "core/synthesis/demo_piano.h"
#include "tests/support/program.h"

#include <QCryptographicHash>
#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLockFile>

#include <complex>
#include <numbers>

namespace railsback::test {

namespace {

constexpr QLatin1StringView demoPrefix("demo-");

void insistOn(bool done, const QString& path) {
    if (!done) {
        qFatal("The demo piano cannot be written: %s", qPrintable(path));
    }
}

/// The recipe gives the frequencies. The levels are those of the sound itself, by a plain Fourier sum.
QJsonArray truePartialsOf(const NoteRecipe& recipe, const Sound& sound) {
    // Long enough to part A0's partials, and short enough to take a unison's strings as one.
    const std::span<const float> part = sound.view().part(recipe.lead + Seconds{0.1}, Seconds{0.25}).samples;
    constexpr Hertz highest{10'000};
    constexpr int mostPartials = 40;
    constexpr Decibels faintest{-50};
    std::vector<double> windowed;
    for (const float sample : part) {
        const double share = static_cast<double>(windowed.size()) / static_cast<double>(part.size());
        windowed.push_back(sample * std::pow(std::sin(std::numbers::pi * share), 2));
    }
    std::vector<double> powers;
    for (int n = 1; recipe.string.partial(n) < highest && n <= mostPartials; ++n) {
        const std::complex step = std::polar(1.0, turn * (recipe.string.partial(n) / sound.rate));
        std::complex<double> sum;
        for (const double sample : windowed) {
            sum = sum * step + sample;
        }
        powers.push_back(std::norm(sum));
    }
    QJsonArray partials;
    for (int n = 1; n <= std::ssize(powers); ++n) {
        const Decibels level = powerLevel(powers[n - 1] / std::ranges::max(powers));
        if (level > faintest) {
            partials << QJsonObject{{"n", n}, {"hz", recipe.string.partial(n).value}, {"db", level.value}};
        }
    }
    return partials;
}

/// The truth is written last and all at once, so a piano that has it is whole.
void writeDemoPiano(const DemoPiano& piano, const QString& folder) {
    insistOn(QDir().mkpath(folder), folder);
    const std::vector<Key> all = Compass{}.keys();
    std::vector<QJsonObject> truths(all.size());
    forEachInParallel(all.size(), [&](std::size_t i) {
        const NoteRecipe recipe = piano.recipe(all[i]);
        const Sound sound = synthesise(recipe);
        const QString path = folder + QString("/%1.flac").arg(all[i].midi, 3, 10, QChar('0'));
        const QByteArray bytes = encodeSound(sound.view(), SoundFormat::Flac16).value();
        QFile file(path);
        insistOn(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size() && file.flush(), path);
        truths[i] = {{"midi", all[i].midi},
                     {"f1", recipe.string.firstPartial.value},
                     {"B", recipe.string.inharmonicity.value},
                     {"partials", truePartialsOf(recipe, sound)}};
    });
    QJsonArray truth;
    std::ranges::copy(truths, std::back_inserter(truth));
    insistOn(writeFile(folder + ".json", QJsonDocument(truth).toJson()).has_value(), folder + ".json");
}

/// The synthesiser is linked into this program, so the program's checksum changes whenever it does.
QString checksumOfThisProgram() {
    QFile program(QCoreApplication::applicationFilePath());
    QCryptographicHash hash(QCryptographicHash::Md5);
    insistOn(program.open(QIODevice::ReadOnly) && hash.addData(&program), program.fileName());
    return hash.result().toHex().left(12);
}

/// Made by the first suite that asks, while the others wait. Those of earlier builds are removed.
QString demoFolderOf(const QString& name) {
    static const QString checksum = checksumOfThisProgram();
    const QDir cache(RAILSBACK_TESTS_DIR "/demo-pianos");
    QString folder = cache.filePath(checksum + '/' + name);
    if (QFile::exists(folder + ".json")) {
        return folder;
    }
    const DemoPiano* piano = DemoPiano::named(name.mid(demoPrefix.size()).toStdString());
    insistOn(piano != nullptr && cache.mkpath("."), folder);
    QLockFile lock(cache.filePath("lock"));
    // However long its holder takes; the lock of one that has died is still broken.
    lock.setStaleLockTime(0);
    insistOn(lock.lock(), folder);
    for (const QString& other : cache.entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
        if (other != checksum) {
            QDir(cache.filePath(other)).removeRecursively();
        }
    }
    if (!QFile::exists(folder + ".json")) {
        writeDemoPiano(*piano, folder);
    }
    return folder;
}

} // namespace

bool isDemo(const QString& piano) {
    return piano.startsWith(demoPrefix);
}

QString folderOf(const QString& piano) {
    return isDemo(piano) ? demoFolderOf(piano) : shared("pianos/" + piano);
}

QString referenceFileOf(const QString& piano) {
    return folderOf(piano) + ".json";
}

QMap<int, ReferenceKey> referenceOf(const QString& piano) {
    QMap<int, ReferenceKey> reference;
    const QJsonArray all = QJsonDocument::fromJson(contentsOf(referenceFileOf(piano))).array();
    for (const QJsonValue key : all) {
        ReferenceKey& known = reference[key["midi"].toInt()];
        known.string = {Hertz{key["f1"].toDouble()}, Inharmonicity{key["B"].toDouble()}};
        const QJsonArray partials = key["partials"].toArray();
        for (const QJsonValue partial : partials) {
            known.partials.push_back(
                {partial["n"].toInt(), Hertz{partial["hz"].toDouble()}, Decibels{partial["db"].toDouble()}});
        }
    }
    return reference;
}

void addPianoRows(const QStringList& pianos) {
    QTest::addColumn<QString>("piano");
    for (const QString& piano : pianos) {
        QTest::newRow(qPrintable(piano)) << piano;
    }
}

} // namespace railsback::test
