//! From declarations to an interned agent and its environment.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;
use triapl_common::schema::{Applied, Each, Grounder, RuleNames, Sorts, Symbols, declared_parameters};
use triapl_kernel::Undecided;
use triapl_logic::Formula;
use triapl_syntax::{Diagnostic, Diagnostics, Parsed, Reported, Span};

use super::MetaApl;
use super::bases::{Base, Belief, Goal};
use super::context::Conjunction;
use super::environment::{Change, Clause};
use super::matching::{Check, Context, Rule};
use super::state::{Configuration, Situation};
use super::syntax::{ClauseSchema, Effect, RuleSchema, Syntax};
use super::terms::{Kind, Term};
use super::vocabulary::Scope;
use super::written::Written;

/// Interns what is written, under the values that the grounder has for the variables of schemas.
pub(super) struct Builder<'a, 'g> {
    pub language: &'a mut MetaApl,
    pub actions: &'a Symbols,
    pub grounder: &'a mut Grounder<'g>,
    /// Where to report what has no place of its own.
    pub span: Span,
}

/// The number that each local variable has in its negation.
type Locals = FxHashMap<u32, u32>;

pub(super) fn ground(syntax: &Syntax, end: Span, diagnostics: &mut Diagnostics) -> (MetaApl, Scope) {
    let (sorts, mut language) = (Sorts::new(&syntax.sorts, diagnostics), MetaApl::default());
    let (grounder, mut actions) = (&mut Grounder::new(&sorts, diagnostics), Symbols::default());
    actions.faulty.extend(syntax.faulty.iter().map(|action| action.name.clone()));

    let beliefs = each(&syntax.beliefs, grounder, |g, belief| language.belief(belief, g));
    let goals = each(&syntax.goals, grounder, |g, atoms| language.goal(atoms, g));
    let world = syntax.world.as_ref().map(|world| each(world, grounder, |g, fact| language.belief(fact, g)));
    (language.environment.action_names, language.environment.actions) =
        language.clauses(&syntax.actions, &mut actions, grounder);
    (language.environment.event_names, language.environment.events) =
        language.clauses(&syntax.events, &mut Symbols::default(), grounder);
    language.choose_percepts(world.as_deref().unwrap_or_default(), &syntax.hidden, grounder);

    let (mut names, mut rules) = (RuleNames::new("r"), Vec::new());
    for schema in &syntax.rules {
        let _reported = rule(schema, (&mut names, &mut rules), &actions, &mut language, grounder);
    }
    language.rules = rules.into();

    let is_faulty = syntax.is_incomplete || grounder.diagnostics.has_errors();
    let atoms: FxHashSet<_> =
        language.bases.beliefs.values().iter().map(|belief| belief.head.clone()).collect();
    if !is_faulty {
        grounder.warn_unset(&atoms);
        if syntax.rules.is_empty() {
            let warning = Diagnostic::warning(end, "without a rule, this agent never has a plan");
            grounder.diagnostics.push(warning.help("add one such as `rule p | B(q) ~> a.`"));
        }
    }
    let [beliefs, goals, world] = [&beliefs, &goals, world.as_ref().unwrap_or(&beliefs)]
        .map(|members| language.bases.update(Base::default(), &[], members));
    language
        .start(Configuration { situation: Situation { beliefs, goals, world }, ..Configuration::default() });
    (language, Scope { sorts, actions, atoms, is_faulty })
}

/// The instances of all items that have no error.
fn each<T, G>(
    list: &[Each<T>],
    grounder: &mut Grounder<'_>,
    mut ground: impl FnMut(&mut Grounder<'_>, &T) -> Parsed<G>,
) -> Vec<G> {
    list.iter().flat_map(|item| grounder.each(item, &mut ground)).flatten().collect()
}

fn rule(
    schema: &RuleSchema,
    (names, rules): (&mut RuleNames, &mut Vec<Rule>),
    actions: &Symbols,
    language: &mut MetaApl,
    grounder: &mut Grounder<'_>,
) -> Parsed<()> {
    let (span, parts) = (schema.name.span, schema.context.conjuncts.iter().chain([&schema.body]));
    let used: Vec<&Applied> = parts
        .flat_map(Written::parts)
        .filter_map(|part| if let Written::Action(action) = part { Some(action) } else { None })
        .collect();
    let family = language.families.intern(schema.name.name.clone());
    if &*schema.name.name == "any" {
        let error = Diagnostic::error(span, "`any` stands for all rules");
        return Err(grounder.fail(error.help("choose another name")));
    }
    let mut naming = names.declare(&schema.name, &used, actions, grounder)?;
    grounder.instances(&naming.ranges.clone(), span, |grounder| {
        let name = naming.instance(grounder)?;
        let mut builder = Builder { language, actions, grounder, span };
        let Some((context, conjuncts)) = builder.context(&schema.context)? else { return Ok(()) };
        let [goal, body] = [&schema.goal, &schema.body].map(|part| builder.term(part, &Locals::default()));
        let identity = builder.make(Kind::Identity, &[goal?, conjuncts, body?])?;
        let Kind::Goal(goal) = language.terms.kind(goal?) else {
            unreachable!("a rule's goal is no variable")
        };
        rules.push(Rule { name, family, goal, context, identity });
        Ok(())
    })
}

impl MetaApl {
    pub(super) fn goal(&mut self, atoms: &[Applied], grounder: &mut Grounder<'_>) -> Parsed<u32> {
        Ok(self.bases.goals.intern(conjunction(atoms, grounder)?))
    }

    fn belief(&mut self, belief: &Written, grounder: &mut Grounder<'_>) -> Parsed<u32> {
        let Written::Belief(head, body) = belief else { unreachable!("it was read as a belief") };
        let belief = Belief { head: grounder.name(head)?, body: conjunction(body, grounder)? };
        Ok(self.bases.beliefs.intern(belief))
    }

    fn fact(&mut self, atom: &Applied, grounder: &mut Grounder<'_>) -> Parsed<u32> {
        Ok(self.bases.beliefs.intern(Belief { head: grounder.name(atom)?, body: Goal::default() }))
    }

    /// The names of the actions or the events, and the clauses of each.
    fn clauses(
        &mut self,
        schemas: &[ClauseSchema],
        symbols: &mut Symbols,
        grounder: &mut Grounder<'_>,
    ) -> (Interner<Arc<str>>, Vec<Vec<Clause>>) {
        let (mut names, mut clauses) = (Interner::default(), Vec::<Vec<Clause>>::new());
        for schema in schemas {
            let grounded = declared_parameters(&schema.name, grounder).and_then(|(symbol, ranges)| {
                grounder.instances(&ranges, symbol.span, |g| {
                    let number = names.intern(symbols.declare(&symbol, false, g)?.0) as usize;
                    clauses.resize_with(names.len(), Vec::new);
                    let Some(condition) = g.instance_condition(&schema.condition)? else { return Ok(()) };
                    let results = schema.results.iter().map(|effects| self.change(effects, g));
                    let results = results.collect::<Parsed<_>>()?;
                    clauses[number].push(Clause { condition: self.bases.queries.intern(condition), results });
                    Ok(())
                })
            });
            symbols.faulty.extend(grounded.err().map(|_| schema.name.name.clone()));
        }
        (names, clauses)
    }

    fn change(&mut self, effects: &[Each<Effect>], grounder: &mut Grounder<'_>) -> Parsed<Change> {
        let mut change = Change::default();
        for effect in effects {
            grounder.each(effect, |g, effect| {
                match effect {
                    Effect::Add(atom) => change.added.push(self.fact(atom, g)?),
                    Effect::Remove(atom) => change.removed.push(self.fact(atom, g)?),
                    Effect::Goal(atoms) => change.goals.push(self.goal(atoms, g)?),
                }
                Ok(())
            })?;
        }
        Ok(change)
    }

    /// The agent perceives each atom that the world declares or changes, unless that is hidden.
    fn choose_percepts(&mut self, world: &[u32], hidden: &[Each<Applied>], grounder: &mut Grounder<'_>) {
        let clauses = self.environment.actions.iter().chain(&self.environment.events).flatten();
        let changed =
            clauses.flat_map(|clause| &clause.results).flat_map(|c| c.added.iter().chain(&c.removed));
        let declared = world.iter().filter(|&&belief| self.bases.beliefs[belief].body.0.is_empty());
        let known: FxHashSet<u32> = changed.chain(declared).copied().collect();
        let mut perceived = known.clone();
        for item in hidden {
            let Ok(atoms) = grounder.each(item, |g, atom| self.fact(atom, g)) else { continue };
            if !atoms.iter().any(|atom| known.contains(atom)) {
                let warning = Diagnostic::warning(item.span, "this would not be perceived anyway");
                grounder.diagnostics.push(warning.help("percepts are the atoms in `world` and in effects"));
            }
            atoms.iter().for_each(|atom| _ = perceived.remove(atom));
        }
        self.environment.perceived = perceived.into_iter().collect();
        self.environment.perceived.sort_unstable();
    }
}

fn conjunction(atoms: &[Applied], grounder: &mut Grounder<'_>) -> Parsed<Goal> {
    atoms.iter().map(|atom| grounder.name(atom)).collect::<Parsed<_>>().map(Goal)
}

impl Builder<'_, '_> {
    /// How to evaluate it, and the term that a plan keeps of it. `None` if comparisons rule the instance out.
    pub fn context(&mut self, written: &Conjunction) -> Parsed<Option<(Context, Term)>> {
        let mut context = Context { variables: written.stages.len(), ..Context::default() };
        for conjunct in &written.conjuncts {
            let Written::Query(query) = conjunct else { continue };
            let Some(query) = self.grounder.instance_condition(query)? else { return Ok(None) };
            context.queries.extend(
                (query != Formula::Constant(true)).then(|| self.language.bases.queries.intern(query)),
            );
        }
        for &(position, is_swapped) in &written.order {
            let conjunct = self.term(&written.conjuncts[position], &Locals::default())?;
            let [first, second, _] = self.language.terms.parts(conjunct);
            let (bound, pattern) = if is_swapped { (second, first) } else { (first, second) };
            context.checks.push(match self.language.terms.kind(conjunct) {
                Kind::Not => Check::Absent(first),
                Kind::Equal => Check::Equal(bound, pattern),
                Kind::Unequal => Check::Unequal(bound, pattern),
                _ => Check::Present(conjunct),
            });
        }
        let kept = written.conjuncts.iter().map(|conjunct| self.term(conjunct, &locals(conjunct, written)));
        let kept = kept.collect::<Parsed<Vec<_>>>()?;
        let list = self.language.terms.prepend(&kept, Term::EMPTY);
        Ok(Some((context, list.map_err(|reason| self.too_large(reason))?)))
    }

    fn term(&mut self, written: &Written, locals: &Locals) -> Parsed<Term> {
        let Builder { language, actions, grounder, .. } = self;
        let kind = match written {
            Written::Variable(number, _) => {
                locals.get(number).map_or(Kind::Variable(*number), |&n| Kind::Local(n))
            }
            Written::Goal(atoms) => Kind::Goal(language.goal(atoms, grounder)?),
            Written::Belief(..) => Kind::Belief(language.belief(written, grounder)?),
            Written::Query(query) => Kind::Query(language.bases.queries.intern(grounder.condition(query)?)),
            Written::Test(query) => {
                // Rules tell tests apart by their text, so it is not simplified.
                grounder.condition(query)?;
                Kind::Test(language.bases.queries.intern(grounder.sentence(query)?))
            }
            Written::Action(action) => {
                let number = language.environment.action_names.find(&actions.instance(action, grounder)?);
                Kind::Action(number.expect("every declared action has a number"))
            }
            Written::Node(kind, parts) => {
                let parts = parts.iter().map(|part| self.term(part, locals)).collect::<Parsed<Vec<_>>>()?;
                return self.make(*kind, &parts);
            }
            Written::List(members) => {
                return members.iter().try_rfold(Term::EMPTY, |rest, member| {
                    let first = self.term(member, locals)?;
                    match member {
                        Written::Variable(..) if rest == Term::EMPTY => Ok(first),
                        Written::Variable(..) => self.make(Kind::Splice, &[first, rest]),
                        _ => self.make(Kind::Cons, &[first, rest]),
                    }
                });
            }
        };
        self.make(kind, &[])
    }

    fn make(&mut self, kind: Kind, parts: &[Term]) -> Parsed<Term> {
        self.language.terms.make(kind, parts).map_err(|reason| self.too_large(reason))
    }

    fn too_large(&mut self, _: Undecided) -> Reported {
        self.grounder
            .fail(Diagnostic::error(self.span, "this is too large for a plan").help("make it smaller"))
    }
}

/// Numbers those that occur several times from 1, so that conjuncts which differ only in their names are equal.
fn locals(conjunct: &Written, context: &Conjunction) -> Locals {
    let (mut locals, mut repeated) = (Locals::default(), 0);
    for (variable, _) in
        conjunct.variables().filter(|&(variable, _)| context.stages[variable as usize].is_none())
    {
        if let Some(number @ 0) = locals.get_mut(&variable) {
            repeated += 1;
            *number = repeated;
        }
        locals.entry(variable).or_insert(0);
    }
    locals
}
