#include "ui/tune/devices_dialog.h"

#include "core/audio/calibration.h"
#include "core/measure/known_tone.h"
#include "core/synthesis/reference_tone.h"
#include "ui/style/display.h"
#include "ui/widgets/microphone_bar.h"
#include "ui/widgets/parts.h"

#include <QDialog>

namespace railsback {

namespace {

using Direction = Stream::Direction;

/// The speaker's tone takes a moment to start.
constexpr Seconds settling{1.5};
constexpr Seconds listening{4};

class ToneEar : public Ear {
public:
    ToneEar(Hertz known, std::function<void(std::optional<Cents>)> report)
        : m_known(known), m_report(std::move(report)) {}

    void hear(const InputBlock& block, const Job& job) override {
        if (m_done) {
            return;
        }
        if (block.broken) {
            m_sound.samples.clear();
        }
        m_sound.rate = block.sound.rate;
        m_sound.samples.insert(m_sound.samples.end(), block.sound.samples.begin(), block.sound.samples.end());
        m_done = m_sound.duration() >= settling + listening;
        if (m_done) {
            job.post([report = m_report, sharpness = readKnownTone(m_sound.view().part(settling), m_known)] {
                report(sharpness);
            });
        }
    }

private:
    Hertz m_known;
    std::function<void(std::optional<Cents>)> m_report;
    Sound m_sound;
    bool m_done = false;
};

class DevicesDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(DevicesDialog)

public:
    DevicesDialog(SoundDevices& devices, QWidget* parent)
        : QDialog(parent), m_devices(devices), m_status(parts::paragraph()) {
        setWindowTitle(tr("Devices and calibration"));
        setAttribute(Qt::WA_DeleteOnClose);
        m_known = parts::numberBox(tr("Frequency of your tone"), 100, 5000, 3, tr("Hz"));
        m_known->setValue(standardPitch.value);
        m_speaker = parts::choice(tr("Speaker"), {},
                                  [this](int) { m_devices.setOutput({m_speaker->currentData().toString()}); });
        m_inputError = errorBox(tr("Microphone's clock error"), Direction::Input);
        m_outputError = errorBox(tr("Speaker's clock error"), Direction::Output);
        QPushButton* close = parts::button(tr("Close"), [this] { accept(); });
        setLayout(parts::column(
            {parts::panel(parts::column(
                 {new MicrophoneBar(devices),
                  parts::paragraph(tr("A sound card's clock can run slightly fast or slow, which shifts every "
                                      "reading. To correct that, sound a tone that you trust for six seconds: "
                                      "a signal generator, or a tuning fork at its rated temperature."),
                                   "muted"),
                  parts::row(
                      {parts::labelled(m_known),
                       parts::button(tr("Calibrate the microphone"), [this] { measure(Direction::Input); }),
                       parts::Stretch{}, parts::labelled(m_inputError)})})),
             parts::panel(parts::column({parts::labelled(m_speaker),
                                         parts::paragraph(tr("The speaker plays a tone, and the microphone "
                                                             "measures it. Calibrate the microphone first."),
                                                          "muted"),
                                         parts::row({parts::button(tr("Calibrate the speaker"),
                                                                   [this] { measure(Direction::Output); }),
                                                     parts::Stretch{}, parts::labelled(m_outputError)})})),
             parts::row({{m_status, 1}, close})}));
        layout()->setContentsMargins(12, 12, 12, 12);
        for (QPushButton* button : findChildren<QPushButton*>()) {
            button->setAutoDefault(false);
        }
        m_status->setText(tr("System default has one calibration, whichever device is plugged in. To give each "
                             "device its own, choose the device by name."));
        connect(&devices, &SoundDevices::choicesChanged, this, [this] { refresh(); });
        connect(&devices, &SoundDevices::stateChanged, this, [this] {
            if (m_devices.state() == SoundDevices::State::Failed) {
                m_status->setText(tr("The microphone cannot be used."));
            }
        });
        connect(this, &QDialog::finished, this, [this] { endMeasuring(); });
        refresh();
    }

private:
    [[nodiscard]] const DeviceChoice& deviceFor(Direction direction) const {
        return direction == Direction::Input ? m_devices.input() : m_devices.output();
    }

    QDoubleSpinBox* errorBox(const QString& name, Direction direction) {
        QDoubleSpinBox* box =
            parts::numberBox(name, -largestClockError.value, largestClockError.value, 2, tr("cents fast"),
                             [this, direction](double cents) { store(direction, Cents{cents}); });
        box->setSingleStep(0.05);
        return box;
    }

    void store(Direction direction, Cents error) {
        setClockError(direction, deviceFor(direction), error);
        // A stream reads its calibration when it opens.
        direction == Direction::Input ? m_devices.setInput(m_devices.input())
                                      : m_devices.setOutput(m_devices.output());
    }

    void measure(Direction direction) {
        const Hertz known{m_known->value()};
        m_status->setText(tr("Listening for %1…").arg(display::frequency(known)));
        if (direction == Direction::Output) {
            m_devices.player().play(
                [known](const Job&) { return referenceTone(known, nullptr, listening * 4); });
        }
        const auto report = [this, direction, known](std::optional<Cents> sharpness) {
            endMeasuring();
            if (!sharpness) {
                m_status->setText(tr("No clear and steady tone was heard near %1. Nothing was changed.")
                                      .arg(display::frequency(known)));
                return;
            }
            // A fast microphone hears a tone flat, and a fast speaker plays it sharp.
            store(direction, clockErrorOf(direction, deviceFor(direction)) +
                                 (direction == Direction::Input ? -*sharpness : *sharpness));
            m_status->setText(tr("The tone was off by %1 cents. This error is corrected from now on.")
                                  .arg(display::offset(*sharpness, 2)));
        };
        m_devices.listen(this, [known, report] { return std::make_unique<ToneEar>(known, report); });
    }

    void endMeasuring() {
        m_devices.abandon(this);
        m_devices.player().stop();
    }

    void refresh() {
        fillWithDevices(*m_speaker, m_devices, Direction::Output);
        parts::show(m_inputError, clockErrorOf(Direction::Input, m_devices.input()).value);
        parts::show(m_outputError, clockErrorOf(Direction::Output, m_devices.output()).value);
    }

    SoundDevices& m_devices;
    QLabel* m_status;
    QComboBox* m_speaker;
    QDoubleSpinBox* m_known;
    QDoubleSpinBox* m_inputError;
    QDoubleSpinBox* m_outputError;
};

} // namespace

void editDevices(SoundDevices& devices, QWidget* parent) {
    (new DevicesDialog(devices, parent))->open();
}

} // namespace railsback
