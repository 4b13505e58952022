//! Random agents over a small alphabet. Some have infinitely many states.

use triapl_claims::specimen::{Dice, Generator, ProgramText};
use triapl_kernel::file::Frontend;

use super::Syntax;

/// `#t` is a term, of the variables that are in scope.
const FORMULAS: &[(&str, &[&str])] = &[
    ("#p", &["p", "q"]),
    ("#c", &["1", "2"]),
    (
        "#test",
        &["#literal", "#literal", "#literal", "#literal or #literal", "#literal -> #literal", "#quantified"],
    ),
    (
        "#literal",
        &["f", "not f", "#p(#t)", "#p(#t)", "not #p(#t)", "not #p(#t)", "link(#t, #t)", "#t <= #t", "true"],
    ),
    (
        "#quantified",
        &[
            "exists Z: item (#p(Z) and Z != #t)",
            "exists Z (link(#t, Z) or not #p(Z))",
            "forall Z: item (p(Z) -> q(Z))",
            "forall Z (#p(Z) <-> link(Z, #t))",
            "forall Y: item exists Z: item (link(Y, Z) or Z > Y)",
            "not #p(_)",
        ],
    ),
    ("#belief", &["f", "#p(#c)", "#p(#c)", "#p(#c)", "link(#c, #c)", "link(#c, #c)", "forall X: item #p(X)"]),
    // What makes a fluent true or false.
    (
        "#cause",
        &["A = a", "A = b", "A = c(#t)", "A = c(#t)", "A = c(_)", "(A = b and #literal)", "#action_bound"],
    ),
    ("#action_bound", &["exists Z (A = c(Z) and link(Z, #t))", "exists Z: item (A = c(Z) and #t = Z + 1)"]),
];

const SEQUENTIAL: &[&str] = &[";", ";", ";", " |", " |"];
const PARALLEL: &[&str] = &[";", ";", " |", " ||", " ||"];
const PRIORITISED: &[&str] = &[";", ";", " |", " ||", " >>", " >>"];

const EXAMPLE: &str =
    "language congolog. sort item = 1..2. sort spare = {z}. beliefs f, p(1), q(1), link(1, 2).
        action a, b, c(X). proc get(N) = a. proc go = a. plan a.";

pub fn generator() -> Generator<ProgramText> {
    Generator::of_text::<Syntax>(Syntax::NAME, EXAMPLE, write)
}

/// It first settles which constructs the agent may use, so that each fragment of the chapter has many agents.
fn write(dice: &mut Dice) -> String {
    let operators = dice.pick(&[SEQUENTIAL, SEQUENTIAL, PARALLEL, PRIORITISED, PRIORITISED]);
    let mut writer = Writer { dice, operators, calls: &[], scope: Vec::new() };
    let mut lines = vec!["language congolog".to_string(), "sort item = 1..2".to_string()];
    lines.extend(writer.dice.chance(0.3).then(|| "sort spare = {z}".to_string()));
    lines.push(writer.fill("beliefs #belief, #belief, #belief"));
    lines.extend(writer.theory());
    if writer.dice.chance(0.55) {
        writer.calls = &["get(#t)", "go"];
        writer.scope = vec!["N"];
        lines.push(format!("proc get(N) = {}", writer.body(0)));
        writer.scope.clear();
        lines.push(format!("proc go = {}", writer.body(1)));
    }
    let depth = writer.dice.within(2..=3);
    lines.push(format!("plan {}.\n", writer.program(depth, usize::MAX)));
    lines.join(".\n")
}

struct Writer<'a> {
    dice: &'a mut Dice,
    operators: &'static [&'static str],
    /// The procedures. Each may start with a call of those before it.
    calls: &'static [&'static str],
    scope: Vec<&'static str>,
}

impl Writer<'_> {
    fn theory(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        for (action, scope) in [("a", None), ("b", None), ("c(X: item)", Some("X"))] {
            self.scope = Vec::from_iter(scope);
            let condition = if self.dice.chance(0.2) { " when #test" } else { "" };
            lines.push(self.fill(&format!("action {action}{condition}")));
        }
        for (head, fluent, scope) in
            [("f", "f", None), ("p(X: item)", "p(X)", Some("X")), ("q(X)", "q(X)", Some("X"))]
        {
            self.scope = Vec::from_iter(scope);
            let forms =
                ["#cause or F and not #cause", "#cause or F and not #cause", "(F <-> not #cause)", "#cause"];
            let condition = self.dice.pick(&forms).replace('F', fluent);
            lines.push(self.fill(&format!("fluent {head} after A <-> {condition}")));
        }
        self.scope.clear();
        lines
    }

    /// Half have a way out of their recursion.
    fn body(&mut self, guarded: usize) -> String {
        match self.dice.chance(0.5) {
            true => format!("{} | {}", self.program(0, guarded), self.program(2, guarded)),
            false => self.program(2, guarded),
        }
    }

    /// It may start with a call of the first `guarded` procedures.
    fn program(&mut self, depth: usize, guarded: usize) -> String {
        if self.dice.chance(if self.scope.len() < 2 { 0.18 } else { 0.05 }) {
            let variable = self.dice.pick(&["X", "X", "Y", "N"]);
            let sort = self.dice.pick(&[": item", ": item", ": item", ""]);
            self.scope.push(variable);
            let body = self.program(depth, guarded);
            self.scope.pop();
            format!("(pi {variable}{sort} {body})")
        } else if depth > 0 && self.dice.chance(0.8) {
            let (operator, left) = (self.dice.pick(self.operators), self.program(depth - 1, guarded));
            let right = self.program(depth - 1, if operator == ";" { usize::MAX } else { guarded });
            format!("({left}{operator} {right})")
        } else {
            let calls = &self.calls[..guarded.min(self.calls.len())];
            let is_call = !calls.is_empty() && self.dice.chance(0.3);
            let template = self.dice.pick(if is_call {
                calls
            } else {
                &["a", "b", "c(#t)", "c(#t)", "(#test)?", "(#test)?"]
            });
            self.fill(template)
        }
    }

    fn fill(&mut self, template: &str) -> String {
        let mut terms = vec!["1", "2"];
        terms.extend(self.scope.iter().flat_map(|&variable| [variable; 5]));
        let sum = self.scope.last().map(|variable| format!("3 - {variable}"));
        terms.extend(sum.as_deref());
        self.dice.expand(template, &[FORMULAS, &[("#t", &terms[..])]].concat())
    }
}
