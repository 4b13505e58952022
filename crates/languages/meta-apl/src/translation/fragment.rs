//! The 3APL of section 4.1 in Meta-APL's notation: tr, and an environment that does what T does.

use std::fmt;

use rustc_hash::FxHashMap;
use triapl_common::deductive::{INSERT, Instances, is_built_in};
use triapl_goal_directed::{BeliefQuery, Believed, Element, Form, Goal, GoalQuery, Plan, Program};
use triapl_logic::first_order::{Atom, HornRule, Leaf, Place, Query, Term};
use triapl_logic::{Formula, Sentence};
use triapl_syntax::joined;

use crate::written::SUBGOAL;

/// Something that the paper's 3APL does not have.
#[derive(Debug)]
pub struct Outside {
    what: String,
    pub(super) help: &'static str,
    pub(super) place: Place,
}

type Written<T = String> = Result<T, Outside>;

pub(super) struct Agent {
    /// Beliefs, goals and actions. The world starts as it is believed to be, and all of it is perceived.
    pub declarations: String,
    /// g ← b | π
    pub selections: Vec<Rule<String, Vec<Step>>>,
    /// g ← b | g′
    pub goal_rules: Vec<Rule<String, Vec<String>>>,
    /// π ← b | π′
    pub revisions: Vec<Rule<Vec<Step>, Vec<Step>>>,
}

pub(super) struct Rule<H, B> {
    pub name: String,
    pub head: H,
    pub guard: Sentence,
    pub body: B,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub text: String,
    pub kind: Kind,
}

/// With what has to be believed for the step to be possible.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Action(Sentence),
    Test(Sentence),
    Abstract,
}

struct Writer<'a> {
    program: &'a Program,
    /// The name, the condition and the effects of each clause.
    clauses: Vec<(String, Sentence, Vec<String>)>,
    /// The test that each text without its brackets stands for.
    tests: FxHashMap<String, &'a BeliefQuery>,
}

impl Agent {
    pub fn new(program: &Program) -> Written<Agent> {
        check_declarations(program)?;
        let mut writer = Writer { program, clauses: Vec::new(), tests: FxHashMap::default() };
        for clause in &program.declarations.clauses {
            let removed = clause.removed.iter().map(|effect| Ok(format!("-{}", fact(effect)?)));
            let added = clause.added.iter().map(|effect| Ok(format!("+{}", fact(effect)?)));
            let (name, condition) = (atom(&clause.action)?, query(&clause.condition, clause.action.place)?);
            writer.clauses.push((name, condition, removed.chain(added).collect::<Written<_>>()?));
        }
        let (mut selections, mut goal_rules, mut revisions) = (Vec::new(), Vec::new(), Vec::new());
        for rule in &program.rules {
            let (name, place) = (rule.name.to_string(), rule.place);
            let guard = belief_query(&rule.guard, place)?;
            match &rule.form {
                Form::PlanSelection { head, body } => {
                    selections.push(Rule {
                        name,
                        head: one_goal(head, place)?,
                        guard,
                        body: writer.plan(body, place)?,
                    });
                }
                Form::GoalRevision { head, body } => {
                    let body = body.0.iter().map(goal).collect::<Written<_>>()?;
                    goal_rules.push(Rule { name, head: one_goal(head, place)?, guard, body });
                }
                Form::PlanRevision { head, body } => {
                    let (head, body) = (writer.plan(head, place)?, writer.plan(body, place)?);
                    revisions.push(Rule { name, head, guard, body });
                }
            }
        }
        Ok(Agent { declarations: writer.declarations()?, selections, goal_rules, revisions })
    }
}

impl<'a> Writer<'a> {
    fn declarations(&self) -> Written {
        let facts = self.program.declarations.beliefs.iter().map(fact);
        let beliefs = facts.chain(self.program.declarations.definitions.iter().map(horn_clause));
        let (beliefs, goals) = (beliefs.collect::<Written<Vec<_>>>()?, self.program.goals.iter().map(goal));
        let mut text = String::new();
        for (keyword, members) in [("beliefs", beliefs), ("goals", goals.collect::<Written<_>>()?)] {
            text.extend((!members.is_empty()).then(|| format!("{keyword} {}.\n", joined(&members))));
        }
        for (name, condition, effects) in &self.clauses {
            text += &format!("action {name}");
            text.extend((*condition != Formula::Constant(true)).then(|| format!(" when {condition}")));
            text.extend((!effects.is_empty()).then(|| format!(" => {}", joined(effects))));
            text += ".\n";
        }
        Ok(text)
    }

    /// tr(π)
    fn plan(&mut self, plan: &'a Plan, place: Place) -> Written<Vec<Step>> {
        let step = |element: &'a Element| match element {
            Element::Atom(action) if self.program.is_action(action) => self.action(action),
            Element::Atom(name) => {
                Ok(Step { text: format!("{SUBGOAL}({})", atom(name)?), kind: Kind::Abstract })
            }
            Element::Test(test) => self.test(test, place),
            Element::If(..) | Element::While(..) => outside(
                "`if` or `while`",
                "write an abstract plan, with a revision rule for each case",
                place,
            ),
        };
        plan.0.iter().map(step).collect()
    }

    /// Meta-APL has no built-in actions, and wants a clause for each action that a plan has.
    fn action(&mut self, action: &Atom) -> Written<Step> {
        let text = atom(action)?;
        let own = self.clauses.iter().filter(|(name, ..)| *name == text);
        let mut conditions: Vec<Sentence> = own.map(|(_, condition, _)| condition.clone()).collect();
        match &action.arguments[..] {
            _ if conditions.contains(&Formula::Constant(true)) => {}
            [Term::Compound(belief)] if is_built_in(action) => {
                let effect = format!("{}{belief}", if &*action.name == INSERT { '+' } else { '-' });
                self.clauses.push((text.clone(), Formula::Constant(true), vec![effect]));
                conditions.push(Formula::Constant(true));
            }
            _ if conditions.is_empty() => {
                self.clauses.push((text.clone(), Formula::Constant(false), Vec::new()))
            }
            _ => {}
        }
        Ok(Step { text, kind: Kind::Action(Formula::any(conditions).simplified()) })
    }

    /// A head tells `B(p and q)?` from `(B(p) and B(q))?`, so one of two such tests gets an `and true`.
    fn test(&mut self, test: &'a BeliefQuery, place: Place) -> Written<Step> {
        let condition = belief_query(test, place)?;
        let mut text = condition.to_string();
        while *self.tests.entry(text.replace(['(', ')'], "")).or_insert(test) != test {
            text = format!("({text}) and true");
        }
        Ok(Step { text: format!("B({text})?"), kind: Kind::Test(condition) })
    }
}

/// `a; b; rest`, where an empty `rest` is left out.
pub(super) fn sequence(steps: &[Step], rest: &str) -> String {
    let texts: Vec<&str> =
        steps.iter().map(|step| &*step.text).chain((!rest.is_empty()).then_some(rest)).collect();
    if texts.is_empty() { "E".to_string() } else { texts.join("; ") }
}

fn check_declarations(program: &Program) -> Written<()> {
    if let Some((plan, _)) = program.plans.iter().find(|(plan, _)| !plan.0.is_empty()) {
        let place = plan.atoms().next().map(|atom| atom.place).unwrap_or_default();
        return outside(
            "an initial plan",
            "a Meta-APL agent starts without plans; let a rule select it",
            place,
        );
    }
    if let Some(constraint) = program.declarations.constraints.first() {
        let place = triapl_common::deductive::predications(constraint).next().map(|atom| atom.place);
        return outside("a constraint", "make it a condition of the actions", place.unwrap_or_default());
    }
    if program.options.whole_goal_base {
        return outside("`whole_goal_base`", "Meta-APL asks each goal by itself", Place::default());
    }
    Ok(())
}

fn outside<T>(what: &str, help: &'static str, place: Place) -> Written<T> {
    Err(Outside { what: what.to_string(), help, place })
}

const PROPOSITIONAL: &str = "it is for propositional agents; write out the instances";

fn atom(atom: &Atom) -> Written {
    fn is_constant(term: &Term) -> bool {
        matches!(term, Term::Integer(_))
            || matches!(term, Term::Compound(inner) if inner.arguments.iter().all(is_constant))
    }
    match atom.arguments.iter().find(|term| !is_constant(term)) {
        Some(term) => outside(&format!("the term `{term}`"), PROPOSITIONAL, atom.place),
        None => Ok(atom.to_string()),
    }
}

fn fact(fact: &Instances) -> Written {
    if fact.ranges.is_empty() {
        atom(&fact.atom)
    } else {
        outside("`forall`", PROPOSITIONAL, fact.atom.place)
    }
}

fn horn_clause(HornRule { head, body }: &HornRule) -> Written {
    fn is_conjunction(body: &Sentence) -> bool {
        matches!(body, Formula::Atom(_))
            || matches!(body, Formula::And(parts) if parts.iter().all(is_conjunction))
    }
    let (name, body) = (atom(head)?, query(body, head.place)?);
    if !is_conjunction(&body) {
        return outside("this definition", "the body of a Horn clause is a conjunction of atoms", head.place);
    }
    Ok(format!("{name} <- {}", body.atoms().map(|atom| &**atom).collect::<Vec<_>>().join(" and ")))
}

fn goal(goal: &Goal) -> Written {
    Ok(goal.0.iter().map(atom).collect::<Written<Vec<_>>>()?.join(" and "))
}

fn one_goal(head: &GoalQuery, place: Place) -> Written {
    match &head.0[..] {
        [only] => goal(only),
        _ => outside(&format!("the head `{head}`"), "a head has to be one goal, such as `G(p and q)`", place),
    }
}

fn query(query: &Query, place: Place) -> Written<Sentence> {
    query.try_substitute(&mut |leaf| match leaf {
        Leaf::Atom(name) => Ok(Formula::Atom(atom(name)?.into())),
        _ => outside("a comparison or a quantifier", PROPOSITIONAL, place),
    })
}

fn belief_query(asked: &BeliefQuery, place: Place) -> Written<Sentence> {
    asked.try_substitute(&mut |Believed(conjunction)| query(conjunction, place))
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the translation into Meta-APL does not cover {}", self.what)
    }
}
