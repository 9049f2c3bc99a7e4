#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/interruption.h"
#include "app/tuning_options.h"
#include "core/audio/microphone.h"
#include "core/disk/presence.h"
#include "core/export/table.h"
#include "core/measure/key_pitch.h"
#include "core/store/project_file.h"
#include "core/visit/filing.h"
#include "core/visit/pitches.h"
#include "core/visit/recorder.h"
#include "core/visit/semitone.h"
#include "core/visit/visits.h"
#include "core/words/text.h"

#include <QFileInfo>

namespace railsback {

namespace {

constexpr Seconds longestStall{4};
constexpr Seconds betweenFileChecks{2};

void listDevices() {
    auto found = Stream::devices();
    if (found.wait_for(std::chrono::seconds(5)) != std::future_status::ready) {
        throw Abort{
            ExitStatus::UnusableInput,
            Call::tr(
                "The computer's sound system does not respond. Close other audio programs and try again.")};
    }
    for (const Device& device : found.get()) {
        if (device.inputChannels > 0) {
            print(device.name.toUtf8() + '\n');
        }
    }
}

/// Saves each recording to the project as it arrives. A new project's file is created by the first save().
class RecordedProject {
public:
    RecordedProject(const Call& call, QString path)
        : m_call(call), m_path(std::move(path)), m_presence(m_path), m_chosen(call.key("key")) {
        if (QFileInfo::exists(m_path)) {
            m_file = openProject(m_path);
            warn(m_file->takeWarnings());
            m_project = m_file->project();
        }
        if (call.has("new-visit")) {
            beginVisit(m_project, today().date);
        }
        tellOfLeftVisit(chooseVisit(m_project, today()), m_project);
        if (call.text("a4") == "found") {
            call.reject("a4", Call::tr("a number when recording, because no key has been heard yet"));
        }
        Tuning& tuning = m_project.visit().tuning();
        tuning.changeSettings(withPitchOptions(tuning.settings, call));
        applyInstrumentOptions(call, m_project);
    }

    [[nodiscard]] const Visit& visit() const { return m_project.visit(); }
    [[nodiscard]] std::optional<Key> chosenKey() const { return m_chosen; }

    void prepare(Recorder& recorder) const {
        recorder.know(m_project.instrument.compass, pitchesStanding(m_project.visit()));
    }

    void save() {
        if (m_file) {
            orAbort(m_file->save(m_project));
            warn(m_file->takeWarnings());
        } else {
            m_file = orAbort(ProjectFile::create(m_path, m_project));
        }
    }

    /// Notices when another program has opened, replaced or deleted the file.
    void checkFile() {
        if (const bool shared = m_presence.isShared(); std::exchange(m_shared, shared) != shared && shared) {
            warn({Presence::warning()});
        }
        if (m_file) {
            orAbort(m_file->mendIfReplaced());
            warn(m_file->takeWarnings());
        }
    }

    void keep(const std::vector<Recording>& recordings) {
        for (const Recording& recording : recordings) {
            const Visit::Strings strings = m_project.visit().strings;
            const Admission admission = fileNote(m_project, recording, Retake::No, today());
            const QString key = Text::of(admission.key);
            const Flaw flaw = recording.note.flaw;
            if (flaw != Flaw::None) {
                warn({Call::tr("%1: %2. %3").arg(key, Text::of(flaw), Text::remedyFor(flaw))});
            }
            if (!admission.kept) {
                warn({Call::tr("this recording of %1 was not kept").arg(key)});
                continue;
            }
            m_chosen.reset();
            save();
            if (recording.note.isUsable()) {
                print(QString("%1 midi=%2 hz=%3 quality=%4\n")
                          .arg(key)
                          .arg(admission.key.midi)
                          .arg(Figure{pitchOf(recording.key, recording.note.measurement).value, 3}.text(),
                               Figure{recording.note.quality(), 2}.text())
                          .toUtf8());
            }
            if (m_project.visit().strings != strings) {
                warnOfAnotherPiano(m_project, m_path);
            }
            if (admission.showedTuning) {
                warn({Call::tr("%1 shows that the piano has been tuned since it was first recorded. Later "
                               "recordings will not change its pitches as found")
                          .arg(key)});
            }
            if (admission.renamedOthers) {
                warn({Call::tr(
                    "earlier recordings were moved to other keys, now that the piano's pitch is clearer")});
            }
        }
    }

private:
    /// It is asked anew for each note, since a recording may last past midnight.
    [[nodiscard]] Day today() const { return dayOf(m_call, m_project); }

    const Call& m_call;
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
        throw Abort{ExitStatus::WrongCall,
                    Call::tr("record needs a project to save to: a file name that ends in .piano")};
    }
    const Seconds limit{call.number("seconds", 0.1, 86400).value_or(INFINITY)};
    const std::optional<qint64> channel = call.wholeNumber("channel", 1, mostInputChannels);
    const DeviceChoice device{call.text("device"),
                              channel ? std::optional(static_cast<int>(*channel) - 1) : std::nullopt,
                              Hertz{static_cast<double>(call.wholeNumber("rate", 8000, 192000).value_or(0))}};
    RecordedProject project(call, path);
    catchInterruptions();

    Microphone microphone(device);
    Recorder recorder;
    project.prepare(recorder);
    const auto keep = [&](const std::vector<Recording>& recordings) {
        project.keep(recordings);
        if (const std::optional<Refusal> refusal = recorder.takeRefusal()) {
            warn({Call::tr("ignored %1").arg(Text::of(*refusal))});
        }
    };
    QString problem;
    Seconds nextFileCheck;
    for (Seconds heard; heard < limit && !wasInterrupted() && problem.isEmpty();) {
        const Result<InputBlock> block = microphone.next();
        if (!block || microphone.sinceLastBlock() > longestStall) {
            problem = block ? Call::tr("The microphone does not respond. Check its connection") : block.error();
        } else if (!block->sound.samples.empty()) {
            if (heard == Seconds{0}) {
                // Save at once, so that a disk that cannot be written is reported before anything is played.
                project.save();
                say(project.chosenKey() || !keyToAskFor(project.visit())
                        ? Call::tr("Listening. Play the keys one after another, and press Ctrl+C to stop.")
                        : Call::tr("Listening. Play A4 first, then the other keys one after another, and press "
                                   "Ctrl+C to stop."));
            }
            if (heard >= nextFileCheck) {
                project.checkFile();
                nextFileCheck = heard + betweenFileChecks;
            }
            warn(microphone.takeWarnings());
            heard += block->sound.duration();
            recorder.expect(project.chosenKey());
            keep(recorder.feed(*block));
        }
    }
    keep(recorder.finish());
    project.checkFile();
    tellOfOpenSemitone(project.visit());
    if (!problem.isEmpty()) {
        throw Abort{ExitStatus::UnusableInput, problem + '.'};
    }
}

} // namespace

Command recordCommand() {
    return {
        .name = "record",
        .operands = "FILE.piano",
        .leastOperands = 0,
        .summary =
            Call::tr("Record keys from the microphone into a project, and print a line as each is saved."),
        .example = "hall.piano --seconds 200",
        .options =
            Options{
                {{"seconds"}, Call::tr("Stop after this many seconds, instead of at Ctrl+C."), "N"},
                {{"key"},
                 Call::tr("The first key that you will play. Give it if the piano is far from pitch."),
                 "KEY"},
                {{"new-visit", "new-session"},
                 Call::tr("Begin a new visit, even if the current one is from today.")},
                dateOption(),
                noteNamesOption(),
                {{"list-devices"},
                 Call::tr("Print the names of the microphones and other inputs, and record nothing.")},
                {{"device"},
                 Call::tr(
                     "The microphone, as --list-devices names it. By default the system's own choice is used."),
                 "NAME"},
                {{"channel"},
                 Call::tr("The input channel, counted from 1; by default the one that carries the sound."),
                 "N"},
                {{"rate"}, Call::tr("The sample rate; 48000 by default."), "HZ"}} +
            pitchOptions() + instrumentOptions(),
        .run = record};
}

} // namespace railsback
