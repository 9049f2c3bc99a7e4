#include "ui/dialogs/details_dialog.h"

#include "core/visit/visits.h"
#include "core/words/text.h"
#include "ui/models/preferences.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QCoreApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>

namespace railsback {

namespace {

/// It asks for only a few lines, and takes whatever room is left.
class NotesField : public QPlainTextEdit {
public:
    using QPlainTextEdit::QPlainTextEdit;

    [[nodiscard]] QSize sizeHint() const override { return minimumSizeHint(); }
};

/// Its fields write into copies, which go to the document when it is accepted.
class DetailsDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(DetailsDialog)

public:
    DetailsDialog(Document& document, std::optional<InstrumentKind> suggested, QWidget* parent)
        : QDialog(parent), m_instrument(document.instrument()), m_visit(document.visit()),
          m_today(document.today()),
          m_buttons(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel)) {
        setWindowTitle(tr("Piano and visit details"));
        setAttribute(Qt::WA_DeleteOnClose);

        setLayout(parts::column({parts::row({{parts::column({{pianoForm(), 1}, pitchForm()}), 1},
                                             {parts::column({scaleForm(suggested), {visitForm(), 1}}), 1}}),
                                 m_buttons}));
        layout()->setContentsMargins(12, 12, 12, 12);
        resize(760, 0);
        connect(m_buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(m_buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(&document, &Document::aboutToBeReplaced, this, &QDialog::reject);
        connect(this, &QDialog::accepted, &document, [this, &document] {
            document.edit(tr("Change the details"), [this](Project& project) { applyTo(project); });
        });
    }

private:
    void applyTo(Project& project) const {
        project.changeInstrument(m_instrument);
        Visit& visit = project.visit();
        visit.name = m_visit.name;
        visit.date = m_visit.date;
        visit.notes = m_visit.notes;
        visit.forOwner = m_visit.forOwner;
        // The technician of another day's visit may be someone else.
        if (std::tie(visit.technician, visit.contact) != std::tie(m_visit.technician, m_visit.contact) &&
            m_visit.date == m_today) {
            preferences::rememberTechnician(m_visit);
        }
        visit.technician = m_visit.technician;
        visit.contact = m_visit.contact;
        TuningSettings settings = visit.tuning().settings;
        settings.a4 = m_visit.tuning().settings.a4;
        settings.temperament = m_visit.tuning().settings.temperament;
        visit.tuning().changeSettings(settings);
    }

    QWidget* beginForm(const QString& title) {
        m_form = new QFormLayout;
        return parts::panel(parts::column({parts::label(title, "heading"), {m_form, 1}}));
    }

    void add(const QString& name, QWidget* field) {
        field->setAccessibleName(name);
        m_form->addRow(name, field);
    }

    void addText(const QString& name, QString& text) {
        auto* field = new QLineEdit(text);
        connect(field, &QLineEdit::textChanged, this, [&text](const QString& typed) { text = typed; });
        add(name, field);
    }

    void addNotes(const QString& name, QString& text, const QString& readers) {
        auto* field = new NotesField(text);
        field->setPlaceholderText(readers);
        field->setToolTip(readers);
        field->setTabChangesFocus(true);
        connect(field, &QPlainTextEdit::textChanged, this, [&text, field] { text = field->toPlainText(); });
        add(name, field);
    }

    void addKey(const QString& name, Compass choices, Key& key) {
        QStringList names;
        std::ranges::transform(choices.keys(), std::back_inserter(names), display::key);
        QComboBox* field = parts::choice(name, names, [&key, choices](int index) { key = choices.at(index); });
        field->setCurrentIndex(choices.indexOf(key));
        add(name, field);
    }

    QWidget* pianoForm() {
        QWidget* form = beginForm(tr("Piano"));
        addText(tr("Make"), m_instrument.make);
        addText(tr("Model"), m_instrument.model);
        addText(tr("Serial number"), m_instrument.serialNumber);
        addText(tr("Owner"), m_instrument.owner);
        addText(tr("Place"), m_instrument.place);
        addNotes(tr("Private notes"), m_instrument.notes, tr("Never in a report or an export"));
        return form;
    }

    QWidget* pitchForm() {
        QWidget* form = beginForm(tr("To be tuned to"));
        TuningSettings& settings = m_visit.tuning().settings;
        QDoubleSpinBox* pitch =
            parts::numberBox({}, lowestConcertPitch.value, highestConcertPitch.value, 2, tr("Hz"),
                             [&settings](double hertz) { settings.a4 = Hertz{hertz}; });
        parts::show(pitch, settings.a4.value);
        // Ok may be pressed while the number is still being typed.
        pitch->setKeyboardTracking(true);
        add(tr("Concert pitch"), pitch);

        std::vector<Temperament> choices = Temperament::all();
        if (!Temperament::named(settings.temperament.name)) {
            choices.push_back({settings.temperament.name, settings.temperament.degrees});
        }
        QStringList names;
        std::ranges::transform(choices, std::back_inserter(names),
                               [](const Temperament& each) { return Text::of(each); });
        QComboBox* root = parts::choice({}, display::pitchClasses(),
                                        [&settings](int index) { settings.temperament.root = index; });
        QComboBox* temperament = parts::choice({}, names, [&settings, choices, root](int index) {
            settings.temperament = {choices[index].name, choices[index].degrees, settings.temperament.root};
            root->setEnabled(index > 0);
        });
        temperament->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        temperament->setCurrentIndex(static_cast<int>(
            std::ranges::find(choices, settings.temperament.name, &Temperament::name) - choices.begin()));
        root->setCurrentIndex(settings.temperament.root);
        root->setEnabled(temperament->currentIndex() > 0);
        add(tr("Temperament"), temperament);
        add(tr("In the key of"), root);
        return form;
    }

    void addKind(std::optional<InstrumentKind> suggested) {
        std::optional<InstrumentKind>& kind = m_instrument.stringing.kind;
        QStringList names{suggested ? tr("%1 (suggested)").arg(Text::of(*suggested))
                                    : tr("Detect automatically")};
        for (int index = 0; index < std::ssize(instrumentKindNames); ++index) {
            names << Text::of(static_cast<InstrumentKind>(index));
        }
        QComboBox* field = parts::choice({}, names, [&kind](int index) {
            kind = index == 0 ? std::nullopt : std::optional(static_cast<InstrumentKind>(index - 1));
        });
        field->setCurrentIndex(kind ? static_cast<int>(*kind) + 1 : 0);
        field->setToolTip(tr("Railsback suggests the kind from the strings' measured inharmonicity. A "
                             "harpsichord is tuned with pure octaves and no overpull."));
        add(tr("Kind of instrument"), field);
    }

    void addLastWoundKey() {
        Stringing& stringing = m_instrument.stringing;
        constexpr Compass wound{keys::C0, keys::A4};
        constexpr int noneIndex = 1;
        constexpr int firstKeyIndex = 2;
        QStringList names{tr("Detect automatically"), tr("No wound strings")};
        std::ranges::transform(wound.keys(), std::back_inserter(names), display::key);
        QComboBox* field = parts::choice({}, names, [&stringing, wound](int index) {
            stringing.noWoundStrings = index == noneIndex;
            stringing.lastWoundKey =
                index < firstKeyIndex ? std::nullopt : std::optional(wound.at(index - firstKeyIndex));
        });
        field->setCurrentIndex(stringing.noWoundStrings ? noneIndex
                               : stringing.lastWoundKey ? wound.indexOf(*stringing.lastWoundKey) + firstKeyIndex
                                                        : 0);
        add(tr("Last wound key"), field);
    }

    QWidget* scaleForm(std::optional<InstrumentKind> suggested) {
        QWidget* form = beginForm(tr("Keys and strings"));
        addKind(suggested);
        addKey(tr("Lowest key"), {keys::C0, keys::A4 - 12}, m_instrument.compass.lowest);
        addKey(tr("Highest key"), {keys::A4, keys::B8}, m_instrument.compass.highest);
        addKey(tr("One string up to"), {keys::C0, keys::B8}, m_instrument.lastSingleString);
        addKey(tr("Two strings up to"), {keys::C0, keys::B8}, m_instrument.lastBichord);
        addLastWoundKey();
        return form;
    }

    /// A plain field: Qt's date editor drops the digits that would make an impossible date on the way.
    void addDate() {
        auto* field = new QLineEdit(m_visit.date.toString(Qt::ISODate));
        QLabel* refusal = parts::label(tr("Give year, month and day, such as 2026-03-01."), "doubt");
        connect(field, &QLineEdit::textChanged, this, [this, refusal](const QString& typed) {
            const std::optional<QDate> date = Text::toDate(typed);
            m_visit.date = date.value_or(m_visit.date);
            m_buttons->button(QDialogButtonBox::Ok)->setEnabled(date.has_value());
            refusal->setVisible(!date);
        });
        add(tr("Date"), field);
        m_form->addRow(QString(), refusal);
        refusal->hide();
    }

    QWidget* visitForm() {
        QWidget* form = beginForm(tr("This visit"));
        addText(tr("Name"), m_visit.name);
        addDate();
        addText(tr("Technician"), m_visit.technician);
        addText(tr("Contact"), m_visit.contact);
        addNotes(tr("For the owner"), m_visit.forOwner, tr("Printed in this visit's report"));
        addNotes(tr("Private remarks"), m_visit.notes, tr("Never in a report or an export"));
        return form;
    }

    Instrument m_instrument;
    Visit m_visit;
    QDate m_today;
    QDialogButtonBox* m_buttons;
    QFormLayout* m_form = nullptr;
};

} // namespace

void editDetails(Bench& bench, QWidget* parent) {
    (new DetailsDialog(bench.document, bench.curves.scale().model.kind.suggested, parent))->open();
}

} // namespace railsback
