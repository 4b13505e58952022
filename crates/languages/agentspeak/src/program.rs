//! An agent (definition 9.3.6), and how its parts are kept as expressions.

use std::sync::Arc;

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, RuleIndex};

/// By which rules an agent runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variant {
    #[default]
    L,
    /// Without events (section 9.3).
    One,
    /// With goals for intentions (section 9.4).
    Two,
    /// AgentSpeak(L) with what an `.asl` file can say.
    Extended,
}

/// Its variables are named and those of a configuration are numbered, so a plan is always a fresh variant.
#[derive(Clone, Default)]
pub(super) struct Program {
    pub variant: Variant,
    /// Whether each initial intention ends in a mark of its own.
    pub is_apart: bool,
    /// The facts and the rules, in the order of the file.
    pub beliefs: Vec<Expr>,
    pub clauses: Vec<Clause>,
    pub plans: Vec<(Arc<str>, Plan)>,
    /// The plans by the predicate of their trigger.
    pub index: RuleIndex,
    /// The bodies of the initial intentions.
    pub intentions: Vec<Vec<Expr>>,
    /// Says so if it has a name that Jason reserves.
    pub reserved: Option<Undecided>,
}

impl Program {
    pub fn index_plans(&mut self, expressions: &Expressions) {
        let predicates = self.plans.iter().map(|(_, plan)| Some(predicate(expressions, plan.trigger)));
        self.index = predicates.enumerate().collect();
    }

    /// The numbers of the plans that may be relevant to an event, in order.
    pub fn candidates(
        &self,
        expressions: &Expressions,
        trigger: Expr,
    ) -> impl Iterator<Item = usize> + use<> {
        self.index.candidates([predicate(expressions, trigger)]).into_iter()
    }
}

/// Every trigger has one, since the parser refuses a variable in its place.
fn predicate(expressions: &Expressions, trigger: Expr) -> Head {
    expressions.head(expressions.step(trigger).1)
}

/// One case of T(action, B).
#[derive(Clone)]
pub(super) struct Clause {
    pub action: Expr,
    pub condition: Expr,
    /// Steps that add or delete.
    pub effects: Vec<Expr>,
}

/// A plan rule (definition 9.3.3), or what is left of an instance of one.
#[derive(Clone)]
pub(super) struct Plan {
    pub trigger: Expr,
    pub context: Expr,
    pub body: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    // The steps of a body, each of one atom or formula. `Achieve`, `Add` and `Delete` are triggering events too.
    Achieve,
    Test,
    Act,
    Add,
    Delete,
    Replace,
    /// The trigger, the context and the steps.
    Plan,
    /// Plans, from the bottom to the top.
    Intention,
    /// A trigger and an intention.
    Event,
    /// An intention whose next step has failed.
    Failed,
    /// The steps of a goal of AgentSpeak(2).
    Goal,
    /// `t₁ == t₂`
    Identical,
    Tuple,
    /// `head :- body`
    Rule,
    /// A step that is neither a comparison nor a literal, such as `not p`. It is a test, but not to Jason.
    Formula,
}

const FORMS: [Form; 15] = {
    use Form::{
        Achieve, Act, Add, Delete, Event, Failed, Formula, Goal, Identical, Intention, Plan, Replace, Rule,
        Test, Tuple,
    };
    [
        Achieve, Test, Act, Add, Delete, Replace, Plan, Intention, Event, Failed, Goal, Identical, Tuple,
        Rule, Formula,
    ]
};

pub(super) type Made = Result<Expr, Undecided>;

/// The parts of AgentSpeak among the expressions of the logic.
pub(super) trait Forms {
    fn form(&self, expr: Expr) -> Option<Form>;

    fn make(&mut self, form: Form, parts: &[Expr]) -> Made;

    /// The kind of a step or a trigger, and what it is about.
    fn step(&self, step: Expr) -> (Form, Expr);

    fn plan(&self, plan: Expr) -> Plan;

    /// The head and the body of a belief that is a rule.
    fn rule(&self, belief: Expr) -> Option<(Expr, Expr)>;

    /// Whether the belief is a rule that some instance of the step might delete.
    fn may_delete(&self, step: Expr, belief: Expr) -> bool;

    /// The name of an atom, a structure or a string.
    fn functor(&self, term: Expr) -> Option<&str>;

    /// The plans below the top of an intention, and the one at the top.
    fn top(&self, intention: Expr) -> (Vec<Expr>, Plan);

    /// The first step of the plan at the top, unless that plan is finished.
    fn next_step(&self, intention: Expr) -> Option<Expr>;

    /// [ρ₁ ‡ … ‡ ρz ‡ ρ]
    fn push(&mut self, below: &[Expr], top: &Plan) -> Made {
        let top = self.make(Form::Plan, &[&[top.trigger, top.context], &top.body[..]].concat())?;
        self.make(Form::Intention, &[below, &[top]].concat())
    }

    /// The intention without its next step.
    fn advance(&mut self, intention: Expr) -> Made {
        let (below, top) = self.top(intention);
        self.push(&below, &Plan { body: top.body[1..].to_vec(), ..top })
    }

    /// [+!true : true ← h₁; …; hₙ]
    fn intend(&mut self, body: &[Expr]) -> Made;
}

impl Forms for Expressions {
    fn form(&self, expr: Expr) -> Option<Form> {
        if let Head::Construct(number) = self.head(expr) { Some(FORMS[usize::from(number)]) } else { None }
    }

    fn make(&mut self, form: Form, parts: &[Expr]) -> Made {
        self.build(Head::Construct(form as u8), parts)
    }

    fn step(&self, step: Expr) -> (Form, Expr) {
        (self.form(step).expect("a step is a construct"), self.arguments(step)[0])
    }

    fn plan(&self, plan: Expr) -> Plan {
        let parts = self.arguments(plan);
        Plan { trigger: parts[0], context: parts[1], body: parts[2..].to_vec() }
    }

    fn rule(&self, belief: Expr) -> Option<(Expr, Expr)> {
        (self.form(belief)? == Form::Rule).then(|| (self.arguments(belief)[0], self.arguments(belief)[1]))
    }

    fn may_delete(&self, step: Expr, belief: Expr) -> bool {
        let (form, atom) = self.step(step);
        let has_variable = match form {
            Form::Delete => !self.is_ground(atom),
            Form::Replace => !self.arguments(atom).is_empty(),
            _ => false,
        };
        has_variable && self.rule(belief).is_some_and(|(head, _)| self.head(head) == self.head(atom))
    }

    fn functor(&self, term: Expr) -> Option<&str> {
        if let Head::Symbol(name) = self.head(term) { Some(self.name(name)) } else { None }
    }

    fn top(&self, intention: Expr) -> (Vec<Expr>, Plan) {
        let (&top, below) = self.arguments(intention).split_last().expect("this intention has a plan");
        (below.to_vec(), self.plan(top))
    }

    fn next_step(&self, intention: Expr) -> Option<Expr> {
        self.arguments(*self.arguments(intention).last()?).get(2).copied()
    }

    fn intend(&mut self, body: &[Expr]) -> Made {
        let truth = self.symbol(&"true".into(), 0);
        let truth = self.leaf(truth);
        let trigger = self.make(Form::Achieve, &[truth])?;
        self.push(&[], &Plan { trigger, context: Expr::TRUE, body: body.to_vec() })
    }
}

/// The name, with as many `_` behind it as it takes.
pub(super) fn unused(name: &str, is_taken: impl Fn(&str) -> bool) -> Arc<str> {
    let mut name = name.to_string();
    while is_taken(&name) {
        name.push('_');
    }
    name.into()
}
