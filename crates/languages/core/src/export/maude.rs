//! A module with a rule for each rewrite, and a search for the states that have no step.

use triapl_logic::Formula;

use super::{Flat, Rewrite, identifier, spell};

const HEADER: &str = "\
--- The object level of an agent, from triapl. `maude FILE` lists the states that have no step, and counts all.
mod AGENT is
  sorts Symbol Plan Sentence Beliefs State .
  subsort Sentence < Beliefs .
  op E : -> Plan [ctor] .
  op _;_ : Symbol Plan -> Plan [ctor] .
  op none : -> Beliefs [ctor] .
  op _&_ : Beliefs Beliefs -> Beliefs [ctor assoc comm id: none] .
  op <_|_> : Plan Beliefs -> State [ctor] .

  var P : Plan . var X : Sentence . var B : Beliefs .
  op has : Sentence Beliefs -> Bool .
  eq has(X, X & B) = true .
  eq has(X, B) = false [owise] .
  ops del add : Sentence Beliefs -> Beliefs .
  eq del(X, X & B) = B .
  eq del(X, B) = B [owise] .
  eq add(X, B) = X & del(X, B) .
";

pub(super) fn write(flat: &Flat) -> String {
    let mut lines = vec![HEADER.to_string()];
    for (name, number) in flat.symbols.values().iter().zip(0..) {
        lines.push(format!("  op {} : -> Symbol [ctor] . --- for {name}", symbol(flat, number)));
    }
    for (sentence, number) in flat.sentences.values().iter().zip(0..) {
        lines.push(format!("  op {} : -> Sentence [ctor] . --- for {sentence}", belief(flat, number)));
    }
    let beliefs: String = flat.beliefs.iter().map(|&number| belief(flat, number) + " & ").collect();
    lines.push(format!(
        "\n  op init : -> State .\n  eq init = < {}E | {beliefs}none > .\n",
        front(flat, &flat.plan)
    ));
    lines.extend(flat.rewrites.iter().zip(0..).map(|(rewrite, number)| rule(flat, rewrite, number)));
    lines.push("endm\n\nsearch init =>! S:State .\n".into());
    lines.join("\n")
}

fn rule(flat: &Flat, Rewrite { label, head, guard, body, removed, added }: &Rewrite, number: u32) -> String {
    let changes =
        removed.iter().map(|number| ("del", number)).chain(added.iter().map(|number| ("add", number)));
    let after = changes.fold("B".to_string(), |before, (change, &number)| {
        format!("{change}({}, {before})", belief(flat, number))
    });
    let (name, head, body) = (identifier('t', number, label, "-"), front(flat, head), front(flat, body));
    let rule = format!("[{name}] : < {head}P | B > => < {body}P | {after} >");
    if *guard == Formula::Constant(true) {
        return format!("  rl {rule} .");
    }
    let guard = spell(guard, ["not ", " and ", " or ", " == "], &|number| {
        format!("has({}, B)", belief(flat, number))
    });
    format!("  crl {rule}\n    if {guard} .")
}

fn front(flat: &Flat, plan: &[u32]) -> String {
    plan.iter().map(|&number| symbol(flat, number) + " ; ").collect()
}

fn symbol(flat: &Flat, number: u32) -> String {
    identifier('c', number, &flat.symbols[number], "-")
}

fn belief(flat: &Flat, number: u32) -> String {
    identifier('b', number, &flat.sentences[number], "-")
}
