#include "app/recorded_pass.h"

#include "app/console.h"
#include "app/inputs.h"
#include "core/disk/paths.h"
#include "core/visit/filing.h"
#include "core/visit/overpull_lesson.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/semitone.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "core/words/visit_text.h"

namespace railsback {

namespace {

std::optional<Pass::Kind> passAskedBy(const Call& call) {
    if (!call.has("pass")) {
        return std::nullopt;
    }
    return call.choice("pass", {"rough", "fine"}) == 0 ? Pass::Kind::Rough : Pass::Kind::Fine;
}

} // namespace

Options RecordedPass::options() {
    return {
        {{"save"}, Call::tr("Save the readings in the project that --piano names, in the visit of that day.")},
        dateOption(),
        {{"pass"}, Call::tr("With --save: begin a new pass, rough or fine."), "KIND"},
        {{"new-visit", "new-session"}, Call::tr("With --save: begin a new visit first.")}};
}

std::optional<RecordedPass> RecordedPass::askedBy(const Call& call) {
    if (!call.has("save")) {
        if (call.has("pass") || call.has("new-visit") || call.has("date")) {
            throw Abort{
                ExitStatus::WrongCall,
                Call::tr(
                    "--pass, --new-visit and --date work only with --save. Add --save, or leave them out.")};
        }
        return std::nullopt;
    }
    if (call.texts("piano").size() != 1 || !ProjectFile::isProject(call.text("piano"))) {
        throw Abort{
            ExitStatus::WrongCall,
            Call::tr(
                "--save needs a project to save to. Give --piano once, with a file name that ends in .piano")};
    }
    checkTuningOptions(call);
    if (passAskedBy(call) == Pass::Kind::Fine && call.has("pitch-raise")) {
        throw Abort{ExitStatus::WrongCall,
                    Call::tr("A pitch raise is a rough pass. Leave out either --pitch-raise or --pass fine.")};
    }
    return RecordedPass(call, openProject(call.text("piano")));
}

RecordedPass::RecordedPass(const Call& call, ProjectFile file)
    : m_file(std::move(file)), m_project(m_file.project()), m_soundFile(call.operands().front()),
      m_isNamed(call.has("found-a4") || call.has("first-key") || call.has("key")) {
    warn(m_file.takeWarnings());
    applyVisitOptions(call, m_project);
    m_day = dayOf(call, m_project);
    if (call.has("new-visit")) {
        beginVisit(m_project, m_day.date);
    }
    tellOfLeftVisit(chooseVisit(m_project, m_day), m_project);
    applyInstrumentOptions(call, m_project);
    if (const std::optional<Hertz> found = foundPitchOf(call); found && !m_project.visit().tuningHasBegun()) {
        nameKeysBy(m_project.visit(), m_project.instrument.compass, *found);
    }
    m_tuned = settlePass(call, m_project,
                         call.has("pass") ? passAskedBy(call)
                                          : passToBegin(m_project.visit(), call.has("pitch-raise")));
}

Aims RecordedPass::aims() const {
    Aims aims = aimsOf(m_project.visit(), m_tuned.aimed, m_tuned.chart);
    aims.asked.reset();
    return aims;
}

bool RecordedPass::hear(const Listener::Heard& heard) {
    m_results.add(heard);
    KeyResults due = m_results.take();
    if (!due.firstKey()) {
        return false;
    }
    for (HeardBlow& blow : due.blows) {
        blow.recording.file = m_soundFile;
        blow.recording.namedBySound &= !m_isNamed;
    }
    const Project before = m_project;
    if (const int renamedBy = fileResults(m_project, due, m_tuned.chart, m_day); renamedBy != 0) {
        say(VisitText::renamedByStrings(renamedBy));
    }
    m_anyKept |= m_project != before;
    const Visit& visit = m_project.visit();
    // Keys that were named anew leave the visit without a curve.
    if (visit.needsCurve(m_project.instrument.compass)) {
        m_tuned = tunedOf(m_project);
    } else {
        m_tuned.chart = chartOf(visit, m_tuned.scale, m_tuned.aimed, visit.tuning().curve.value());
    }
    return true;
}

void RecordedPass::save(const Listener::Heard& last) {
    m_results.add(last);
    m_results.finish();
    hear({});
    if (!m_anyKept) {
        warn({Call::tr("no key gave a reading steady enough to keep, so the project was not changed")});
        return;
    }
    orAbort(m_file.save(m_project));
    warn(m_file.takeWarnings());
    const Visit& visit = m_project.visit();
    const PassResult result = resultOf(passesOf(visit), m_tuned.chart);
    say(Call::tr("%1, saved in %2. Keys read: %3; to revisit: %4.")
            .arg(VisitText::nameOfPass(visit.passes, visit.pass()), disk::shownPath(m_file.path()))
            .arg(result.misses.size())
            .arg(result.toRevisit.size()));
    if (passKindOf(visit) == Pass::Kind::Check) {
        say(VisitText::of(adviseOnPitch(m_tuned.chart)));
    }
    tellOfOpenSemitone(visit);
    if (const std::optional<OverpullLesson> lesson = overpullLessonOf(visit, m_tuned.aimed.model)) {
        const OverpullRules& rules = lesson->rules;
        say(VisitText::of(*lesson) + ' ' +
            Call::tr(
                "To use that and keep it for this piano, give --overpull %1/%2/%3/%4 with the next --save.")
                .arg(rules.woundPercent)
                .arg(rules.plainPercent)
                .arg(rules.treblePercent)
                .arg(rules.loweringPercent));
    }
    warnOfAnotherPiano(m_project, m_file.path());
    if (result.drift) {
        warn({VisitText::of(*result.drift)});
    }
}

} // namespace railsback
