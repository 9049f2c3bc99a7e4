#include "ui/models/key_table_model.h"

#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/style/theme.h"

namespace railsback {

namespace {
/// Beyond the tolerance of a tuning exam.
constexpr Cents doubtfulPitch{2};
} // namespace

KeyTableModel::KeyTableModel(Document& document, CurveKeeper& curves)
    : m_document(document), m_curves(curves), m_compass(document.compass()) {
    connect(&document, &Document::changed, this, &KeyTableModel::refresh);
    connect(&curves, &CurveKeeper::chartChanged, this, &KeyTableModel::refresh);
}

void KeyTableModel::refresh() {
    if (m_compass != m_document.compass()) {
        beginResetModel();
        m_compass = m_document.compass();
        endResetModel();
    }
    emit dataChanged(index(0, 0), index(rowCount() - 1, ColumnCount - 1));
}

KeyState KeyTableModel::stateOf(Key key) const {
    const Recording* recording = bestAmong(m_document.visit().recordings, key, &Recording::isOwn);
    if (recording == nullptr) {
        return KeyState::Unrecorded;
    }
    if (!recording->note.isUsable() || recording->excluded) {
        return KeyState::Unusable;
    }
    return recording->note.flaw == Flaw::None ? KeyState::Good : KeyState::Doubtful;
}

const ChartRow* KeyTableModel::rowOf(Key key) const {
    const std::optional<Chart>& chart = m_curves.chart();
    return chart && chart->rows.compass().contains(key) ? &chart->rows[key] : nullptr;
}

KeyState KeyTableModel::progressOf(Key key) const {
    const PassResult& result = m_curves.result();
    if (!result.misses.contains(key)) {
        return KeyState::Unrecorded;
    }
    if (result.drift && result.drift->keys.contains(key)) {
        return KeyState::Drifted;
    }
    return std::ranges::count(result.toRevisit, key) == 0 ? KeyState::Tuned
           : result.misses.at(key) > Cents{0}             ? KeyState::Sharp
                                                          : KeyState::Flat;
}

QString KeyTableModel::describe(Key key) const {
    const Recording* recording = m_document.visit().bestRecording(key);
    QStringList lines{display::key(key) + ": " +
                      (recording == nullptr                  ? tr("not recorded")
                       : recording->excluded                 ? tr("excluded")
                       : recording->note.measurement.earlier ? tr("from an earlier visit")
                       : recording->isFromMusic()            ? tr("heard in music")
                       : recording->note.flaw == Flaw::None  ? tr("recorded")
                                                             : Text::of(recording->note.flaw))};
    if (const ChartRow* row = rowOf(key)) {
        if (row->measured) {
            lines << tr("Found at %1, ± %2 cents")
                         .arg(display::frequency(*row->measured),
                              display::number(row->measuredUncertainty->value, 2));
        }
        if (row->musicBlows > 0) {
            lines << tr("Times struck in the music: %1").arg(row->musicBlows);
        }
        if (row->left) {
            lines << tr("Left at %1 cents from its target")
                         .arg(display::offset(interval(row->target, *row->left)));
        }
        lines << tr("Tune partial %1 to %2").arg(row->partial).arg(display::frequency(row->partialTarget));
        lines << (row->inharmonicityMeasured ? tr("Inharmonicity %1 ± %2 %, measured")
                                             : tr("Inharmonicity %1 ± %2 %, estimated from the other keys"))
                     .arg(display::inharmonicity(row->inharmonicity.value),
                          display::number(100 * row->inharmonicity.uncertainty, 1));
    }
    return lines.join('\n');
}

int KeyTableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : m_compass.size();
}

int KeyTableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ColumnCount;
}

bool KeyTableModel::isUncertain(Key key, int column) const {
    const ChartRow* row = rowOf(key);
    if (row == nullptr) {
        return false;
    }
    return column == FoundColumn ? row->measured && *row->measuredUncertainty > doubtfulPitch
                                 : column == InharmonicityColumn && !row->inharmonicityMeasured;
}

QString KeyTableModel::textOf(Key key, int column) const {
    if (column == NoteColumn) {
        const KeyState state = stateOf(key);
        return display::key(key) + (state == KeyState::Doubtful   ? " ▲"
                                    : state == KeyState::Unusable ? QStringLiteral(" ×")
                                                                  : "");
    }
    const ChartRow* row = rowOf(key);
    if (row == nullptr) {
        return {};
    }
    switch (column) {
    case FoundColumn:
        return !row->measured ? QStringLiteral("–") : display::offset(*row->measuredOffset);
    case TargetColumn:
        return (m_document.settings().locks.contains(key)   ? QStringLiteral("■ ")
                : m_document.settings().edits.contains(key) ? QStringLiteral("△ ")
                                                            : QString()) +
               display::offset(row->targetOffset);
    case FrequencyColumn:
        return display::number(row->target.value, 2);
    case PartialColumn:
        return QString::number(row->partial);
    default:
        return display::number(row->inharmonicity.value.value * 1e4,
                               row->inharmonicity.value.value < 1e-3 ? 2 : 1);
    }
}

QVariant KeyTableModel::data(const QModelIndex& index, int role) const {
    const Key key = m_compass.at(index.row());
    switch (role) {
    case Qt::DisplayRole:
        return textOf(key, index.column());
    case Qt::EditRole:
        return textOf(key, index.column()).section(' ', -1);
    case Qt::ToolTipRole:
        return describe(key);
    case Qt::TextAlignmentRole:
        return static_cast<int>(Qt::AlignVCenter |
                                (index.column() == NoteColumn ? Qt::AlignLeft : Qt::AlignRight));
    case Qt::FontRole:
        if (isUncertain(key, index.column())) {
            QFont italic;
            italic.setItalic(true);
            return italic;
        }
        return {};
    case Qt::ForegroundRole:
        if (index.column() == TargetColumn) {
            return colourOf(Ink::Accent);
        }
        return stateOf(key) == KeyState::Unrecorded || isUncertain(key, index.column()) ? colourOf(Ink::Muted)
                                                                                        : QVariant();
    default:
        return {};
    }
}

Qt::ItemFlags KeyTableModel::flags(const QModelIndex& index) const {
    const Key key = m_compass.at(index.row());
    const bool editable = (index.column() == TargetColumn || index.column() == FrequencyColumn) &&
                          key != keys::A4 && rowOf(key) != nullptr;
    return QAbstractTableModel::flags(index) | (editable ? Qt::ItemIsEditable : Qt::NoItemFlags);
}

bool KeyTableModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    const Key key = m_compass.at(index.row());
    const std::optional<double> typed = Text::toNumber(value.toString());
    if (role != Qt::EditRole || !typed || !m_curves.isSettled() || value == data(index, Qt::EditRole)) {
        return false;
    }
    const Cents by = index.column() == TargetColumn ? Cents{*typed} - rowOf(key)->targetOffset
                                                    : interval(rowOf(key)->target, Hertz{*typed});
    if (!std::isfinite(by.value) || abs(by) > largestEdit) {
        return false;
    }
    m_document.changeSettings(tr("Set the target of %1").arg(display::key(key)),
                              [&](TuningSettings& settings) { settings.nudge(key, by); });
    return true;
}

QVariant KeyTableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal) {
        return {};
    }
    switch (role) {
    case Qt::DisplayRole:
        return QStringList{tr("Key\n"),      tr("Found\ncents"),       tr("Target\ncents"),
                           tr("Target\nHz"), tr("Listen to\npartial"), tr("Inharmonicity\n(B) ×10⁻⁴")}
            .value(section);
    case Qt::ToolTipRole:
        return QStringList{tr("▲ marks a poor recording, and × a recording that is not used."),
                           tr("The key's pitch (first partial) before tuning, in cents from equal temperament. "
                              "It is in italics if it is uncertain by more than 2 cents."),
                           tr("The pitch to tune the key to (first partial), in cents from equal temperament. "
                              "Double-click a target to type your own."),
                           tr("The pitch to tune the key to (first partial), in hertz. Double-click a target "
                              "to type your own."),
                           tr("The partial to listen to, or to set a strobe tuner to."),
                           tr("How sharp the string's stiffness makes its partials. It is in italics if it is "
                              "estimated from the other keys.")}
            .value(section);
    case Qt::TextAlignmentRole:
        return static_cast<int>(Qt::AlignVCenter | (section == NoteColumn ? Qt::AlignLeft : Qt::AlignRight));
    default:
        return {};
    }
}

} // namespace railsback
