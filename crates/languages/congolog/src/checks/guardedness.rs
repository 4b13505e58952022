//! Guarded procedures (definition 10.2.4), on which `Trans` can be computed.

use rustc_hash::FxHashMap;
use triapl_base::graph::Lists;
use triapl_common::deductive::signature;
use triapl_logic::first_order::Atom;
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use crate::{Agent, Operator, Program};

/// A procedure has a rank unless it can come to its own call without a step.
pub(super) fn check(agent: &Agent, end: Span, diagnostics: &mut Diagnostics) {
    let numbers: FxHashMap<_, u32> =
        agent.procedures.iter().map(|each| signature(&each.head)).zip(0..).collect();
    let first_calls = |caller: u32| {
        let atoms = first_atoms(&agent.procedures[caller as usize].body).into_iter();
        atoms.filter_map(|call| Some((*numbers.get(&signature(call))?, call)))
    };
    let mut callees = Lists::default();
    for caller in 0..agent.procedures.len() as u32 {
        callees.push(&Vec::from_iter(first_calls(caller).map(|(callee, _)| callee)));
    }
    callees.for_each_cycle(|cycle| {
        if let Some((_, call)) = first_calls(cycle[0]).find(|(callee, _)| cycle.contains(callee)) {
            let title = format!("`{}` can call itself before any action or test", call.name);
            let error = Diagnostic::error(call.place.0.unwrap_or(end), title);
            diagnostics.push(error.help("a procedure has to be guarded: put a test in front of this call"));
        }
    });
}

/// Of a sequence only the first part counts, since no program of a file is final before it has taken a step.
fn first_atoms(program: &Program) -> Vec<&Atom> {
    match program {
        Program::Atom(atom) => vec![atom],
        Program::Composed(Operator::Sequence, parts) => first_atoms(&parts[0]),
        _ => program.parts().iter().flat_map(first_atoms).collect(),
    }
}
