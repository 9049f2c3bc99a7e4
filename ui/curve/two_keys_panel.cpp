#include "ui/curve/two_keys_panel.h"

#include "core/words/text.h"
#include "ui/curve/version_choice.h"
#include "ui/style/display.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

namespace railsback {
namespace {

struct TwoKeysWords {
    Q_DECLARE_TR_FUNCTIONS(TwoKeysWords)
};

} // namespace

QWidget* makeTwoKeysPanel(Bench& bench) {
    auto* table = new TextTable(TwoKeysWords::tr("Coinciding partials"),
                                {TwoKeysWords::tr("Partials"), TwoKeysWords::tr("Lower key, Hz"),
                                 TwoKeysWords::tr("Upper key, Hz"), TwoKeysWords::tr("Beats a second"),
                                 TwoKeysWords::tr("Cents wide")});
    QLabel* title = parts::label({}, "title");
    QLabel* means = parts::paragraph();
    const auto choice = std::make_shared<VersionChoice>();
    QComboBox* version =
        parts::choice(TwoKeysWords::tr("Tuning to check"), {}, [choice](int index) { choice->choose(index); });
    QObject::connect(&bench.document, &Document::aboutToBeReplaced, version, [choice] { choice->forget(); });
    QLabel* hint = parts::paragraph({}, "muted");
    QWidget* side = parts::scrolling(
        TwoKeysWords::tr("The two keys"),
        parts::panel(
            parts::column({title, version, hint, parts::advanced(parts::column({means})), parts::Stretch{}})));
    side->setFixedWidth(270);
    side->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    QWidget* panel = parts::holding(parts::row({side, {table, 1}}));

    const auto request = whenVisible(panel, [=, &bench] {
        const std::vector<Version> versions = bench.curves.versions();
        QStringList names;
        std::ranges::transform(versions, std::back_inserter(names), &Version::name);
        parts::show(version, names, choice->indexIn(versions));
        const Compass range = bench.selection.range();
        const Key high = range.size() > 1
                             ? range.highest
                             : range.lowest + (bench.document.compass().contains(range.lowest + 12) ? 12 : -12);
        const TwoTone found =
            twoTone(bench.curves.scale(), versions[version->currentIndex()].pitches, range.lowest, high);
        QList<QStringList> rows;
        for (const PartialPair& pair : found.pairs) {
            rows << QStringList{Text::of(pair.type) +
                                    (pair.heard ? QString() : TwoKeysWords::tr("  estimated")),
                                display::number(pair.low.value, 2), display::number(pair.high.value, 2),
                                display::number(pair.beat().value, 2), display::offset(pair.width())};
        }
        table->setRows(rows);
        title->setText(TwoKeysWords::tr("%1 and %2").arg(display::key(range.lowest), display::key(high)));
        hint->setText(rows.isEmpty() ? TwoKeysWords::tr("These keys have no partials that coincide. Drag "
                                                        "across the keyboard to choose two other keys.")
                                     : TwoKeysWords::tr("Drag across the keyboard to choose two other keys."));
        means->setText(
            rows.isEmpty()
                ? QString()
                : TwoKeysWords::tr(
                      "On average these partials are %1 Hz or %2 cents apart. Milivojević and others call "
                      "these the mean aliquot frequency error (MAFE) and cent error (MACE).")
                      .arg(display::number(found.mafe.value, 2), display::number(found.mace.value, 1)));
    });
    QObject::connect(&bench.curves, &CurveKeeper::chartChanged, panel, request);
    QObject::connect(&bench.selection, &KeySelection::selectionChanged, panel, request);
    QObject::connect(version, &QComboBox::activated, panel, request);
    return panel;
}

} // namespace railsback
