//! The configurations ⟨E, B, I⟩ (definition 9.3.7): the initial one, and how a move changes one.

use triapl_base::Interner;
use triapl_kernel::{Ids, Undecided};
use triapl_logic::first_order::{Expr, Expressions, Facts, Knowledge};

use super::beliefs::{Beliefs, Change};
use super::program::{Clause, Form, Forms, Program, Variant, unused};
use super::queue::{Queue, take};
use super::rules::{Act, Move};
use super::spell::Spell;

#[derive(Clone)]
pub struct AgentSpeak {
    /// Only its expressions and its sets of facts are used.
    pub(super) knowledge: Knowledge,
    pub(super) program: Program,
    pub(super) controls: Interner<Control>,
    pub(super) control_bytes: usize,
    pub(super) acts: Interner<Act>,
    pub(super) initial: Ids,
    /// The initial events and intentions, oldest first.
    pub(super) starters: Vec<Expr>,
    /// The rules among the program's beliefs.
    rules: Vec<Expr>,
    pub(super) can_delete_rules: bool,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Control {
    /// E and I, or the goal base, sorted. Each has its variables renamed by itself.
    pub items: Vec<Expr>,
    /// Their order, while an interpreter keeps one.
    pub queue: Option<Box<Queue>>,
    /// The rules that have been deleted, sorted.
    pub deleted_rules: Vec<Expr>,
}

/// An agent with nothing to do.
impl Default for AgentSpeak {
    fn default() -> Self {
        AgentSpeak {
            knowledge: Knowledge::default(),
            program: Program::default(),
            controls: [Control::default()].into_iter().collect(),
            control_bytes: 0,
            acts: Interner::default(),
            initial: Ids::default(),
            starters: Vec::new(),
            rules: Vec::new(),
            can_delete_rules: false,
        }
    }
}

impl AgentSpeak {
    pub(super) fn new(mut expressions: Expressions, mut program: Program) -> Result<AgentSpeak, Undecided> {
        if program.is_apart {
            mark_intentions(&mut expressions, &mut program)?;
        }
        AgentSpeak::start(expressions, program)
    }

    /// The same agent under other rules, in the configuration that its own initial one is translated to.
    pub fn as_variant(&self, variant: Variant) -> Result<AgentSpeak, Undecided> {
        AgentSpeak::start(self.knowledge.expressions.clone(), Program { variant, ..self.program.clone() })
    }

    pub fn is_apart(&self) -> bool {
        self.program.is_apart
    }

    pub fn variant(&self) -> Variant {
        self.program.variant
    }

    fn start(expressions: Expressions, mut program: Program) -> Result<AgentSpeak, Undecided> {
        program.index_plans(&expressions);
        let mut agent = AgentSpeak { program, ..AgentSpeak::default() };
        agent.knowledge.expressions = expressions;
        let mut beliefs = agent.beliefs(Vec::new(), false);
        let (program, mut items) = (beliefs.program, Vec::new());
        let (rules, facts): (Vec<Expr>, Vec<Expr>) =
            program.beliefs.iter().partition(|&&belief| beliefs.expressions.rule(belief).is_some());
        if program.variant == Variant::Extended {
            // Jason adds its initial beliefs from the last to the first.
            items = beliefs
                .events(&Change { added: facts.iter().rev().copied().collect(), ..Change::default() })?;
        }
        for body in &program.intentions {
            let intention = beliefs.expressions.intend(body)?;
            items.extend(match (program.variant, &body[..]) {
                (Variant::Two, _) => Some(beliefs.expressions.make(Form::Goal, body)?),
                // An initial goal is an event from the start.
                (Variant::Extended, &[goal]) if beliefs.expressions.form(goal) == Some(Form::Achieve) => {
                    beliefs.exec_ach(goal, intention)?[0].next
                }
                (Variant::Extended, _) => beliefs.cleaned(intention)?,
                _ => Some(intention),
            });
        }
        let facts = agent.knowledge.update(Facts::default(), &[], &facts);
        let (expressions, program) = (&agent.knowledge.expressions, &agent.program);
        let mut steps = program.plans.iter().map(|(_, plan)| &plan.body).chain(&program.intentions).flatten();
        agent.can_delete_rules =
            steps.any(|&step| rules.iter().any(|&rule| expressions.may_delete(step, rule)));
        agent.rules = rules;
        agent.starters = items
            .iter()
            .map(|&item| agent.knowledge.expressions.normalise(item))
            .collect::<Result<_, _>>()?;
        agent.initial = agent.state(items, facts)?;
        Ok(agent)
    }

    pub(super) fn state(&mut self, items: Vec<Expr>, facts: Facts) -> Result<Ids, Undecided> {
        self.state_without(Vec::new(), items, facts)
    }

    /// E and I are sets in the chapter, and bags in the extension. An empty goal is none.
    fn state_without(
        &mut self,
        mut deleted_rules: Vec<Expr>,
        mut items: Vec<Expr>,
        facts: Facts,
    ) -> Result<Ids, Undecided> {
        let expressions = &mut self.knowledge.expressions;
        items.retain(|&item| !expressions.arguments(item).is_empty());
        for item in &mut items {
            *item = expressions.normalise(*item)?;
        }
        items.sort_by(|&one, &other| expressions.compare(one, other));
        deleted_rules.sort_by(|&one, &other| expressions.compare(one, other));
        if self.program.variant != Variant::Extended {
            items.dedup();
        }
        Ok(Ids { control: self.intern(Control { items, queue: None, deleted_rules }), beliefs: facts.0 })
    }

    pub(super) fn intern(&mut self, control: Control) -> u32 {
        let bytes = 16
            + size_of_val(&control.items[..])
            + size_of_val(&control.deleted_rules[..])
            + control.queue.as_ref().map_or(0, |queue| queue.memory());
        let known = self.controls.len();
        // The rules are beliefs, so what is observable of a state keeps them.
        if !control.deleted_rules.is_empty() {
            self.controls
                .intern(Control { deleted_rules: control.deleted_rules.clone(), ..Control::default() });
        }
        let number = self.controls.intern(control);
        self.control_bytes += bytes * (self.controls.len() - known);
        number
    }

    pub(super) fn items(&self, state: Ids) -> &[Expr] {
        &self.controls[state.control].items
    }

    pub(super) fn facts(&self, state: Ids) -> &[Expr] {
        self.knowledge.facts(Facts(state.beliefs))
    }

    pub(super) fn facts_and_rules(&self, state: Ids) -> Vec<Expr> {
        let mut deleted = self.controls[state.control].deleted_rules.clone();
        let rules = self.rules.iter().filter(|&&rule| !take(&mut deleted, rule));
        self.facts(state).iter().chain(rules).copied().collect()
    }

    pub(super) fn is_event(&self, item: Expr) -> bool {
        self.knowledge.expressions.form(item) == Some(Form::Event)
    }

    pub(super) fn beliefs(&mut self, members: Vec<Expr>, takes_first: bool) -> Beliefs<'_> {
        Beliefs {
            expressions: &mut self.knowledge.expressions,
            program: &self.program,
            members,
            takes_first,
            watched: None,
        }
    }

    /// Whether its next step would be the choice of a plan.
    pub(super) fn needs_plan(&self, item: Expr) -> bool {
        let is_goal = |step| self.knowledge.expressions.form(step) == Some(Form::Achieve);
        match self.program.variant {
            Variant::L | Variant::Extended => self.is_event(item),
            Variant::One | Variant::Two => self.front(item).is_some_and(is_goal),
        }
    }

    /// The trigger of an event, or else the step that comes next.
    pub(super) fn front(&self, item: Expr) -> Option<Expr> {
        let expressions = &self.knowledge.expressions;
        match expressions.form(item)? {
            Form::Intention => expressions.next_step(item),
            Form::Failed => expressions.next_step(expressions.arguments(item)[0]),
            _ => expressions.arguments(item).first().copied(),
        }
    }

    /// The configuration after one of its items has moved.
    pub(super) fn after(&mut self, state: Ids, item: Expr, each: &Move) -> Result<Ids, Undecided> {
        let mut items = self.items(state).to_vec();
        items.remove(
            items.iter().position(|&other| other == item).expect("what moves is in the configuration"),
        );
        items.extend(each.next.iter().chain(&each.raised));
        let facts = self.knowledge.update(Facts(state.beliefs), &each.change.deleted, &each.change.added);
        let mut deleted_rules = self.controls[state.control].deleted_rules.clone();
        deleted_rules.extend(each.change.deleted_rule.map(|(rule, _)| rule));
        self.state_without(deleted_rules, items, facts)
    }
}

/// Ends the k-th initial intention in `end(k)`, an action that changes nothing. No two can then become equal.
fn mark_intentions(expressions: &mut Expressions, program: &mut Program) -> Result<(), Undecided> {
    let actions: Vec<String> =
        program.clauses.iter().map(|clause| expressions.spell_term(clause.action)).collect();
    let end = unused("end", |name| actions.iter().any(|action| action.split('(').next() == Some(name)));
    let (end, any) = (expressions.symbol(&end, 1), expressions.named(&"K".into()));
    program.clauses.push(Clause {
        action: expressions.build(end, &[any])?,
        condition: Expr::TRUE,
        effects: Vec::new(),
    });
    for (body, number) in program.intentions.iter_mut().zip(1..) {
        let number = expressions.integer(number.into())?;
        let mark = expressions.build(end, &[number])?;
        body.push(expressions.make(Form::Act, &[mark])?);
    }
    Ok(())
}
