//! Random systems over a small alphabet. They are made as text, so each has passed every check.

use std::ops::RangeInclusive;

use triapl_claims::specimen::{Dice, Recipe, one_of, rolled};
use triapl_logic::Logic;
use triapl_syntax::Source;

use super::System;

/// In a template each of these stands for one text throughout: a constant, a term, a predicate and a variable.
/// Each `#g` is a goal of its own, `#q` is a query, and `#o` is the other agent.
const HOLES: [(&str, &[&str]); 4] =
    [("#c", &["1", "2"]), ("#t", &["1", "2", "X", "Y"]), ("#p", &["p", "q"]), ("#v", &["X", "X", "Y"])];

/// Each is safe whatever has been bound.
const QUERIES: &[&str] = &[
    "f",
    "not f",
    "done",
    "#p(#t)",
    "#p(#v)",
    "not #p(#c)",
    "not #p(_)",
    "link(#t, Y)",
    "path(#t, #v)",
    "p(#v) and not q(#v)",
    "p(#v) or q(#v)",
    "not #p(#v) and #v in item",
    "#p(X) and Y in [1, 2] and X <= Y",
    "#p(X) and Y = X + 1 and Y in item",
    "exists Z (link(Z, #v) and #p(Z))",
    "forall Z (p(Z) -> q(Z))",
];
const BELIEFS: &[&str] = &["f", "#p(#c)", "#p(#c)", "#p(#c)", "link(1, #c)", "link(2, #c)"];
const EFFECTS: &[&str] = &["+f", "-f", "+done", "+#p(#a)", "-#p(#a)", "-#p(_)", "+link(#a, #c)"];
const ATOMS: &[&str] = &["a", "a", "b", "b", "c(#c)", "ins(#p(#c))", "del(#p(#c))", "go", "get(#c)"];
/// Most bind their variables first, or few runs would finish.
const OPEN: &[&str] = &[
    "((#v in item)?; c(#v))",
    "(#p(#v)?; del(#p(#v)))",
    "(get(#v); c(#v))",
    "(c(X) || path(#c, X)?)",
    "c(#v)",
    "(#q)?",
    "(#q)?",
];

/// What stands before the arrow of a rule, and what behind it.
const PLANS: &[(&str, &str)] = &[("go", "#g"), ("go | #q", "#g"), ("get(X) | #q", "#g"), ("get(#c)", "#g")];
const HEADLESS: &[(&str, &str)] = &[("| #q", "#g"), ("| f", "del(f); #g"), ("| done", "del(done); #g")];
const REVISIONS: &[(&str, &str)] = &[
    ("a | #q", "#g"),
    ("c(X)", "#g"),
    ("a; b", "#g"),
    ("b + a", "#g"),
    ("#p(X)?", "#g"),
    ("G; a | #q", "G"),
    ("G; b", "#g"),
    ("G; H", "H; G"),
    ("(G; H); I", "(G; I); H"),
    ("G + H", "G"),
    ("G || H | #q", "G; H"),
];

const POST: &[&str] = &["post(#g)", "((X in item)?; post(c(X)))"];
const LABELS: &[&str] = &["[#g]_l", "[#g]_m"];
const MONITORS: &[&str] = &[
    "disrupt(#q, #g, #g)",
    "disrupt(#p(Z), #g, c(Z))",
    "interrupt(#q, #g, #g)",
    "interrupt(#p(Z), #g, del(#p(Z)))",
];
const SPEECH: &[&str] = &[
    "(tell(#o, #p(#c)) + ask(#o, #p(#v)))",
    "(tell(#o, link(1, #c)) + ask(#o, path(X, Y)))",
    "(req(#o, exists Z #p(Z)) + offer(#o, #p(X: item)))",
    "(req(#o, path(1, #c)) + offer(#o, link(X: item, Y: item)))",
];

/// One agent, two that communicate, or a core agent read as 3APL. The state space may be infinite.
pub(super) fn system() -> Recipe<System> {
    let first_order = rolled(|dice| Writer::new(dice).system());
    let closed = (triapl_core::generator().recipe)()
        .filter_map(|agent| (agent.logic == Logic::Closed).then(|| agent.to_string()));
    one_of([(5, first_order), (1, closed)]).map(read)
}

pub(super) fn read(declarations: String) -> System {
    let file = Source::new("generated", format!("language 3apl. {declarations}"));
    System::parse(file).unwrap_or_else(|errors| panic!("the generator made an illegal system: {}", errors[0]))
}

/// Writes one system. It first settles which features that may use, so that there are many systems without each.
struct Writer {
    random: Dice,
    rules: Vec<(&'static str, &'static str)>,
    /// The templates of one construct of chapter 4 or 5, if any.
    constructs: &'static [&'static str],
    has_priorities: bool,
    /// A goal that can stand in several places, so that goals come to be equal.
    recurring: String,
}

impl Writer {
    fn new(random: Dice) -> Writer {
        let mut writer = Writer {
            random,
            rules: PLANS.to_vec(),
            constructs: &[],
            has_priorities: false,
            recurring: "a".into(),
        };
        writer.recurring = writer.goal(1);
        for (chance, rules) in [(0.2, HEADLESS), (0.3, REVISIONS)] {
            if writer.random.chance(chance) {
                writer.rules.extend(rules);
            }
        }
        writer.constructs = writer.random.pick(&[&[], &[], POST, LABELS, MONITORS, MONITORS, SPEECH]);
        writer.has_priorities = writer.random.chance(if writer.constructs == MONITORS { 0.8 } else { 0.2 });
        writer
    }

    fn system(&mut self) -> String {
        let agents = if self.constructs == SPEECH {
            format!(
                "agent ann. {} agent bob. {}",
                self.agent().replace("#o", "bob"),
                self.agent().replace("#o", "ann")
            )
        } else {
            self.agent()
        };
        format!("sort item = 1..2. {agents}")
    }

    fn agent(&mut self) -> String {
        let mut declarations = vec![
            format!("beliefs {}", self.several(1..=5, |this| this.fill_any(BELIEFS))),
            "define path(X, Y) <- link(X, Y). define path(X, Z) <- path(X, Y) and link(Y, Z)".to_string(),
            "abstract go, get(X)".to_string(),
        ];
        let optional = [
            (f64::from(self.has_priorities), "priorities"),
            (0.2, "constraint not (done and p(X) and q(X))"),
            (0.8, "rule go ~> E"),
            (0.8, "rule get(X) | X in item ~> E"),
        ];
        let chosen = optional.into_iter().filter(|&(chance, _)| self.random.chance(chance));
        declarations.extend(chosen.map(|(_, text)| text.to_string()));
        declarations.extend(
            [("a", "#c"), ("b", "#c"), ("c(X)", "X")].map(|(action, argument)| self.clause(action, argument)),
        );
        for _ in 0..self.random.within(0..=2) {
            declarations.push(self.rule());
        }
        let goals =
            if self.constructs == SPEECH { 1..=1 } else { self.random.pick(&[1..=1, 1..=1, 2..=2, 2..=3]) };
        let depth = if *goals.start() == 1 { 2 } else { 1 };
        declarations.push(format!("plan {}.", self.several(goals, |this| this.goal(depth))));
        declarations.join(". ")
    }

    /// `argument` is what its effects may speak of.
    fn clause(&mut self, action: &str, argument: &str) -> String {
        let condition = if self.random.chance(0.15) { self.fill(" when #q") } else { String::new() };
        let effects = self.several(1..=2, |this| this.random.pick(EFFECTS).replace("#a", argument));
        format!("action {action}{condition} => {}", self.fill(&effects))
    }

    fn rule(&mut self) -> String {
        let (head, body) = self.random.pick(&self.rules.clone());
        let is_urgent = self.has_priorities && !head.starts_with('|') && self.random.chance(0.2);
        self.fill(&format!("rule {} {head} ~> {body}", if is_urgent { "[failure]:" } else { "" }))
    }

    fn goal(&mut self, depth: u32) -> String {
        if depth > 0 && self.random.chance(0.7) {
            let operator = self.random.pick(&[";", ";", ";", " +", " +", " ||"]);
            format!("({}{operator} {})", self.goal(depth - 1), self.goal(depth - 1))
        } else if !self.constructs.is_empty() && self.random.chance(0.35) {
            self.fill_any(self.constructs)
        } else {
            match self.random.within(0..=9) {
                0 => self.recurring.clone(),
                1..=3 => self.fill_any(OPEN),
                _ => self.fill_any(ATOMS),
            }
        }
    }

    fn fill_any(&mut self, templates: &[&str]) -> String {
        let template = self.random.pick(templates);
        self.fill(template)
    }

    fn fill(&mut self, template: &str) -> String {
        let mut text = template.replace("#q", self.random.pick(QUERIES));
        for (hole, texts) in HOLES {
            text = text.replace(hole, self.random.pick(texts));
        }
        while text.contains("#g") {
            // A construct within another is rare, so that this ends soon.
            let constructs = self.constructs;
            self.constructs = self.random.pick(&[constructs, &[], &[]]);
            text = text.replacen("#g", &self.goal(1), 1);
            self.constructs = constructs;
        }
        text
    }

    fn several(&mut self, count: RangeInclusive<usize>, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..self.random.within(count)).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }
}
