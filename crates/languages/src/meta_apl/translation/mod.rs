//! The simulation of propositional Goal-directed 3APL under a deliberation cycle (section 4).
//!
//! `fragment` writes what all translations have in common. The rules are those of the paper (`printed`), or ones that
//! do simulate the cycle (`repaired`).

mod fragment;
mod generator;
mod printed;
mod repaired;

use triapl_kernel::{Erased, Model};
use triapl_logic::first_order::joined;
use triapl_syntax::{Message, Source};

use super::Syntax;
use crate::goal_directed::{self, GoalDirected, Program};
use crate::{Input, file};
use fragment::Agent;
pub use fragment::Outside;
pub(crate) use generator::propositional;

/// The two ways to execute plans (section 4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    Interleaved,
    NonInterleaved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    Repaired(Cycle),
    Printed(Cycle),
}

impl Scheme {
    /// Their names on the command line and in claims. The first is the default.
    pub const ALL: [(&str, Scheme); 4] = [
        ("interleaved", Scheme::Repaired(Cycle::Interleaved)),
        ("non_interleaved", Scheme::Repaired(Cycle::NonInterleaved)),
        ("interleaved_as_printed", Scheme::Printed(Cycle::Interleaved)),
        ("non_interleaved_as_printed", Scheme::Printed(Cycle::NonInterleaved)),
    ];

    /// The text of the Meta-APL program. It may still have a name that Meta-APL keeps for itself.
    pub fn translate(self, program: &Program) -> Result<String, Outside> {
        let agent = Agent::new(program)?;
        let (cycle, remark, rules) = match self {
            Scheme::Repaired(cycle) => (cycle, "", repaired::rules(&agent, cycle)),
            Scheme::Printed(cycle) => (cycle, AS_PRINTED, printed::rules(&agent, cycle)),
        };
        let cycle = if cycle == Cycle::Interleaved { "interleaved" } else { "non-interleaved" };
        let heading = format!("// A Goal-directed 3APL agent under the {cycle} cycle.\n{remark}");
        Ok(format!("{heading}language meta-apl.\n\n{}\n{rules}", agent.declarations))
    }
}

const AS_PRINTED: &str = "// These are the rules of Doan, Alechina and Logan, and need not simulate it.\n";

/// Reads a translation.
pub fn load(text: &str) -> Result<Model<Erased>, Vec<Message>> {
    file::load::<Syntax>(Source::new("the translation", text).into())
}

pub(crate) fn from_goal_directed(input: Input, interpreter: Option<&str>) -> Result<String, Vec<Message>> {
    let (file, is_whole) = (input.file.clone(), input.replacements.is_empty());
    let name = interpreter.unwrap_or(Scheme::ALL[0].0);
    let Some(&(_, scheme)) = Scheme::ALL.iter().find(|(known, _)| *known == name) else {
        let help =
            format!("--interpreter takes {}", joined(Scheme::ALL.map(|(name, _)| format!("`{name}`"))));
        return Err(vec![file.error(0..0, &format!("there is no translation for `{name}`"), &help)]);
    };
    let model = file::load::<goal_directed::Syntax>(input)?;
    let agent: &GoalDirected = model.language.get().expect("it was read as Goal-directed 3APL");
    let text = scheme.translate(&agent.program).map_err(|outside| {
        // With a replacement, the place may be in that and not in the file.
        let place = outside.place.0.filter(|_| is_whole).map_or(0..0, |span| span.range());
        vec![file.error(place, &outside.to_string(), outside.help)]
    })?;
    load(&text).map_err(|errors| {
        let title = "this agent has no translation that Meta-APL accepts";
        [vec![file.error(0..0, title, "rename what the next message points at")], errors].concat()
    })?;
    Ok(text)
}
