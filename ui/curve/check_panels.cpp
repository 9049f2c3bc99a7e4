#include "ui/curve/check_panels.h"

#include "core/base/statistics.h"
#include "core/formats/text.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {

namespace {

struct CheckWords {
    Q_DECLARE_TR_FUNCTIONS(CheckWords)
};

QList<std::pair<QString, IntervalType>> checkedIntervals() {
    using namespace intervals;
    return {{CheckWords::tr("Thirds"), majorThird},
            {CheckWords::tr("Fourths"), fourth},
            {CheckWords::tr("Fifths"), fifth},
            {CheckWords::tr("Sixths"), majorSixth},
            {CheckWords::tr("Tenths"), tenth},
            {CheckWords::tr("Seventeenths"), seventeenth},
            {CheckWords::tr("Twelfths"), twelfth},
            {CheckWords::tr("Octaves"), octave},
            {CheckWords::tr("Octaves"), octave.at(2)},
            {CheckWords::tr("Octaves"), octave.at(3)},
            {CheckWords::tr("Octaves"), octave.at(4)},
            {CheckWords::tr("Octaves"), octave.at(5)},
            {CheckWords::tr("Double octaves"), doubleOctave}};
}

/// Once a line has left the view it would return only in splinters, so from there on it is drawn as points.
void endLinesAtTheEdge(PlotContent& plot) {
    std::vector<Series> beyond;
    for (Series& series : plot.series) {
        const auto leaving = std::ranges::find_if(series.points, [&](QPointF point) {
            return point.x() > keys::A4.midi && (point.y() < plot.y.from || point.y() > plot.y.to);
        });
        if (const qsizetype kept = leaving - series.points.begin() + 1;
            series.isLine() && kept < series.points.size()) {
            beyond.push_back({series.name, Series::Mark::Rings, series.ink, series.points.mid(kept)});
            series.points.resize(kept);
        }
    }
    plot.series.insert(plot.series.begin(), beyond.begin(), beyond.end());
}

PlotContent beatsPlot(const CurveKeeper& curves, const QString& name, IntervalType type) {
    const Compass compass = curves.scale().compass();
    PlotContent plot{.title = name,
                     .x = Axis::ofKeys(compass),
                     .y = {CheckWords::tr("beats/s, + wide")},
                     .describe = [type](QPointF point) {
                         const Key low = keyAt(point.x());
                         return CheckWords::tr("%1–%2   %3 beats a second")
                             .arg(display::key(low), display::key(low + type.semitones),
                                  display::number(point.y(), 2));
                     }};
    std::vector<double> audible{-1, 1};
    for (const Version& version : curves.versions()) {
        if (version.kind == Version::Kind::Equal) {
            continue;
        }
        const bool found = version.kind == Version::Kind::AsFound;
        plot.series.push_back({version.name,
                               found                                    ? Series::Mark::Dots
                               : version.kind == Version::Kind::Current ? Series::Mark::Bold
                                                                        : Series::Mark::Line,
                               found ? Ink::Teal : tuningInk(static_cast<int>(plot.series.size()) - 1),
                               pointsOver(compass, [&](Key low) {
                                   const std::optional<PartialPair> pair =
                                       partialPair(curves.scale(), version.pitches, low, type);
                                   return pair && pair->low < Hertz{8000} ? std::optional(pair->beat().value)
                                                                          : std::nullopt;
                               })});
        // The view follows the beats that can be counted.
        for (const QPointF& point : plot.series.back().points) {
            audible.push_back(point.x() <= keys::A4.midi && !found ? std::clamp(point.y(), -25.0, 25.0) : 0);
        }
    }
    plot.y.from = 1.3 * quantile(audible, 0);
    plot.y.to = 1.3 * quantile(audible, 1);
    endLinesAtTheEdge(plot);
    return plot;
}

QString shown(const std::optional<Cents>& figure) {
    return figure ? display::number(figure->value, 2) : QStringLiteral("–");
}

class TuningsPanel : public TextTable {
public:
    explicit TuningsPanel(Bench& bench)
        : TextTable(CheckWords::tr("The tunings compared"),
                    {CheckWords::tr("Lower is better"), CheckWords::tr("Entropy\nnats"),
                     CheckWords::tr("Octaves and twelfths\ncents from pure"),
                     CheckWords::tr("Step between thirds\ncents RMS"),
                     CheckWords::tr("Worst fifth\ncents from pure")}) {
        onEveryChange(this, bench, [this, &bench] {
            m_worker.replace([this, scale = bench.curves.scale(), versions = bench.curves.versions(),
                              settings = bench.document.settings()](const Job& job) {
                QList<QStringList> rows;
                for (const Version& version : scale.measuredCount() > 0 ? versions : std::vector<Version>()) {
                    const TuningFigures figures =
                        figuresOf(scale, version.pitches, settings.a4, settings.levels);
                    rows << QStringList{
                        version.name, figures.entropy ? display::number(*figures.entropy, 4) : shown({}),
                        shown(figures.purity), shown(figures.thirdsStep), shown(figures.worstFifth)};
                }
                job.post([this, rows] { setRows(rows); });
            });
        });
    }

private:
    Worker m_worker;
};

} // namespace

QWidget* makeBeatsPanel(Bench& bench) {
    auto* list = new QListWidget;
    list->setAccessibleName(CheckWords::tr("Interval"));
    list->setFixedWidth(160);
    list->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    for (const auto& [name, type] : checkedIntervals()) {
        list->addItem(name + ' ' + Text::of(type));
    }
    list->setCurrentRow(0);
    const auto content = [&bench, list] {
        const int row = std::max(0, list->currentRow());
        return beatsPlot(bench.curves, CheckWords::tr("%1, by the lower key").arg(list->item(row)->text()),
                         checkedIntervals()[row].second);
    };
    Plot* plot = livePlot("beats", bench, content);
    plot->follow(bench.selection);
    QObject::connect(list, &QListWidget::currentRowChanged, plot,
                     [plot, content] { plot->setContent(content()); });
    return parts::holding(parts::row({list, {plot, 1}}));
}

QWidget* makeTuningsPanel(Bench& bench) {
    return new TuningsPanel(bench);
}

QWidget* makeTwoKeysPanel(Bench& bench) {
    auto* table =
        new TextTable(CheckWords::tr("Coinciding partials"),
                      {CheckWords::tr("Partials"), CheckWords::tr("Lower, Hz"), CheckWords::tr("Upper, Hz"),
                       CheckWords::tr("Beats/s"), CheckWords::tr("Cents wide")});
    QLabel* title = parts::label({}, "title");
    QLabel* means = parts::paragraph();
    means->setToolTip(
        CheckWords::tr("The mean aliquot frequency error and cent error of Milivojević and others: "
                       "the mean distance within these pairs"));
    QComboBox* version = parts::choice(CheckWords::tr("Pitches"), {}, [](int) {});
    QWidget* side = parts::panel(parts::column({title, version, means, parts::Stretch{}}));
    side->setFixedWidth(270);
    side->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    QWidget* panel = parts::holding(parts::row({side, {table, 1}}));

    const auto request = parts::whenVisible(panel, [=, &bench] {
        const std::vector<Version> versions = bench.curves.versions();
        QStringList names;
        std::ranges::transform(versions, std::back_inserter(names), &Version::name);
        parts::show(version, names,
                    std::min(version->currentIndex() >= 0 ? version->currentIndex() : 2,
                             static_cast<int>(names.size()) - 1));
        const Compass range = bench.selection.range();
        const Key high = range.size() > 1
                             ? range.highest
                             : range.lowest + (bench.document.compass().contains(range.lowest + 12) ? 12 : -12);
        const TwoTone found =
            twoTone(bench.curves.scale(), versions[version->currentIndex()].pitches, range.lowest, high);
        QList<QStringList> rows;
        for (const PartialPair& pair : found.pairs) {
            rows << QStringList{Text::of(pair.type) + (pair.heard ? QString() : CheckWords::tr("  estimated")),
                                display::number(pair.low.value, 2), display::number(pair.high.value, 2),
                                display::number(pair.beat().value, 2), display::offset(pair.width())};
        }
        table->setRows(rows);
        title->setText(CheckWords::tr("%1 and %2").arg(display::key(range.lowest), display::key(high)));
        means->setText(
            (rows.isEmpty()
                 ? CheckWords::tr("No partials to compare.")
                 : CheckWords::tr("On average they miss by %1 Hz (MAFE), or %2 cents (MACE).")
                       .arg(display::number(found.mafe.value, 2), display::number(found.mace.value, 1))) +
            '\n' + CheckWords::tr("Drag across the keyboard for another pair."));
    });
    QObject::connect(&bench.curves, &CurveKeeper::chartChanged, panel, request);
    QObject::connect(&bench.selection, &KeySelection::selectionChanged, panel, request);
    QObject::connect(version, &QComboBox::activated, panel, request);
    return panel;
}

} // namespace railsback
