//! The rules that stand for the deliberation cycle (sections 4.2 and 4.3).

use triapl_base::distinct;
use triapl_logic::Formula;

use super::fragment::{Kind, Step};
use super::rules::{PLACEHOLDER, Translator};
use super::scheme::{Change, Cycle};

const ANY: &str = "_, _, _, _, _";

/// Carries out the first choice of a plan, and stays behind as the subgoal that says whose plan is current.
const COMMIT: &str = "commit:
  | plan(G, C, P, a, step(H, D, Q, a, X)) and not plan(true, _, _, a, achieve(_))
  ~> step(G, C, P, a, step(H, D, Q, a, X)); achieve(H)";

impl Translator<'_> {
    /// The meta-action that runs the chosen plan.
    fn run(&self) -> &'static str {
        if self.scheme.cycle == Cycle::Interleaved || self.has(Change::Current) { "step" } else { "exec" }
    }

    /// A pattern for the plan that runs the chosen one.
    fn chosen(&self) -> String {
        format!("G1, C1, P1, a, {}(G2, C2, P2, a, X)", self.run())
    }

    fn has_placeholders(&self) -> bool {
        self.has(Change::Placeholder) && self.agent.revisions.iter().any(|rule| rule.body.is_empty())
    }

    /// The printed rule chooses any plan. To ask about its goal or its first step takes an instance for each.
    pub fn choices(&self) -> Vec<String> {
        let run = self.run();
        let is_free = format!("not plan(_, _, _, a, {run}(_, _, _, a, _))");
        if ![Change::ActForGoal, Change::Possible, Change::Current].iter().any(|&change| self.has(change)) {
            return vec![format!("choose: | {is_free} and plan(G, C, P, a, X) ~> {run}(G, C, P, a, X)")];
        }
        let (heads, mut rules) = (self.heads(), Vec::new());
        for &head in &heads {
            let others = heads.iter().filter(|&&other| other != head);
            let rivals: String = others.map(|other| self.is_not_current(other)).collect();
            for step in self.steps(head) {
                let Some((goal, query)) = self.needs(step, head) else { continue };
                let plan = format!("{head}, C, P, a, {}; Z", step.text);
                rules.push(format!(
                    "choose_{}: {goal}\n  | {is_free} and plan({plan}) and {query}{rivals}\n  ~> {run}({plan})",
                    rules.len() + 1
                ));
            }
        }
        rules
    }

    /// Those that a plan for this goal can come to. A revision can carry any of them over to the goal `true`.
    fn steps(&self, head: &str) -> Vec<&Step> {
        let selected = self.kept_selections().filter(|rule| rule.head == head || head == "true");
        let bodies =
            selected.map(|rule| &rule.body).chain(self.agent.revisions.iter().map(|rule| &rule.body));
        distinct(bodies.flatten())
    }

    /// The goal and the query of the rule that chooses a step. As in 3APL, a test needs no goal.
    fn needs<'h>(&self, step: &Step, head: &'h str) -> Option<(&'h str, String)> {
        let condition = match &step.kind {
            _ if !self.has(Change::Possible) => &Formula::Constant(true),
            Kind::Action(condition) | Kind::Test(condition) => condition,
            Kind::Abstract => return None,
        };
        let is_for_goal = matches!(step.kind, Kind::Action(_)) && self.has(Change::ActForGoal);
        let goal = if is_for_goal { head } else { "true" };
        Some((goal, self.query(Change::ActForGoal, goal, condition)))
    }

    pub fn sweep(&self) -> Vec<String> {
        let rule = format!("sweep: | plan(G, C, P, a, {PLACEHOLDER}) ~> exec(G, C, P, a, {PLACEHOLDER})");
        Vec::from_iter(self.has_placeholders().then_some(rule))
    }

    pub fn commitment(&self) -> Vec<String> {
        if !self.has(Change::Current) {
            return Vec::new();
        }
        let release = |name: &str, condition: &str| {
            let subgoal = "true, C, P, a, achieve(H)";
            format!("{name}: | plan({subgoal}) and {condition} ~> del_plan({subgoal})")
        };
        let mut rules = vec![COMMIT.to_string(), release("release", "not plan(H, _, _, a, _)")];
        if self.has_placeholders() {
            rules.push(release("release_dropped", &format!("plan(H, _, _, a, {PLACEHOLDER})")));
        }
        rules
    }

    /// What becomes of the choice in a cycle in which a plan is revised.
    pub fn upon_revision(&self) -> Vec<String> {
        let (run, chosen) = (self.run(), self.chosen());
        if self.has(Change::Withdraw) {
            let choices = (!self.agent.revisions.is_empty()).then_some(run);
            let sweeps = (self.has_placeholders() && run != "exec").then_some("exec");
            return choices.into_iter().chain(sweeps).map(withdraw).collect();
        }
        let revision = "G3, C3, P3, a, del_plan(G2, C2, P2, a, X); Y";
        vec![
            format!("withdraw:\n  | plan({chosen}) and plan({revision})\n  ~> del_plan({chosen})"),
            format!("transfer:\n  | plan({chosen}) and plan({revision})\n  ~> {run}({revision})"),
            self.wait("wait_for_revision", "del_plan(G6, C6, P6, a, Z); Y"),
        ]
    }

    /// The plans of goal rules are run by the meta-action that the choice does not use.
    pub fn upon_goal_rules(&self) -> Vec<String> {
        let drive = |name: &str, run: &str, first: &str| {
            format!("{name}: | plan(G1, C1, P1, a, {first}(G); Z) ~> {run}(G1, C1, P1, a, {first}(G); Z)")
        };
        match self.run() {
            _ if self.has(Change::NoGoalRules) => Vec::new(),
            "step" => vec![
                self.wait("wait_for_goals", "exec(G6, C6, P6, a, Z)"),
                drive("change_goals", "exec", "del_goal"),
            ],
            _ => vec![
                self.wait("wait_for_adoption", "step(G6, C6, P6, a, add_goal(G); Z)"),
                self.wait("wait_for_dropping", "step(G6, C6, P6, a, del_goal(G); Z)"),
                drive("drop_goal", "step", "del_goal"),
                drive("adopt_goal", "step", "add_goal"),
            ],
        }
    }

    /// Puts a plan above the choice, which holds that back only until this plan has had its own step.
    fn wait(&self, name: &str, rest: &str) -> String {
        format!(
            "{name}:
  | plan({}) and X != del_plan(_, _, _, a, _); _
    and not plan(_, _, _, a, del_plan(G2, C2, P2, a, X); _) and plan(G5, C5, P5, a, {rest})
  ~> step(G5, C5, P5, a, {rest})",
            self.chosen()
        )
    }
}

/// Deletes the choice if any plan is being deleted that is no choice itself.
fn withdraw(run: &str) -> String {
    let choice = format!("G, C, P, a, {run}(H, D, Q, a, X); Z");
    format!(
        "withdraw_{run}:
  | plan({choice}) and plan(_, _, _, a, del_plan(_, _, _, a, Y); _)
    and Y != step({ANY}); _ and Y != exec({ANY})
  ~> del_plan({choice})"
    )
}
