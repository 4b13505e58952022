//! Small random systems in which any construct can stand within any other, where `generator` has one at a time.

use std::sync::Arc;

use triapl_claims::specimen::{Dice, Generator, rolled};

use super::{System, generator};

const EXAMPLE: &str = "language 3apl. sort item = 1..2. beliefs f, done, lit, p(1), q(1), both(1).
    abstract go, get(X). action a, b, c(X). plan E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

/// What goals and declarations are made of. Each query is safe whatever has been bound.
const GRAMMAR: &[(&str, &[&str])] = &[
    ("#c", &["1", "2"]),
    ("#t", &["1", "2", "X"]),
    ("#p", &["p", "p", "#name_q"]),
    ("#closed", &["true", "f", "f", "not f", "#name_done", "lit", "#p(#c)", "not #p(_)", "exists Y both(Y)"]),
    ("#query", &["#closed", "#closed", "#p(X)", "X = #c", "X in item and not #p(X)"]),
    ("#effect", &["+f", "+f", "-f", "-f", "+#name_done", "+#p(#c)", "-#p(_)"]),
    ("#action", &["a", "a", "b", "b", "c(#c)", "ins(#p(#c))", "del(#p(#c))", "ins(f)", "del(f)"]),
    ("#basic", &["#action", "#action", "#action", "#action", "(#query)?", "#call", "#open"]),
    ("#call", &["#name_go", "#name_go", "get(#t)"]),
    ("#open", &["c(X)", "random(X in item)", "(X = #c)?", "(get(X); c(X))", "(#p(X)?; c(X))", "get(_)"]),
    ("#class", &["", "", "", "", "[failure]:", "[plan]:", "[optimisation]:"]),
    ("#update", &["ins", "del"]),
];

/// The usual name, and one that an encoding would like to have.
const NAMES: &[(&str, [&str; 2])] = &[
    ("#name_done", ["done", "aux_create1"]),
    ("#name_q", ["q", "aux_inside"]),
    ("#name_go", ["go", "aux_l"]),
    ("#name_label", ["m", "aux_1"]),
    ("#name_variable", ["Z", "Monitored"]),
    ("#name_bob", ["bob", "aux_sem_ann"]),
];

/// Each `#g` is a goal of its own.
const COMPOSITIONS: &[&str] = &["(#g; #g)", "(#g; #g)", "(#g; #g; #g)", "(#g + #g)", "(#g || #g)"];
/// A system has each of these groups with its chance.
const CONSTRUCTS: &[(f64, &[&str])] = &[
    (0.4, &["(#g >> #g)", "(#g >> #g)", "(#g; #g >> #g)"]),
    (0.4, &["[#g]_l", "[#g]_l", "[#g]_#name_label", "([E]_l; #g)", "(#g; [E]_l)"]),
    (0.4, &["post(#g)", "post(#g)", "post(#g)", "(random(X in item); post(#g))"]),
    (0.4, MONITORS),
    (0.2, &["if #closed then #g else #g fi", "if #closed then #g fi"]),
];
const MONITORS: &[&str] = &[
    "disrupt(#closed, #g, #g)",
    "disrupt(#query, #g, E)",
    "interrupt(f, #g, del(f); #g)",
    "interrupt(#query, #g, #g)",
    "disrupt(#p(#name_variable), #g, c(#name_variable))",
];
/// The innermost goals of a system. In the last kind it matters when a value is chosen.
const LEAVES: [&[&str]; 3] = [
    &["#basic"],
    &["#basic"],
    &["#basic", "random(X in item)", "random(X in item)", "(X = #c)?", "(X = #c)?"],
];
/// The initial goals, with the depth of each `#g`: of an agent that is alone, and of one of two.
const ALONE: &[(&str, u32)] =
    &[("#g", 2), ("#g", 3), ("#g, #g", 2), ("#g, #g, #g", 1), ("#g; #g >> #g", 1), ("#g; #g >> #action", 1)];
const PAIRED: &[(&str, u32)] = &[("#g", 1), ("#g", 2), ("#g, #g", 1)];
/// `#other` is the agent that is spoken to.
const SPEECH: &[&str] = &[
    "tell(#other, #p(#t))",
    "ask(#other, #p(X))",
    "(tell(#other, f) + ask(#other, f))",
    "(req(#other, exists Y p(Y)) + offer(#other, p(X: item)))",
];

const PLANS: &[&str] = &[
    "rule #class #name_go ~> #g",
    "rule #class #name_go | #closed ~> #g",
    "rule #class get(X) | #query ~> #g",
    "rule #class a | #closed ~> #g",
    "rule #class c(#t) ~> #g",
];
const HEADLESS: &[&str] = &["rule | f ~> del(f); #g", "rule | #query ~> #g"];
const REVISIONS: &[&str] = &[
    "rule #class a; b ~> #g",
    "rule #class G; a | #closed ~> G",
    "rule #class G + H ~> G",
    "rule #class G || H ~> G >> H",
    "rule #class G >> H | #closed ~> H; G",
    "rule #class [G]_l | #closed ~> #g",
    "rule #class post(G) ~> G",
    "rule #class disrupt(f, G, H) ~> G + #g",
];
/// An agent has each of these with its chance.
const DECLARATIONS: &[(f64, &str)] = &[
    (0.5, "beliefs f"),
    (0.7, "beliefs #p(#c), #p(#c)"),
    (0.3, "define both(X) <- p(X) and #name_q(X)"),
    (0.1, "constraint not (#name_done and f)"),
    (0.15, "fluent lit after A <-> (A = a or lit and A != b)"),
    (0.1, "action #update(X) => #effect"),
    (0.1, "action ins(p(X)) => -p(_), +p(X)"),
    (0.05, "action del(f) when #closed => -f, #effect"),
    (0.05, "rule #class #update(X) ~> #action"),
    (0.6, "rule #class #name_go ~> E"),
    (0.7, "rule get(X) | X in item ~> E"),
];
const ALWAYS: &str =
    "abstract #name_go, get(X). action a => #effect. action b => #effect. action c(X) => +#p(X)";

pub fn mixed_generator() -> Generator<System> {
    let recipe = Arc::new(|| rolled(system).map(generator::read));
    Generator { language: "3apl/mixed", example: EXAMPLE, recipe, ..crate::specimen::generator() }
}

/// It first settles which constructs there may be, so that there are many systems without each.
fn system(mut random: Dice) -> String {
    let mut constructs = COMPOSITIONS.to_vec();
    constructs.extend(CONSTRUCTS.iter().filter(|group| random.chance(group.0)).flat_map(|group| group.1));
    let mut rules = PLANS.to_vec();
    rules.extend([HEADLESS, REVISIONS].into_iter().filter(|_| random.chance(0.15)).flatten());
    let mut writer =
        Writer { is_alone: random.chance(0.75), leaves: random.pick(&LEAVES), random, constructs, rules };
    let agents = match writer.is_alone {
        true => writer.agent(),
        false => [("ann", "#name_bob"), ("#name_bob", "ann")]
            .map(|(name, other)| format!("agent {name}. {}", writer.agent().replace("#other", other)))
            .join(" "),
    };
    let mut grammar = GRAMMAR.to_vec();
    for (hole, names) in NAMES {
        grammar.push((hole, std::slice::from_ref(&names[usize::from(writer.random.chance(0.04))])));
    }
    format!("sort item = 1..2. {}", writer.random.expand(&agents, &grammar))
}

/// Writes agents in which only the holes of [`GRAMMAR`] and [`NAMES`] are left.
struct Writer {
    random: Dice,
    is_alone: bool,
    leaves: &'static [&'static str],
    constructs: Vec<&'static str>,
    rules: Vec<&'static str>,
}

impl Writer {
    fn agent(&mut self) -> String {
        let mut declarations = vec![ALWAYS.to_string()];
        let chance = if self.constructs.contains(&MONITORS[0]) { 0.75 } else { 0.3 };
        declarations.extend(self.random.chance(chance).then(|| "priorities".to_string()));
        let chosen = DECLARATIONS.iter().filter(|(chance, _)| self.random.chance(*chance));
        declarations.extend(chosen.map(|(_, text)| text.to_string()));
        for _ in 0..self.random.within(0..=2) {
            let rule = self.random.pick(&self.rules);
            declarations.push(self.fill(rule, 1));
        }
        let (goals, depth) = self.random.pick(if self.is_alone { ALONE } else { PAIRED });
        declarations.push(format!("plan {}", self.fill(goals, depth)));
        declarations.join(". ") + "."
    }

    /// With goals of at most that depth in the place of each `#g`.
    fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut pieces = template.split("#g");
        let start = pieces.next().unwrap_or_default().to_string();
        pieces.fold(start, |text, piece| text + &self.goal(depth) + piece)
    }

    fn goal(&mut self, depth: u32) -> String {
        if depth > 0 && self.random.chance(0.65) {
            let construct = self.random.pick(&self.constructs);
            self.fill(construct, depth - 1)
        } else if !self.is_alone && self.random.chance(0.2) {
            self.random.pick(SPEECH).to_string()
        } else {
            self.random.pick(self.leaves).to_string()
        }
    }
}
