//! Temporal properties: the automaton against direct evaluation on lassos, fairness, witnesses and limits.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use triapl::language::{Label, Language, Proof, Step, Undecided, View};
use triapl::report::{Checked, Ending};
use triapl::{Agent, Error, Fairness, Options, Stop, Verdict};

/// A small graph. Each state has a bit for `p` and one for `q`, and edges as (label, target).
#[derive(Clone, Debug)]
struct Graph(Vec<(u8, Vec<(u32, usize)>)>);

impl Language for Graph {
    type State = usize;
    type Action = ();
    type Test = u8;

    fn initial(&self) -> usize {
        0
    }

    fn is_final(&self, _: usize) -> bool {
        false
    }

    fn steps<P: Proof>(&mut self, state: usize, out: &mut Vec<Step<usize, P>>) -> Result<(), Undecided> {
        let step = |&(label, target)| Step::new(Label::new(label), target, P::axiom(Default::default));
        out.extend(self.0[state].1.iter().map(step));
        Ok(())
    }

    fn perform<P: Proof>(
        &mut self,
        (): (),
        state: usize,
        out: &mut Vec<Step<usize, P>>,
    ) -> Result<(), Undecided> {
        self.steps(state, out)
    }

    fn holds(&mut self, bit: u8, state: usize) -> Result<bool, Undecided> {
        Ok(self.0[state].0 & bit != 0)
    }

    fn view(&self, state: usize) -> View {
        View::default().sequence("state", [state.to_string()])
    }

    fn label(&self, label: Label) -> String {
        label.number().to_string()
    }
}

#[derive(Clone, Debug)]
enum Ltl {
    Atom(&'static str),
    Unary(&'static str, Box<Ltl>),
    Binary(&'static str, Box<Ltl>, Box<Ltl>),
}

impl std::fmt::Display for Ltl {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Ltl::Atom(atom) => f.write_str(atom),
            Ltl::Unary(operator, inner) => write!(f, "{operator} {inner}"),
            Ltl::Binary(operator, left, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}

fn formula() -> impl Strategy<Value = Ltl> {
    use proptest::sample::select;
    select(&["p", "q", "p", "q", "p", "q", "init", "true", "false"]).prop_map(Ltl::Atom).prop_recursive(
        4,
        10,
        2,
        |inner| {
            let binary =
                &["and", "or", "->", "<->", "until", "until", "weak_until", "unless", "ensures", "leads_to"];
            prop_oneof![
                (select(&["not", "next", "always", "eventually"]), inner.clone())
                    .prop_map(|(o, a)| Ltl::Unary(o, a.into())),
                (select(binary), inner.clone(), inner).prop_map(|(o, a, b)| Ltl::Binary(
                    o,
                    a.into(),
                    b.into()
                )),
            ]
        },
    )
}

/// An infinite word: after the last letter comes the one at `back`.
struct Lasso {
    letters: Vec<u8>,
    back: usize,
}

impl Lasso {
    /// By the quantifiers of the definitions. Whatever happens after a position happens within one more length.
    fn satisfies(&self, formula: &Ltl, at: usize) -> bool {
        let length = self.letters.len();
        let at = if at <= length { at } else { self.back + 1 + (at - self.back - 1) % (length - self.back) };
        let letter = self.letters[if at == length { self.back } else { at }];
        let future = |from: usize| from..=from + length;
        let always = |a, from| future(from).all(|i| self.satisfies(a, i));
        let eventually = |a, from| future(from).any(|i| self.satisfies(a, i));
        let until = |a, b, from| {
            future(from)
                .find(|&j| self.satisfies(b, j))
                .is_some_and(|j| (from..j).all(|i| self.satisfies(a, i)))
        };
        let weak_until = |a, b, from| until(a, b, from) || always(a, from);
        match formula {
            Ltl::Atom(atom) => match *atom {
                "p" => letter & 1 != 0,
                "q" => letter & 2 != 0,
                "init" => at == 0,
                constant => constant == "true",
            },
            Ltl::Unary("not", a) => !self.satisfies(a, at),
            Ltl::Unary("next", a) => self.satisfies(a, at + 1),
            Ltl::Unary("always", a) => always(a, at),
            Ltl::Unary(_, a) => eventually(a, at),
            Ltl::Binary(operator, a, b) => {
                let mut premises = future(at).filter(|&i| self.satisfies(a, i));
                match *operator {
                    "and" => self.satisfies(a, at) && self.satisfies(b, at),
                    "or" => self.satisfies(a, at) || self.satisfies(b, at),
                    "->" => !self.satisfies(a, at) || self.satisfies(b, at),
                    "<->" => self.satisfies(a, at) == self.satisfies(b, at),
                    "until" => until(a, b, at),
                    "weak_until" => weak_until(a, b, at),
                    "unless" => premises.all(|i| weak_until(a, b, i)),
                    "ensures" => premises.all(|i| until(a, b, i)),
                    _ => premises.all(|i| eventually(b, i)),
                }
            }
        }
    }
}

impl Graph {
    fn verify(&self, formula: &Ltl, interpreter: Option<&str>, fairness: Fairness) -> Checked {
        let mut agent = Agent::define(self.clone(), &[("step", ())], &[("p", 1), ("q", 2)], "").unwrap();
        let mut options = Options::default();
        (options.interpreter, options.fairness) = (interpreter.map(str::to_string), Some(fairness));
        agent.verify(&[formula.to_string()], &options).unwrap().properties.remove(0)
    }

    /// Whether some fair lasso that starts with `path`, as (label, state), and has up to `most` states violates the formula.
    fn is_violated(
        &self,
        formula: &Ltl,
        fairness: Fairness,
        path: &mut Vec<(u32, usize)>,
        most: usize,
    ) -> bool {
        let violates = |path: &[(u32, usize)], back| {
            !Lasso { letters: path.iter().map(|&(_, state)| self.0[state].0).collect(), back }
                .satisfies(formula, 0)
        };
        let edges = &self.0[path[path.len() - 1].1].1;
        if edges.is_empty() {
            return violates(path, path.len() - 1);
        }
        edges.iter().any(|&(label, target)| {
            let is_fair = |cycle: &[(u32, usize)]| {
                let is_offered =
                    |task| cycle.iter().all(|&(_, state)| self.0[state].1.iter().any(|edge| edge.0 == task));
                let is_taken = |task| task == label || cycle[1..].iter().any(|step| step.0 == task);
                fairness == Fairness::None || (0..2).all(|task| !is_offered(task) || is_taken(task))
            };
            if (0..path.len())
                .any(|back| path[back].1 == target && is_fair(&path[back..]) && violates(path, back))
            {
                return true;
            }
            path.push((label, target));
            let is_violated = path.len() <= most && self.is_violated(formula, fairness, path, most);
            path.pop();
            is_violated
        })
    }
}

/// Runs a property that gives the verdict of its case, and insists that both verdicts are common.
fn check<S: Strategy>(
    seed: u64,
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value) -> Result<Verdict, TestCaseError>,
) {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() };
    let holding = Cell::new(0);
    let count = |case| {
        property(case).map(|verdict| holding.set(holding.get() + u32::from(verdict == Verdict::Holds)))
    };
    TestRunner::new(config).run(&strategy, count).unwrap();
    assert!((cases / 5..cases * 4 / 5).contains(&holding.get()), "{} of {cases} hold", holding.get());
}

#[test]
fn on_one_lasso_the_automaton_agrees_with_direct_evaluation() {
    let lassos = vec(0..4u8, 1..6).prop_flat_map(|letters| (0..letters.len(), Just(letters)));
    check(1, 10_000, (formula(), lassos), |(formula, (back, letters))| {
        let next = |state: usize| if state + 1 < letters.len() { state + 1 } else { back };
        let graph = Graph(
            letters.iter().enumerate().map(|(state, &letter)| (letter, vec![(0, next(state))])).collect(),
        );
        let expected =
            if (Lasso { letters, back }).satisfies(&formula, 0) { Verdict::Holds } else { Verdict::Refuted };
        prop_assert_eq!(graph.verify(&formula, None, Fairness::None).verdict, expected, "{}", formula);
        Ok(expected)
    });
}

fn graph() -> impl Strategy<Value = Graph> {
    vec((0..4u8, prop_oneof![1 => Just(Vec::new()), 9 => vec((0..2u32, 0..3usize), 1..=2)]), 3)
        .prop_map(Graph)
}

#[test]
fn on_a_graph_it_agrees_with_trying_every_short_lasso() {
    for fairness in [Fairness::None, Fairness::Weak] {
        check(2, 1500, (formula(), graph()), |(formula, graph)| {
            let checked = graph.verify(&formula, None, fairness);
            // A witness that is a prefix needs some more steps to become a fair lasso.
            let most = checked.witness.as_ref().map_or(6, |witness| witness.run.steps.len() + 7);
            let is_violated = graph.is_violated(&formula, fairness, &mut vec![(0, 0)], most);
            prop_assert_eq!(
                checked.verdict,
                if is_violated { Verdict::Refuted } else { Verdict::Holds },
                "{}",
                formula
            );
            Ok(checked.verdict)
        });
    }
}

/// Its idle steps only repeat states, which no formula without `next` and `init` can see. Nor may they help or
/// hinder fairness.
#[test]
fn an_interpreter_that_only_loops_has_the_properties_of_the_object_level() {
    let blind = formula().prop_filter("sees stuttering", |formula| {
        !["next", "init"].iter().any(|word| formula.to_string().contains(word))
    });
    check(3, 1500, (blind, graph()), |(formula, graph)| {
        let [object, meta] = [None, Some("while true do step od")]
            .map(|level| graph.verify(&formula, level, Fairness::Weak).verdict);
        prop_assert_eq!(object, meta, "{}", formula);
        Ok(object)
    });
}

fn verify(agent: &str, formula: &str, change: impl FnOnce(&mut Options)) -> Checked {
    let mut options = Options::default();
    change(&mut options);
    Agent::parse(agent).unwrap().verify(&[formula], &options).unwrap().properties.remove(0)
}

const TWO_STEPS: &str = "action a => +p. action b => -p, +q. plan a; b.";

#[test]
fn operators_bind_as_the_manual_says() {
    for (formula, verdict) in [
        ("not B(q) until B(q)", Verdict::Holds),
        ("not (B(q) until B(p))", Verdict::Holds),
        ("true until B(q) and not B(q)", Verdict::Holds),
        ("always B(p) or true", Verdict::Holds),
        ("<>[]B(q) and []<>emptyPlan and ◇□¬B(p)", Verdict::Holds),
        ("B(p) and notEmptyPlan ensures B(q) and emptyPlan", Verdict::Holds),
        ("next next next next B(q)", Verdict::Holds),
        ("true until false", Verdict::Refuted),
        ("true weak_until false", Verdict::Holds),
    ] {
        assert_eq!(verify(TWO_STEPS, formula, |_| {}).verdict, verdict, "{formula}");
    }
}

#[test]
fn a_witness_says_how_it_goes_on() {
    let witness = |agent, formula| {
        let witness = verify(agent, formula, |_| {}).witness.unwrap();
        (witness.ending, witness.run.choices, witness.run.loop_from)
    };
    assert_eq!(witness(TWO_STEPS, "always not B(p)"), (Ending::Any, "1".into(), None));
    assert_eq!(witness(TWO_STEPS, "always eventually B(p)"), (Ending::Finished, "1,1".into(), None));
    assert_eq!(
        witness("action a. action b when p. plan a; b.", "eventually emptyPlan"),
        (Ending::Stuck, "1".into(), None)
    );
    // The automaton goes round three times before its own state repeats.
    let looping = "action a. abstract go. rule go ~> go. plan a; go.";
    assert_eq!(
        witness(looping, "next next next next eventually emptyPlan"),
        (Ending::Loop, "1,1".into(), Some(1))
    );
}

#[test]
fn a_finished_run_may_end_although_a_rule_without_a_head_applies() {
    let agent = "allow empty_heads. action a => +p. rule E ~> a. plan E.";
    assert_eq!(verify(agent, "eventually B(p)", |_| {}).witness.unwrap().ending, Ending::Finished);
    assert_eq!(verify(agent, "next emptyPlan -> always emptyPlan", |_| {}).verdict, Verdict::Holds);
}

#[test]
fn a_cut_graph_can_refute_but_never_confirm() {
    let growing = "action a => +p. action b => +q. rule a ~> a; a. plan a; b.";
    let limits: [fn(&mut Options); 2] =
        [|options| options.limits.states = Some(500), |options| options.limits.depth = Some(20)];
    for limit in limits {
        let true_one = verify(growing, "always (B(q) -> B(p))", limit);
        assert!(
            true_one.verdict == Verdict::Inconclusive
                && matches!(true_one.limit, Some(Stop::States(500) | Stop::Depth(20)))
        );
        assert_eq!(verify(growing, "always not B(q)", limit).witness.unwrap().run.choices, "1,1");
        assert_eq!(verify(growing, "eventually B(q)", limit).witness.unwrap().ending, Ending::Loop);
        // False only on the run that grows for ever, which is no lasso.
        assert_eq!(verify(growing, "eventually B(p)", limit).verdict, Verdict::Inconclusive);
    }
}

#[test]
fn a_premise_that_never_occurs_is_pointed_out() {
    let vacuous = |formula| {
        let checked = verify(TWO_STEPS, formula, |_| {});
        assert_eq!(checked.verdict, Verdict::Holds, "{formula}");
        checked.vacuous
    };
    assert_eq!(vacuous("always (B(p) and B(q) -> eventually false)"), ["B(p) and B(q)"]);
    assert_eq!(vacuous("(B(p) leads_to B(q)) and (B(p and q) leads_to B(p))"), ["B(p and q)"]);
    assert_eq!(vacuous("B(p) -> eventually B(q)"), ["B(p)"]);
    assert!(vacuous("always (B(p) -> next B(q))").is_empty());
    assert!(vacuous("always (B(p and q) -> false)").is_empty());
    assert!(vacuous("not always (B(p) -> B(q))").is_empty());
}

#[test]
fn properties_have_names_and_can_use_each_other() {
    let agent = format!("{TWO_STEPS} property ends = eventually done. property done = emptyPlan and B(q).");
    assert_eq!(Agent::parse(&agent).unwrap().property_names(), ["ends", "done"]);
    assert_eq!(verify(&agent, "ends", |_| {}).verdict, Verdict::Holds);
    assert_eq!(verify(&agent, "ends and done", |_| {}).verdict, Verdict::Refuted);
}

#[test]
fn faulty_properties_say_what_is_wrong() {
    let error = |properties: &str| match Agent::parse(&format!("{TWO_STEPS} {properties}")) {
        Err(Error::Invalid(messages)) => {
            format!("{}; {}", messages[0].title, messages[0].help.as_deref().unwrap())
        }
        _ => panic!("{properties} was accepted"),
    };
    assert!(error("property x = next y. property y = x.").contains("defined by itself"));
    assert!(error("property x = true. property x = false.").contains("two properties"));
    assert!(error("property true = false.").contains("a meaning of its own"));
    assert!(error("property x = allways B(p).").contains("did you mean `always`?"));
    assert!(error("property x = B(p) untill B(q).").contains("did you mean `until`?"));
    assert!(error("property x = true unless true unless true.").contains("do not chain"));
    assert!(error(&format!("property x = {}true.", "next ".repeat(5000))).contains("nested"));
}
