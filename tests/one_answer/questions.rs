//! Random questions in the words of an agent's language.

use triapl::Agent;

use crate::subject::Subject;

pub const RELATIONS: &[&str] =
    &["strong", "branching", "divergence-weak", "weak", "trace", "weak-trace", "weak-simulation"];

impl Subject {
    pub fn is_core(&self) -> bool {
        matches!(self.language, "core" | "classical")
    }

    /// The first agent of a system of several, as it stands before a belief.
    pub fn owner(&self) -> String {
        let names = self.text.lines().find_map(|line| line.strip_prefix("agent "));
        names.map_or(String::new(), |names| format!("{}: ", names.split([',', '.']).next().unwrap()))
    }

    /// Some agents have none of these, and `z` is in no agent at all.
    pub fn atom(&mut self) -> &'static str {
        match self.language {
            "core" | "classical" | "goal" | "meta-apl" => self.pick(&["p", "q", "r", "p", "q", "r", "z"]),
            "goal-directed/propositional" => self.pick(&["p", "q", "f"]),
            _ => self.pick(&["f", "p(1)", "p(2)", "q(1)", "q(2)"]),
        }
    }

    pub fn test(&mut self) -> String {
        let end = if matches!(self.language, "goal" | "meta-apl") { "finished" } else { "emptyPlan" };
        if self.below(4) == 0 { end.to_string() } else { format!("B({}{})", self.owner(), self.atom()) }
    }

    pub fn temporal(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 6 }) {
            0 => self.test(),
            1..=3 => {
                let operator = self.pick(&["always", "eventually", "not", "next", "always", "eventually"]);
                format!("{operator} {}", self.temporal(depth - 1))
            }
            _ => {
                let operator = self.pick(&["and", "or", "->", "until", "weak_until"]);
                format!("({} {operator} {})", self.temporal(depth - 1), self.temporal(depth - 1))
            }
        }
    }

    /// A propositional formula over p, q and r.
    pub fn sentence(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 4 }) {
            0 => self.pick(&["p", "q", "r"]).to_string(),
            1 => format!("not {}", self.sentence(depth - 1)),
            _ => {
                let operator = self.pick(&["and", "or", "->"]);
                format!("({} {operator} {})", self.sentence(depth - 1), self.sentence(depth - 1))
            }
        }
    }

    pub fn interpreters(&self) -> Vec<String> {
        Agent::parse(&self.text).unwrap().interpreter_names()
    }

    pub fn interpreter(&mut self) -> String {
        self.pick(&self.interpreters())
    }

    /// A built-in interpreter, or a meta-program that is made of some.
    pub fn program(&mut self) -> String {
        let (first, second) = (self.interpreter(), self.interpreter());
        match self.below(5) {
            0 => format!("if {} then {first} else skip fi", self.test()),
            1 => format!("(skip; {first}) + {second}"),
            _ => first,
        }
    }

    /// A statement without connectives. `program` may be a variable.
    pub fn fact(&mut self, program: &str) -> String {
        match self.below(if self.is_core() { 9 } else { 7 }) {
            0 => format!("O_m({program}) = M({program})"),
            1 => format!("O_m({program}) {} O_o", self.pick(&["=", "!=", "<=", "below"])),
            2 => format!("ltl({}, {program})", self.temporal(2)),
            3 => format!("equiv({}, {program}, object)", self.pick(RELATIONS)),
            4 => "infinite".to_string(),
            5 => self.pick(&["true", "false", "(false -> O_o = O_o)"]).to_string(),
            6 => "(forall f in functions(1): f below M(standard))".to_string(),
            7 => format!("{{{}}} O_m({program}) {{{}}}", self.sentence(1), self.sentence(1)),
            _ => "(exists (head, body) in rules: O_o(body) = nothing)".to_string(),
        }
    }
}
