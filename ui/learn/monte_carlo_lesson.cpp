#include "ui/learn/lessons.h"

#include "core/base/parallel.h"
#include "core/export/preview.h"
#include "core/visit/optimise.h"
#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QCheckBox>
#include <QSlider>
#include <QTimer>

#include <mutex>

namespace railsback {

namespace {

using Mark = Series::Mark;

constexpr int positions = 40;
constexpr int seeds = 5;
constexpr Cents shownReach{260};

/// One run with all its steps, kept so that the slider can go back and forth in it.
struct Run {
    std::shared_ptr<const LessonPiano> piano;
    std::optional<PerKey<paper::Intensities>> spectra;
    TuningSettings settings;
    std::optional<EntropyMethod> method;
    /// Empty until the run is whole.
    std::vector<OptimiserStep> steps;
    /// The final curves of the runs with the other seeds.
    std::vector<Curve> ends;

    Result<> prepare(const std::shared_ptr<const LessonPiano>& wanted, const TuningSettings& asked,
                     const Job& job) {
        if (piano != wanted) {
            *this = {wanted};
        }
        if (!steps.empty() && settings == asked) {
            return {};
        }
        if (asked.method.kind == Method::Kind::PaperEntropy && !spectra) {
            Result<PerKey<paper::Intensities>> read = paperSpectra(piano->scale, piano->visit, piano->a4(),
                                                                   [&](double) { return !job.isCancelled(); });
            if (!read) {
                return failure(read.error());
            }
            spectra = std::move(*read);
        }
        settings = asked;
        steps.clear();
        ends.clear();
        method.emplace(piano->scale, settings, spectra.value_or(PerKey<paper::Intensities>()));
        const std::optional<Curve> end = method->run(1, [&](const OptimiserStep& step) {
            steps.push_back(step);
            return !job.isCancelled();
        });
        if (!end) {
            steps.clear();
            return failure({});
        }
        return {};
    }

    void tryOtherSeeds(const Job& job) {
        std::vector<std::optional<Curve>> found(ends.empty() ? seeds - 1 : 0);
        forEachInParallel(found.size(), [&](std::size_t i) {
            found[i] = method->run(i + 2, [&](const OptimiserStep&) { return !job.isCancelled(); });
        });
        if (!job.isCancelled()) {
            std::ranges::transform(found, std::back_inserter(ends),
                                   [](const std::optional<Curve>& curve) { return *curve; });
        }
    }
};

/// The lesson's worker and the player's share it.
struct GuardedRun {
    std::mutex mutex;
    Run run;

    [[nodiscard]] std::size_t stepAt(int position) const {
        return (run.steps.size() - 1) * position / positions;
    }
};

class MonteCarloLesson : public Lesson {
    Q_DECLARE_TR_FUNCTIONS(MonteCarloLesson)

public:
    explicit MonteCarloLesson(Player& player)
        : Lesson(player, tr("Entropy: a whole piano"),
                 tr("Add up the spectra of all keys, retune keys at random, and favour the changes that lower "
                    "the entropy. This is called a Monte Carlo search.\n\nOn its own, as published in 2012, it "
                    "makes neighbouring keys uneven. Railsback first finds the stretch from the intervals, "
                    "and then lets the search move each key by only about a cent."),
                 Piano::Used) {
        m_procedure = addChoice(tr("Method"), {tr("Railsback's method"), tr("As published in 2012")});
        m_spread = addSwitch(tr("Compare five random searches"));
        m_position = addSlider(tr("Progress of the search"), 0, positions, 0,
                               [](int position) { return tr("%1 %").arg(100 * position / positions); });
        m_centre = addKeySlider(tr("Show the spectrum around"), {Key{36}, keys::C8}, Key{88});
        m_runButton = parts::button(
            tr("Run"), [this] { setRunning(!m_timer.isActive()); }, nullptr, Qt::Key_R);
        addControls(parts::row({m_runButton, parts::button(
                                                 tr("Step"),
                                                 [this] {
                                                     setRunning(false);
                                                     m_position->setValue(m_position->value() + 1);
                                                 },
                                                 nullptr, Qt::Key_S)}));
        beginAdvancedControls();
        m_cooling = addChoice(tr("Allow the entropy to rise"), {tr("At first (annealing)"), tr("Never")});
        m_weighting = addChoice(tr("Weigh partials by"), {tr("A-weighted level"), tr("Perceived loudness")});
        m_smoothing = addSwitch(tr("Blur pitches that the ear cannot tell apart"));
        addHearButton(tr("Hear this tuning"), [this] { return play(); });
        addPlots(3);
        connect(m_procedure, &QComboBox::activated, m_cooling, &QComboBox::setCurrentIndex);
        connect(m_spread, &QCheckBox::toggled, this, [this] { m_position->setValue(positions); });
        m_timer.setInterval(120);
        connect(&m_timer, &QTimer::timeout, this, [this] {
            m_position->setValue(m_position->value() + (isSettled() ? 1 : 0));
            setRunning(m_position->value() < positions && isVisible());
        });
    }

private:
    void setRunning(bool running) {
        if (running && m_position->value() == positions) {
            m_position->setValue(0);
        }
        running ? m_timer.start() : m_timer.stop();
        m_runButton->setText(running ? tr("Pause") : tr("Run"));
    }

    [[nodiscard]] Play play() const {
        return [kept = m_kept, position = m_position->value()](const LessonPiano& piano) {
            std::unique_lock lock(kept->mutex);
            const bool ready =
                !kept->run.steps.empty() && kept->run.piano->scale.compass() == piano.scale.compass();
            const Curve curve =
                ready ? kept->run.steps[kept->stepAt(position)].curve : Curve(piano.scale.compass());
            lock.unlock();
            return renderPreview(piano.visit, piano.pitchesAt(curve), cadence(keys::C4));
        };
    }

    static PlotContent spectrumOf(const Run& run, const OptimiserStep& step, Key centre) {
        const double middle = centre.midi;
        PlotContent plot{
            .title = tr("The spectra of all keys, added up"),
            .x = {{}, middle - shownReach.value / 100, middle + shownReach.value / 100, Axis::Kind::Keys},
            .y = {{}, 0, 1, Axis::Kind::Bare}};
        const auto add = [&](Series series, const Curve& curve) {
            const SummedSpectrum sum = run.method->summedSpectrum(curve);
            const double first = midiPosition(sum.lowest * (standardPitch / run.piano->a4()));
            for (std::size_t bin = 0; bin < sum.bins.size(); ++bin) {
                if (const double x = first + static_cast<double>(bin) / 100;
                    x >= plot.x.from && x <= plot.x.to) {
                    series.points << QPointF(x, sum.bins[bin]);
                }
            }
            plot.series.push_back(series);
        };
        add({tr("Equal temperament"), Mark::Line, Ink::Muted}, Curve(step.curve.compass()));
        add({tr("Now"), Mark::Line, Ink::Accent}, step.curve);
        plot.fitY(0);
        return plot;
    }

    static LessonView viewOf(const Run& run, std::size_t index, Key centre, bool spread) {
        const OptimiserStep& step = run.steps[index];
        const Curve& end = run.steps.back().curve;
        PlotContent curves{.title = tr("Stretch"),
                           .x = Axis::ofKeys(end.compass()),
                           .y = {tr("cents")},
                           .describe = describeKeyCents};
        curves.series = {PianoPlots::lineOf({}, Mark::Line, Ink::Accent, end)};
        Cents apart;
        for (const Curve& other : spread ? run.ends : std::vector<Curve>()) {
            curves.series.push_back(PianoPlots::lineOf(
                curves.series.size() == 1 ? tr("Other searches") : QString(), Mark::Line, Ink::Blue, other));
            apart += distanceBetween(other, end) / static_cast<double>(run.ends.size());
        }
        // The view holds the run's end from the first step on, so that it does not jump.
        curves.fitY(-30, 30);
        curves.series.front() =
            PianoPlots::lineOf(tr("Start"), Mark::Dashed, Ink::Muted, run.steps.front().curve);
        curves.series.push_back(PianoPlots::lineOf(tr("Now"), Mark::Bold, Ink::Accent, step.curve));

        QList<QPointF> trace;
        for (const OptimiserStep& each : run.steps) {
            trace << QPointF(each.moves, each.entropy);
        }
        PlotContent entropy = PianoPlots::entropy(trace);
        entropy.series = {{{}, Mark::Line, Ink::Muted, trace},
                          {display::number(step.entropy, 4), Mark::Bold, Ink::Accent,
                           trace.first(static_cast<qsizetype>(index) + 1)}};

        const TuningFigures figures =
            figuresOf(run.piano->scale, run.piano->pitchesAt(step.curve), run.piano->a4());
        QString reading = tr("Octaves and twelfths are %1 cents from pure on average, and neighbouring thirds "
                             "differ in width by %2 cents.")
                              .arg(display::number(figures.purity.value_or(Cents{}).value, 1),
                                   display::number(figures.thirdsStep.value_or(Cents{}).value, 1));
        if (spread) {
            reading += ' ' + tr("The five searches end %1 cents apart.").arg(display::number(apart.value, 2));
        }
        return {{spectrumOf(run, step, centre), curves, entropy}, reading};
    }

    Draw draw() override {
        TuningSettings settings{.method = Method::all()[m_procedure->currentIndex()],
                                .variant = {m_weighting->currentIndex() == 1, m_smoothing->isChecked(),
                                            m_cooling->currentIndex() == 0}};
        return [kept = m_kept, settings, position = m_position->value(), centre = Key{m_centre->value()},
                spread = m_spread->isChecked()](const std::shared_ptr<const LessonPiano>& piano,
                                                const Job& job) mutable {
            settings.a4 = piano->a4();
            const std::scoped_lock lock(kept->mutex);
            if (const Result<> ready = kept->run.prepare(piano, settings, job); !ready) {
                return LessonView{.reading = ready.error()};
            }
            if (spread) {
                kept->run.tryOtherSeeds(job);
            }
            return viewOf(kept->run, kept->stepAt(position), centre, spread);
        };
    }

    std::shared_ptr<GuardedRun> m_kept = std::make_shared<GuardedRun>();
    QComboBox* m_procedure;
    QComboBox* m_cooling;
    QComboBox* m_weighting;
    QCheckBox* m_smoothing;
    QCheckBox* m_spread;
    QSlider* m_position;
    QSlider* m_centre;
    QPushButton* m_runButton;
    QTimer m_timer;
};

} // namespace

Lesson* makeMonteCarloLesson(Player& player) {
    return new MonteCarloLesson(player);
}

} // namespace railsback
