#include "ui/dialogs/temperament_dialog.h"

#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QCoreApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QGridLayout>

namespace railsback {

namespace {

class TemperamentDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(TemperamentDialog)

public:
    TemperamentDialog(Document& document, QWidget* parent) : QDialog(parent) {
        setWindowTitle(tr("Temperament"));
        setAttribute(Qt::WA_DeleteOnClose);
        const QStringList notes = display::pitchClasses();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        QLabel* help = parts::paragraph(
            tr("Type each note's offset from equal temperament, in cents. If the offset of %1 is not zero, all "
               "twelve are shifted together to make it zero, so that the concert pitch does not change.")
                .arg(notes[keys::A4.pitchClass()]));
        setLayout(parts::column(
            {parts::panel(parts::column({help, fieldsFor(document.settings().temperament, notes)})), buttons}));
        layout()->setContentsMargins(12, 12, 12, 12);
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(&document, &Document::aboutToBeReplaced, this, &QDialog::reject);
        connect(this, &QDialog::accepted, &document, [this, &document] {
            if (m_edited) {
                document.changeSettings(tr("Change the temperament"),
                                        [this](TuningSettings& settings) { settings.temperament = m_typed; });
            }
        });
    }

private:
    QLayout* fieldsFor(const Temperament& present, const QStringList& notes) {
        constexpr int rows = 4;
        auto* grid = new QGridLayout;
        for (int note = 0; note < 12; ++note) {
            QDoubleSpinBox* field = parts::numberBox(notes[note], -furthestDegree.value, furthestDegree.value,
                                                     2, tr("cents"), [this, note](double cents) {
                                                         m_typed.degrees.at(note) = Cents{cents};
                                                         m_edited = true;
                                                     });
            field->setSingleStep(0.1);
            // Ok may be pressed while a number is still being typed.
            field->setKeyboardTracking(true);
            parts::show(field, present.offsetOf(keys::C4 + note).value);
            m_typed.degrees.at(note) = Cents{field->value()};
            grid->addWidget(parts::label(notes[note]), note % rows, note / rows * 2, Qt::AlignRight);
            grid->addWidget(field, note % rows, note / rows * 2 + 1);
        }
        return grid;
    }

    Temperament m_typed{Temperament::customName};
    bool m_edited = false;
};

} // namespace

void typeTemperament(Document& document, QWidget* parent) {
    (new TemperamentDialog(document, parent))->open();
}

} // namespace railsback
