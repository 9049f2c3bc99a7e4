#include "ui/widgets/microphone_bar.h"

#include "core/audio/device_names.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

namespace railsback {

void fillWithDevices(QComboBox& box, const SoundDevices& devices, Stream::Direction direction) {
    const bool input = direction == Stream::Direction::Input;
    const QString chosen = (input ? devices.input() : devices.output()).name;
    box.clear();
    box.addItem(MicrophoneBar::tr("System default"), QString(""));
    for (const Device& device : devices.available()) {
        if ((input ? device.inputChannels : device.outputChannels) > 0) {
            box.addItem(device.name, device.name);
        }
    }
    int index = box.findData(chosen);
    for (int i = 0; index < 0 && i < box.count(); ++i) {
        index = nameTheSameDevice(box.itemData(i).toString(), chosen) ? i : index;
    }
    if (index < 0) {
        index = box.count();
        box.addItem(chosen, chosen);
    }
    box.setCurrentIndex(index);
}

MicrophoneBar::MicrophoneBar(SoundDevices& devices) : m_devices(devices) {
    const auto chosen = [this](int) { apply(); };
    m_device = parts::choice(tr("Microphone"), {}, chosen);
    m_device->setFixedWidth(200);
    m_channel = parts::choice(tr("Channel"), {}, chosen);
    m_rate = parts::choice(tr("Sample rate"), {}, chosen);
    m_rate->addItem(tr("Automatic"), 0.0);
    for (const double rate : {44100.0, 48000.0, 88200.0, 96000.0}) {
        m_rate->addItem(tr("%1 kHz").arg(display::number(rate / 1000, 1)), rate);
    }
    setLayout(parts::row({parts::labelled(m_device), parts::labelled(m_channel), parts::labelled(m_rate)}));
    connect(&devices, &SoundDevices::choicesChanged, this, &MicrophoneBar::refresh);
    connect(&devices, &SoundDevices::stateChanged, this, [this] {
        if (m_devices.state() == SoundDevices::State::Failed) {
            m_devices.lookForDevices();
        }
    });
    refresh();
}

void MicrophoneBar::showEvent(QShowEvent* /*event*/) {
    m_devices.lookForDevices();
}

void MicrophoneBar::refresh() {
    const DeviceChoice& choice = m_devices.input();
    fillWithDevices(*m_device, m_devices, Stream::Direction::Input);
    m_device->addItem(tr("Look for new devices"));
    const auto device =
        std::ranges::find(m_devices.available(), m_device->currentData().toString(), &Device::name);
    const bool channelsAreKnown = device != m_devices.available().end();
    m_channel->clear();
    m_channel->addItem(tr("Automatic"));
    const int channels = channelsAreKnown ? std::min(device->inputChannels, mostInputChannels) : 2;
    for (int i = 0; i < std::max(choice.channel.value_or(0) + 1, channels); ++i) {
        m_channel->addItem(QString::number(i + 1));
    }
    m_channel->setCurrentIndex(choice.channel.value_or(-1) + 1);
    m_rate->setCurrentIndex(std::max(0, m_rate->findData(choice.rate.value)));
}

void MicrophoneBar::apply() {
    if (!m_device->currentData().isValid()) {
        refresh();
        m_devices.lookForNewDevices();
        return;
    }
    const QString name = m_device->currentData().toString();
    const bool hasChannel = m_channel->currentIndex() > 0 && nameTheSameDevice(name, m_devices.input().name);
    m_devices.setInput({name, hasChannel ? std::optional(m_channel->currentIndex() - 1) : std::nullopt,
                        Hertz{m_rate->currentData().toDouble()}});
}

} // namespace railsback
