//! Which language can be written in which.

use triapl_syntax::{Diagnostic, Message, Name};

use crate::Input;
use crate::file::Opened;
use Translator::{ByInterpreter, ObjectLevel};

type Translated = Result<String, Vec<Message>>;

/// Reads an agent and writes its translation.
enum Translator {
    ObjectLevel(fn(Input) -> Translated),
    /// There is a translation for each of some interpreters, and one of those is the default.
    ByInterpreter(fn(Input, Option<&str>) -> Translated),
}

/// From which language, and to which.
const TRANSLATORS: &[(&str, &str, Translator)] = &[
    ("core", "promela", ObjectLevel(crate::core::export::to_promela)),
    ("core", "maude", ObjectLevel(crate::core::export::to_maude)),
    ("agentspeak", "3apl", ObjectLevel(crate::agentspeak::to_three_apl)),
    ("congolog", "3apl", ObjectLevel(crate::congolog::to_3apl)),
    ("goal-directed", "meta-apl", ByInterpreter(crate::meta_apl::translation::from_goal_directed)),
];

/// The text of the agent in the language `target`.
pub fn translate(input: Input, target: &str, interpreter: Option<&str>) -> Translated {
    let Opened { language: Name { text: source, span }, mut diagnostics, .. } = Opened::new(&input.file);
    let known = TRANSLATORS.iter().find(|(from, to, _)| **from == *source && to.eq_ignore_ascii_case(target));
    if let Some((_, _, translator)) = known {
        return match (translator, interpreter) {
            (ByInterpreter(translator), _) => translator(input, interpreter),
            (ObjectLevel(translator), None) => translator(input),
            (ObjectLevel(_), Some(_)) => Err(vec![input.file.error(
                0..0,
                "only the object level is translated",
                "leave out the interpreter",
            )]),
        };
    }
    let pairs: Vec<_> = TRANSLATORS.iter().map(|(from, to, _)| format!("`{from}` to `{to}`")).collect();
    let error = Diagnostic::error(span, format!("there is no translation from `{source}` to `{target}`"));
    diagnostics.push(error.help(format!("the translations are {}", pairs.join(", "))));
    Err(diagnostics.finish())
}
