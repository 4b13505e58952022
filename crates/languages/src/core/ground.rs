//! From declarations to a ground agent, with every error that the declarations have between them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_logic::{Formula, Logic, Sentence};
use triapl_syntax::{Diagnostic, Diagnostics, Name, Parsed, Span};

use super::symbols::Symbols;
use super::syntax::{ActionSchema, RuleSchema, Syntax};
use super::{Agent, Clause, Rule};
use crate::schema::{Applied, Argument, Grounder, Pattern, Range, Sorts, Term, Value};

pub(super) struct Ground {
    pub agent: Agent,
    pub sorts: Sorts,
    /// The rules as the file lists them: a schema is one, whether it has many instances or none.
    pub written_rules: Vec<Arc<str>>,
    /// Rules that are missing because of an error.
    pub faulty_rules: Vec<Arc<str>>,
}

pub(super) fn ground(syntax: Syntax, end: Span, diagnostics: &mut Diagnostics) -> Ground {
    for &span in syntax.empty_heads.iter().filter(|_| !syntax.allows_empty_heads) {
        let help =
            "name what the rule rewrites; or declare `allow empty_heads.`, and Theorem 1 no longer holds";
        diagnostics.push(Diagnostic::error(span, "the head of a rule cannot be empty").help(help));
    }
    let sorts = Sorts::new(&syntax.sorts, diagnostics);
    let mut builder = Builder {
        agent: Agent { logic: syntax.logic.map(|(logic, _)| logic).unwrap_or_default(), ..Agent::default() },
        symbols: Symbols::default(),
        written_rules: Vec::new(),
        rule_names: FxHashMap::default(),
    };
    let grounder = &mut Grounder::new(&sorts, diagnostics);
    builder.symbols.faulty.extend(syntax.faulty_symbols);

    for belief in &syntax.beliefs {
        let sentences = grounder.each(belief, |g, pattern| builder.believed(pattern, belief.span, g));
        builder.agent.beliefs.extend(sentences.unwrap_or_default());
    }
    for symbol in &syntax.abstract_plans {
        if builder.abstract_plan(symbol, grounder).is_err() {
            builder.symbols.faulty.insert(symbol.name.clone());
        }
    }
    for schema in &syntax.actions {
        if builder.action(schema, grounder).is_err() {
            builder.symbols.faulty.insert(schema.action.name.clone());
        }
    }
    let mut faulty_rules = syntax.faulty_rules;
    faulty_rules.extend(
        syntax.rules.iter().filter(|r| builder.rule(r, grounder).is_err()).map(|r| r.name.name.clone()),
    );
    match &syntax.plan {
        Some((plan, _)) => builder.agent.plan = builder.symbols.plan(plan, grounder).unwrap_or_default(),
        // After another error the plan has most likely been misspelt or skipped.
        None if grounder.diagnostics.has_errors() => {}
        None => grounder.diagnostics.push(
            Diagnostic::error(end, "the agent has no plan")
                .help("add one such as `plan a; b.`; `plan E.` is the empty plan"),
        ),
    }
    // A declaration with an error might have set the atom.
    if builder.symbols.faulty.is_empty() {
        grounder.warn_unset(&builder.agent.believable().flat_map(Formula::atoms).cloned().collect());
    }
    Ground { agent: builder.agent, sorts, written_rules: builder.written_rules, faulty_rules }
}

struct Builder {
    agent: Agent,
    symbols: Symbols,
    written_rules: Vec<Arc<str>>,
    /// Where each name of a rule was first used, and whether it was for one instance, as in `r(a)`.
    rule_names: FxHashMap<Arc<str>, (Span, bool)>,
}

impl Builder {
    fn believed(&self, pattern: &Pattern, span: Span, grounder: &mut Grounder<'_>) -> Parsed<Sentence> {
        let sentence = grounder.sentence(pattern)?;
        if self.agent.logic == Logic::Closed && !matches!(sentence, Formula::Atom(_)) {
            let error = Diagnostic::error(span, "a belief base holds only atoms, and this is not one");
            grounder
                .fail(error.help("what is absent is false; to believe formulas, declare `logic classical.`"));
        }
        Ok(sentence)
    }

    fn abstract_plan(&mut self, symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let (symbol, ranges) = declared_parameters(symbol, grounder)?;
        grounder.instances(&ranges, symbol.span, |g| {
            let (name, is_new) = self.symbols.declare(&symbol, true, g)?;
            self.agent.abstract_plans.extend(is_new.then_some(name));
            Ok(())
        })
    }

    fn action(&mut self, schema: &ActionSchema, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let (symbol, ranges) = declared_parameters(&schema.action, grounder)?;
        grounder.instances(&ranges, symbol.span, |g| {
            let (action, is_new) = self.symbols.declare(&symbol, false, g)?;
            let Some(condition) = g.instance_condition(&schema.condition)? else {
                self.agent.ruled_out.extend(is_new.then_some(action));
                return Ok(());
            };
            let mut clause = Clause { action, condition, removed: Vec::new(), added: Vec::new() };
            for effect in &schema.effects {
                let sentences = g.each(effect, |g, item| self.believed(&item.formula, effect.span, g))?;
                if effect.item.adds { &mut clause.added } else { &mut clause.removed }.extend(sentences);
            }
            self.agent.clauses.push(clause);
            Ok(())
        })
    }

    fn rule(&mut self, schema: &RuleSchema, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let RuleSchema { name, head, guard, body } = schema;
        let is_instance = !name.arguments.is_empty()
            && variables(name).chain(head.iter().chain(body).flat_map(variables)).next().is_none();
        self.claim_name(name.name.clone(), name.span, is_instance, grounder);
        if &*name.name == "any" {
            let warning =
                Diagnostic::warning(name.span, "`apply(any)` chooses among all rules, not just this one");
            grounder.diagnostics.push(warning.help("rename it, or write `apply(rule any)` for it"));
        }
        self.symbols.check(head.iter().chain(body), grounder)?;
        if name.arguments.iter().any(|argument| matches!(argument.term, Term::Sum(..))) {
            let error = Diagnostic::error(name.span, "the name of a rule cannot have a sum in it");
            return Err(grounder.fail(error.help("give it variables and constants only")));
        }
        let ranges = self.rule_variables(schema, grounder)?;
        let named =
            ranges.iter().take_while(|range| variables(name).any(|(v, ..)| v.text == range.variable)).count();
        self.written_rules.push(if is_instance { grounder.name(name)? } else { name.name.clone() });
        grounder.instances(&ranges, name.span, |g| {
            let Some(guard) = g.instance_condition(guard)? else { return Ok(()) };
            // The variables of the name come first among the ranges, so the others are the rest.
            let mut values = g.arguments(name)?;
            values.extend(g.binding[named..].iter().map(|(_, value)| value.clone()));
            let ground_name = g.spell(&name.name, &values);
            if is_instance {
                self.claim_name(ground_name.clone(), name.span, false, g);
            }
            let (head, body) = (self.symbols.plan(head, g), self.symbols.plan(body, g));
            self.agent.rules.push(Rule { name: ground_name, head: head?, guard, body: body? });
            Ok(())
        })
    }

    /// Only instances that are written out one by one, such as `r(a)` and `r(b)`, can share a name.
    fn claim_name(&mut self, name: Arc<str>, span: Span, is_instance: bool, grounder: &mut Grounder<'_>) {
        let (first, first_is_instance) = *self.rule_names.entry(name.clone()).or_insert((span, is_instance));
        if first != span && !(is_instance && first_is_instance) {
            let error = Diagnostic::error(span, format!("two rules are named `{name}`"))
                .related(first, "the first one");
            grounder.fail(error.help("rename one of them; a rule without a name is `r` and its position"));
        }
    }

    /// A variable has the sort that it is given anywhere in the rule, or else the values of the argument
    /// where it first stands in the head or the body.
    fn rule_variables(&self, schema: &RuleSchema, grounder: &mut Grounder<'_>) -> Parsed<Vec<Range>> {
        let plans = || schema.head.iter().chain(&schema.body);
        let all = || variables(&schema.name).chain(plans().flat_map(variables));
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
                let values = self.symbols.values(symbol, position, grounder)?;
                ranges.push(Range { variable: variable.text.clone(), values });
            } else {
                return Err(grounder.unbound(variable));
            }
        }
        Ok(ranges)
    }
}

/// The arguments that are plain variables, each with its sort if one is given, and its position.
fn variables(symbol: &Applied) -> impl Iterator<Item = (&Name, Option<&Name>, usize)> {
    symbol.arguments.iter().enumerate().filter_map(|(position, argument)| match &argument.term {
        Term::Variable(variable) => Some((variable, argument.sort.as_ref(), position)),
        _ => None,
    })
}

/// The variables of a declaration. The bare name of a sort stands for a variable of its own.
fn declared_parameters(symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<(Applied, Vec<Range>)> {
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
