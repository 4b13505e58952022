//! The declared actions and abstract plans, and what to say about one that is not declared.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;
use triapl_syntax::{Diagnostic, Parsed, Reported, Span};

use super::{Applied, Grounder, Value};

/// All instances of one name with one number of arguments.
struct Signature {
    is_abstract: bool,
    declared: Span,
    /// The values that each argument takes.
    positions: Vec<Interner<Value>>,
}

#[derive(Default)]
pub struct Symbols {
    signatures: FxHashMap<(Arc<str>, usize), Signature>,
    /// The names in `signatures`.
    names: FxHashSet<Arc<str>>,
    ground: FxHashSet<Arc<str>>,
    /// Names whose declaration had an error.
    pub faulty: FxHashSet<Arc<str>>,
    has_abstract_plans: bool,
}

impl Symbols {
    pub fn with_abstract_plans() -> Symbols {
        Symbols { has_abstract_plans: true, ..Symbols::default() }
    }

    /// Whether some symbol has this name, with any arguments.
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Declares the instance of `symbol` under the current binding. Also says whether it is new.
    pub fn declare(
        &mut self,
        symbol: &Applied,
        is_abstract: bool,
        grounder: &mut Grounder<'_>,
    ) -> Parsed<(Arc<str>, bool)> {
        let values = grounder.arguments(symbol)?;
        let name = grounder.spell(&symbol.name, &values);
        self.names.insert(symbol.name.clone());
        let signature =
            self.signatures.entry((symbol.name.clone(), values.len())).or_insert_with(|| Signature {
                is_abstract,
                declared: symbol.span,
                positions: vec![Interner::default(); values.len()],
            });
        if signature.is_abstract != is_abstract {
            let error = Diagnostic::error(
                symbol.span,
                format!("`{}` is both an action and an abstract plan", symbol.name),
            )
            .related(signature.declared, "declared abstract here");
            return Err(
                grounder.fail(error.help("rules can rewrite actions too, so the action alone may do"))
            );
        }
        for (position, value) in signature.positions.iter_mut().zip(values) {
            position.intern(value);
        }
        Ok((name.clone(), self.ground.insert(name)))
    }

    /// The values that an argument of `symbol` can take.
    pub fn values(
        &self,
        symbol: &Applied,
        position: usize,
        grounder: &mut Grounder<'_>,
    ) -> Parsed<Arc<[Value]>> {
        Ok(self.signature(symbol, grounder)?.positions[position].values().into())
    }

    /// Checks the name and the number of arguments of every symbol, so that each wrong one is reported.
    pub fn check<'a>(
        &self,
        symbols: impl Iterator<Item = &'a Applied>,
        grounder: &mut Grounder<'_>,
    ) -> Parsed<()> {
        let wrong = symbols.filter(|symbol| self.signature(symbol, grounder).is_err()).count();
        if wrong == 0 { Ok(()) } else { Err(Reported) }
    }

    /// A ground plan under the current binding.
    pub fn plan(&self, plan: &[Applied], grounder: &mut Grounder<'_>) -> Parsed<Vec<Arc<str>>> {
        let symbols: Vec<_> = plan.iter().map(|symbol| self.instance(symbol, grounder)).collect();
        symbols.into_iter().collect()
    }

    pub fn instance(&self, symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<Arc<str>> {
        let signature = self.signature(symbol, grounder)?;
        let values = grounder.arguments(symbol)?;
        let name = grounder.spell(&symbol.name, &values);
        if self.ground.contains(&name) {
            return Ok(name);
        }
        let outside =
            values.iter().zip(&signature.positions).find(|(value, sort)| sort.find(value).is_none());
        let mut help = match outside {
            Some((value, sort)) => {
                let shown: Vec<_> = sort.values().iter().take(8).map(Value::to_string).collect();
                let more = if sort.len() > shown.len() { ", …" } else { "" };
                format!("`{value}` is not among the values of that argument ({}{more})", shown.join(", "))
            }
            None => "no declaration has this combination of arguments".to_string(),
        };
        if !grounder.binding.is_empty() {
            help += "; a comparison in the guard can rule this instance out";
        }
        let error = Diagnostic::error(symbol.span, format!("`{name}` is not declared"));
        Err(grounder.fail(error.related(signature.declared, "the declaration").help(help)))
    }

    fn signature(&self, symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<&Signature> {
        let (name, arity) = (&symbol.name, symbol.arguments.len());
        if self.faulty.contains(name) {
            return Err(Reported);
        }
        self.signatures.get(&(name.clone(), arity)).ok_or_else(|| {
            let namesakes = self.signatures.iter().filter(|((other, _), _)| other == name);
            let first = self.has(name).then(|| namesakes.min_by_key(|(_, signature)| signature.declared));
            let error = match first.flatten() {
                Some(((_, wanted), signature)) => {
                    let plural = if *wanted == 1 { "" } else { "s" };
                    Diagnostic::error(
                        symbol.span,
                        format!("`{name}` takes {wanted} argument{plural}, not {arity}"),
                    )
                    .related(signature.declared, "the declaration")
                    .help("give it the arguments that it was declared with")
                }
                None => undeclared(
                    symbol,
                    self.has_abstract_plans,
                    self.signatures.keys().map(|(name, _)| &**name),
                    grounder,
                ),
            };
            grounder.fail(error)
        })
    }
}

pub fn undeclared<'a>(
    symbol: &Applied,
    has_abstract_plans: bool,
    known: impl Iterator<Item = &'a str>,
    grounder: &Grounder<'_>,
) -> Diagnostic {
    let name = &symbol.name;
    let (kind, declare) = match has_abstract_plans {
        true => {
            ("action or abstract plan", format!("declare it with `action {name}.` or `abstract {name}.`"))
        }
        false => ("action", format!("declare it with `action {name}.`")),
    };
    let help = grounder
        .diagnostics
        .suggest(name, known)
        .map_or(declare.clone(), |other| format!("{other} If not, {declare}"));
    Diagnostic::error(symbol.span, format!("`{name}` is not a declared {kind}")).help(help)
}
