//! Named meta-programs. A name stands for the program's text, so an interpreter cannot call itself.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_syntax::{
    Cursor, Diagnostic, Diagnostics, MAX_NESTING, Name, Parsed, Reported, Source, Span, Token,
};

use super::parse::Expression;
use super::{Construct, Program, Reader};
use crate::{Language, STANDARD};

/// Constructs in one interpreter, with the names in it written out. Doubling by names gets there quickly.
const MAX_SIZE: usize = 1_000_000;

#[derive(Clone, Copy)]
struct Linked {
    program: Program,
    height: usize,
    size: usize,
}

enum Definition {
    /// A built-in interpreter is read only when it is used, since one can be as long as the list of rules.
    Unread(String),
    Read(Expression),
    /// An included one names what this agent lacks, or uses one that does. That is an error only if it is asked for.
    Lacking(String),
    Linking,
    Linked(Parsed<Linked>),
}

struct Entry {
    /// `None` if it is built in.
    declared: Option<Span>,
    definition: Definition,
}

#[derive(Default)]
pub(crate) struct Interpreters {
    entries: FxHashMap<Arc<str>, Entry>,
    built_in: Vec<Arc<str>>,
    declared: Vec<Name>,
}

impl Interpreters {
    pub fn new(built_in: Vec<(&str, String)>) -> Interpreters {
        let mut table = Interpreters::default();
        for (name, text) in built_in {
            table.built_in.push(name.into());
            table.entries.insert(name.into(), Entry { declared: None, definition: Definition::Unread(text) });
        }
        table
    }

    /// The built-in interpreters that are not hidden, then the declared ones.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let visible = self.built_in.iter().filter(|&name| self.entries[name].declared.is_none());
        visible.chain(self.declared.iter().map(|name| &name.text)).map(|name| &**name)
    }

    /// Reads `NAME = PROGRAM`.
    pub fn declare<L: Language>(
        &mut self,
        reader: &mut Reader<'_, L>,
        cursor: &mut Cursor<'_>,
        is_included: bool,
    ) -> Parsed<()> {
        let (name, before) = (cursor.name("the name of the interpreter")?, cursor.diagnostics.count());
        let body = cursor.expect("=").and_then(|()| reader.program(cursor));
        // A language reads on after a name that it does not know, so a body with errors has only such ones.
        let is_lacking = is_included && body.is_ok() && cursor.diagnostics.has_errors_after(before);
        let lack = is_lacking.then(|| cursor.diagnostics.retract(before)).flatten();
        let result = body.as_ref().map(|_| ()).map_err(|&reported| reported);
        let clash = match self.entries.get(&name.text).map(|entry| entry.declared) {
            Some(Some(first)) => Some(
                Diagnostic::error(name.span, format!("two interpreters are named `{}`", name.text))
                    .related(first, "the first one"),
            ),
            Some(None) if &*name.text == STANDARD => {
                Some(Diagnostic::error(name.span, "`standard` always names the interpreter of Theorem 1"))
            }
            _ => None,
        };
        if let Some(error) = clash {
            cursor.report(error.help("give this one another name"));
        } else {
            let read = body.map_or(Definition::Linked(Err(Reported)), Definition::Read);
            let definition = lack.map_or(read, Definition::Lacking);
            self.entries.insert(name.text.clone(), Entry { declared: Some(name.span), definition });
            self.declared.push(name);
        }
        result
    }

    /// Resolves the names in every declared interpreter.
    pub fn link_all<L: Language>(&mut self, reader: Reader<'_, L>, diagnostics: &mut Diagnostics) {
        let declared = self.declared.clone();
        let mut linker = Linker { table: self, reader, diagnostics, calls: Vec::new(), lack: None };
        for name in &declared {
            // A failure has been reported, and must not hide those of the other interpreters.
            let _ = linker.call(name, 0);
            linker.lack = None;
        }
    }

    /// The program that `tokens` name or spell out.
    pub fn resolve<L: Language>(
        &mut self,
        mut reader: Reader<'_, L>,
        tokens: &[Token],
        diagnostics: &mut Diagnostics,
    ) -> Parsed<Program> {
        let span = tokens[0].span;
        let mut cursor = Cursor::new(tokens, diagnostics);
        let expression = if tokens.len() == 2 && self.entries.contains_key(&tokens[0].text) {
            Expression::Call(cursor.name("a name")?)
        } else {
            reader.program(&mut cursor)?
        };
        cursor.expect_end()?;
        let mut linker = Linker { table: self, reader, diagnostics, calls: Vec::new(), lack: None };
        let linked = linker.whole(expression, span, 0);
        if let Some(lack) = linker.lack.take() {
            let error = Diagnostic::error(span, format!("this uses an included interpreter, and {lack}"));
            return Err(linker.fail(error.help("that interpreter is written for another agent")));
        }
        Ok(linked?.program)
    }
}

struct Linker<'a, L: Language> {
    table: &'a mut Interpreters,
    reader: Reader<'a, L>,
    diagnostics: &'a mut Diagnostics,
    /// The interpreters that are being linked, outermost first.
    calls: Vec<Arc<str>>,
    /// What the agent lacks for one that has been called.
    lack: Option<String>,
}

impl<L: Language> Linker<'_, L> {
    fn call(&mut self, name: &Name, depth: usize) -> Parsed<Linked> {
        if depth > MAX_NESTING {
            return Err(self.too_large(name.span));
        }
        let Some(entry) = self.table.entries.get_mut(&name.text) else { return Err(self.unknown(name)) };
        let linked = match std::mem::replace(&mut entry.definition, Definition::Linking) {
            Definition::Linking => return Err(self.recursive(name)),
            Definition::Linked(linked) => linked,
            Definition::Lacking(lack) => {
                self.lack = Some(lack);
                Err(Reported)
            }
            Definition::Read(expression) => self.define(name, expression, depth),
            Definition::Unread(text) => {
                let tokens = self.diagnostics.read(Source::new(&*name.text, text));
                let expression = self.reader.program(&mut Cursor::new(&tokens, self.diagnostics));
                expression.and_then(|expression| self.define(name, expression, depth))
            }
        };
        let lack = self.lack.clone().filter(|_| linked.is_err());
        let definition = lack.map_or(Definition::Linked(linked), Definition::Lacking);
        self.table.entries.entry(name.text.clone()).and_modify(|entry| entry.definition = definition);
        linked
    }

    fn define(&mut self, name: &Name, expression: Expression, depth: usize) -> Parsed<Linked> {
        self.calls.push(name.text.clone());
        let linked = self.whole(expression, name.span, depth + 1);
        self.calls.pop();
        if let Ok(Linked { program, height: 2.., .. }) = linked {
            self.reader.programs.program_names.entry(program).or_insert_with(|| name.text.to_string());
        }
        linked
    }

    fn whole(&mut self, expression: Expression, span: Span, depth: usize) -> Parsed<Linked> {
        match self.link(expression, span, depth)? {
            linked if linked.height > 3 * MAX_NESTING => Err(self.too_large(span)),
            linked => Ok(linked),
        }
    }

    fn link(&mut self, expression: Expression, span: Span, depth: usize) -> Parsed<Linked> {
        type Join<'j, L> = Box<dyn Fn(&mut super::Programs<L>, Vec<Program>) -> Program + 'j>;
        let (parts, join): (_, Join<'_, L>) = match expression {
            Expression::Basic(program) => return Ok(Linked { program, height: 1, size: 1 }),
            Expression::Call(name) => return self.call(&name, depth),
            Expression::Sequence(parts) => (
                parts,
                Box::new(|all, p| p.into_iter().rfold(Program::EMPTY, |rest, part| all.sequence(part, rest))),
            ),
            Expression::Choice(parts) => (parts, Box::new(|all, p| all.choice(p))),
            Expression::If(guard, branches) => {
                (Vec::from(*branches), Box::new(move |all, p| all.intern(Construct::If(guard, p[0], p[1]))))
            }
            Expression::While(guard, body) => {
                (vec![*body], Box::new(move |all, p| all.intern(Construct::While(guard, p[0]))))
            }
        };
        // Link every part before giving up, so that each reports its errors.
        let parts: Vec<_> = parts.into_iter().map(|part| self.link(part, span, depth + 1)).collect();
        let parts: Vec<Linked> = parts.into_iter().collect::<Parsed<_>>()?;
        let size = 1 + parts.iter().map(|part| part.size).sum::<usize>();
        if size > MAX_SIZE {
            return Err(self.too_large(span));
        }
        let height = 1 + parts.iter().map(|part| part.height).max().unwrap_or(0);
        Ok(Linked {
            program: join(self.reader.programs, parts.iter().map(|p| p.program).collect()),
            height,
            size,
        })
    }

    fn unknown(&mut self, name: &Name) -> Reported {
        let known = self.table.names().chain(self.reader.vocabulary.action_words()).chain(["skip"]);
        let help = self.diagnostics.suggest(&name.text, known).unwrap_or_else(|| {
            format!("the interpreters are {}", self.table.names().take(20).collect::<Vec<_>>().join(", "))
        });
        self.fail(Diagnostic::error(name.span, format!("there is no interpreter `{}`", name.text)).help(help))
    }

    fn recursive(&mut self, name: &Name) -> Reported {
        let through: Vec<_> =
            self.calls.iter().skip_while(|&call| *call != name.text).skip(1).cloned().collect();
        let way =
            if through.is_empty() { String::new() } else { format!(" through `{}`", through.join("`, `")) };
        let error =
            Diagnostic::error(name.span, format!("the interpreter `{}` calls itself{way}", name.text));
        self.fail(error.help("meta-programs have no recursion; repeat with `while … do … od`"))
    }

    fn too_large(&mut self, span: Span) -> Reported {
        let error = Diagnostic::error(span, "this interpreter is too large once its names are written out");
        self.fail(error.help(format!("keep it within {MAX_NESTING} levels and {MAX_SIZE} constructs")))
    }

    fn fail(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }
}
