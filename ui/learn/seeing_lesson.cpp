#include "ui/learn/lessons.h"

#include "core/audio/sound_file.h"
#include "core/synthesis/vibrato.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/learn/spectrogram.h"
#include "ui/services/sound_devices.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QFileInfo>
#include <QHideEvent>
#include <QSlider>

namespace railsback {

namespace {

enum class Source { Vibrato, ThreeGs, File, Microphone };
using Columns = std::vector<SoundColumns>;

constexpr Seconds soundTime = Spectrogram::shownTime + Seconds{0.1};

/// Brown's example, on the demo grand.
Sound threeGs() {
    Sound sound;
    for (const int midi : {55, 67, 79}) {
        NoteRecipe recipe = DemoPiano::all().front().recipe(Key{midi});
        recipe.length = soundTime / 3 - recipe.lead;
        std::ranges::copy(synthesise(recipe).samples, std::back_inserter(sound.samples));
    }
    return sound;
}

struct Specimen {
    Sound sound;
    QString remark;
};

/// From just before its first loud moment.
Result<Specimen> excerptOf(const QString& path) {
    const QString name = QFileInfo(path).fileName() + ": ";
    Result<SoundReader> reader = SoundReader::open(path);
    const Result<Sound> sound = reader ? reader->read(Seconds{0}, Seconds{60}) : failure(reader.error());
    if (!sound || sound->samples.empty()) {
        return failure(name + (sound ? Lesson::tr("it is silent") : sound.error()));
    }
    const float loud = std::ranges::max(sound->samples) / 8;
    const auto first = std::ranges::find_if(sound->samples, [loud](float sample) { return sample >= loud; });
    const SoundView part = sound->view().part(
        Seconds{static_cast<double>(first - sound->samples.begin()) / sound->rate.value - 0.2}, soundTime);
    return Specimen{{{part.samples.begin(), part.samples.end()}, part.rate},
                    reader->isCutOff() ? name + Lesson::tr("the file is cut off.") + ' ' : QString()};
}

class PaintingEar : public Ear {
public:
    PaintingEar(Seconds window, std::function<void(const Columns&)> show)
        : m_painter(window), m_show(std::move(show)) {}

    void hear(const InputBlock& block, const Job& job) override {
        job.post([show = m_show, columns = m_painter.feed(block.sound)] { show(columns); });
    }

private:
    SoundPainter m_painter;
    std::function<void(const Columns&)> m_show;
};

class SeeingLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(SeeingLesson)

public:
    explicit SeeingLesson(SoundDevices& devices)
        : Lesson(devices.player(), tr("Seeing sound"),
                 tr("These are three ways to draw the same sound. Each analyses a short slice of time, called "
                    "the window.\n\nThe Fourier transform uses one window length for all frequencies. A long "
                    "window separates close partials, but smears a pitch that moves.\n\nThe constant-Q "
                    "transform shortens its window as the pitch rises, so every note makes the same pattern, "
                    "only shifted.\n\nThe fan-chirp transform follows a gliding pitch, so even the highest "
                    "partials stay thin lines."),
                 Piano::NotUsed),
          m_devices(devices), m_pictures{new Spectrogram(tr("Fourier"), Spectrogram::FrequencyAxis::Hertz),
                                         new Spectrogram(tr("Constant-Q"), Spectrogram::FrequencyAxis::Keys),
                                         new Spectrogram(tr("Fan-chirp"), Spectrogram::FrequencyAxis::Hertz)} {
        m_source = addChoice(tr("Sound"), {tr("A singer's vibrato"), tr("One note in three octaves"),
                                           tr("A file…"), tr("The microphone")});
        m_window = addSlider(tr("Window length"), 12, 96, 46,
                             [](int milliseconds) { return tr("%1 ms").arg(milliseconds); });
        addHearButton(tr("Hear the sound"), [this] {
            return [load = specimen()](const LessonPiano&) {
                return load().map([](const Specimen& loaded) { return loaded.sound; });
            };
        });
        addStage(parts::row({m_pictures[0], m_pictures[1], m_pictures[2]}), 1);
        connect(m_source, &QComboBox::activated, this, [this] {
            if (source() == Source::Microphone || source() == Source::File) {
                silence();
            }
            if (source() == Source::File) {
                m_path = askForSoundFiles(*this, tr("Look at a sound")).value(0, m_path);
                restart();
            }
        });
        connect(m_window, &QSlider::sliderReleased, this, [this] { refresh(); });
    }

private:
    [[nodiscard]] Source source() const { return static_cast<Source>(m_source->currentIndex()); }

    [[nodiscard]] std::function<Result<Specimen>()> specimen() const {
        return [source = source(), path = m_path]() -> Result<Specimen> {
            if (source == Source::Vibrato || source == Source::ThreeGs) {
                return Specimen{source == Source::Vibrato ? vibrato(soundTime) : threeGs()};
            }
            if (source == Source::Microphone || path.isEmpty()) {
                return failure(source == Source::File
                                   ? tr("No file is chosen")
                                   : tr("The microphone's sound is not saved, so it cannot be played back"));
            }
            return excerptOf(path);
        };
    }

    void addColumns(const Columns& columns) {
        for (std::size_t i = 0; i < m_pictures.size(); ++i) {

            for (const SoundColumns& column : columns) {
                m_pictures.at(i)->addColumn(column.at(i));
            }
        }
    }

    void followMicrophone(Seconds window) {
        if (source() != Source::Microphone) {
            m_devices.abandon(this);
        } else if (!m_window->isSliderDown()) {
            m_devices.listen(this, [this, window] {
                return std::make_unique<PaintingEar>(window,
                                                     [this](const Columns& columns) { addColumns(columns); });
            });
        }
    }

    Draw draw() override {
        const Seconds window{m_window->value() / 1000.0};
        followMicrophone(window);
        return [this, window, live = source() == Source::Microphone,
                load = specimen()](const std::shared_ptr<const LessonPiano>&, const Job& job) {
            const Result<Specimen> shown = live ? Specimen{} : load();
            job.post([this, columns = shown ? SoundPainter(window).feed(shown->sound.view()) : Columns()] {
                std::ranges::for_each(m_pictures, &Spectrogram::clear);
                addColumns(columns);
            });
            return LessonView{
                .reading =
                    shown ? shown->remark + tr("A window of this length separates steady partials that are %1 "
                                               "Hz apart. The slider does not affect the constant-Q picture.")
                                                .arg(display::number(2 / window.value, 0))
                          : shown.error() + '.'};
        };
    }

    void hideEvent(QHideEvent* event) override {
        if (m_devices.isListening(this) && !event->spontaneous()) {
            m_devices.abandon(this);
            refresh();
        }
        Lesson::hideEvent(event);
    }

    SoundDevices& m_devices;
    std::array<Spectrogram*, 3> m_pictures;
    QComboBox* m_source;
    QSlider* m_window;
    QString m_path;
};

} // namespace

Lesson* makeSeeingLesson(SoundDevices& devices) {
    return new SeeingLesson(devices);
}

} // namespace railsback
