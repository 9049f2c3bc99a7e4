#include "app/recorded_pass.h"

#include "app/console.h"
#include "app/inputs.h"
#include "core/disk/paths.h"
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
    return {{{"save"}, Call::tr("Save the readings in the project that --piano names, in its current visit.")},
            {{"pass"}, Call::tr("With --save: begin a new pass, rough or fine."), "KIND"},
            {{"new-visit", "new-session"}, Call::tr("With --save: begin a new visit first.")}};
}

std::optional<RecordedPass> RecordedPass::askedBy(const Call& call) {
    if (!call.has("save")) {
        if (call.has("pass") || call.has("new-visit")) {
            throw Abort{
                ExitStatus::WrongCall,
                Call::tr("--pass and --new-visit work only with --save. Add --save, or leave them out.")};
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
    : m_file(std::move(file)), m_project(m_file.project()), m_soundFile(call.operands().front()) {
    warn(m_file.takeWarnings());
    chooseVisit(call);
    applyInstrumentOptions(call, m_project);
    choosePass(call);
    warnOf(m_tuned.chart, m_project);
}

void RecordedPass::chooseVisit(const Call& call) {
    applyVisitOptions(call, m_project);
    const Visit& visit = m_project.visit();
    if (call.has("new-visit")) {
        beginVisit(m_project);
    } else if (!call.has("visit") && isOfAnotherDay(visit) && visit.pinsTurned()) {
        warn({Call::tr("the piano was tuned at the visit of %1, so that visit stays as it is. This pass goes "
                       "into today's visit")
                  .arg(visit.date.toString(Qt::ISODate))});
        goToTodaysVisit(m_project);
    }
}

void RecordedPass::choosePass(const Call& call) {
    const Pass::Kind underWay = passKindOf(m_project.visit());
    const bool roughIsDone = underWay == Pass::Kind::Rough && !m_project.visit().lastReadings().empty();
    std::optional<Pass::Kind> begun = passAskedBy(call);
    if (!begun && (call.has("pitch-raise") ? underWay != Pass::Kind::Rough : roughIsDone)) {
        begun = call.has("pitch-raise") ? Pass::Kind::Rough : Pass::Kind::Fine;
    }
    applyTuningOptions(call, m_project);
    m_tuned = tunedOf(m_project);
    if (begun) {
        beginPass(m_project.visit(), *begun, m_tuned.chart);
        m_project.visit().tuning().settings.overpull |= call.has("pitch-raise");
        m_tuned = tunedOf(m_project);
    }
}

Aims RecordedPass::aims() const {
    return aimsOf(m_tuned.aimed, m_tuned.chart, m_project.visit().lastReadings());
}

void RecordedPass::hear(const Listener::Heard& heard) {
    for (const LiveReading& reading : heard.readings) {
        m_log.add(reading);
    }
    for (Recording recording : heard.recordings) {
        recording.file = m_soundFile;
        m_log.add(std::move(recording));
    }
    m_anyKept |= m_log.dueKey(m_project.visit()).has_value();
    m_log.writeTo(m_project.visit(), m_tuned.chart);
}

void RecordedPass::save() {
    m_log.finish();
    hear({});
    if (!m_anyKept) {
        warn({Call::tr("no key gave a reading steady enough to keep, so the project was not changed")});
        return;
    }
    orAbort(m_file.save(m_project));
    warn(m_file.takeWarnings());
    const Visit& visit = m_project.visit();
    const PassResult result = resultOf(visit.passes, m_tuned.chart);
    say(Call::tr("%1, saved in %2. Keys read: %3; to revisit: %4.")
            .arg(VisitText::nameOfPass(visit.passes, visit.passes.size() - 1), disk::shownPath(m_file.path()))
            .arg(result.misses.size())
            .arg(result.toRevisit.size()));
    if (result.drift) {
        warn({VisitText::of(*result.drift)});
    }
}

} // namespace railsback
