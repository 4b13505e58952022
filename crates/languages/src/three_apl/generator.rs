//! Random systems over a small alphabet. They are made as text, so each has passed every check.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use triapl_logic::Logic;
use triapl_syntax::Source;

use super::System;
use crate::core;
use crate::specimen::Specimen;

type Text = BoxedStrategy<String>;

/// In a template each of these stands for one text throughout: a constant, a term, a predicate and a variable.
const HOLES: [(&str, &[&str]); 4] =
    [("#c", &["1", "2"]), ("#t", &["1", "2", "X", "X", "Y"]), ("#p", &["p", "q"]), ("#v", &["X", "Y"])];

/// Each is safe whatever has been bound.
const QUERIES: &[&str] = &[
    "f",
    "not f",
    "#p(#t)",
    "#p(#t)",
    "not #p(#c)",
    "not #p(_)",
    "link(#t, Y)",
    "path(#t, #v)",
    "p(#v) and not q(#v)",
    "p(#v) or q(#v)",
    "not #p(#v) and #v in item",
    "#p(X) and Y in [1, 2] and X < Y",
    "#p(X) and Y = X + 1 and Y in item",
    "exists Z (link(Z, #v) and #p(Z))",
    "forall Z (p(Z) -> q(Z))",
];
const BELIEFS: &[&str] = &["f", "#p(#c)", "#p(#c)", "link(1, #c)", "link(2, #c)"];
const ATOMS: &[&str] = &["a", "a", "b", "b", "c(#c)", "c(#t)", "ins(#p(#c))", "del(#p(#t))", "go", "get(#t)"];
/// Heads with bodies for their goal variables. `#g` is a random goal.
const REVISIONS: &[(&str, &str)] = &[
    ("a", "#g"),
    ("c(X)", "#g"),
    ("a; b", "#g"),
    ("b + a", "#g"),
    ("#p(X)?", "#g"),
    ("G; a", "G"),
    ("G; b", "#g"),
    ("G; H", "H; G"),
    ("(G; H); I", "(G; I); H"),
    ("G + H", "G"),
    ("G || H", "G; H"),
];

/// What a system may use. Each feature is rare enough for there to be many systems without it.
#[derive(Clone, Copy, Debug)]
struct Features {
    several_goals: bool,
    headless: bool,
    revision: bool,
    priorities: bool,
    /// The template of one construct of chapter 4 or 5, if any.
    construct: Option<&'static [&'static str]>,
}

const POST: &[&str] = &["post(#g)"];
const LABELS: &[&str] = &["[#g]_l"];
const DISRUPT: &[&str] = &["disrupt(#q, #g, #g)"];
const INTERRUPT: &[&str] = &["interrupt(#q, #g, #g)"];
const SPEECH: &[&str] = &[
    "tell(#o, #p(#c))",
    "ask(#o, #p(#t))",
    "tell(#o, link(1, #c))",
    "ask(#o, path(X, Y))",
    "req(#o, exists Z #p(Z))",
    "req(#o, path(1, #c))",
    "offer(#o, #p(X: item))",
    "offer(#o, link(X: item, Y: item))",
];

/// One agent, two that communicate, or a core agent read as 3APL. The state space may be infinite.
pub(super) fn system() -> impl Strategy<Value = System> {
    let constructs = vec![None, None, Some(POST), Some(LABELS), Some(DISRUPT), Some(INTERRUPT), Some(SPEECH)];
    let chance = proptest::bool::weighted;
    let features = (chance(0.5), chance(0.2), chance(0.35), chance(0.3), select(constructs));
    let text = features.prop_flat_map(|(several_goals, headless, revision, priorities, construct)| {
        let agent = agent(Features { several_goals, headless, revision, priorities, construct });
        match construct {
            Some(SPEECH) => (agent.clone(), agent)
                .prop_map(|(ann, bob)| {
                    format!("agent ann. {} agent bob. {}", ann.replace("#o", "bob"), bob.replace("#o", "ann"))
                })
                .boxed(),
            _ => agent,
        }
    });
    let first_order = text.prop_map(|agents| format!("sort item = 1..2. {agents}"));
    let closed = core::Agent::strategy()
        .prop_filter_map("a closed world", |agent| (agent.logic == Logic::Closed).then(|| agent.to_string()));
    prop_oneof![7 => first_order, 1 => closed].prop_map(|text| {
        let file = Source::new("generated", format!("language 3apl. {text}"));
        System::parse(file)
            .unwrap_or_else(|errors| panic!("the generator made an illegal system: {}", errors[0]))
    })
}

fn agent(features: Features) -> Text {
    let fixed = "define path(X, Y) <- link(X, Y). define path(X, Z) <- path(X, Y) and link(Y, Z). abstract go, get(X).";
    let options = |chance, text: &'static str| {
        proptest::option::weighted(chance, Just(text)).prop_map(Option::unwrap_or_default)
    };
    let declarations = (
        vec(template(BELIEFS), 0..=4),
        options(0.2, "constraint not (p(X) and q(X) and X = 2 and done)."),
        [clause("a", "#c"), clause("b", "#c"), clause("c(X)", "X")],
        vec(rule(features), 0..=4),
        vec(goal(features), if features.several_goals { 2..=3 } else { 1..=1 }),
        // One goal that can stand in several places, so that goals come to be equal.
        composed(template(ATOMS), 1),
    );
    let text = declarations.prop_map(move |(beliefs, constraint, clauses, rules, goals, recurring)| {
        let priorities = if features.priorities { "priorities." } else { "" };
        let (beliefs, clauses, rules, goals) =
            (beliefs.join(", "), clauses.join(" "), rules.join(" "), goals.join(", "));
        format!("{priorities} beliefs {beliefs}. {fixed} {constraint} {clauses} {rules} plan {goals}.")
            .replace("#r", &recurring)
    });
    text.boxed()
}

/// `argument` is what its effects may speak of.
fn clause(action: &'static str, argument: &'static str) -> Text {
    let effects = ["+f", "-f", "+done", "+#p(#a)", "-#p(#a)", "-#p(_)", "+link(#a, #c)"];
    let effects = fill(select(effects.map(|effect| effect.replace("#a", argument)).to_vec()).boxed());
    let condition = prop_oneof![3 => Just("true".to_string()), 1 => template(QUERIES)];
    (condition, vec(effects, 1..=2))
        .prop_map(move |(condition, effects)| {
            format!("action {action} when {condition} => {}.", effects.join(", "))
        })
        .boxed()
}

fn rule(features: Features) -> Text {
    let mut forms =
        vec![("go", "#g"), ("go", "#g"), ("get(X)", "#g"), ("get(X)", "#g"), ("get(#c)", "#g"), ("go", "E")];
    forms.extend(REVISIONS.iter().filter(|_| features.revision));
    forms.extend([("", "#g"); 4].iter().filter(|_| features.headless));
    let guard = prop_oneof![Just("true".to_string()), template(QUERIES)];
    let text = (select(forms), guard, goal(features), any::<bool>()).prop_map(
        move |((head, body), guard, goal, is_urgent)| {
            let class = if features.priorities && is_urgent && !head.is_empty() { "[failure]:" } else { "" };
            format!("rule {class} {head} | {guard} ~> {}.", body.replace("#g", &goal))
        },
    );
    fill(text.boxed())
}

fn goal(features: Features) -> Text {
    let test = template(QUERIES).prop_map(|query| format!("({query})?"));
    let basic = prop_oneof![6 => template(ATOMS), 2 => test, 1 => Just("#r".to_string())].boxed();
    let Some(construct) = features.construct else { return composed(basic, 2) };
    let parts = (template(construct), template(QUERIES), vec(composed(basic.clone(), 1), 2));
    let special = parts.prop_map(|(text, query, goals)| {
        goals.iter().fold(text.replace("#q", &query), |text, goal| text.replacen("#g", goal, 1))
    });
    composed(Union::new([basic, special.boxed()]).boxed(), 2)
}

fn composed(basic: Text, depth: u32) -> Text {
    if depth == 0 {
        return basic;
    }
    let inner = composed(basic.clone(), depth - 1);
    let pair = (inner.clone(), select(&[";", ";", ";", " +", " +", " ||"][..]), inner);
    prop_oneof![2 => basic, 3 => pair.prop_map(|(left, operator, right)| format!("({left}{operator} {right})"))].boxed()
}

fn template(templates: &'static [&'static str]) -> Text {
    fill(select(templates).prop_map(str::to_string).boxed())
}

fn fill(template: Text) -> Text {
    let filled = (template, HOLES.map(|(_, texts)| select(texts)));
    filled
        .prop_map(|(template, texts)| {
            HOLES.iter().zip(texts).fold(template, |filled, ((hole, _), text)| filled.replace(hole, text))
        })
        .boxed()
}
