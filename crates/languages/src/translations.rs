//! Which language can be written in which.

use triapl_syntax::{Diagnostic, Message, Name};

use crate::Input;
use crate::file::Opened;

/// Reads an agent and writes its translation. Where there is one for each interpreter, it is given the name of one.
type Translator = fn(Input, Option<&str>) -> Result<String, Vec<Message>>;

/// From which language, and to which.
const TRANSLATORS: &[(&str, &str, Translator)] = &[
    ("core", "promela", crate::core::export::to_promela),
    ("core", "maude", crate::core::export::to_maude),
    ("agentspeak", "3apl", crate::agentspeak::to_three_apl),
    ("congolog", "3apl", crate::congolog::to_3apl),
    ("goal-directed", "meta-apl", crate::meta_apl::translation::from_goal_directed),
];

/// The text of the agent in the language `target`.
pub fn translate(input: Input, target: &str, interpreter: Option<&str>) -> Result<String, Vec<Message>> {
    let Opened { language: Name { text: source, span }, mut diagnostics, .. } = Opened::new(&input.file);
    let known = TRANSLATORS.iter().find(|(from, to, _)| **from == *source && to.eq_ignore_ascii_case(target));
    if let Some((_, _, translator)) = known {
        return translator(input, interpreter);
    }
    let pairs: Vec<_> = TRANSLATORS.iter().map(|(from, to, _)| format!("`{from}` to `{to}`")).collect();
    let error = Diagnostic::error(span, format!("there is no translation from `{source}` to `{target}`"));
    diagnostics.push(error.help(format!("the translations are {}", pairs.join(", "))));
    Err(diagnostics.finish())
}
