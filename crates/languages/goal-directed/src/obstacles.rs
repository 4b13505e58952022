//! Why a step that one might expect is not there: the premise that fails.

use triapl_common::deductive::{Reason, undecided};
use triapl_kernel::{About, Obstacle};
use triapl_logic::first_order::{Expr, Facts, Head};

use super::labels::Event;
use super::language::Kind;
use super::shape::{Plans, Shape};
use super::vocabulary::{MetaAction, Rules};
use super::{GoalDirected, State};

struct Inquiry<'a> {
    language: &'a mut GoalDirected,
    state: State,
    found: Vec<Obstacle>,
}

impl GoalDirected {
    pub(super) fn explain(&mut self, about: About<MetaAction>, state: State) -> Vec<Obstacle> {
        let mut inquiry = Inquiry { language: self, state, found: Vec::new() };
        if let About::Action(action) = about {
            inquiry.meta_action(action);
        } else {
            inquiry.execution(None);
            inquiry.application(Rules::Any, matches!(about, About::All));
            inquiry.neglected_goals();
        }
        inquiry.found
    }
}

impl Inquiry<'_> {
    fn meta_action(&mut self, action: MetaAction) {
        let (subject, otherwise) = match action {
            MetaAction::Execute | MetaAction::ExecuteCurrent => {
                self.execution(
                    self.language.current(self.state).filter(|_| action == MetaAction::ExecuteCurrent),
                );
                ("execute", "there is no plan")
            }
            MetaAction::Apply(rules) => {
                self.application(rules, matches!(rules, Rules::One(_)));
                match rules {
                    Rules::Any | Rules::One(_) => ("apply", "no rule's head fits a goal or a plan"),
                    Rules::OfKind(Kind::GoalRevision) => ("reviseGoal", "no goal revision rule's head holds"),
                    Rules::OfKind(Kind::PlanRevision) => {
                        ("revisePlan", "no rule's head matches the start of a plan")
                    }
                    _ => ("selectPlan", "no plan selection rule's head holds"),
                }
            }
            MetaAction::Collect => ("collect", "no plan is left over"),
        };
        if self.found.is_empty() {
            self.found.push(Obstacle::new(subject, otherwise));
        }
    }

    fn note(&mut self, event: Event, reason: Reason) {
        if let Some(reason) = reason.unwrap_or_else(|why| Some(undecided(why))) {
            let obstacle = Obstacle::new(self.language.spell_event(event), reason);
            if !self.found.contains(&obstacle) {
                self.found.push(obstacle);
            }
        }
    }

    /// Of every plan, or only of one.
    fn execution(&mut self, only: Option<Expr>) {
        for pair in only.map_or_else(|| self.language.plans(self.state).to_vec(), |pair| vec![pair]) {
            let expressions = &self.language.knowledge.expressions;
            let (plan, goal) = expressions.unpair(pair);
            let (event, reason) = match expressions.split(plan).map(|(first, _)| expressions.shape(first)) {
                Some(Shape::Atom(action)) => (Event::Execute(action), self.action(action, goal)),
                Some(Shape::Test(query)) => (Event::Test(query), self.unmet(query)),
                _ => continue,
            };
            self.note(event, reason);
        }
    }

    fn action(&mut self, action: Expr, goal: Expr) -> Reason {
        if let Some(left_over) = self.left_over(goal)? {
            return Ok(Some(left_over));
        }
        let GoalDirected { actions, knowledge, program, .. } = &mut *self.language;
        if !actions.is_action(knowledge.expressions.head(action)) {
            Ok(Some("it is an abstract plan, which only a rule can replace".to_string()))
        } else if let Some(&variable) = knowledge.expressions.variables(action).first() {
            Ok(Some(format!(
                "it is not ground: nothing has bound `{}`",
                knowledge.expressions.to_term(variable)
            )))
        } else {
            actions.refusal(action, Facts(self.state.beliefs), &program.declarations.constraints, knowledge)
        }
    }

    fn left_over(&mut self, goal: Expr) -> Reason {
        let spelt = self.language.knowledge.expressions.to_goal_query(goal);
        let holds = self.language.has_answer(self.state, goal)?;
        Ok((!holds).then(|| format!("the plan is left over: `{spelt}` does not hold")))
    }

    /// Names the first ground conjunct that fails, or else the whole query.
    fn unmet(&mut self, query: Expr) -> Reason {
        if self.language.has_answer(self.state, query)? {
            return Ok(None);
        }
        let expressions = &self.language.knowledge.expressions;
        let conjuncts = if expressions.head(query) == Head::And { expressions.arguments(query) } else { &[] };
        let closed: Vec<Expr> =
            conjuncts.iter().copied().filter(|&part| expressions.is_ground(part)).collect();
        let failing =
            closed.into_iter().find(|&part| self.language.has_answer(self.state, part) == Ok(false));
        let spelt = self.language.knowledge.expressions.to_belief_query(failing.unwrap_or(query));
        Ok(Some(format!("`{spelt}` does not hold")))
    }

    fn application(&mut self, rules: Rules, mentions_mismatch: bool) {
        for (rule, entry) in self.language.rules.clone().into_iter().enumerate() {
            if rules.include(rule, entry.kind) {
                let reason = self.rule(rule, rules, mentions_mismatch);
                self.note(Event::Apply(rule), reason);
            }
        }
    }

    fn rule(&mut self, rule: usize, among: Rules, mentions_mismatch: bool) -> Reason {
        let (entry, mut reasons) = (self.language.rules[rule], Vec::new());
        let mismatch = if entry.kind == Kind::PlanRevision {
            for pair in self.language.plans(self.state).to_vec() {
                let (plan, goal) = self.language.knowledge.expressions.unpair(pair);
                if let Some(eta) = self.language.unify_prefix(entry.head, plan)? {
                    let guard = self.language.knowledge.expressions.substitute(entry.guard, &eta)?;
                    reasons.push(self.left_over(goal)?.or(self.failed_guard(guard)?));
                }
            }
            let expressions = &self.language.knowledge.expressions;
            format!(
                "its head `{}` matches the start of no plan",
                expressions.to_plan(&expressions.elements(entry.head))
            )
        } else {
            for tau in self.language.answers(self.state, entry.head)?.to_vec() {
                let guard = self.language.knowledge.expressions.substitute(entry.guard, &tau)?;
                reasons.extend(self.failed_guard(guard)?.map(Some));
            }
            for tau in self.language.answers(self.state, entry.premise)?.to_vec() {
                let (head, body) = self.language.instance(rule, &tau)?;
                reasons.push(match entry.kind {
                    Kind::GoalRevision => self.believed_body(body)?,
                    _ => self.not_new(body, head, among)?,
                });
            }
            format!(
                "its head `{}` does not hold",
                self.language.knowledge.expressions.to_goal_query(entry.head)
            )
        };
        // One instance that nothing hinders is enough.
        let Some(mut reasons) = reasons.into_iter().collect::<Option<Vec<String>>>() else { return Ok(None) };
        reasons.dedup();
        Ok(if reasons.is_empty() { mentions_mismatch.then_some(mismatch) } else { Some(reasons.join("; ")) })
    }

    fn failed_guard(&mut self, guard: Expr) -> Reason {
        Ok(self.unmet(guard)?.map(|unmet| format!("its guard fails: {unmet}")))
    }

    fn believed_body(&mut self, body: Expr) -> Reason {
        let believed =
            self.language.first_believed(self.state, &self.language.knowledge.expressions.args(body))?;
        Ok(believed.map(|goal| {
            format!(
                "the new goal `{}` is believed already",
                self.language.knowledge.expressions.to_goal(goal)
            )
        }))
    }

    fn not_new(&mut self, plan: Expr, goal: Expr, among: Rules) -> Reason {
        let Some(novelty) = among.novelty() else { return Ok(None) };
        let Some(pair) = self.language.pair(plan, goal)? else {
            return Ok(Some("its plan is empty".to_string()));
        };
        let rival = self.language.rival(self.state, pair, novelty);
        Ok(rival.map(|rival| format!("there is the plan `{}` already", self.language.spell_pair(rival))))
    }

    /// An agent can be stuck with goals alone, and then nothing else has come close.
    fn neglected_goals(&mut self) {
        let mut steps = Vec::new();
        if self.found.is_empty()
            && self.language.object_steps::<()>(self.state, &mut steps).is_ok()
            && steps.is_empty()
        {
            for &goal in self.language.goals(self.state) {
                let goal = self.language.knowledge.expressions.to_goal(goal);
                self.found.push(Obstacle::new("apply", format!("no rule's head fits the goal `{goal}`")));
            }
        }
    }
}
