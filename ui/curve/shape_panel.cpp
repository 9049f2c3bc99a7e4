#include "ui/curve/shape_panel.h"

#include "core/import/temperament_text.h"
#include "core/words/stretch_text.h"
#include "core/words/text.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/dialogs/temperament_dialog.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/setting_fields.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QSlider>

namespace railsback {

ShapePanel::ShapePanel(Bench& bench) : m_bench(bench), m_form(new QFormLayout) {
    addTemperament();
    m_form->addRow(parts::label(tr("Less or more stretch"), "heading"));
    addEnd(tr("Bass"), keys::A0, &EndStretch::bass);
    addEnd(tr("Treble"), keys::C8, &EndStretch::treble);
    m_form->addRow(parts::label(tr("For the pure-octave methods"), "heading"));
    addTrebleOctaves();
    QFormLayout* everyday = std::exchange(m_form, new QFormLayout);
    m_form->addRow(parts::paragraph(tr("These settings are for the Entropy method. Choosing a style fills in "
                                       "the importances and the widening."),
                                    "muted"));
    addEntropySettings();
    parts::makePanel(this, parts::column({everyday, parts::advanced(m_form), parts::Stretch{}}));
}

void ShapePanel::add(QWidget* field, const QString& tip) {
    field->setToolTip(tip);
    m_form->addRow(field->accessibleName(), field);
}

void ShapePanel::follow(const std::function<void(const TuningSettings&)>& show) {
    connect(&m_bench.document, &Document::changed, this, [this, show] { show(m_bench.document.settings()); });
    show(m_bench.document.settings());
}

void ShapePanel::addTemperament() {
    QComboBox* temperament =
        parts::choice(tr("Temperament"), {}, [this](int index) { chooseTemperament(index); });
    temperament->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    QComboBox* root = parts::choice(tr("In the key of"), {}, [this](int index) {
        m_bench.document.changeSettings(tr("Transpose the temperament"),
                                        [=](TuningSettings& settings) { settings.temperament.root = index; });
    });
    add(temperament, tr("The temperament's offsets are added to the stretch. Every A keeps its pitch."));
    add(root, tr("Transposes the temperament. The historical ones are normally in C."));
    follow([=](const TuningSettings& settings) {
        QStringList names;
        std::ranges::transform(Temperament::all(), std::back_inserter(names),
                               [](const Temperament& each) { return Text::of(each); });
        const QString current = Text::of(Temperament{settings.temperament.name});
        names << tr("Type your own offsets…") << tr("From a Scala or TuneLab file…") << current;
        names.removeDuplicates();
        parts::show(temperament, names, static_cast<int>(names.indexOf(current)));
        parts::show(root, display::pitchClasses(), settings.temperament.root);
        root->setEnabled(settings.temperament.degrees != Temperament{}.degrees);
    });
}

void ShapePanel::addEnd(const QString& name, Key outermost, Cents EndStretch::*end) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(tr("%1 stretch").arg(name));
    slider->setRange(static_cast<int>(-largestEndStretch.value), static_cast<int>(largestEndStretch.value));
    slider->setPageStep(5);
    parts::setRole(slider, "centred");
    QLabel* figure = parts::label({}, "muted");
    figure->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    figure->setFixedWidth(92);
    m_form->addRow(parts::row({parts::label(name), parts::Stretch{}, slider, figure}));
    slider->setFixedWidth(160);
    connect(slider, &QSlider::valueChanged, this, [=, this](int cents) {
        m_bench.document.changeSettings(
            tr("Change the stretch"),
            [=](TuningSettings& settings) { settings.ends.*end = Cents{1.0 * cents}; },
            gestureOf(Gesture::Slide, outermost));
    });
    follow([=](const TuningSettings& settings) {
        const QSignalBlocker quiet(slider);
        slider->setValue(static_cast<int>(std::lround((settings.ends.*end).value)));
        slider->setToolTip(tr("Adds or removes stretch at this end. %1 moves by the full amount, and keys "
                              "nearer the middle move less.")
                               .arg(display::key(outermost)));
        figure->setText(StretchText::ofEnd(settings.ends.*end));
    });
}

void ShapePanel::addEntropySettings() {
    Document& document = m_bench.document;
    QComboBox* levels =
        parts::choice(tr("Loudness of partials"), {tr("Standard"), tr("As recorded")}, [&document](int index) {
            document.changeSettings(tr("Change the loudness of partials"), [=](TuningSettings& settings) {
                settings.levels = static_cast<PartialLevels>(index);
            });
        });
    add(levels,
        tr("Louder partials count for more in the curve. With Standard, your touch and the microphone hardly "
           "matter. With As recorded, a hard blow or a bright microphone stretches the bass further."));
    const auto number = [&](const QString& name, double least, double most, const QString& unit,
                            const QString& tip, const SettingOf& setting) -> QWidget* {
        QDoubleSpinBox* box = settingBox(document, name, least, most, 2, unit, setting);
        box->setSingleStep(0.1);
        add(box, tip);
        return box;
    };
    const QString weight =
        tr("The higher the number, the purer this interval is made, at the cost of the others.");
    QList<QWidget*> fields{
        levels,
        number(tr("Importance of octaves"), leastOctaveWeight, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.octaves; }),
        number(tr("Importance of twelfths"), 0, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.twelfths; }),
        number(tr("Importance of double octaves"), 0, 10, {}, weight,
               [](TuningSettings& s) -> double& { return s.style.weights.doubleOctaves; }),
        number(tr("Importance of even fifths"), 0, 10, {},
               tr("The higher the number, the more evenly the fifths are tempered."),
               [](TuningSettings& s) -> double& { return s.style.weights.fifths; }),
        number(tr("Widen intervals by"), -3, 5, tr("cents/octave"),
               tr("Makes every interval wider than pure, by this many cents for each octave that it spans."),
               [](TuningSettings& s) -> double& { return s.style.weights.widening.value; })};
    auto* sixThree = new QCheckBox(tr("Keep the low bass near 6:3 octaves"));
    connect(sixThree, &QCheckBox::clicked, this, [&document](bool on) {
        document.changeSettings(tr("Change the low bass"),
                                [on](TuningSettings& settings) { settings.style.weights.sixThreeBass = on; });
    });
    m_form->addRow(sixThree);
    fields << sixThree
           << number(
                  tr("Amount of entropy refinement"), 0, 10, {},
                  tr("After the intervals are fitted, entropy refinement moves each key slightly, so that the "
                     "partials of all keys agree better. 0 turns it off, and 1 is normal (about a cent)."),
                  [](TuningSettings& s) -> double& { return s.style.freedom; });
    QDoubleSpinBox* seed = parts::numberBox(tr("Random seed"), 0, 1e9, 0, {}, [&document](double value) {
        document.changeSettings(tr("Change the random seed"), [=](TuningSettings& settings) {
            settings.seed = static_cast<std::uint64_t>(value);
        });
    });
    add(seed, tr("Entropy refinement tries small moves at random. This number decides which ones, so the same "
                 "seed always gives the same curve."));
    follow([=](const TuningSettings& settings) {
        levels->setCurrentIndex(static_cast<int>(settings.levels));
        sixThree->setChecked(settings.style.weights.sixThreeBass);
        for (QWidget* field : fields) {
            field->setEnabled(settings.method.kind == Method::Kind::Entropy);
        }
        parts::show(seed, static_cast<double>(settings.seed));
        seed->setEnabled(settings.method.kind != Method::Kind::Octaves);
    });
}

void ShapePanel::addTrebleOctaves() {
    QList<std::optional<Method>> trebles{std::nullopt};
    QStringList names{tr("Same as in the bass")};
    for (const Method& method : Method::all()) {
        if (method.kind == Method::Kind::Octaves) {
            trebles << method;
            names << Text::of(method);
        }
    }
    QComboBox* treble = parts::choice(tr("Treble octave type"), names, [this, trebles](int index) {
        m_bench.document.changeSettings(tr("Change the treble's octaves"), [&](TuningSettings& settings) {
            settings.trebleMethod = trebles[index];
        });
    });
    add(treble, tr("With a pure-octave method, the treble can have another octave type than the bass. The "
                   "curve blends from one to the other over the two octaves below the concert A."));
    follow([=](const TuningSettings& settings) {
        treble->setCurrentIndex(static_cast<int>(trebles.indexOf(settings.trebleMethod)));
        treble->setEnabled(settings.method.kind == Method::Kind::Octaves);
    });
}

void ShapePanel::chooseTemperament(int index) {
    m_bench.notices.withdraw("temperament");
    if (const auto known = static_cast<int>(Temperament::all().size()); index < known) {
        m_bench.document.changeSettings(tr("Change the temperament"), [=](TuningSettings& settings) {
            const Temperament& chosen = Temperament::all()[index];
            settings.temperament = {chosen.name, chosen.degrees, settings.temperament.root};
        });
    } else if (index == known) {
        typeTemperament(m_bench.document, this);
    } else if (index == known + 1) {
        openTemperament();
    }
    // Puts the box back on the temperament in use.
    emit m_bench.document.changed();
}

void ShapePanel::openTemperament() {
    const QStringList paths =
        askForFiles(*this, tr("Open a temperament"),
                    {tr("Scala and TuneLab (*.scl *.tem *.SCL *.TEM)"), tr("All files (*)")});
    if (paths.isEmpty()) {
        return;
    }
    // A file gives its notes by name or from C up, so a transposition of the last temperament is not kept.
    if (const Result<Temperament> read = TemperamentText::readFile(paths.front())) {
        m_bench.document.changeSettings(tr("Change the temperament"),
                                        [&](TuningSettings& settings) { settings.temperament = *read; });
    } else {
        m_bench.notices.post("temperament", {.text = read.error(), .isError = true});
    }
}

} // namespace railsback
