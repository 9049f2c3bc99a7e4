#pragma once

#include "core/live/key_chooser.h"
#include "core/live/key_reader.h"
#include "core/live/pull_watch.h"

namespace railsback {

/// What the live display knows of the key that is being tuned: which key it is, where it is aimed, and whether
/// its pull calls for a warning.
class KeyAtWork {
public:
    explicit KeyAtWork(Aims aims) : m_aims(std::move(aims)) {}

    [[nodiscard]] const Aims& aims() const { return m_aims; }
    [[nodiscard]] const KeyChooser& chooser() const { return m_chooser; }
    /// The key of the last blow that the display went to.
    [[nodiscard]] Key key() const { return m_choice.key; }
    [[nodiscard]] const BlowEvidence& blow() const { return m_blow; }
    /// Whether the blow's partials are those of two strings together.
    [[nodiscard]] bool mixesStrings() const { return m_mixesStrings; }

    enum class Change { None, Name, Target };
    /// Returns what that changes for the key.
    Change setAims(Aims aims);
    void follow(Following following, Key key) { m_chooser.follow(following, key); }
    void choose(Key key) { m_chooser.choose(key, m_aims); }

    /// `blow` has only what the namer knows. `before` is what was remembered of the key at work when it fell.
    KeyChoice beginBlow(const BlowEvidence& blow, const Measurement& heard,
                        const std::optional<KeyMemory>& before);
    /// Lets what `reader` has found by that age bear on the blow's key. Empty if it is not yet time for that
    /// again.
    std::optional<KeyChoice> weighAgain(const KeyReader& reader, Seconds age);
    void dropBlow() { m_chooser.dropBlow(); }

    /// The key's aim. Its overpull is planned anew, unless its pull has begun.
    const Aim& planAim();
    /// Fills in what a reading says of its key.
    void describe(LiveReading& reading);

private:
    KeyChoice chooseKey();

    Aims m_aims;
    KeyChooser m_chooser;
    BlowEvidence m_blow;
    bool m_mixesStrings = false;
    bool m_hasFirstFigure = false;
    KeyChoice m_choice;
    /// The overpull of each key that this pass has come to. The aims have it only once the key is saved.
    std::map<Key, Cents> m_overpulls;
    PullWatch m_watch;
};

} // namespace railsback
