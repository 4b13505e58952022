//! The translation of the agent's own rules (section 4.2).
//!
//! Under the whole repair a cycle of Meta-APL either revises plans or takes one step. Two things hold between cycles:
//! each head has at most one active plan, with the head as its goal; and any other active plan has the goal `true`.

use triapl_base::distinct;
use triapl_logic::{Formula, Sentence};

use super::fragment::{Agent, Rule, Step, sequence};
use super::scheme::{Change, Scheme};

/// What is left of a plan that is revised to nothing. It has no effect, and no plan of 3APL has it.
pub(super) const PLACEHOLDER: &str = "add_goal(true)";

pub(super) type Selection = Rule<String, Vec<Step>>;
type Revision = Rule<Vec<Step>, Vec<Step>>;

/// An agent that is being translated. Its methods give rules, without their keyword and full stop.
pub(super) struct Translator<'a> {
    pub agent: &'a Agent,
    pub scheme: Scheme,
}

impl<'a> Translator<'a> {
    pub fn has(&self, change: Change) -> bool {
        self.scheme.has(change)
    }

    /// The names of the rules that have no translation.
    pub fn left_out(&self) -> impl Iterator<Item = &'a str> {
        let empty = self.agent.selections.iter().filter(|rule| !self.is_kept(rule)).map(|rule| &*rule.name);
        let goal_rules = self.agent.goal_rules.iter().filter(|_| self.has(Change::NoGoalRules));
        empty.chain(goal_rules.map(|rule| &*rule.name))
    }

    fn is_kept(&self, rule: &Selection) -> bool {
        !(rule.body.is_empty() && self.has(Change::NoEmptyPlans))
    }

    pub fn kept_selections(&self) -> impl Iterator<Item = &'a Selection> {
        self.agent.selections.iter().filter(|rule| self.is_kept(rule))
    }

    /// The goals that a plan of 3APL can have. The goal of a rule is no variable, so a rule that needs the goal of a
    /// plan has an instance for each.
    pub fn heads(&self) -> Vec<&'a str> {
        let lost = (!self.has(Change::KeepGoal)).then_some("true");
        distinct(self.kept_selections().map(|rule| &*rule.head).chain(lost))
    }

    pub fn selections(&self) -> Vec<String> {
        let select = |Rule { name, head, guard, body }: &Selection| {
            let mut context = self.query(Change::SelectUnreached, head, guard);
            if self.has(Change::OnePlan) {
                context += &format!(" and not plan({head}, _, _, a, _)");
            }
            context += &self.is_not_current(head);
            format!("select_{name}: {head} | {context}\n  ~> {}", sequence(body, ""))
        };
        self.kept_selections().map(select).collect()
    }

    pub fn goal_rules(&self) -> Vec<String> {
        let reconsider = |Rule { name, head, guard, body }: &Rule<String, Vec<String>>| {
            let adopted: String = body.iter().map(|goal| format!("; add_goal({goal})")).collect();
            format!(
                "reconsider_{name}: {head} | B({guard}) and not plan({head}, _, del_goal({head}); X, a, _)
  ~> del_goal({head}){adopted}"
            )
        };
        self.agent.goal_rules.iter().filter(|_| !self.has(Change::NoGoalRules)).map(reconsider).collect()
    }

    pub fn revisions(&self) -> Vec<String> {
        let instances = |head, suffix: String| {
            self.agent.revisions.iter().flat_map(move |rule| self.revise(rule, head, &suffix))
        };
        if !self.has(Change::KeepGoal) && !self.has(Change::ReviseUnreached) {
            return instances("G", String::new()).collect();
        }
        (1..).zip(self.heads()).flat_map(|(number, head)| instances(head, format!("_{number}"))).collect()
    }

    /// A head of ours matches a prefix, which the paper's example writes with a variable for the rest.
    fn revise(&self, Rule { name, head, guard, body }: &Revision, goal: &str, suffix: &str) -> Vec<String> {
        let kept = if self.has(Change::KeepGoal) { format!(" {goal}") } else { String::new() };
        let query = self.query(Change::ReviseUnreached, goal, guard);
        let rule = |word: &str, rest: &str, condition: &str, new: &str| {
            let old = format!("{goal}, C, P, a, {}", sequence(head, rest));
            format!(
                "{word}_{name}{suffix}:{kept}
  | plan({old}){condition} and {query}
    and not plan(_, plan({old}) and _, _, a, del_plan({old}); _)
  ~> del_plan({old}); {new}"
            )
        };
        match body.is_empty() && self.has(Change::Placeholder) {
            true => vec![rule("revise", "Z", " and Z != E", "Z"), rule("drop", "", "", PLACEHOLDER)],
            false => vec![rule("revise", "Z", "", &sequence(body, "Z"))],
        }
    }

    /// G(g) of 3APL also asks that g is not believed, and the goal of a rule of Meta-APL does not. `change` adds that.
    pub fn query(&self, change: Change, goal: &str, condition: &Sentence) -> String {
        if !self.has(change) || goal == "true" {
            return format!("B({condition})");
        }
        let reached = Formula::all(goal.split(" and ").map(|atom| Formula::Atom(atom.into())).collect());
        format!("B({})", Formula::all(vec![reached.negated(), condition.clone()]).simplified())
    }

    /// A further conjunct, or nothing.
    pub fn is_not_current(&self, head: &str) -> String {
        match self.has(Change::Current) {
            true => format!("\n    and not plan(true, _, _, a, achieve({head}))"),
            false => String::new(),
        }
    }
}
