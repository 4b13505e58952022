//! The names by which a certificate knows states.

use triapl_check::equivalence::key;

#[test]
fn spellings_of_one_state() {
    assert_eq!(key("⟨m(a, b); c, {not p, q -> r}⟩"), key(" <m(a,b);c , {q → r, ¬p}>"));
    assert_eq!(key("⟨E, {}⟩"), key("(ε, ∅)"));
    assert_ne!(key("⟨a; b, {}⟩"), key("⟨b; a, {}⟩"));
    assert_ne!(key("⟨E, {not p}⟩"), key("⟨E, {notp}⟩"));
}
