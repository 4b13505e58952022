//! The properties that a file names. They come in any order, so each is read when it is first needed.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Name, Parsed, Reported, Source, Token, spell};

use super::{OPERATORS, Property, Reader, Temporal};
use crate::Language;

/// Properties that are being read at once, each within the text of the one before.
const MAX_OPEN: usize = 16;

enum Definition {
    Unread(Vec<Token>),
    /// It is read only if it is named, and by then the tokens of its file are gone.
    Included(Source, Range<usize>),
    Open,
    Read(Parsed<Temporal>),
}

struct Entry {
    name: Name,
    text: String,
    definition: Definition,
    is_included: bool,
}

/// A file other than the agent's, from which a property is taken.
#[derive(Clone, Copy)]
pub struct Included<'a> {
    pub file: &'a Source,
    /// Whether it is passed over with a warning if its name is taken, where otherwise that is an error.
    pub gives_way: bool,
}

#[derive(Default)]
pub(crate) struct Properties {
    entries: Vec<Entry>,
    numbers: FxHashMap<Arc<str>, usize>,
    open: usize,
}

impl Properties {
    /// Those of the file itself.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|entry| !entry.is_included).map(|entry| &*entry.name.text)
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    pub fn get(&self, name: &str) -> Option<Property> {
        let Entry { text, definition, .. } = &self.entries[*self.numbers.get(name)?];
        let Definition::Read(Ok(formula)) = *definition else { return None };
        Some(Property { name: name.to_string(), text: text.clone(), formula })
    }

    /// Reads `NAME =`, and keeps what follows up to the full stop.
    pub fn declare(&mut self, cursor: &mut Cursor<'_>, included: Option<Included<'_>>) -> Parsed<()> {
        let name = cursor.name("the name of the property")?;
        cursor.expect("=")?;
        let start = cursor.position();
        while !cursor.at(".") && !cursor.at_end() {
            cursor.advance();
        }
        if let Some(&first) = self.numbers.get(&name.text) {
            let title = format!("two properties are named `{}`", name.text);
            let clash = match included {
                Some(Included { gives_way: true, .. }) => {
                    Diagnostic::warning(name.span, title).help("this one is passed over")
                }
                _ => Diagnostic::error(name.span, title).help("give this one another name"),
            };
            cursor.report(clash.related(self.entries[first].name.span, "the first one"));
            return Ok(());
        }
        let end = Token { kind: Kind::End, text: "".into(), ..cursor.peek().clone() };
        let (text, tokens) = (spell(cursor.since(start)), [cursor.since(start), &[end]].concat());
        self.numbers.insert(name.text.clone(), self.entries.len());
        let definition = match included {
            Some(Included { file, .. }) => {
                let range = tokens[0].span.range().start..cursor.peek().span.range().start;
                Definition::Included(file.clone(), range)
            }
            None => Definition::Unread(tokens),
        };
        self.entries.push(Entry { name, text, definition, is_included: included.is_some() });
        Ok(())
    }
}

impl<L: Language> Reader<'_, L> {
    /// Reads every property but the included ones, which may be meant for other agents.
    pub fn link(&mut self, diagnostics: &mut Diagnostics) {
        for number in 0..self.properties.entries.len() {
            let Entry { ref name, is_included, .. } = self.properties.entries[number];
            let name = name.clone();
            if OPERATORS.contains(&&*name.text) && !is_included {
                let error = Diagnostic::error(
                    name.span,
                    format!("`{}` has a meaning of its own in formulas", name.text),
                );
                diagnostics.push(error.help("choose another name"));
            } else if self.is_test(&name.text) {
                let warning = Diagnostic::warning(
                    name.span,
                    format!("in temporal formulas this hides the test `{}`", name.text),
                );
                diagnostics.push(warning.help("choose another name"));
            }
            if !is_included {
                let _reported = self.named(&name, diagnostics);
            }
        }
    }

    fn is_test(&mut self, word: &str) -> bool {
        let mut unheard = Diagnostics::default();
        let tokens = unheard.read(Source::new("", word));
        self.vocabulary.test(self.language, &mut Cursor::new(&tokens, &mut unheard)).is_ok()
    }

    fn within(&mut self, tokens: &[Token], diagnostics: &mut Diagnostics) -> Parsed<Temporal> {
        self.properties.open += 1;
        let formula = self.whole(&mut Cursor::new(tokens, diagnostics));
        self.properties.open -= 1;
        formula
    }

    /// The formula of a declared name.
    pub(super) fn named(&mut self, name: &Name, diagnostics: &mut Diagnostics) -> Parsed<Temporal> {
        let number = self.properties.numbers[&name.text];
        let definition = std::mem::replace(&mut self.properties.entries[number].definition, Definition::Open);
        let formula = match definition {
            Definition::Read(formula) => formula,
            Definition::Unread(tokens) if self.properties.open < MAX_OPEN => {
                self.within(&tokens, diagnostics)
            }
            Definition::Included(file, range) if self.properties.open < MAX_OPEN => {
                let tokens = diagnostics.read_part(file.clone(), range.clone());
                let formula = self.within(&tokens, diagnostics);
                if formula.is_err() || diagnostics.has_errors() {
                    // Whoever names it next has to get its errors too.
                    self.properties.entries[number].definition = Definition::Included(file, range);
                    return Err(Reported);
                }
                formula
            }
            Definition::Unread(_) | Definition::Included(..) => {
                let error = Diagnostic::error(name.span, "too many properties wait for later ones");
                diagnostics.push(error.help("declare a property before those that use it"));
                Err(Reported)
            }
            Definition::Open => {
                let error = Diagnostic::error(
                    name.span,
                    format!("the property `{}` is defined by itself", name.text),
                );
                diagnostics.push(error.help("repeat with `always` or `until` instead"));
                Err(Reported)
            }
        };
        self.properties.entries[number].definition = Definition::Read(formula);
        formula
    }
}
