#include "ui/services/sound_devices.h"

#include "core/audio/microphone.h"

#include <QSettings>

namespace railsback {

namespace {

constexpr Seconds meterTime{0.04};

DeviceChoice recall(const QString& group) {
    const QSettings settings;
    // Where only "channel" is stored, 0 was the default, and stood for a mix.
    const int channel = settings.value(group + "/channel").toInt();
    const bool isChosen = settings.value(group + "/channelIsChosen", channel > 0).toBool();
    return {settings.value(group + "/device").toString(),
            isChosen ? std::optional(std::max(0, channel)) : std::nullopt,
            Hertz{settings.value(group + "/rate").toDouble()}};
}

void remember(const QString& group, const DeviceChoice& choice) {
    QSettings settings;
    settings.setValue(group + "/device", choice.name);
    settings.setValue(group + "/channel", choice.channel.value_or(0));
    settings.setValue(group + "/channelIsChosen", choice.channel.has_value());
    settings.setValue(group + "/rate", choice.rate.value);
}

} // namespace

SoundDevices::SoundDevices(Notices& notices)
    : m_notices(notices), m_input(recall("input")), m_output(recall("output")),
      m_openSource([](const DeviceChoice& choice) { return std::make_unique<Microphone>(choice); }) {
    m_player.setDevice(m_output);
    connect(&m_player, &Player::failed, this, [this](const QString& cause) {
        m_notices.post("speaker", {.text = tr("Nothing can be played: %1.").arg(cause), .isError = true});
    });
    connect(&m_player, &Player::playingChanged, this, [this](bool playing) {
        if (playing) {
            m_notices.withdraw("speaker");
        }
    });
}

void SoundDevices::setInput(const DeviceChoice& choice) {
    remember("input", m_input = choice);
    m_notices.withdraw("sound quality");
    emit choicesChanged();
    if (m_state != State::Off) {
        resume();
    }
}

void SoundDevices::setOutput(const DeviceChoice& choice) {
    remember("output", m_output = choice);
    m_player.stop();
    m_player.setDevice(choice);
    emit choicesChanged();
}

void SoundDevices::lookForDevices() {
    m_finder.replace([this](const Job& job) { list(job); });
}

void SoundDevices::lookForNewDevices() {
    m_player.stop();
    m_stop.request_stop();
    // After the job that listens, and before the next one.
    m_worker.enqueue([this](const Job& job) { list(job); });
    if (m_state != State::Off) {
        resume();
    }
}

/// On a worker.
void SoundDevices::list(const Job& job) {
    constexpr int mostWaits = 100;
    std::future<std::vector<Device>> found = Stream::devices();
    for (int waits = 0; found.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready; ++waits) {
        if (job.isCancelled() || waits == mostWaits) {
            return;
        }
    }
    job.post([this, devices = found.get()] {
        m_available = devices;
        emit choicesChanged();
    });
}

void SoundDevices::listen(const QObject* listener, MakeEar makeEar) {
    m_listener = listener;
    m_makeEar = std::move(makeEar);
    resume();
}

void SoundDevices::resume() {
    std::exchange(m_stop, {}).request_stop();
    m_worker.enqueue([this, choice = m_input, open = m_openSource, makeEar = m_makeEar,
                      stop = m_stop.get_token()](const Job& job) { run(job, *open(choice), *makeEar(), stop); },
                     [this](const QString& cause) { setState(State::Failed, cause); });
    setState(State::Opening);
}

void SoundDevices::stopListening() {
    m_stop.request_stop();
    setState(State::Off);
}

void SoundDevices::stopListeningAndWait() {
    stopListening();
    m_worker.finishWithoutFreezing();
}

void SoundDevices::abandon(const QObject* listener) {
    if (m_listener == listener) {
        m_worker.cancel();
        stopListening();
    }
}

/// On the worker: it touches members only in what it posts.
void SoundDevices::run(const Job& job, SoundSource& source, Ear& ear, const std::stop_token& stop) {
    State state = State::Opening;
    const auto report = [&](State now, const QString& problem = {}) {
        if (std::exchange(state, now) != now) {
            job.post([=, this] {
                if (!stop.stop_requested()) {
                    setState(now, problem);
                }
            });
        }
    };

    float peak = 0;
    Seconds metered;
    QStringList warnings;
    while (!stop.stop_requested() && !job.isCancelled() && state != State::Failed) {
        const Result<InputBlock> block = source.next();
        if (!block) {
            report(State::Failed, block.error());
        } else if (source.isStalled()) {
            report(State::Stalled, tr("The microphone does not respond"));
        } else if (!block->sound.samples.empty()) {
            report(State::Listening);
            ear.hear(*block, job);
            if (const QStringList more = source.takeWarnings(); !more.isEmpty()) {
                job.post(
                    [this, text = (warnings << more).join('\n')] { m_notices.post("sound quality", {text}); });
            }
            const auto [low, high] = std::ranges::minmax(block->sound.samples);
            peak = std::max({peak, high, -low});
            metered += block->sound.duration();
            if (metered >= meterTime) {
                job.post([this, level = powerLevel(peak * peak)] { emit levelChanged(level); });
                peak = 0;
                metered = {};
            }
        }
    }
    ear.finish(job);
}

void SoundDevices::setState(State state, const QString& problem) {
    m_state = state;
    m_screen.keepAwake(state != State::Off && state != State::Failed);
    if (problem.isEmpty()) {
        m_notices.withdraw("microphone");
    } else {
        m_notices.post("microphone", {.text = tr("%1. Nothing that was recorded is lost.").arg(problem),
                                      .isError = true,
                                      .actionName = tr("Resume"),
                                      .action = [this] { resume(); }});
    }
    emit stateChanged();
}

} // namespace railsback
