//! The simulation of propositional Goal-directed 3APL under a deliberation cycle (section 4).
//!
//! `fragment` writes the declarations, `rules` the agent's rules, and `scheduler` those for the cycle. The last two are
//! the paper's, with the changes that a [`Scheme`] has.

mod fragment;
mod generator;
mod rules;
mod scheduler;
mod scheme;

use triapl_goal_directed::{self, GoalDirected, Program};
use triapl_kernel::file::Input;
use triapl_kernel::{Erased, Model, file};
use triapl_syntax::{Cursor, Diagnostics, Message, Source};

use super::Syntax;
use fragment::Agent;
use rules::Translator;

pub use fragment::Outside;
pub(crate) use generator::propositional;
pub use scheme::{Change, Cycle, Scheme};

impl Scheme {
    /// The text of the Meta-APL program. It may still have a name that Meta-APL keeps for itself.
    pub fn translate(self, program: &Program) -> Result<String, Outside> {
        let agent = Agent::new(program)?;
        let translator = Translator { agent: &agent, scheme: self };
        let mut text = format!("{}language meta-apl.\n\n{}\n", self.heading(), agent.declarations);
        for name in translator.left_out() {
            text += &format!("// The cycle never applies `{name}`, so it is left out.\n");
        }
        let sections = [
            ("Plan selection.", translator.selections()),
            ("Goal revision.", translator.goal_rules()),
            ("A revision takes the place of a plan.", translator.revisions()),
            ("One plan is chosen to take a step.", translator.choices()),
            ("A plan that was revised to nothing goes with that step.", translator.sweep()),
            ("The plan that takes a step is current until nothing is left of it.", translator.commitment()),
            ("Revisions come before that step.", translator.upon_revision()),
            ("So do changes of goals.", translator.upon_goal_rules()),
        ];
        for (comment, rules) in sections.iter().filter(|(_, rules)| !rules.is_empty()) {
            text += &format!("// {comment}\n");
            text.extend(rules.iter().map(|rule| format!("rule {rule}.\n")));
        }
        Ok(text)
    }

    fn heading(self) -> String {
        let cycle = if self.cycle == Cycle::Interleaved { "interleaved" } else { "non-interleaved" };
        let remark = match self {
            _ if self == Scheme::repaired(self.cycle) => "",
            _ if self == Scheme::printed(self.cycle) => {
                "// These are the rules of Doan, Alechina and Logan, and need not simulate it.\n"
            }
            _ => "// These rules lack a part of the repair, and need not simulate it.\n",
        };
        format!("// A Goal-directed 3APL agent under the {cycle} cycle.\n{remark}")
    }
}

/// Reads a translation.
pub fn load(text: &str) -> Result<Model<Erased>, Vec<Message>> {
    file::load::<Syntax>(Source::new("the translation", text).into())
}

pub(crate) fn from_goal_directed(input: Input, interpreter: Option<&str>) -> Result<String, Vec<Message>> {
    let (file, is_whole) = (input.file.clone(), input.replacements.is_empty());
    let scheme = interpreter.map_or(Ok(Scheme::repaired(Cycle::Interleaved)), read_scheme)?;
    let model = file::load::<triapl_goal_directed::Syntax>(input)?;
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

fn read_scheme(text: &str) -> Result<Scheme, Vec<Message>> {
    let mut diagnostics = Diagnostics::default();
    let tokens = diagnostics.read(Source::new("--interpreter", text));
    let mut cursor = Cursor::new(&tokens, &mut diagnostics);
    let scheme = Scheme::read(&mut cursor).and_then(|scheme| cursor.expect_end().map(|()| scheme));
    scheme.map_err(|_| diagnostics.finish())
}
