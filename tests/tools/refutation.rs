//! The verdict can be "refuted": languages whose parts disagree on purpose are caught, with a witness.

use triapl::language::{Derivation, Label, Language, Proof, Step, Undecided, View};
use triapl::report::Comparison;
use triapl::{Agent, Options, Report, Stop, Verdict};

/// Two graphs over the states 0, 1, …, of which those from 8 on are final: one for the object level and
/// one for the meta-action. A step to 7 cannot be decided.
struct Graphs {
    object: &'static [(u8, u8)],
    meta: &'static [(u8, u8)],
}

fn follow<P: Proof>(edges: &[(u8, u8)], state: u8, out: &mut Vec<Step<u8, P>>) -> Result<(), Undecided> {
    for &(_, target) in edges.iter().filter(|(source, _)| *source == state) {
        if target == 7 {
            return Err(Undecided::new("no idea"));
        }
        out.push(Step::new(
            Label::new(0),
            target,
            P::axiom(|| Derivation::transition("edge", state, "go", target)),
        ));
    }
    Ok(())
}

impl Language for Graphs {
    type State = u8;
    type Action = ();
    type Test = ();

    fn initial(&self) -> u8 {
        0
    }

    fn is_final(&self, state: u8) -> bool {
        state >= 8
    }

    fn steps<P: Proof>(&mut self, state: u8, out: &mut Vec<Step<u8, P>>) -> Result<(), Undecided> {
        follow(self.object, state, out)
    }

    fn perform<P: Proof>(&mut self, (): (), state: u8, out: &mut Vec<Step<u8, P>>) -> Result<(), Undecided> {
        follow(self.meta, state, out)
    }

    fn holds(&mut self, (): (), state: u8) -> Result<bool, Undecided> {
        Ok(state < 8)
    }

    fn view(&self, state: u8) -> View {
        View::default().sequence("at", [state.to_string()])
    }

    fn label(&self, _: Label) -> String {
        "go".to_string()
    }
}

fn compare(object: &'static [(u8, u8)], meta: &'static [(u8, u8)]) -> Comparison {
    let standard = "interpreter standard = while running do go od.";
    Agent::define(Graphs { object, meta }, &[("go", ())], &[("running", ())], standard)
        .unwrap()
        .compare(&Options::default())
        .unwrap()
}

#[test]
fn a_missing_outcome_refutes_theorem_1_but_not_theorem_3() {
    let comparison = compare(&[(0, 8), (0, 1), (1, 9)], &[(0, 8)]);
    let verdicts: Vec<_> = comparison.theorems.iter().map(|theorem| theorem.verdict.unwrap()).collect();
    assert_eq!(
        (comparison.verdict, verdicts),
        (Verdict::Refuted, vec![Verdict::Refuted, Verdict::Holds, Verdict::Refuted])
    );
    insta::assert_snapshot!(comparison.to_text());
}

#[test]
fn a_gained_divergence_is_refuted_with_a_lasso() {
    let witness = compare(&[(0, 8)], &[(0, 8), (0, 1), (1, 1)]).witness.unwrap();
    assert_eq!((witness.outcome, witness.found_in, witness.run.unwrap().loop_from), (None, "O_m", Some(2)));
}

#[test]
fn an_undecided_premise_is_neither_stuck_nor_a_success() {
    let comparison = compare(&[(0, 8), (0, 1), (1, 7)], &[(0, 8), (0, 1), (1, 7)]);
    assert_eq!(comparison.verdict, Verdict::Inconclusive);
    for column in &comparison.table.columns {
        assert_eq!(
            (&column.limit, column.stuck, column.outcomes),
            (&Some(Stop::Undecided("no idea".into())), None, 1)
        );
    }
}

#[test]
fn a_partial_meaning_refutes_only_by_what_it_has() {
    assert_eq!(compare(&[(0, 9), (0, 1), (1, 7)], &[(0, 8)]).verdict, Verdict::Refuted);
    assert_eq!(compare(&[(0, 1), (1, 7)], &[(0, 8)]).verdict, Verdict::Inconclusive);
}
