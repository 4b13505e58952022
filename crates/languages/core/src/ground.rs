//! From declarations to a ground agent, with every error that the declarations have between them.

use std::sync::Arc;

use triapl_common::schema::{Applied, Grounder, RuleNames, Sorts, Symbols, believed, declared_parameters};
use triapl_logic::Formula;
use triapl_syntax::{Diagnostic, Diagnostics, Parsed, Span};

use super::syntax::{RuleSchema, Syntax};
use super::{Agent, Rule};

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
        symbols: Symbols::with_abstract_plans(),
        written_rules: Vec::new(),
        rule_names: RuleNames::new("r"),
    };
    let grounder = &mut Grounder::new(&sorts, diagnostics);
    builder.symbols.faulty.extend(syntax.faulty_symbols);

    for belief in &syntax.beliefs {
        let sentences =
            grounder.each(belief, |g, pattern| believed(builder.agent.logic, pattern, belief.span, g));
        builder.agent.beliefs.extend(sentences.unwrap_or_default());
    }
    for symbol in &syntax.abstract_plans {
        if builder.abstract_plan(symbol, grounder).is_err() {
            builder.symbols.faulty.insert(symbol.name.clone());
        }
    }
    for schema in &syntax.actions {
        let Agent { logic, clauses, ruled_out, .. } = &mut builder.agent;
        if schema.ground(*logic, &mut builder.symbols, (clauses, ruled_out), grounder).is_err() {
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
    rule_names: RuleNames,
}

impl Builder {
    fn abstract_plan(&mut self, symbol: &Applied, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let (symbol, ranges) = declared_parameters(symbol, grounder)?;
        grounder.instances(&ranges, symbol.span, |g| {
            let (name, is_new) = self.symbols.declare(&symbol, true, g)?;
            self.agent.abstract_plans.extend(is_new.then_some(name));
            Ok(())
        })
    }

    fn rule(&mut self, schema: &RuleSchema, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let RuleSchema { name, head, guard, body } = schema;
        if &*name.name == "any" {
            let warning =
                Diagnostic::warning(name.span, "`apply(any)` chooses among all rules, not just this one");
            grounder.diagnostics.push(warning.help("rename it, or write `apply(rule any)` for it"));
        }
        let used: Vec<&Applied> = head.iter().chain(body).collect();
        let mut naming = self.rule_names.declare(name, &used, &self.symbols, grounder)?;
        self.written_rules.push(naming.written(grounder)?);
        grounder.instances(&naming.ranges.clone(), name.span, |g| {
            let Some(guard) = g.instance_condition(guard)? else { return Ok(()) };
            let (name, head, body) =
                (naming.instance(g)?, self.symbols.plan(head, g), self.symbols.plan(body, g));
            self.agent.rules.push(Rule { name, head: head?, guard, body: body? });
            Ok(())
        })
    }
}
