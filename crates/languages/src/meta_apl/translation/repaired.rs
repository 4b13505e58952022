//! Rules that do simulate the two cycles.
//!
//! As in the paper, a plan of 3APL is a plan of Meta-APL, a revision deletes the plan that it replaces, and one step is
//! chosen in each cycle. A cycle of Meta-APL either revises plans or takes that step. Two things hold between cycles:
//! each head has at most one active plan, with the head as its goal; and any other active plan has the goal `true`.

use triapl_logic::{Formula, Sentence};

use super::Cycle;
use super::fragment::{Agent, Kind, Rule, Step, sequence};

/// What is left of a plan that is revised to nothing. It has no effect, and no plan of 3APL has it.
const PLACEHOLDER: &str = "add_goal(true)";

const ANY: &str = "_, _, _, _, _";

pub(super) fn rules(agent: &Agent, cycle: Cycle) -> String {
    let (selections, idle): (Vec<_>, Vec<_>) =
        agent.selections.iter().partition(|rule| !rule.body.is_empty());
    let mut heads: Vec<&str> = Vec::new();
    for rule in &selections {
        heads.extend((!heads.contains(&&*rule.head)).then_some(&*rule.head));
    }
    let mut text = String::new();
    for name in idle.iter().map(|rule| &rule.name).chain(agent.goal_rules.iter().map(|rule| &rule.name)) {
        text += &format!("// The cycle never applies `{name}`, so it is left out.\n");
    }
    let mut section = |comment: &str, rules: Vec<String>| {
        text.extend((!rules.is_empty()).then(|| format!("// {comment}\n")));
        text.extend(rules.iter().map(|rule| format!("rule {rule}.\n")));
    };
    let (mut revisions, mut choices) = (Vec::new(), Vec::new());
    for (number, &head) in (1..).zip(&heads) {
        revisions.extend(agent.revisions.iter().flat_map(|rule| revise(rule, head, number)));
        let selected = selections.iter().filter(|rule| rule.head == head).flat_map(|rule| &rule.body);
        let mut steps: Vec<&Step> = Vec::new();
        for step in selected.chain(agent.revisions.iter().flat_map(|rule| &rule.body)) {
            steps.extend((!steps.contains(&step)).then_some(step));
        }
        let rivals = heads.iter().filter(|&&other| other != head).map(|other| is_not_current(other, cycle));
        let rivals: String = rivals.collect();
        for step in steps {
            choices.extend(choose(step, head, &rivals, choices.len() + 1));
        }
    }
    let (revises, commits) = (!revisions.is_empty(), cycle == Cycle::NonInterleaved);
    let drops = revises && agent.revisions.iter().any(|rule| rule.body.is_empty());
    let wanted =
        |rules: Vec<(bool, String)>| rules.into_iter().filter_map(|(is, rule)| is.then_some(rule)).collect();

    section("A goal that has no plan gets one.", selections.iter().map(|rule| select(rule, cycle)).collect());
    section("A revision takes the place of a plan, for the same goal.", revisions);
    section("One of the steps that are possible is chosen.", choices);
    section(
        "A goal whose plan was revised to nothing waits for that step before it gets another.",
        wanted(vec![(
            drops,
            format!("sweep: | plan(G, C, P, a, {PLACEHOLDER}) ~> exec(G, C, P, a, {PLACEHOLDER})"),
        )]),
    );
    section(
        "The plan that takes a step is current until nothing is left of it.",
        wanted(vec![
            (commits, COMMIT.to_string()),
            (commits, release("release", "not plan(H, _, _, a, _)")),
            (commits && drops, release("release_dropped", &format!("plan(H, _, _, a, {PLACEHOLDER})"))),
        ]),
    );
    section(
        "No step is taken in a cycle in which a plan is replaced.",
        wanted(vec![(revises, withdraw("step")), (drops, withdraw("exec"))]),
    );
    text
}

fn select(Rule { name, head, guard, body }: &Rule<String, Vec<Step>>, cycle: Cycle) -> String {
    format!(
        "select_{name}: {head} | {} and not plan({head}, _, _, a, _){}\n  ~> {}",
        pursued(head, guard),
        is_not_current(head, cycle),
        sequence(body, "")
    )
}

/// The rules for the plans of one head. A plan of 3APL is revised only while its head holds.
fn revise(
    Rule { name, head, guard, body }: &Rule<Vec<Step>, Vec<Step>>,
    goal: &str,
    number: usize,
) -> Vec<String> {
    let rule = |word: &str, rest: &str, condition: &str, new: &str| {
        let old = format!("{goal}, C, P, a, {}", sequence(head, rest));
        format!(
            "{word}_{name}_{number}: {goal}
  | plan({old}){condition} and {} and not plan({goal}, _, _, a, del_plan({ANY}); _)
  ~> del_plan({old}); {new}",
            pursued(goal, guard)
        )
    };
    match body.is_empty() {
        true => vec![rule("revise", "Z", " and Z != E", "Z"), rule("drop", "", "", PLACEHOLDER)],
        false => vec![rule("revise", "Z", "", &sequence(body, "Z"))],
    }
}

/// A step that would fail is not chosen, since its plan has to wait. An action also needs the head, and a test does not.
fn choose(step: &Step, head: &str, rivals: &str, number: usize) -> Option<String> {
    let (goal, query) = match &step.kind {
        Kind::Action(condition) => (head, pursued(head, condition)),
        Kind::Test(condition) => ("true", format!("B({condition})")),
        Kind::Abstract => return None,
    };
    let plan = format!("{head}, C, P, a, {}; Z", step.text);
    Some(format!(
        "choose_{number}: {goal}
  | plan({plan}) and {query} and not plan(_, _, _, a, step({ANY})){rivals}
  ~> step({plan})"
    ))
}

/// G(g) of 3APL also asks that g is not believed, and the goal of a rule of Meta-APL does not.
fn pursued(goal: &str, condition: &Sentence) -> String {
    let unreached =
        Formula::all(goal.split(" and ").map(|atom| Formula::Atom(atom.into())).collect()).negated();
    format!("B({})", Formula::all(vec![unreached, condition.clone()]).simplified())
}

/// Deletes the choice. Merely to be above it would hold it back only until that plan has had its own step.
fn withdraw(run: &str) -> String {
    let choice = format!("G, C, P, a, {run}(H, D, Q, a, X); Z");
    format!(
        "withdraw_{run}:
  | plan({choice}) and plan(_, _, _, a, del_plan(_, _, _, a, Y); _)
    and Y != step({ANY}); _ and Y != exec({ANY})
  ~> del_plan({choice})"
    )
}

/// Carries out the first choice of a plan, and stays behind as the subgoal that says whose plan is current.
const COMMIT: &str = "commit:
  | plan(G, C, P, a, step(H, D, Q, a, X)) and not plan(true, _, _, a, achieve(_))
  ~> step(G, C, P, a, step(H, D, Q, a, X)); achieve(H)";

fn release(name: &str, condition: &str) -> String {
    format!(
        "{name}: | plan(true, C, P, a, achieve(H)) and {condition} ~> del_plan(true, C, P, a, achieve(H))"
    )
}

fn is_not_current(head: &str, cycle: Cycle) -> String {
    match cycle {
        Cycle::Interleaved => String::new(),
        Cycle::NonInterleaved => format!("\n    and not plan(true, _, _, a, achieve({head}))"),
    }
}
