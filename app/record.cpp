#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/tuning_options.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/jobs/recorder.h"
#include "core/project/presence.h"
#include "core/project/project_file.h"
#include "core/visit/admission.h"
#include "core/visit/pitches.h"
#include "core/visit/visits.h"

#include <QFileInfo>

#include <csignal>

namespace railsback {

namespace {

constexpr Seconds longestStall{4};
constexpr Seconds betweenLooksAtFile{2};
volatile std::sig_atomic_t interrupted = 0;

void listDevices() {
    auto found = Stream::devices();
    if (found.wait_for(std::chrono::seconds(5)) != std::future_status::ready) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("The sound system does not respond.")};
    }
    for (const Device& device : found.get()) {
        if (device.inputChannels > 0) {
            print(device.name.toUtf8() + '\n');
        }
    }
}

/// Keeps the takes of one run in a project, which it makes only once there is something to keep.
class Keeper {
public:
    Keeper(const Call& call, QString path)
        : m_path(std::move(path)), m_presence(m_path), m_chosen(call.key("key")) {
        if (QFileInfo::exists(m_path)) {
            m_file = openProject(m_path);
            warn(m_file->takeWarnings());
            m_project = m_file->project();
            if (call.has("new-session")) {
                beginVisit(m_project);
            } else if (isOfAnotherDay(m_project.session())) {
                goToTodaysVisit(m_project);
            }
        }
        if (call.text("a4") == "found") {
            call.reject("a4", Call::tr("a number, since no key has been heard yet"));
        }
        Tuning& tuning = m_project.session().tuning();
        tuning.changeSettings(withPitchOptions(tuning.settings, call));
        applyInstrumentOptions(call, m_project);
    }

    [[nodiscard]] std::optional<Key> chosenKey() const { return m_chosen; }

    void tell(Recorder& recorder) const {
        recorder.know(m_project.instrument.compass, pitchesStanding(m_project.session()));
    }

    void save() {
        if (m_file) {
            orAbort(m_file->save(m_project));
            warn(m_file->takeWarnings());
        } else {
            m_file = orAbort(ProjectFile::create(m_path, m_project));
        }
    }

    /// For what other programs do to the file between two takes.
    void lookAtFile() {
        if (const bool shared = m_presence.isShared(); std::exchange(m_shared, shared) != shared && shared) {
            warn({Presence::warning()});
        }
        if (m_file) {
            orAbort(m_file->mendIfReplaced());
            warn(m_file->takeWarnings());
        }
    }

    void keep(const std::vector<Take>& takes) {
        for (const Take& take : takes) {
            const Admission admission = admitTake(m_project.session(), m_project.instrument.compass, take);
            const QString key = Text::of(admission.key);
            const Flaw flaw = take.note.flaw;
            if (flaw != Flaw::None) {
                warn({Call::tr("%1: %2. %3").arg(key, Text::of(flaw), Text::remedyFor(flaw))});
            }
            if (!admission.kept) {
                warn({Call::tr("this take of %1 was not kept").arg(key)});
                continue;
            }
            m_chosen.reset();
            save();
            if (take.note.isUsable()) {
                print(QString("%1 midi=%2 hz=%3 quality=%4\n")
                          .arg(key)
                          .arg(admission.key.midi)
                          .arg(Figure{take.note.measurement.firstPartial.value, 3}.text(),
                               Figure{take.note.quality(), 2}.text())
                          .toUtf8());
            }
            if (admission.showedTuning) {
                warn({Call::tr("%1 shows that the piano has been tuned, so from now on no take counts as found")
                          .arg(key)});
            }
            if (admission.renamedOthers) {
                warn({Call::tr("earlier takes were given other keys, now that the piano's pitch is clearer")});
            }
        }
    }

private:
    QString m_path;
    Presence m_presence;
    bool m_shared = false;
    std::optional<Key> m_chosen;
    std::optional<ProjectFile> m_file;
    Project m_project;
};

void record(const Call& call) {
    if (call.has("list-devices")) {
        listDevices();
        return;
    }
    const QString path = call.operands().value(0);
    if (!ProjectFile::isProject(path)) {
        throw Abort{ExitStatus::WrongCall, Call::tr("record needs a file whose name ends in .piano")};
    }
    const Seconds limit{call.number("seconds", 0.1, 86400).value_or(INFINITY)};
    const std::optional<qint64> channel = call.wholeNumber("channel", 1, mostInputChannels);
    const DeviceChoice device{call.text("device"),
                              channel ? std::optional(static_cast<int>(*channel) - 1) : std::nullopt,
                              Hertz{static_cast<double>(call.wholeNumber("rate", 8000, 192000).value_or(0))}};
    Keeper keeper(call, path);
    for (const int signal : {SIGINT, SIGTERM}) {
        std::signal(signal, [](int) { interrupted = 1; });
    }

    Microphone microphone(device);
    Recorder recorder;
    keeper.tell(recorder);
    const auto keep = [&](const std::vector<Take>& takes) {
        keeper.keep(takes);
        if (const std::optional<Refusal> refusal = recorder.takeRefusal()) {
            warn({Call::tr("passed over %1").arg(Text::of(*refusal))});
        }
    };
    QString problem;
    Seconds nextLook;
    for (Seconds heard; heard < limit && interrupted == 0 && problem.isEmpty();) {
        const Result<InputBlock> block = microphone.next();
        if (!block || microphone.sinceLastBlock() > longestStall) {
            problem = block ? Call::tr("The microphone does not respond") : block.error();
        } else if (!block->sound.samples.empty()) {
            if (heard == Seconds{0}) {
                // A disk that cannot be written should show before anything is played.
                keeper.save();
                say(Call::tr("Listening. Play the keys one after another; Ctrl+C ends."));
            }
            if (heard >= nextLook) {
                keeper.lookAtFile();
                nextLook = heard + betweenLooksAtFile;
            }
            warn(microphone.takeWarnings());
            heard += block->sound.duration();
            recorder.expect(keeper.chosenKey());
            keep(recorder.feed(*block));
        }
    }
    keep(recorder.finish());
    keeper.lookAtFile();
    if (!problem.isEmpty()) {
        throw Abort{ExitStatus::UnusableInput, problem + '.'};
    }
}

} // namespace

Command recordCommand() {
    return {.name = "record",
            .operands = "FILE.piano",
            .leastOperands = 0,
            .summary =
                Call::tr("Record keys from the microphone, and print a line for each once it is on disk."),
            .example = "hall.piano --seconds 200",
            .options =
                QList<QCommandLineOption>{
                    {"seconds", Call::tr("Stop after this long, instead of at Ctrl+C."), "N"},
                    {"key", Call::tr("The first key that will be played, for a piano far from A440."), "KEY"},
                    {"new-session", Call::tr("Begin another session, even if the current one is from today.")},
                    {"device", Call::tr("As --list-devices names it; the system's default otherwise."), "NAME"},
                    {"channel", Call::tr("From 1; the one that carries the sound by default."), "N"},
                    {"rate", Call::tr("The sample rate; 48000 by default."), "HZ"},
                    {"list-devices", Call::tr("Print the names of the input devices.")}} +
                pitchOptions() + instrumentOptions(),
            .run = record};
}

} // namespace railsback
