//! Finds the language of a file among some descriptions, and reads or translates the file in it.

use triapl_claims::Catalogue;
use triapl_kernel::file::{Input, Opened};
use triapl_syntax::{Diagnostic, Message, Name};

use crate::Translator::{ByInterpreter, ObjectLevel};
use crate::description::{Reader, Translated, Translation};
use crate::{Description, Tools};

#[derive(Default)]
pub struct Registry {
    /// The part that claims need.
    pub catalogue: Catalogue,
    readers: Vec<(&'static str, Box<Reader>)>,
    translations: Vec<Translation>,
}

impl Registry {
    /// Messages list the languages in this order.
    pub fn new(descriptions: impl IntoIterator<Item = Description>) -> Registry {
        let mut registry = Registry::default();
        for Description { notation, reader, generators, theories, translations } in descriptions {
            registry.catalogue.notations.push(notation);
            registry.catalogue.generators.extend(generators);
            registry.catalogue.theories.extend(theories);
            registry.readers.push((notation.name, reader));
            registry.translations.extend(translations);
        }
        registry
    }

    /// Reads an agent. There is a result unless one of the messages is an error.
    pub fn load(&self, input: Input) -> (Option<Box<dyn Tools>>, Vec<Message>) {
        let mut opened = self.catalogue.open(&input.file);
        let Name { text: language, span } = opened.language.clone();
        let reader = self.readers.iter().find(|(name, _)| **name == *language);
        let tools = reader.map(|(_, read)| read(&mut opened.cursor(), input));
        let mut diagnostics = opened.diagnostics;
        if tools.is_none() {
            let names = self.catalogue.languages();
            let help = diagnostics.suggest(&language, names.iter().copied());
            let help = help.unwrap_or_else(|| format!("the languages are: {}", names.join(", ")));
            diagnostics
                .push(Diagnostic::error(span, format!("there is no language `{language}`")).help(help));
        }
        (tools.filter(|_| !diagnostics.has_errors()), diagnostics.finish())
    }

    /// The text of the agent in the language `target`.
    pub fn translate(&self, input: Input, target: &str, interpreter: Option<&str>) -> Translated {
        let Opened { language: Name { text: source, span }, mut diagnostics, .. } =
            self.catalogue.open(&input.file);
        let is_wanted = |each: &&Translation| *each.from == *source && each.to.eq_ignore_ascii_case(target);
        match (self.translations.iter().find(is_wanted).map(|known| &known.translator), interpreter) {
            (Some(ByInterpreter(translator)), _) => translator(input, interpreter),
            (Some(ObjectLevel(translator)), None) => translator(input),
            (Some(ObjectLevel(_)), Some(_)) => Err(vec![input.file.error(
                0..0,
                "only the object level is translated",
                "leave out the interpreter",
            )]),
            (None, _) => {
                let pair = |Translation { from, to, .. }: &Translation| format!("`{from}` to `{to}`");
                let pairs: Vec<_> = self.translations.iter().map(pair).collect();
                let error =
                    Diagnostic::error(span, format!("there is no translation from `{source}` to `{target}`"));
                diagnostics.push(error.help(format!("the translations are {}", pairs.join(", "))));
                Err(diagnostics.finish())
            }
        }
    }
}
