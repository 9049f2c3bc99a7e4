#include "ui/curve/shape_panel.h"

#include "core/formats/scala.h"
#include "core/formats/text.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/setting_fields.h"

#include <QFormLayout>

namespace railsback {

ShapePanel::ShapePanel(Bench& bench) : m_bench(bench) {
    Document& document = bench.document;
    auto* form = new QFormLayout;
    const auto add = [form](QWidget* field, const QString& tip) {
        field->setToolTip(tip);
        form->addRow(field->accessibleName(), field);
        return field;
    };
    QComboBox* temperament =
        parts::choice(tr("Temperament"), {}, [this](int index) { chooseTemperament(index); });
    temperament->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    QComboBox* root = parts::choice(tr("In the key of"), {}, [&document](int index) {
        document.changeSettings(tr("Transpose the temperament"),
                                [=](TuningSettings& settings) { settings.temperament.root = index; });
    });
    add(temperament, tr("Added to the stretch. Every A stays where it is."));
    add(root, tr("The historical temperaments are defined in C."));

    form->addRow(parts::label(tr("What the entropy method weighs"), "heading"));
    const auto number = [&](const QString& name, double least, double most, const QString& unit,
                            const QString& tip, const SettingOf& setting) {
        QDoubleSpinBox* box = settingBox(document, name, least, most, 2, unit, setting);
        box->setSingleStep(0.1);
        return add(box, tip);
    };
    const QString weight = tr("How much the purity of this interval counts");
    const QList<QWidget*> ofEntropy{
        number(tr("Octaves"), leastOctaveWeight, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.octaves; }),
        number(tr("Twelfths"), 0, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.twelfths; }),
        number(tr("Double octaves"), 0, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.doubleOctaves; }),
        number(tr("Fifths"), 0, 10, {}, tr("How much it counts that the fifths are evenly tempered"),
               [](TuningSettings& s) -> double& { return s.style.weights.fifths; }),
        number(tr("Wider by"), -3, 5, tr("cents an octave"),
               tr("Aims every interval this much wider than pure"),
               [](TuningSettings& s) -> double& { return s.style.weights.widening.value; }),
        number(tr("Entropy's freedom"), 0, 10, {},
               tr("How far the entropy step may stray from the fit of the intervals: 0 not at all, 1 as usual"),
               [](TuningSettings& s) -> double& { return s.style.freedom; })};
    QDoubleSpinBox* seed = parts::numberBox(tr("Seed"), 0, 1e9, 0, {}, [&document](double value) {
        document.changeSettings(tr("Change the seed"), [=](TuningSettings& settings) {
            settings.seed = static_cast<std::uint64_t>(value);
        });
    });
    add(seed, tr("Of the Monte Carlo. The same seed always gives the same curve."));

    form->addRow(parts::label(tr("For a pure octave type"), "heading"));
    QList<std::optional<Method>> trebles{std::nullopt};
    QStringList trebleNames{tr("The same")};
    for (const Method& method : Method::all()) {
        if (method.kind == Method::Kind::Octaves) {
            trebles << method;
            trebleNames << Text::of(method);
        }
    }
    QComboBox* treble = parts::choice(tr("In the treble"), trebleNames, [&document, trebles](int index) {
        document.changeSettings(tr("Change the treble's octaves"),
                                [&](TuningSettings& settings) { settings.trebleMethod = trebles[index]; });
    });
    add(treble, tr("The method's type passes into this one over the two octaves under the concert A."));
    parts::makePanel(this, form);

    const auto refresh = [=, &document] {
        const TuningSettings& settings = document.settings();
        QStringList names;
        std::ranges::transform(Temperament::all(), std::back_inserter(names),
                               [](const Temperament& each) { return Text::of(each); });
        const QString current = Text::of(Temperament{settings.temperament.name});
        names << tr("From a Scala file…") << current;
        names.removeDuplicates();
        parts::show(temperament, names, static_cast<int>(names.indexOf(current)));
        parts::show(root, display::pitchClasses(), settings.temperament.root);
        root->setEnabled(settings.temperament.degrees != Temperament{}.degrees);
        for (QWidget* field : ofEntropy) {
            field->setEnabled(settings.method.kind == Method::Kind::Entropy);
        }
        parts::show(seed, static_cast<double>(settings.seed));
        seed->setEnabled(settings.method.kind != Method::Kind::Octaves);
        treble->setCurrentIndex(static_cast<int>(trebles.indexOf(settings.trebleMethod)));
        treble->setEnabled(settings.method.kind == Method::Kind::Octaves);
    };
    connect(&document, &Document::changed, this, refresh);
    refresh();
}

void ShapePanel::chooseTemperament(int index) {
    const auto known = static_cast<int>(Temperament::all().size());
    Result<Temperament> chosen =
        index < known ? Temperament::all()[index] : m_bench.document.settings().temperament;
    if (index == known) {
        const QStringList paths =
            askForFiles(*this, tr("Open a temperament"), {tr("Scala (*.scl)"), tr("All files (*)")});
        chosen = paths.isEmpty() ? chosen : Scala::read(paths.front());
    }
    if (chosen) {
        m_bench.notices.withdraw("temperament");
        m_bench.document.changeSettings(tr("Change the temperament"), [&](TuningSettings& settings) {
            settings.temperament = {chosen->name, chosen->degrees, settings.temperament.root};
        });
    } else {
        m_bench.notices.post("temperament", {chosen.error(), true});
    }
    // Puts the box back on the temperament in use.
    emit m_bench.document.changed();
}

} // namespace railsback
