//! From declarations to a ground agent, with every error that the declarations have between them.

use rustc_hash::FxHashSet;
use triapl_common::schema::{Applied, Each, Grounder, Pattern, RuleNames, Sorts, declared_parameters};
use triapl_kernel::temporal::OPERATORS;
use triapl_logic::{Formula, Logic, Sentence};
use triapl_syntax::{Diagnostic, Diagnostics, Parsed, Span, Token, spell};

use super::mental::{Definition, Scope, WrittenAction, has_only_parameters, may_compare};
use super::syntax::{LineSchema, RuleSchema, Syntax};
use super::vocabulary::GoalVocabulary;
use super::{Action, Agent, Assertion, Conditional, Goal, Line};

/// Names that have a meaning of their own where an action stands.
const RESERVED: &[&str] = &["adopt", "drop", "any"];

pub(super) fn ground(syntax: Syntax, end: Span, diagnostics: &mut Diagnostics) -> (Agent, GoalVocabulary) {
    let sorts = Sorts::new(&syntax.sorts, diagnostics);
    let grounder = &mut Grounder::new(&sorts, diagnostics);
    let mut builder =
        Builder { agent: Agent::default(), scope: Scope::default(), rule_names: RuleNames::new("b") };
    builder.scope.capabilities.faulty.extend(syntax.faulty.iter().map(|symbol| symbol.name.clone()));

    let lists =
        [&syntax.knowledge, &syntax.beliefs, &syntax.goals, &syntax.further_beliefs, &syntax.further_goals];
    let [knowledge, beliefs, goals, further_beliefs, further_goals] =
        lists.map(|list| sentences(list, grounder));
    let plain = |list: &[(Sentence, Span)]| list.iter().map(|(sentence, _)| sentence.clone()).collect();
    let agent = &mut builder.agent;
    (agent.knowledge, agent.beliefs, agent.goals) = (plain(&knowledge), plain(&beliefs), plain(&goals));
    (agent.further_beliefs, agent.further_goals) = (plain(&further_beliefs), plain(&further_goals));

    for schema in &syntax.actions {
        let (Agent { clauses, ruled_out, .. }, capabilities) =
            (&mut builder.agent, &mut builder.scope.capabilities);
        let grounded = check_not_reserved(&schema.action, grounder)
            .and_then(|()| schema.ground(Logic::Classical, capabilities, (clauses, ruled_out), grounder));
        capabilities.faulty.extend(grounded.err().map(|_| schema.action.name.clone()));
    }
    syntax.definitions.into_iter().for_each(|definition| builder.definition(definition, grounder));
    for schema in &syntax.rules {
        if builder.rule(schema, grounder).is_err() && !builder.scope.capabilities.has(&schema.name.name) {
            builder.scope.capabilities.faulty.insert(schema.name.name.clone());
        }
    }
    builder.check_definitions(grounder);
    for schema in &syntax.outline {
        let _reported = builder.line(schema, grounder);
    }

    let Builder { agent, scope, .. } = builder;
    if agent.conditionals.is_empty() && !grounder.diagnostics.has_errors() {
        let error = Diagnostic::error(end, "a GOAL agent needs a conditional action");
        grounder.fail(error.help("add one such as `rule G(p) -> do(a).`"));
    }
    check_mental_state(&agent, &[knowledge, beliefs].concat(), &goals, grounder.diagnostics);
    if scope.capabilities.faulty.is_empty() {
        grounder.warn_unset(&agent.atoms());
    }
    let vocabulary = GoalVocabulary::new(&agent, sorts, scope);
    (agent, vocabulary)
}

fn sentences(list: &[Each<Pattern>], grounder: &mut Grounder<'_>) -> Vec<(Sentence, Span)> {
    let instances =
        |each: &Each<Pattern>| grounder.each(each, |g, pattern| Ok((g.sentence(pattern)?, each.span)));
    list.iter().flat_map(instances).flatten().collect()
}

fn check_not_reserved(name: &Applied, grounder: &mut Grounder<'_>) -> Parsed<()> {
    if RESERVED.contains(&&*name.name) { Err(grounder.fail(reserved(name))) } else { Ok(()) }
}

fn reserved(name: &Applied) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` has a meaning of its own in GOAL", name.name))
        .help("choose another name")
}

/// The constraints of definition 11.1.1.
fn check_mental_state(
    agent: &Agent,
    beliefs: &[(Sentence, Span)],
    goals: &[(Sentence, Span)],
    diagnostics: &mut Diagnostics,
) {
    let (knowledge, own) = (agent.knowledge.clone(), agent.beliefs.clone());
    let mut language = Goal::new(&Agent { knowledge, beliefs: own, ..Agent::default() });
    let base = language.initial.beliefs;
    let mut fail =
        |span: Span, title: String, help: &str| diagnostics.push(Diagnostic::error(span, title).help(help));
    let too_hard = "the SAT solver cannot tell whether this makes a mental state";
    if let Some(&(_, span)) = beliefs.last() {
        match language.is_consistent(base) {
            Ok(true) => {}
            Ok(false) => {
                return fail(
                    span,
                    "the beliefs are inconsistent".into(),
                    "in GOAL they must not entail `false`",
                );
            }
            Err(_) => return fail(span, too_hard.into(), "simplify the beliefs"),
        }
    }
    for (sentence, span) in goals {
        let goal = language.beliefs.condition(sentence);
        match (language.is_satisfiable(goal), language.beliefs.entails(base, goal)) {
            (Ok(true), Ok(false)) => {}
            (Ok(false), _) => fail(
                *span,
                format!("the goal `{sentence}` is inconsistent"),
                "goals that exclude each other go in as separate goals",
            ),
            (_, Ok(true)) => fail(
                *span,
                format!("the goal `{sentence}` is already believed"),
                "a goal is something yet to be achieved",
            ),
            _ => fail(*span, too_hard.into(), "simplify the goal"),
        }
    }
}

struct Builder {
    agent: Agent,
    scope: Scope,
    rule_names: RuleNames,
}

impl Builder {
    fn definition(&mut self, mut definition: Definition, grounder: &mut Grounder<'_>) {
        let Applied { name, span, .. } = definition.name.clone();
        if &*name == "finished" || OPERATORS.contains(&&*name) {
            grounder.fail(reserved(&definition.name));
        }
        if !has_only_parameters(&definition.name) {
            let error = Diagnostic::error(span, "each parameter of a definition is a variable with its sort");
            definition.body = Err(grounder.fail(error.help(format!("as in `{name}(X: book)`"))));
        }
        if let Some(first) = self.scope.definitions.insert(name.clone(), definition) {
            let error = Diagnostic::error(span, format!("`{name}` is defined twice"))
                .related(first.name.span, "the first one");
            grounder.fail(error.help("rename one of them"));
        }
    }

    /// So that a definition gets its errors even if nothing uses it yet.
    fn check_definitions(&self, grounder: &mut Grounder<'_>) {
        let mut definitions: Vec<&Definition> = self.scope.definitions.values().collect();
        definitions.sort_by_key(|definition| definition.name.span);
        for Definition { name, body } in definitions {
            if let (Ok(body), Ok((_, ranges))) = (body, declared_parameters(name, grounder)) {
                let _reported =
                    grounder.instances(&ranges, name.span, |g| self.scope.formula(body, g).map(drop));
            }
        }
    }

    fn rule(
        &mut self,
        RuleSchema { name, condition, action }: &RuleSchema,
        grounder: &mut Grounder<'_>,
    ) -> Parsed<()> {
        check_not_reserved(name, grounder)?;
        if self.scope.capabilities.has(&name.name) {
            let error =
                Diagnostic::error(name.span, format!("`{}` names both a rule and an action", name.name));
            return Err(
                grounder.fail(error.help("rename one, so that `enabled(…)` and triples can tell them apart"))
            );
        }
        let used = if let WrittenAction::Named(capability) = action { vec![capability] } else { Vec::new() };
        let mut naming = self.rule_names.declare(name, &used, &self.scope.capabilities, grounder)?;
        self.scope.families.insert(name.name.clone());
        grounder.instances(&naming.ranges.clone(), name.span, |g| {
            let (name, is_conditional) =
                (naming.instance(g)?, !g.binding.is_empty() && may_compare(condition));
            let condition = self.scope.condition(condition, g)?;
            if is_conditional && condition == Formula::Constant(false) {
                self.scope.ruled_out.insert(name);
            } else {
                let capability = self.scope.capability(action, g)?;
                self.scope.conditionals.insert(name.clone());
                self.agent.conditionals.push(Conditional { name, condition, capability });
            }
            Ok(())
        })
    }

    fn line(&mut self, schema: &LineSchema, grounder: &mut Grounder<'_>) -> Parsed<()> {
        let (name, ranges) = declared_parameters(&schema.name, grounder)?;
        grounder.instances(&ranges, name.span, |g| {
            let scope = &self.scope;
            if let Some(premise) =
                schema.assertion.premise().filter(|&premise| !g.binding.is_empty() && may_compare(premise))
                && scope.formula(premise, g)? == Formula::Constant(false)
            {
                return Ok(());
            }
            let assertion = schema.assertion.try_map(
                g,
                |g, formula| scope.formula(formula, g),
                |g, action| scope.action(action, g),
            )?;
            if let Assertion::Triple(_, Action::Conditional(rule), _) = &assertion
                && scope.ruled_out.contains(rule)
            {
                let error = Diagnostic::error(name.span, format!("the comparisons of `{rule}` rule it out"));
                return Err(g.fail(
                    error.help("leave this instance out by the same comparisons in the precondition"),
                ));
            }
            let valued = |token: &Token| match g.binding.iter().find(|(variable, _)| *variable == token.text)
            {
                Some((_, value)) => Token { text: value.to_string().into(), ..token.clone() },
                None => token.clone(),
            };
            // A variable may be called `B` or `G`, and those stay where a bracket follows.
            let is_call = |index: usize| schema.tokens.get(index + 1).is_some_and(|next| &*next.text == "(");
            let tokens = schema
                .tokens
                .iter()
                .enumerate()
                .map(|(index, token)| if is_call(index) { token.clone() } else { valued(token) });
            let text = spell(&tokens.collect::<Vec<_>>());
            self.agent.outline.push(Line { name: g.name(&name)?, assertion, text });
            Ok(())
        })
    }
}

impl Agent {
    /// The atoms in all that it can believe or want.
    pub(super) fn atoms(&self) -> FxHashSet<std::sync::Arc<str>> {
        self.knowledge
            .iter()
            .chain(self.believable())
            .chain(self.adoptable())
            .flat_map(Formula::atoms)
            .cloned()
            .collect()
    }
}
