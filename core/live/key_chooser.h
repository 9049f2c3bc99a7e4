#pragma once

#include "core/live/key_odds.h"

namespace railsback {

/// Which keys the display may go to: any key, those within two semitones of the present one, or none but the
/// present one.
enum class Following { AnyKey, NearbyKeys, ThisKeyOnly };

/// The key of a blow.
struct KeyChoice {
    Key key;
    /// The display may go there.
    bool accepted = true;
    /// Another key that it may well be. Nothing is kept of such a blow.
    std::optional<Key> rival;
    KeyMemory memory;
    /// The first of the blows in a row on this key: when it fell, and its pitch.
    Seconds since;
    Hertz firstPitch;
};

/// Decides which key each blow belongs to. The key is a state that takes evidence to leave: this is the Viterbi
/// algorithm over the blows, in which each surviving path has its own memory of where the keys stand.
class KeyChooser {
public:
    explicit KeyChooser(WorkingHabits habits = {}) : m_habits(habits) {}

    [[nodiscard]] Following following() const { return m_following; }
    /// The key that is being tuned.
    [[nodiscard]] Key key() const { return m_key; }
    void follow(Following following, Key key);
    /// The user says that this key is being played, or is played next.
    void choose(Key key, const Aims& aims);
    /// To be called when the aims change, since the visit may have named the keys anew or begun another pass.
    void reconcile(const Aims& old, const Aims& aims);

    /// The evidence of the present blow has grown, or with another time, a new blow has fallen.
    KeyChoice hear(const BlowEvidence& blow, const Aims& aims);
    /// Forgets the present blow, because it was not of one key alone.
    void dropBlow() { m_blow.reset(); }

    /// The likeliest key for one of two pitches that sound together.
    [[nodiscard]] Key nearestTo(Hertz pitch, const Aims& aims) const;
    /// What is remembered of the key of the last blow.
    [[nodiscard]] std::optional<KeyMemory> keyAtWork(const Aims& aims) const;
    /// How flat the keys that this pass has read were before their pull, by the naming that is shown.
    [[nodiscard]] std::map<Key, Cents> firstBlows(const Aims& aims) const;

private:
    struct Path {
        KeyHistory history;
        /// A negative log likelihood.
        double cost = 0;
    };
    /// A key for the present blow, and the path that explains it best.
    struct Candidate {
        Key key;
        std::size_t path = 0;
        double cost = 0;
    };

    [[nodiscard]] KeyOdds oddsAfter(std::size_t path, const Aims& aims) const {
        return {m_paths[path].history, aims, m_habits};
    }
    [[nodiscard]] std::vector<Key> keysNear(Hertz pitch, const Aims& aims) const;
    [[nodiscard]] double costOf(Key key, std::size_t path, const Aims& aims) const;
    [[nodiscard]] bool staysOnItsKey(const Candidate& candidate) const {
        return m_paths[candidate.path].history.key == candidate.key;
    }
    [[nodiscard]] Seconds sinceOf(const Candidate& candidate) const {
        return staysOnItsKey(candidate) ? m_paths[candidate.path].history.since : m_blow->time;
    }
    /// From 0 to 1: how unlike its key the pitch is at which the candidate would come to that key.
    [[nodiscard]] double surpriseAt(const Candidate& candidate, const Aims& aims) const;
    /// Puts the candidate that is to be shown first.
    void preferSafeCandidate(const Aims& aims);
    [[nodiscard]] bool mayGoTo(const Candidate& candidate, const Aims& aims) const;
    [[nodiscard]] KeyHistory historyAfter(const Candidate& candidate, const Aims& aims) const;
    [[nodiscard]] KeyHistory shownHistory(const Aims& aims) const;
    /// From 0 to 1: how far the present blow rules out a higher key than the one that is shown, so that no
    /// later turn of a pull can pass for a sign of it.
    [[nodiscard]] double refutationOf(const Candidate& candidate, const Aims& aims) const;
    void endBlow(const Aims& aims);

    WorkingHabits m_habits;
    Following m_following = Following::AnyKey;
    Key m_key;
    /// The user has chosen `m_key`, and no blow has ended since.
    bool m_chosen = false;
    /// Up to the present blow. The first is the one that is shown.
    std::vector<Path> m_paths{1};
    std::optional<BlowEvidence> m_blow;
    std::vector<Candidate> m_candidates;
};

} // namespace railsback
