#pragma once

#include "ui/models/curve_keeper.h"

#include <QAbstractTableModel>

namespace railsback {

enum class KeyState { Unrecorded, Good, Doubtful, Unusable, Tuned, Sharp, Flat, Drifted };

/// A row for each key. It keeps no figures of its own.
class KeyTableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column {
        NoteColumn,
        FoundColumn,
        TargetColumn,
        FrequencyColumn,
        PartialColumn,
        InharmonicityColumn,
        ColumnCount
    };

    KeyTableModel(Document& document, CurveKeeper& curves);

    [[nodiscard]] Compass compass() const { return m_compass; }
    [[nodiscard]] KeyState stateOf(Key key) const;
    /// Tuned, Sharp, Flat or Drifted for a key that has been read in this pass, and otherwise Unrecorded.
    [[nodiscard]] KeyState progressOf(Key key) const;
    /// The key's state and figures in a few lines of plain text.
    [[nodiscard]] QString describe(Key key) const;

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// A typed target, in cents or in hertz, moves that key alone.
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    void refresh();
    [[nodiscard]] const ChartRow* rowOf(Key key) const;
    /// Whether the cell holds an estimate, or an uncertain measurement.
    [[nodiscard]] bool isUncertain(Key key, int column) const;
    [[nodiscard]] QString textOf(Key key, int column) const;

    Document& m_document;
    CurveKeeper& m_curves;
    Compass m_compass;
};

} // namespace railsback
