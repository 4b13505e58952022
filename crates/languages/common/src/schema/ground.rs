//! Writes patterns out, once for each value of their variables.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_logic::{Formula, Sentence};
use triapl_syntax::{Diagnostic, Diagnostics, Name, Parsed, Reported, Span};

use super::pattern::{Applied, Each, Leaf, Pattern, Term, Value};
use super::sorts::Sorts;

/// Instances of schemas and quantifiers in one file, and the atoms and symbols in them.
const MAX_WORK: usize = 3_000_000;

/// A variable and the values that it takes.
#[derive(Clone)]
pub struct Range {
    pub variable: Arc<str>,
    pub values: Arc<[Value]>,
}

/// The variables in scope with their values, innermost last.
pub type Binding = Vec<(Arc<str>, Value)>;

pub struct Grounder<'a> {
    pub sorts: &'a Sorts,
    pub diagnostics: &'a mut Diagnostics,
    pub binding: Binding,
    work: usize,
    /// For each atom in the text of a condition, its name and its instances.
    tested: BTreeMap<Span, (Arc<str>, FxHashSet<Arc<str>>)>,
}

impl<'a> Grounder<'a> {
    pub fn new(sorts: &'a Sorts, diagnostics: &'a mut Diagnostics) -> Grounder<'a> {
        Grounder { sorts, diagnostics, binding: Binding::new(), work: 0, tested: BTreeMap::new() }
    }

    pub fn fail(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }

    pub fn range(&mut self, variable: &Name, sort: &Name) -> Parsed<Range> {
        if self.binding.iter().any(|(bound, _)| *bound == variable.text) {
            let error = Diagnostic::error(variable.span, format!("`{}` is bound twice", variable.text));
            return Err(self.fail(error.help("rename one; a quantifier reaches only as far as `not` does")));
        }
        Ok(Range { variable: variable.text.clone(), values: self.sorts.members(sort, self.diagnostics)? })
    }

    /// Calls `instance` under each way to give the variables their values, the last variable fastest.
    pub fn instances(
        &mut self,
        ranges: &[Range],
        span: Span,
        mut instance: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let count = ranges.iter().fold(1, |count: usize, range| count.saturating_mul(range.values.len()));
        self.work = self.work.saturating_add(if ranges.is_empty() { 0 } else { count });
        let outer = self.binding.len();
        for number in 0..count {
            if self.work > MAX_WORK {
                self.work = 0;
                let title = format!("grounding the schemas takes more than {MAX_WORK} symbols");
                return Err(
                    self.fail(Diagnostic::error(span, title).help("use smaller sorts or fewer variables"))
                );
            }
            let mut stride = count;
            for Range { variable, values } in ranges {
                stride /= values.len();
                self.binding.push((variable.clone(), values[number / stride % values.len()].clone()));
            }
            let result = instance(self);
            self.binding.truncate(outer);
            result?;
        }
        Ok(())
    }

    pub fn each<T, G>(
        &mut self,
        each: &Each<T>,
        mut ground: impl FnMut(&mut Self, &T) -> Parsed<G>,
    ) -> Parsed<Vec<G>> {
        let ranges: Vec<Range> =
            each.binders.iter().map(|b| self.range(&b.variable, &b.sort)).collect::<Parsed<_>>()?;
        let mut items = Vec::new();
        self.instances(&ranges, each.span, |this| ground(this, &each.item).map(|item| items.push(item)))?;
        Ok(items)
    }

    pub fn value(&mut self, term: &Term) -> Parsed<Value> {
        match term {
            Term::Value(value) => Ok(value.clone()),
            Term::Variable(name) => match self.binding.iter().rfind(|(variable, _)| *variable == name.text) {
                Some((_, value)) => Ok(value.clone()),
                None => Err(self.unbound(name)),
            },
            Term::Sum(summands, span) => {
                let mut sum = 0;
                for (sign, summand) in summands {
                    sum += sign * self.integer(summand, *span)?;
                }
                Ok(Value::Integer(sum))
            }
        }
    }

    pub fn unbound(&mut self, variable: &Name) -> Reported {
        let help = self.diagnostics.suggest(&variable.text, self.binding.iter().map(|(name, _)| &**name));
        let help = help.unwrap_or_else(|| {
            format!(
                "make `{0}: SORT` a parameter, or bind it with `exists {0}: SORT` or `forall {0}: SORT`",
                variable.text
            )
        });
        self.fail(
            Diagnostic::error(variable.span, format!("the variable `{}` has no sort", variable.text))
                .help(help),
        )
    }

    fn integer(&mut self, term: &Term, span: Span) -> Parsed<i64> {
        match self.value(term)? {
            Value::Integer(integer) => Ok(integer),
            Value::Constant(name) => Err(self.fail(
                Diagnostic::error(span, format!("this needs numbers, but gets `{name}`"))
                    .help("constants can only be compared with `=` and `!=`"),
            )),
        }
    }

    pub fn arguments(&mut self, applied: &Applied) -> Parsed<Vec<Value>> {
        applied.arguments.iter().map(|argument| self.value(&argument.term)).collect()
    }

    /// The ground name, such as `on(a, b)`.
    pub fn name(&mut self, applied: &Applied) -> Parsed<Arc<str>> {
        let values = self.arguments(applied)?;
        Ok(self.spell(&applied.name, &values))
    }

    pub fn spell(&mut self, name: &Arc<str>, values: &[Value]) -> Arc<str> {
        self.work += usize::from(!self.binding.is_empty());
        if values.is_empty() {
            return name.clone();
        }
        format!("{name}({})", values.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")).into()
    }

    /// A formula that is believed. It is kept as written, since a belief base holds that very formula.
    pub fn sentence(&mut self, pattern: &Pattern) -> Parsed<Sentence> {
        self.formula(pattern, false)
    }

    /// A formula that is tested. Comparisons are settled now, and may settle all of it.
    pub fn condition(&mut self, pattern: &Pattern) -> Parsed<Sentence> {
        Ok(self.formula(pattern, true)?.simplified())
    }

    /// The condition of an instance of a schema, or `None` if its comparisons rule the instance out.
    ///
    /// That is not the condition `false`, which inconsistent beliefs entail.
    pub fn instance_condition(&mut self, pattern: &Pattern) -> Parsed<Option<Sentence>> {
        let condition = self.condition(pattern)?;
        let is_ruled_out =
            condition == Formula::Constant(false) && !self.binding.is_empty() && compares(pattern);
        Ok((!is_ruled_out).then_some(condition))
    }

    fn formula(&mut self, pattern: &Pattern, is_tested: bool) -> Parsed<Sentence> {
        pattern.try_substitute(&mut |leaf| match leaf {
            Leaf::Atom(atom) => {
                let name = self.name(atom)?;
                if is_tested {
                    let place = self.tested.entry(atom.span);
                    place.or_insert_with(|| (atom.name.clone(), FxHashSet::default())).1.insert(name.clone());
                }
                Ok(Formula::Atom(name))
            }
            Leaf::Comparison { left, operator, right, span } => Ok(Formula::Constant(match &**operator {
                "=" => self.value(left)? == self.value(right)?,
                "!=" => self.value(left)? != self.value(right)?,
                _ => match self.integer(left, *span)?.cmp(&self.integer(right, *span)?) {
                    std::cmp::Ordering::Less => operator.starts_with('<'),
                    std::cmp::Ordering::Equal => operator.ends_with('='),
                    std::cmp::Ordering::Greater => operator.starts_with('>'),
                },
            })),
            Leaf::Quantified { universal, body } => {
                let instances = self.each(body, |this, item| this.formula(item, is_tested))?;
                Ok(if *universal { Formula::all(instances) } else { Formula::any(instances) })
            }
        })
    }

    /// Warns about each tested atom of which no instance is in `settable`.
    pub fn warn_unset(&mut self, settable: &FxHashSet<Arc<str>>) {
        let mut warned = FxHashSet::default();
        for (span, (name, instances)) in std::mem::take(&mut self.tested) {
            let Some(example) = instances.iter().min().cloned() else { continue };
            if !instances.is_disjoint(settable) || !warned.insert(example.clone()) {
                continue;
            }
            let subject =
                if instances.len() == 1 { format!("`{example}`") } else { format!("this `{name}(…)`") };
            let known = settable.iter().map(|atom| &**atom).chain(["true", "false"]);
            let help = self.diagnostics.suggest(&example, known);
            let help =
                help.unwrap_or_else(|| "it is not believed at the start, and no action adds it".to_string());
            self.diagnostics.push(
                Diagnostic::warning(span, format!("{subject} is tested but can never be set")).help(help),
            );
        }
    }
}

fn compares(pattern: &Pattern) -> bool {
    pattern.atoms().any(|leaf| match leaf {
        Leaf::Atom(_) => false,
        Leaf::Comparison { .. } => true,
        Leaf::Quantified { body, .. } => compares(&body.item),
    })
}
