#include "core/dsp/random.h"
#include "core/measure/key_pitch.h"
#include "core/store/project_file.h"
#include "core/visit/filing.h"
#include "core/visit/optimise.h"
#include "core/visit/other_piano.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/pulls.h"
#include "core/visit/recordings.h"
#include "core/visit/summary.h"
#include "core/visit/targets.h"
#include "core/words/visit_text.h"
#include "tests/support/suite.h"
#include "tests/support/visits.h"
#include "ui/models/document.h"

#include <QMetaEnum>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// What always holds (docs/architecture.md), on random sequences of operations and dates. The seventh rule
/// needs sound, and is in whole_visit_window_test.
class InvariantsTest : public QObject {
    Q_OBJECT

public:
    enum class Action {
        Record,
        Import,
        Play,
        Pull,
        TuneByEar,
        AnotherDay,
        OtherPiano,
        BeginRough,
        BeginFine,
        KeepPitch,
        UpdateTargets,
        Forget,
        DeleteRecording,
        GoToVisit,
        ContinueVisit,
        NewVisit,
        ConfirmStrings
    };
    Q_ENUM(Action)

private:
    struct Step {
        Action action = Action::Record;
        std::uint64_t seed = 0;
    };

    struct Broken {
        QString rule;
    };

    static void require(bool holds, const QString& rule) {
        if (!holds) {
            throw Broken{rule};
        }
    }

    /// A piano, a technician's document, and an account of what happened that shares no code with the log.
    class Job {
    public:
        Job() : m_file(ProjectFile::create(m_folder.filePath("job.piano"), m_document.project()).value()) {
            Project project{.visits = {{.date = m_day.date}}};
            // It is quick, and each recording moves it.
            project.visit().tuning().settings.method = *Method::named("4:2");
            m_document.replace(project);
            settle();
        }

        void take(const Step& step) {
            Random random(step.seed);
            const Project before = m_document.project();
            const Chart aimed = m_chart;
            const int steps = m_document.history().index();
            m_document.edit({}, [&](Project& project) { act(step.action, project, random); });
            checkUndo(before, steps);
            settle();
            const bool isHearing = step.action <= Action::Pull;
            if (isHearing) {
                checkOtherDays(before);
            }
            if (visit().id == before.visit().id) {
                checkFoundAndTargets(step.action, before.visit(), aimed);
            }
            checkPitches();
            checkReport();
            require(m_file.save(m_document.project()) &&
                        ProjectFile::open(m_file.path())->project() == m_document.project(),
                    "6: saving and opening changed something");
        }

    private:
        struct Heard {
            QUuid recording;
            Hertz pitch;
        };

        [[nodiscard]] const Visit& visit() const { return m_document.visit(); }

        void settle() {
            m_document.amend([this](Project& project) {
                Visit& current = project.visit();
                const Scale known = railsback::scaleOf({}, current);
                const Scale aimed = aimedScaleOf({}, current, known);
                if (current.needsCurve({})) {
                    current.storeCurve(computeCurve(aimed, current).value());
                }
                m_chart = chartOf(current, known, aimed, *current.tuning().curve);
            });
        }

        /// A few neighbours in the middle, so that keys come up again.
        static std::vector<Key> someKeys(Random& random) {
            std::vector<Key> played{Key{52 + random.below(12)}};
            for (int more = random.below(7); more > 0; --more) {
                played.push_back(played.back() + 1 + random.below(2));
            }
            return played;
        }

        /// No two hearings are quite alike.
        double centsOf(Key key, Random& random) {
            return (m_pulledTo.contains(key) ? m_pulledTo[key] : m_pitch) + random.uniform(-0.3, 0.3);
        }

        void move(Key key, const Project& project) {
            m_pulledTo[key] = interval(pitchAt(key, 0), m_chart.rows[key].aim()).value;
            for (const Visit& each : project.visits) {
                m_moved[each.id].insert(key);
            }
        }

        void hear(Action action, Key key, Project& project, Random& random) {
            Recording recording = recordingAt(key, centsOf(key, random), Flaw::None, m_strings);
            recording.namedBySound = false;
            std::vector<Heard> heard{{recording.id, pitchOf(recording.key, recording.note.measurement)}};
            if (action == Action::Import) {
                fileRecordings(project, {recording}, m_day);
            } else if (action == Action::Record && !fileNote(project, recording, Retake::No, m_day).kept) {
                return;
            } else if (action != Action::Record) {
                heard.insert(heard.begin(), {{}, pitchAt(key, centsOf(key, random))});
                if (action == Action::Pull) {
                    move(key, project);
                }
                heard.push_back({{}, pitchAt(key, centsOf(key, random))});
                fileResults(project, {{{key, heard.back().pitch, heard.front().pitch}}, {{recording, true}}},
                            m_chart, m_day);
            }
            if (action == Action::Pull) {
                m_moved[project.visit().id].insert(key);
            }
            std::ranges::copy(heard, std::back_inserter(m_heard[project.visit().id][key]));
        }

        void act(Action action, Project& project, Random& random) {
            Visit& current = project.visit();
            const std::vector<Key> played = someKeys(random);
            switch (action) {
            case Action::Record:
            case Action::Import:
            case Action::Play:
            case Action::Pull:
                std::ranges::for_each(played, [&](Key key) { hear(action, key, project, random); });
                break;
            case Action::TuneByEar:
                std::ranges::for_each(played, [&](Key key) { move(key, project); });
                break;
            case Action::AnotherDay:
                m_day = {m_day.date.addDays(random.uniform() < 0.2 ? -20 : 30)};
                std::ranges::for_each(Compass{}.keys(), [&](Key key) { move(key, project); });
                m_pulledTo.clear();
                m_pitch = random.uniform(-35, 8);
                break;
            case Action::OtherPiano:
                m_strings = m_strings == "grand" ? "upright" : "grand";
                break;
            case Action::BeginRough:
            case Action::BeginFine:
                beginPass(current, action == Action::BeginRough ? Pass::Kind::Rough : Pass::Kind::Fine,
                          m_chart);
                break;
            case Action::KeepPitch:
                tuneAt(current, pitchWhereItStands(current).value_or(m_chart.a4), m_chart);
                break;
            case Action::UpdateTargets:
                updateTargets(current);
                break;
            case Action::Forget:
                forgetKey(current, played.back());
                m_heard[current.id].erase(played.back());
                break;
            case Action::DeleteRecording:
                if (!current.recordings.isEmpty()) {
                    const Recording gone =
                        current.recordings[random.below(static_cast<int>(current.recordings.size()))];
                    removeRecordings(current, {gone.id});
                    std::erase_if(m_heard[current.id][gone.key],
                                  [&](const Heard& each) { return each.recording == gone.id; });
                }
                break;
            case Action::GoToVisit:
                project.currentVisit = random.below(static_cast<int>(project.visits.size()));
                break;
            case Action::ContinueVisit:
                m_day.continued = current.id;
                break;
            case Action::NewVisit:
                beginVisit(project, m_day.date);
                break;
            case Action::ConfirmStrings:
                confirmStrings(current);
                break;
            }
        }

        void checkUndo(const Project& before, int stepsBefore) {
            const Project after = m_document.project();
            require((m_document.history().index() == stepsBefore) == (after == before),
                    "6: a step is no change, or a change no step");
            if (after != before) {
                m_document.history().undo();
                require(m_document.project() == before, "6: undo did not bring back what was");
                m_document.history().redo();
                require(m_document.project() == after, "6: undo and redo changed something");
            }
        }

        void checkOtherDays(const Project& before) const {
            for (const Visit& old : before.visits) {
                const auto now = std::ranges::find(m_document.project().visits, old.id, &Visit::id);
                require(old.date == m_day.date || old.id == m_day.continued ||
                            (now == m_document.project().visits.end() ? !old.hasHeardKeys() : *now == old),
                        "1: a visit of another day changed");
            }
        }

        void checkFoundAndTargets(Action action, const Visit& before, const Chart& aimed) const {
            const bool isCorrection = action == Action::Forget || action == Action::DeleteRecording;
            const std::map<Key, HeardPitch> found = pitchesFound(visit());
            for (const auto& [key, was] : pitchesFound(before)) {
                require(!before.tuningHasBegun() || isCorrection ||
                            (found.contains(key) && found.at(key).pitch == was.pitch),
                        "2: a pitch as found changed after tuning began");
            }
            const bool wasAsked = action >= Action::BeginRough && action <= Action::UpdateTargets;
            const bool isWithinAPass = action == Action::Play || action == Action::Pull ||
                                       (before.held && before.tuningHasBegun() && visit().tuningHasBegun());
            const std::map<Key, Pull> pulls = pullsOf(before, before.pass());
            for (const ChartRow& row : m_chart.rows) {
                const ChartRow& was = aimed.rows[row.key];
                const bool wasPulled = pulls.contains(row.key) && pulls.at(row.key).pulledTo && !isCorrection &&
                                       before.tuning().settings.overpull == visit().tuning().settings.overpull;
                require(wasAsked || !wasPulled || row.overpull == was.overpull,
                        "3: the overpull of a pulled key moved");
                require(wasAsked || !isWithinAPass ||
                            (row.target == was.target && row.partialTarget == was.partialTarget),
                        "3: a target moved within a pass");
            }
        }

        void checkPitches() {
            const Readings standing = pitchesStanding(visit());
            for (const ChartRow& row : m_chart.rows) {
                const std::vector<Heard>& heard = m_heard[visit().id][row.key];
                require(!row.measured || std::ranges::count(heard, *row.measured, &Heard::pitch) > 0,
                        "4: a pitch as found was not heard of that key");
                require(!row.left || (!heard.empty() && *row.left == heard.back().pitch),
                        "4: a pitch as left is not the latest");
                require(!standing.contains(row.key) ||
                            (!heard.empty() &&
                             (standing.at(row.key) == heard.back().pitch || isLeftRough(visit(), row.key))),
                        "4: a standing pitch is not the latest");
            }
        }

        void checkReport() {
            const QString report = VisitText::forTheOwner(summaryOf(m_document.project(), m_chart));
            const auto count = [&](const char* pattern) {
                const QString word = QRegularExpression(pattern).match(report).captured(1);
                return word == "one" ? 1 : word.toInt();
            };
            const auto heard = std::ranges::count_if(m_heard[visit().id],
                                                     [](const auto& each) { return !each.second.empty(); });
            const int worked = count(R"((\w+) of its 88 keys)");
            require(count(R"((?:average over|on) (\w+) key)") <= heard &&
                        count(R"((\w+) keys? that w\w+ checked)") <= heard,
                    "5: the report counts keys that were not heard: " + report);
            require(worked <= std::ssize(m_moved[visit().id]) && !report.contains("fine-tuned") &&
                        (worked > 0 ||
                         !report.contains(QRegularExpression("raised|lowered|w(as|ere) tuned|tuned again"))),
                    "5: the report claims work that was not done: " + report);
        }

        QTemporaryDir m_folder;
        Document m_document;
        ProjectFile m_file;
        Chart m_chart;
        Day m_day{QDate(2026, 3, 1)};
        /// The piano: its strings, and its pitch in cents, but for the keys that were pulled.
        std::string_view m_strings = "upright";
        double m_pitch = -22;
        std::map<Key, double> m_pulledTo;
        /// By visit: what was heard of each key in turn, and the keys that have moved since it began.
        std::map<QUuid, std::map<Key, std::vector<Heard>>> m_heard;
        std::map<QUuid, std::set<Key>> m_moved;
    };

    /// Empty if no rule is broken.
    static QString ruleBrokenBy(const QList<Step>& steps) {
        try {
            Job job;
            std::ranges::for_each(steps, [&](const Step& step) { job.take(step); });
        } catch (const Broken& broken) {
            return broken.rule;
        }
        return {};
    }

    /// Leaves out steps for as long as a rule is still broken.
    static QList<Step> shortened(QList<Step> steps) {
        for (qsizetype i = steps.size() - 1; i >= 0; --i) {
            QList<Step> fewer = steps;
            fewer.removeAt(i);
            steps = ruleBrokenBy(fewer).isEmpty() ? steps : fewer;
        }
        return steps;
    }

private slots:
    void holdThroughAnySequenceOfOperations() {
        const QMetaEnum actions = QMetaEnum::fromType<Action>();
        for (const std::uint64_t seed : seeds(40)) {
            Random random(seed);
            QList<Step> steps;
            for (int i = 0; i < 30; ++i) {
                const int choices =
                    random.uniform() < 0.4 ? static_cast<int>(Action::Pull) + 1 : actions.keyCount();
                steps << Step{static_cast<Action>(random.below(choices)),
                              static_cast<std::uint64_t>(random.below(1000))};
            }
            if (!ruleBrokenBy(steps).isEmpty()) {
                steps = shortened(steps);
                QStringList names;
                for (const Step& step : std::as_const(steps)) {
                    names << QString("%1(%2)")
                                 .arg(actions.valueToKey(static_cast<int>(step.action)))
                                 .arg(step.seed);
                }
                QFAIL(qPrintable(
                    QString("Seed %1: %2 breaks rule %3").arg(seed).arg(names.join(' '), ruleBrokenBy(steps))));
            }
        }
    }
};

RAILSBACK_TEST(InvariantsTest)
#include "invariants_test.moc"
