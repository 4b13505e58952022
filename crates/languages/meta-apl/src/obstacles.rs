//! Why a transition is missing.

use triapl_kernel::{About, Ids, Language, Obstacle, Undecided};

use super::MetaApl;
use super::cycle::Event;
use super::language::{MetaAction, Selection};
use super::matching::Check;
use super::state::{Configuration, Phase, Plan};
use super::terms::Term;

impl MetaApl {
    pub(super) fn explain(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        let within = self.configuration(state);
        let action = if let About::Action(action) = about { Some(action) } else { None };
        let subject = match action {
            None | Some(MetaAction::Perceive) => "perceive",
            Some(MetaAction::Apply(_)) => "apply",
            Some(MetaAction::Execute) => "execute",
            Some(MetaAction::Advance) => "advance",
        };
        if self.is_final(state) {
            let mut obstacles = vec![Obstacle::new(subject, "no further cycle can change anything")];
            if action.is_none() {
                obstacles.extend(self.about_rules(Selection::Any, within));
                obstacles.extend(self.about_plans(within, false));
            }
            return obstacles;
        }
        match (action, within.phase) {
            (Some(action), phase) if !action.belongs_to(phase) => {
                vec![Obstacle::new(subject, format!("the phase is {}", phase.word()))]
            }
            (Some(MetaAction::Advance), Phase::ApplyRule) => {
                vec![Obstacle::new(subject, "a rule is still applicable")]
            }
            (Some(MetaAction::Advance), _) => vec![Obstacle::new(subject, "a plan is still executable")],
            (Some(MetaAction::Apply(selection)), _) => self.about_rules(selection, within),
            (_, Phase::UpdatePercept) => Vec::new(),
            (_, Phase::ApplyRule) => self.about_rules(Selection::Any, within),
            (_, Phase::Exec) => self.about_plans(within, matches!(about, About::Nearest)),
        }
    }

    fn about_rules(&mut self, selection: Selection, within: Configuration) -> Vec<Obstacle> {
        let mut obstacles = Vec::new();
        for rule in 0..self.rules.len() as u32 {
            if self.is_among(rule, selection)
                && let Ok(Some(reason)) = self.why_not_applicable(rule, within)
            {
                obstacles.push(Obstacle::new(self.spell_event(Event::Apply(rule)), reason));
            }
        }
        obstacles
    }

    fn why_not_applicable(
        &mut self,
        number: u32,
        within: Configuration,
    ) -> Result<Option<String>, Undecided> {
        let (rules, situation) = (self.rules.clone(), within.situation);
        let (rule, context) = (&rules[number as usize], &rules[number as usize].context);
        if !self.bases.wants(situation.goals, rule.goal) {
            return Ok(Some(format!("`{}` follows from no goal", self.bases.goals[rule.goal])));
        }
        if let Some(&query) =
            context.queries.iter().find(|&&query| !self.bases.holds(situation.beliefs, query))
        {
            return Ok(Some(format!("the beliefs do not entail `{}`", self.bases.queries[query])));
        }
        for (index, &check) in context.checks.iter().enumerate() {
            if self.solve(&context.checks[..=index], context.variables, within)?.is_empty() {
                let mut speller = self.speller(within);
                return Ok(Some(match check {
                    Check::Present(plan) => format!("no plan matches `{}`", speller.term(plan)),
                    Check::Absent(plan) => format!("a plan matches `{}`", speller.term(plan)),
                    Check::Equal(_, pattern) => {
                        format!("what is compared is not `{}`", speller.term(pattern))
                    }
                    Check::Unequal(_, pattern) => format!("what is compared is `{}`", speller.term(pattern)),
                }));
            }
        }
        let instances = self.instances(number, within)?;
        let twin = |plan: &Plan| self.find(within, plan.identity).filter(|twin| twin.rest != Term::EMPTY);
        let twins: Option<Vec<_>> =
            instances.iter().map(|plan| Some(self.plan_name(within, twin(plan)?))).collect();
        Ok(twins.map(|names| format!("its plan is there already, as {}", names.join(", "))))
    }

    /// Finished plans are passed over. If `only_executable`, so are all that a stuck state does not wait for.
    fn about_plans(&mut self, within: Configuration, only_executable: bool) -> Vec<Obstacle> {
        let (active, executable, mut obstacles) = (self.active(within), self.executable(within), Vec::new());
        for plan in self.plans(within).to_vec() {
            let reason = if executable.contains(&plan) {
                let moves = self.execute::<()>(within, plan, "executable");
                if !moves.is_ok_and(|moves| moves.is_empty()) {
                    continue;
                }
                "it is empty, or steps an empty plan, and no transition rule moves one".to_string()
            } else if only_executable || (plan.flag, plan.rest) == (Term::INACTIVE, Term::EMPTY) {
                continue;
            } else if plan.flag == Term::EXECUTED {
                "it has had its step in this cycle".to_string()
            } else if plan.flag == Term::INACTIVE {
                "it has failed, and stays inactive".to_string()
            } else if let Some(&upper) = active.iter().find(|&&other| self.is_above(other, plan)) {
                format!("it is no root: {} is above it", self.plan_name(within, upper))
            } else {
                "it is a leaf, so only `step` or `exec` in another plan can move it".to_string()
            };
            obstacles.push(Obstacle::new(format!("a step of {}", self.plan_name(within, plan)), reason));
        }
        obstacles
    }
}
