//! The variables of rules and declarations, and the names of a rule's instances.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_syntax::{Cursor, Diagnostic, Kind, Name, Parsed, Span};

use super::{Applied, Argument, Grounder, Range, Symbols, Term, Value, parameters};
use crate::naming::rule_named_twice;

/// Reads `NAME:` if that is next. Only the colon tells the name of a rule from the start of its text.
pub fn rule_name(cursor: &mut Cursor<'_>) -> Parsed<Option<Applied>> {
    let start = cursor.position();
    let is_word = cursor.advance().kind == Kind::Word;
    let is_named =
        is_word && &*if cursor.at("(") { cursor.behind_brackets() } else { cursor.peek() }.text == ":";
    cursor.seek(start);
    if !is_named {
        return Ok(None);
    }
    let name = parameters(cursor, "a name")?;
    cursor.expect(":").map(|()| Some(name))
}

/// The names that rules have taken.
pub struct RuleNames {
    /// What an unnamed rule has before its position.
    initial: &'static str,
    /// Where each was first used, and whether it was for one instance, as in `r(a)`.
    taken: FxHashMap<Arc<str>, (Span, bool)>,
}

/// One rule while it is grounded.
pub struct Naming<'a> {
    /// Its variables, those of its name first.
    pub ranges: Vec<Range>,
    names: &'a mut RuleNames,
    name: &'a Applied,
    is_instance: bool,
}

impl RuleNames {
    pub fn new(initial: &'static str) -> RuleNames {
        RuleNames { initial, taken: FxHashMap::default() }
    }

    /// `used` has the actions and abstract plans in the rule.
    pub fn declare<'a>(
        &'a mut self,
        name: &'a Applied,
        used: &[&Applied],
        symbols: &Symbols,
        grounder: &mut Grounder<'_>,
    ) -> Parsed<Naming<'a>> {
        let has_variables = [name].iter().chain(used).any(|symbol| variables(symbol).next().is_some());
        let is_instance = !name.arguments.is_empty() && !has_variables;
        self.take(name.name.clone(), name.span, is_instance, grounder);
        symbols.check(used.iter().copied(), grounder)?;
        if name.arguments.iter().any(|argument| matches!(argument.term, Term::Sum(..))) {
            let error = Diagnostic::error(name.span, "the name of a rule cannot have a sum in it");
            return Err(grounder.fail(error.help("give it variables and constants only")));
        }
        Ok(Naming { ranges: rule_variables(name, used, symbols, grounder)?, names: self, name, is_instance })
    }

    /// Only instances that are written out one by one, such as `r(a)` and `r(b)`, can share a name.
    fn take(&mut self, name: Arc<str>, span: Span, is_instance: bool, grounder: &mut Grounder<'_>) {
        let (first, first_is_instance) = *self.taken.entry(name.clone()).or_insert((span, is_instance));
        if first != span && !(is_instance && first_is_instance) {
            grounder.fail(rule_named_twice(&name, [first, span], self.initial));
        }
    }
}

impl Naming<'_> {
    /// The name that stands for all its instances.
    pub fn written(&self, grounder: &mut Grounder<'_>) -> Parsed<Arc<str>> {
        if self.is_instance { grounder.name(self.name) } else { Ok(self.name.name.clone()) }
    }

    /// The name of the current instance: the rule's own arguments, and then the values of its other variables.
    pub fn instance(&mut self, grounder: &mut Grounder<'_>) -> Parsed<Arc<str>> {
        let is_named =
            |range: &&Range| variables(self.name).any(|(variable, ..)| variable.text == range.variable);
        let named = self.ranges.iter().take_while(is_named).count();
        let mut values = grounder.arguments(self.name)?;
        values.extend(grounder.binding[named..].iter().map(|(_, value)| value.clone()));
        let name = grounder.spell(&self.name.name, &values);
        if self.is_instance {
            self.names.take(name.clone(), self.name.span, false, grounder);
        }
        Ok(name)
    }
}

/// A variable has the sort that it is given anywhere in the rule, or else the values of the argument
/// where it first stands in a symbol that the rule uses.
fn rule_variables(
    name: &Applied,
    used: &[&Applied],
    symbols: &Symbols,
    grounder: &mut Grounder<'_>,
) -> Parsed<Vec<Range>> {
    let plans = || used.iter().copied();
    let all = || variables(name).chain(plans().flat_map(variables));
    let mut ranges: Vec<Range> = Vec::new();
    for (variable, ..) in all() {
        if ranges.iter().any(|range| range.variable == variable.text) {
            continue;
        }
        let mut given =
            all().filter(|(other, ..)| other.text == variable.text).filter_map(|(_, sort, _)| sort);
        let mut places = plans().flat_map(|symbol| variables(symbol).map(move |found| (symbol, found)));
        if let Some(sort) = given.next() {
            if let Some(other) = given.find(|other| other.text != sort.text) {
                let error = Diagnostic::error(other.span, format!("`{}` has two sorts", variable.text));
                return Err(grounder.fail(error.related(sort.span, "the first one").help("give it one")));
            }
            ranges.push(grounder.range(variable, sort)?);
        } else if let Some((symbol, (.., position))) =
            places.find(|(_, (other, ..))| other.text == variable.text)
        {
            let values = symbols.values(symbol, position, grounder)?;
            ranges.push(Range { variable: variable.text.clone(), values });
        } else {
            return Err(grounder.unbound(variable));
        }
    }
    Ok(ranges)
}

/// The arguments that are plain variables, each with its sort if one is given, and its position.
fn variables(symbol: &Applied) -> impl Iterator<Item = (&Name, Option<&Name>, usize)> {
    symbol.arguments.iter().enumerate().filter_map(|(position, argument)| match &argument.term {
        Term::Variable(variable) => Some((variable, argument.sort.as_ref(), position)),
        _ => None,
    })
}

/// The variables of a declaration. The bare name of a sort stands for a variable of its own.
pub fn declared_parameters(symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<(Applied, Vec<Range>)> {
    let mut symbol = symbol.clone();
    for (position, argument) in symbol.arguments.iter_mut().enumerate() {
        if let Term::Value(Value::Constant(word)) = &argument.term
            && grounder.sorts.is_sort(word)
        {
            let name = |text: Arc<str>| Name { text, span: symbol.span };
            *argument = Argument {
                term: Term::Variable(name(format!("#{position}").into())),
                sort: Some(name(word.clone())),
            };
        }
    }
    let mut ranges: Vec<Range> = Vec::new();
    for (variable, sort, _) in variables(&symbol) {
        let Some(sort) = sort else { continue };
        if ranges.iter().any(|range| range.variable == variable.text) {
            let error = Diagnostic::error(variable.span, format!("`{}` is declared twice", variable.text));
            return Err(
                grounder.fail(error.help("rename it, or leave out the sort to repeat the same value"))
            );
        }
        ranges.push(grounder.range(variable, sort)?);
    }
    Ok((symbol, ranges))
}
