//! Sorts: named finite sets of values.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, MAX_NESTING, Name, Parsed, Reported, Span};

use super::{Value, sort_members};

const MAX_MEMBERS: usize = 100_000;

#[derive(Clone)]
pub enum Members {
    Listed(Vec<Value>),
    Range(RangeInclusive<i64>, Span),
    Sort(Name),
}

#[derive(Clone)]
pub struct SortDeclaration {
    pub name: Name,
    /// An error if they could not be parsed. The sort is still known, so that its uses raise no errors.
    pub members: Parsed<Vec<Members>>,
}

impl SortDeclaration {
    /// Reads `NAME = MEMBERS` into a list.
    pub fn read(declarations: &mut Vec<SortDeclaration>, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let name = cursor.name("the name of the sort")?;
        let members = cursor.expect("=").and_then(|()| sort_members(cursor));
        let result = members.as_ref().map(|_| ()).map_err(|&reported| reported);
        declarations.push(SortDeclaration { name, members });
        result
    }
}

#[derive(Default)]
pub struct Sorts {
    members: FxHashMap<Arc<str>, Parsed<Arc<[Value]>>>,
}

impl Sorts {
    pub fn new(declarations: &[SortDeclaration], diagnostics: &mut Diagnostics) -> Sorts {
        let mut declared: FxHashMap<&str, &SortDeclaration> = FxHashMap::default();
        for declaration in declarations {
            let first = &declared.entry(&declaration.name.text).or_insert(declaration).name;
            if first.span != declaration.name.span {
                let error =
                    Diagnostic::error(declaration.name.span, format!("two sorts are named `{}`", first.text));
                diagnostics.push(error.related(first.span, "the first one").help("join them with `+`"));
            }
        }
        let mut resolver = Resolver { declared, sorts: Sorts::default(), open: Vec::new(), diagnostics };
        for declaration in declarations {
            let _reported = resolver.resolve(&declaration.name);
        }
        resolver.sorts
    }

    pub fn is_sort(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }

    pub fn members(&self, sort: &Name, diagnostics: &mut Diagnostics) -> Parsed<Arc<[Value]>> {
        let known = self.members.get(&sort.text).cloned();
        known.unwrap_or_else(|| Err(unknown(sort, self.members.keys().map(|name| &**name), diagnostics)))
    }
}

fn unknown<'a>(sort: &Name, known: impl Iterator<Item = &'a str>, diagnostics: &mut Diagnostics) -> Reported {
    let help = diagnostics.suggest(&sort.text, known);
    let help = help.unwrap_or_else(|| format!("declare it: `sort {} = {{a, b}}.`", sort.text));
    diagnostics.push(Diagnostic::error(sort.span, format!("there is no sort `{}`", sort.text)).help(help));
    Reported
}

struct Resolver<'a> {
    declared: FxHashMap<&'a str, &'a SortDeclaration>,
    sorts: Sorts,
    open: Vec<Arc<str>>,
    diagnostics: &'a mut Diagnostics,
}

impl Resolver<'_> {
    fn resolve(&mut self, sort: &Name) -> Parsed<Arc<[Value]>> {
        if let Some(known) = self.sorts.members.get(&sort.text) {
            return known.clone();
        }
        let Some(&declaration) = self.declared.get(&*sort.text) else {
            return Err(unknown(sort, self.declared.keys().copied(), self.diagnostics));
        };
        if self.open.contains(&sort.text) || self.open.len() > MAX_NESTING {
            let how = if self.open.len() > MAX_NESTING { "through too many others" } else { "by itself" };
            let error = Diagnostic::error(sort.span, format!("the sort `{}` is defined {how}", sort.text));
            self.diagnostics.push(error.help("list its members"));
            return Err(Reported);
        }
        self.open.push(sort.text.clone());
        let members = self.union(declaration);
        self.open.pop();
        self.sorts.members.insert(sort.text.clone(), members.clone());
        members
    }

    fn union(&mut self, declaration: &SortDeclaration) -> Parsed<Arc<[Value]>> {
        let mut all = Interner::default();
        for members in declaration.members.as_ref().map_err(|&reported| reported)? {
            let values: Vec<Value> = match members {
                Members::Listed(values) => values.clone(),
                Members::Sort(other) => self.resolve(other)?.to_vec(),
                Members::Range(range, span) if range.is_empty() => {
                    self.diagnostics
                        .push(Diagnostic::error(*span, "this range is empty").help("start at the lower end"));
                    return Err(Reported);
                }
                Members::Range(range, _) => range.clone().take(MAX_MEMBERS + 1).map(Value::Integer).collect(),
            };
            for value in values {
                // In a declaration the name of a sort stands for all of its members.
                if let Value::Constant(name) = &value
                    && let Some(namesake) = self.declared.get(&**name)
                {
                    let error = Diagnostic::error(
                        declaration.name.span,
                        format!("the member `{name}` has the name of a sort"),
                    );
                    self.diagnostics
                        .push(error.related(namesake.name.span, "that sort").help("rename one of them"));
                }
                all.intern(value);
            }
            if all.len() > MAX_MEMBERS {
                let error = Diagnostic::error(
                    declaration.name.span,
                    format!("this sort has over {MAX_MEMBERS} members"),
                );
                self.diagnostics
                    .push(error.help("make it smaller: every schema is written out for each of them"));
                return Err(Reported);
            }
        }
        Ok(all.into_values().into())
    }
}
