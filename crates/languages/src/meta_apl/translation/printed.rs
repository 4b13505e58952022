//! The rules of sections 4.2 and 4.3, as they stand.

use super::Cycle;
use super::fragment::{Agent, Rule, sequence};

pub(super) fn rules(agent: &Agent, cycle: Cycle) -> String {
    let mut rules = Vec::new();
    for Rule { name, head, guard, body } in &agent.selections {
        rules.push(format!("select_{name}: {head} | B({guard}) ~> {}", sequence(body, "")));
    }
    for Rule { name, head, guard, body } in &agent.goal_rules {
        let adopted: String = body.iter().map(|goal| format!("; add_goal({goal})")).collect();
        rules.push(format!(
            "reconsider_{name}: {head} | B({guard}) and not plan({head}, _, del_goal({head}); X, a, _)
  ~> del_goal({head}){adopted}"
        ));
    }
    // A head of ours matches a prefix, which the paper's example writes with a variable for the rest.
    for Rule { name, head, guard, body } in &agent.revisions {
        let old = format!("G, C, P, a, {}", sequence(head, "Z"));
        rules.push(format!(
            "revise_{name}:
  | plan({old}) and B({guard})
    and not plan(_, plan({old}) and _, _, a, del_plan({old}); _)
  ~> del_plan({old}); {}",
            sequence(body, "Z")
        ));
    }
    rules.extend(scheduler(cycle));
    rules.iter().map(|rule| format!("rule {rule}.\n")).collect()
}

/// The two lists differ in how the chosen plan is run, and in how the plans of goal rules are.
fn scheduler(cycle: Cycle) -> Vec<String> {
    let run = if cycle == Cycle::Interleaved { "step" } else { "exec" };
    let chosen = format!("G1, C1, P1, a, {run}(G2, C2, P2, a, X)");
    let revision = "G3, C3, P3, a, del_plan(G2, C2, P2, a, X); Y";
    let wait = |name: &str, rest: &str| {
        format!(
            "{name}:
  | plan({chosen}) and X != del_plan(_, _, _, a, _); _
    and not plan(_, _, _, a, del_plan(G2, C2, P2, a, X); _) and plan(G5, C5, P5, a, {rest})
  ~> step(G5, C5, P5, a, {rest})"
        )
    };
    let drive = |name: &str, run: &str, first: &str| {
        format!("{name}: | plan(G1, C1, P1, a, {first}(G); Z) ~> {run}(G1, C1, P1, a, {first}(G); Z)")
    };
    let mut rules = vec![
        format!(
            "choose: | not plan(_, _, _, a, {run}(_, _, _, a, _)) and plan(G, C, P, a, X) ~> {run}(G, C, P, a, X)"
        ),
        format!("withdraw:\n  | plan({chosen}) and plan({revision})\n  ~> del_plan({chosen})"),
        format!("transfer:\n  | plan({chosen}) and plan({revision})\n  ~> {run}({revision})"),
        wait("wait_for_revision", "del_plan(G6, C6, P6, a, Z); Y"),
    ];
    rules.extend(match cycle {
        Cycle::Interleaved => {
            vec![wait("wait_for_goals", "exec(G6, C6, P6, a, Z)"), drive("change_goals", "exec", "del_goal")]
        }
        Cycle::NonInterleaved => vec![
            wait("wait_for_adoption", "step(G6, C6, P6, a, add_goal(G); Z)"),
            wait("wait_for_dropping", "step(G6, C6, P6, a, del_goal(G); Z)"),
            drive("drop_goal", "step", "del_goal"),
            drive("adopt_goal", "step", "add_goal"),
        ],
    });
    rules
}
