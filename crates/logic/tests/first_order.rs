//! Unification, queries and abduction against naive ground evaluation.
//!
//! The oracle here tries every assignment over a small universe, and iterates Horn rules until nothing changes.
//! It works on the plain data, and shares no code with the engine.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use triapl_logic::Formula;
use triapl_logic::first_order::{
    Atom, Expr, Expressions, Facts, HornRule, Knowledge, Leaf, Operator, Quantifier, Query, Reader, Relation,
    Substitution, Term, TheoryId, Variable, free_variables,
};
use triapl_syntax::{Cursor, Diagnostics, Parsed, Source, joined};

const UNIVERSE: [i64; 3] = [1, 2, 3];

/// In strata, lowest first.
const RULES: [&[&str]; 3] = [
    &[
        "path(X, Z) <- path(X, Y) and edge(Y, Z)",
        "path(X, Y) <- edge(X, Y)",
        "odd(X, Z) <- even(X, Y) and edge(Y, Z)",
        "even(X, Z) <- odd(X, Y) and odd(Y, Z) or p(X) and X = Z",
    ],
    &["sink(X) <- X in item and not path(X, _)", "lacks(X) <- not p(X)"],
    &["safe(X) <- q(X) and forall Y (path(X, Y) -> not sink(Y))"],
];

type Assignment = BTreeMap<String, i64>;
type Ground = BTreeSet<(String, Vec<i64>)>;

fn read<T>(text: &str, item: impl FnOnce(&mut Reader, &mut Cursor<'_>) -> Parsed<T>) -> T {
    let mut diagnostics = Diagnostics::default();
    let tokens = diagnostics.read(Source::new("test", text));
    let mut cursor = Cursor::new(&tokens, &mut diagnostics);
    let value =
        item(&mut Reader::default(), &mut cursor).and_then(|value| cursor.expect_end().map(|()| value));
    value.unwrap_or_else(|_| panic!("{}", diagnostics.finish()[0]))
}

fn query(text: &str) -> Query {
    read(text, |reader, cursor| reader.query(cursor))
}

fn term(text: &str) -> Term {
    read(text, |reader, cursor| reader.term(cursor))
}

fn rules(texts: &[&str]) -> Vec<HornRule> {
    texts.iter().map(|text| read(text, |reader, cursor| reader.horn_rule(cursor))).collect()
}

fn assignments<'a>(variables: impl IntoIterator<Item = &'a Variable>, outer: &Assignment) -> Vec<Assignment> {
    let names: BTreeSet<String> = variables.into_iter().map(|variable| variable.name.to_string()).collect();
    names.into_iter().fold(vec![outer.clone()], |all, name| {
        let extend = |one: &Assignment| {
            UNIVERSE.map(|value| one.clone().into_iter().chain([(name.clone(), value)]).collect())
        };
        all.iter().flat_map(extend).collect()
    })
}

fn value(term: &Term, at: &Assignment) -> i64 {
    match term {
        Term::Variable(variable) => at[&*variable.name],
        Term::Integer(integer) => integer.try_into().unwrap(),
        Term::Arithmetic(first, rest) => {
            rest.iter().fold(value(first, at), |left, (operator, right)| match operator {
                Operator::Plus => left + value(right, at),
                Operator::Minus => left - value(right, at),
                Operator::Times => left * value(right, at),
                _ => unreachable!("the reader of queries has no other operator"),
            })
        }
        other => panic!("`{other}` is no number"),
    }
}

fn ground(atom: &Atom, at: &Assignment) -> (String, Vec<i64>) {
    (atom.name.to_string(), atom.arguments.iter().map(|argument| value(argument, at)).collect())
}

fn is_true(query: &Query, model: &Ground, at: &Assignment) -> bool {
    query.evaluate(|leaf| match leaf {
        Leaf::Atom(atom) => assignments(atom.variables().filter(|v| v.is_anonymous()), at)
            .iter()
            .any(|at| model.contains(&ground(atom, at))),
        Leaf::Comparison(left, Relation::In, Term::List(items, _)) => {
            items.iter().any(|item| value(item, at) == value(left, at))
        }
        Leaf::Comparison(left, Relation::In, Term::Interval(ends)) => {
            (value(&ends[0], at)..=value(&ends[1], at)).contains(&value(left, at))
        }
        Leaf::Comparison(left, Relation::In, _) => UNIVERSE.contains(&value(left, at)),
        Leaf::Comparison(left, relation, right) => match value(left, at).cmp(&value(right, at)) {
            std::cmp::Ordering::Less => {
                matches!(relation, Relation::Less | Relation::AtMost | Relation::Unequal)
            }
            std::cmp::Ordering::Equal => {
                matches!(relation, Relation::Equal | Relation::AtMost | Relation::AtLeast)
            }
            std::cmp::Ordering::Greater => {
                matches!(relation, Relation::Greater | Relation::AtLeast | Relation::Unequal)
            }
        },
        Leaf::Quantified(Quantifier::Exists, variables, body) => {
            assignments(variables, at).iter().any(|at| is_true(body, model, at))
        }
        Leaf::Quantified(Quantifier::Forall, variables, body) => {
            assignments(variables, at).iter().all(|at| is_true(body, model, at))
        }
    })
}

fn perfect_model(mut model: Ground) -> Ground {
    for stratum in RULES.map(rules) {
        let mut size = usize::MAX;
        while std::mem::replace(&mut size, model.len()) != model.len() {
            for HornRule { head, body } in &stratum {
                for at in assignments(head.variables().chain(free_variables(body)), &Assignment::new()) {
                    model.extend(is_true(body, &model, &at).then(|| ground(head, &at)));
                }
            }
        }
    }
    model
}

fn atoms(texts: &[String]) -> Ground {
    texts
        .iter()
        .map(|text| ground(&read(text, |reader, cursor| reader.atom(cursor, "a fact")), &Assignment::new()))
        .collect()
}

struct Engine {
    knowledge: Knowledge,
    theory: TheoryId,
    facts: Facts,
}

impl Engine {
    fn new(horn: &[&str], constraints: &[Query], facts: &[String]) -> Engine {
        let mut knowledge = Knowledge::default();
        knowledge.declare_sort("item", &UNIVERSE.map(|value| Term::Integer(value.into()))).unwrap();
        let theory = knowledge.theory(&rules(horn), constraints).unwrap();
        let facts: Vec<Expr> =
            facts.iter().map(|fact| knowledge.expressions.term(&term(fact)).unwrap()).collect();
        Engine { facts: knowledge.update(Facts::default(), &[], &facts), knowledge, theory }
    }

    fn intern(&mut self, query: &Query) -> Expr {
        self.knowledge.expressions.query(query).unwrap()
    }

    fn ask(&mut self, text: &str) -> Result<Vec<String>, String> {
        let query = self.intern(&query(text));
        let answers =
            self.knowledge.answers(self.theory, self.facts, query).map_err(|reason| reason.to_string())?;
        let spell = |theta: &Substitution| {
            joined(theta.bindings().iter().map(|binding| self.knowledge.expressions.to_term(binding.1)))
        };
        Ok(answers.iter().map(spell).collect())
    }

    /// Sorted, with any repetitions left in.
    fn assignments(&self, answers: Vec<Substitution>) -> Vec<Assignment> {
        let term = |term| self.knowledge.expressions.to_term(term);
        let binding = |&(variable, bound): &(Expr, Expr)| {
            (term(variable).to_string(), value(&term(bound), &Assignment::new()))
        };
        let mut all: Vec<Assignment> =
            answers.iter().map(|theta| theta.bindings().iter().map(binding).collect()).collect();
        all.sort();
        all
    }
}

fn filled(
    templates: &'static [&'static str],
    terms: &'static [&'static str],
) -> impl Strategy<Value = String> + Clone {
    (select(templates), select(terms), select(terms))
        .prop_map(|(template, s, t)| template.replace("#s", s).replace("#t", t))
}

fn facts() -> impl Strategy<Value = Vec<String>> {
    vec(filled(&["p(#s)", "q(#s)", "edge(#s, #t)", "edge(#s, #t)", "path(#s, #t)"], &["1", "2", "3"]), 0..8)
}

/// Whatever a safe one binds is in the universe.
fn formula() -> impl Strategy<Value = String> {
    const LITERALS: &[&str] = &[
        "p(#s)",
        "q(#s)",
        "edge(#s, #t)",
        "edge(_, #s)",
        "path(#s, #t)",
        "path(#s, #t)",
        "even(#s, #t)",
        "odd(#s, #t)",
        "sink(#s)",
        "lacks(#s)",
        "safe(#s)",
        "#s = #t",
        "#s != #t",
        "#s < #t",
        "#s >= #t",
        "#s in item",
        "#s in [1, #t]",
        "#s in 2..#t",
        "edge(#s, #t + 1)",
        "2 * #s - 1 <= #t",
        "true",
    ];
    filled(LITERALS, &["X", "X", "Y", "Z", "1", "2"]).prop_recursive(4, 10, 2, |inner| {
        let connective = select(&["and", "and", "and", "or", "->", "<->"][..]);
        let prefix = select(
            &["not", "not", "exists X", "exists Y", "exists Z: item", "forall X: item", "forall Y"][..],
        );
        prop_oneof![
            (inner.clone(), connective, inner.clone())
                .prop_map(|(left, word, right)| format!("({left} {word} {right})")),
            (prefix, inner).prop_map(|(prefix, body)| format!("{prefix} ({body})")),
        ]
    })
}

fn open_term() -> impl Strategy<Value = String> {
    select(&["X", "Y", "X", "Y", "a", "b"][..]).prop_map(str::to_string).prop_recursive(2, 4, 2, |inner| {
        (select(&["f(#s)", "g(#s, #t)", "[#s | #t]"][..]), inner.clone(), inner)
            .prop_map(|(shape, s, t)| shape.replace("#s", &s).replace("#t", &t))
    })
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(2000))]

    /// A query with sorts for all of its variables is never refused for those. Without, it may be.
    #[test]
    fn answers_are_the_true_assignments(facts in facts(), text in formula(), has_sorts: bool) {
        let query = query(&if has_sorts { format!("{text} and X in item and Y in item and Z in item") } else { text.clone() });
        let mut engine = Engine::new(&RULES.concat(), &[], &facts);
        let interned = engine.intern(&query);
        let answers = engine.knowledge.answers(engine.theory, engine.facts, interned);
        prop_assert!(answers.is_ok() || !has_sorts || ["exists X", "exists Y", "forall Y"].iter().any(|open| text.contains(open)));
        prop_assume!(answers.is_ok());
        let model = perfect_model(atoms(&facts));
        let mut expected = assignments(free_variables(&query), &Assignment::new());
        expected.retain(|at| is_true(&query, &model, at));
        prop_assert_eq!(engine.knowledge.holds(engine.theory, engine.facts, interned), Ok(!expected.is_empty()));
        prop_assert_eq!(engine.assignments(answers.unwrap()), expected);
    }

    #[test]
    fn a_formula_reads_back_as_it_prints(text in formula()) {
        let (original, mut expressions) = (query(&text), Expressions::default());
        prop_assert_eq!(&query(&original.to_string()), &original);
        let interned = expressions.query(&original).unwrap();
        prop_assert_eq!(expressions.query(&query(&expressions.to_query(interned).to_string())), Ok(interned));
    }

    /// The ground solutions of an equation are exactly the ground instances of its unifier.
    #[test]
    fn a_unifier_is_sound_and_most_general(left in open_term(), right in open_term()) {
        const VALUES: [&str; 9] = ["a", "b", "f(a)", "f(b)", "f(f(a))", "g(a, a)", "g(a, b)", "[a | a]", "[b | a]"];
        let mut expressions = Expressions::default();
        let [s, t, x, y] = [&left, &right, "X", "Y"].map(|text| expressions.term(&term(text)).unwrap());
        let unifier = expressions.unify(s, t).unwrap();
        let mut spell = |term| unifier.as_ref().map(|unifier| {
            let instance = expressions.substitute(term, unifier).unwrap();
            expressions.to_term(instance).to_string()
        });
        prop_assert_eq!(spell(s), spell(t));
        let images = spell(x).zip(spell(y));
        for (for_x, for_y) in VALUES.iter().flat_map(|for_x| VALUES.map(|for_y| (*for_x, for_y))) {
            let mut ground = |text: &str| expressions.term(&term(&text.replace('X', for_x).replace('Y', for_y))).unwrap();
            let is_instance = images.as_ref().is_some_and(|(of_x, of_y)| ground(of_x) == ground("X") && ground(of_y) == ground("Y"));
            prop_assert_eq!(ground(&left) == ground(&right), is_instance, "X = {}, Y = {}", for_x, for_y);
        }
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn abduction_gives_the_consistent_instances_that_entail_the_request(
        facts in facts(),
        request in formula(),
        proposal in filled(&["p(#s)", "edge(#s, #t)", "edge(#s, #t) and q(#t)", "p(#s) and q(#t) and #s < #t", "edge(#s, #t + 1) and #t < 3"], &["X", "Y", "1"]),
        sorts in select(&["", " and X in item", " and X in item and Y in item", " and X in item and Y in item"][..]),
    ) {
        let request = query(&format!("exists X: item, Y: item, Z: item ({request})"));
        let (proposal, constraint) = (query(&format!("{proposal}{sorts}")), query("not exists X (path(X, X) and q(X))"));
        let mut engine = Engine::new(&RULES.concat(), std::slice::from_ref(&constraint), &facts);
        let (offered, requested) = (engine.intern(&proposal), engine.intern(&request));
        let answers = engine.knowledge.abduce(engine.theory, engine.facts, offered, requested);
        prop_assume!(answers.is_ok());
        let mut expected = assignments(free_variables(&proposal), &Assignment::new());
        expected.retain(|at| {
            let assumed = proposal.atoms().filter_map(|leaf| if let Leaf::Atom(atom) = leaf { Some(ground(atom, at)) } else { None });
            let model = perfect_model(atoms(&facts).into_iter().chain(assumed).collect());
            is_true(&Formula::all(vec![proposal.clone(), constraint.clone(), request.clone()]), &model, at)
        });
        // A request for `edge(X, Y + 1)` can bind a variable without a sort to what the oracle does not try.
        let mut found = engine.assignments(answers.unwrap());
        found.retain(|at| at.values().all(|value| UNIVERSE.contains(value)));
        prop_assert_eq!(found, expected);
    }
}

#[test]
fn the_occurs_check_refuses_cyclic_terms() {
    let mut expressions = Expressions::default();
    for pair in [["X", "f(X)"], ["g(X, Y)", "g(Y, [a | X])"]] {
        let [left, right] = pair.map(|text| expressions.term(&term(text)).unwrap());
        assert_eq!(expressions.unify(left, right), Ok(None));
    }
}

#[test]
fn integers_are_unbounded() {
    let mut engine = Engine::new(
        &["factorial(0, 1)", "factorial(N, F) <- N > 0 and factorial(N - 1, G) and F = N * G"],
        &[],
        &[],
    );
    assert_eq!(engine.ask("factorial(30, F)").unwrap(), ["265252859812191058636308480000000"]);
}

#[test]
fn one_predicate_can_be_called_in_several_ways() {
    let mut engine =
        Engine::new(&["append([], L, L)", "append([X | A], B, [X | C]) <- append(A, B, C)"], &[], &[]);
    assert_eq!(engine.ask("append([a], [b], L)").unwrap(), ["[a, b]"]);
    assert_eq!(engine.ask("append(A, B, [a, b])").unwrap(), ["[], [a, b]", "[a], [b]", "[a, b], []"]);
    assert!(engine.ask("append([a], B, C)").unwrap_err().contains("nothing has bound `B`"));
}

#[test]
fn long_chains_and_lists_need_no_deep_stack() {
    let edges: Vec<String> = (0..5000).map(|node| format!("edge({node}, {})", (node + 1) % 5000)).collect();
    assert_eq!(Engine::new(RULES[0], &[], &edges).ask("path(0, X)").unwrap().len(), 5000);
    let mut engine =
        Engine::new(&["count([], 0)", "count([_ | T], N) <- count(T, M) and N = M + 1"], &[], &[]);
    assert_eq!(engine.ask(&format!("count([{}], N)", joined(0..20_000))).unwrap(), ["20000"]);
}

#[test]
fn a_query_that_cannot_finish_is_never_false() {
    let mut engine = Engine::new(&["up(N) <- up(N + 1)", "tower(a)", "tower(s(X)) <- tower(X)"], &[], &[]);
    assert_eq!(engine.ask("not up(0)").unwrap_err(), "the query `not up(0)` does not finish");
    assert!(engine.ask("tower(X)").unwrap_err().contains("more than 500 levels"));
    assert_eq!(engine.ask("tower(s(s(a)))").unwrap().len(), 1);
}

#[test]
fn deep_nesting_is_inconclusive_before_the_stack_ends() {
    let strata: Vec<String> = (0..3000).map(|level| format!("p{level} <- not p{}", level + 1)).collect();
    let mut engine =
        Engine::new(&strata.iter().map(String::as_str).collect::<Vec<_>>(), &[], &["q(1)".to_string()]);
    assert_eq!(engine.ask("p2901").unwrap().len(), 1);
    assert!(engine.ask("p0").unwrap_err().contains("nests more than"));
    let choices: Vec<String> = (0..1100).map(|number| format!("q(X{number})")).collect();
    assert!(engine.ask(&choices.join(" and ")).unwrap_err().contains("nests more than"));
}
