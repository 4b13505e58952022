//! One process with a `d_step` for each rewrite. The plan is a stack, and what is popped is cleared.

use triapl_logic::Formula;

use super::{Flat, Rewrite, identifier, spell};

/// By how many symbols the plan may grow, unless the user says otherwise.
const ROOM: usize = 100;

const HEADER: &str = "\
// The object level of an agent, from triapl. To count its states:
//   spin -a -o2 FILE && cc -O2 -DSAFETY -DNOREDUCE -o pan pan.c && ./pan -m10000000
// Without -o2 SPIN leaves out the beliefs that are never tested. An assertion fails if the plan
// outgrows LONGEST; raise that with spin -DLONGEST=N, and cc -DVECTORSZ=N if pan asks for it.
";

pub(super) fn write(flat: &Flat) -> String {
    let longest = flat.plan.len() + ROOM;
    let mut lines = vec![HEADER.to_string(), format!("#ifndef LONGEST\n#define LONGEST {longest}\n#endif\n")];
    for (name, number) in flat.symbols.values().iter().zip(0..) {
        lines.push(format!("#define {} {} // {name}", symbol(flat, number), number + 1));
    }
    let cell = if flat.symbols.len() < 256 { "byte" } else { "int" };
    // SPIN repeats the last value of the list.
    let cells: String = flat.plan.iter().rev().map(|&number| symbol(flat, number) + ", ").collect();
    let cells = if cells.is_empty() { cells } else { format!(" = {{ {cells}0 }}") };
    lines.push(format!("\n// The first symbol of the plan is at length - 1.\n{cell} plan[LONGEST]{cells};"));
    lines.push(format!("int length = {};\n#define finished (length == 0)\n", flat.plan.len()));
    for (sentence, number) in flat.sentences.values().iter().zip(0..) {
        let value = u8::from(flat.beliefs.contains(&number));
        lines.push(format!("bit {} = {value}; // {sentence}", belief(flat, number)));
    }
    lines.push("\nactive proctype agent() {\nend:\n  do".into());
    lines.extend(flat.rewrites.iter().map(|rewrite| step(flat, rewrite)));
    lines.extend(flat.rewrites.is_empty().then(|| "  :: false".into()));
    lines.push("  od\n}\n".into());
    lines.join("\n")
}

fn step(flat: &Flat, Rewrite { label, head, guard, body, removed, added }: &Rewrite) -> String {
    let mut tests = vec![format!("length >= {}", head.len())];
    tests.extend(
        head.iter()
            .zip(1..)
            .map(|(&number, depth)| format!("plan[length - {depth}] == {}", symbol(flat, number))),
    );
    if *guard != Formula::Constant(true) {
        tests.push(spell(guard, ["!", " && ", " || ", " == "], &|number| belief(flat, number)));
    }
    let mut effects = Vec::new();
    if body.len() > head.len() {
        effects.push(format!("assert(length + {} <= LONGEST)", body.len() - head.len()));
    }
    effects.extend(head.iter().map(|_| "length--; plan[length] = 0".to_string()));
    effects.extend(
        body.iter().rev().map(|&number| format!("plan[length] = {}; length++", symbol(flat, number))),
    );
    effects.extend(removed.iter().map(|&number| format!("{} = 0", belief(flat, number))));
    effects.extend(added.iter().map(|&number| format!("{} = 1", belief(flat, number))));
    effects.extend(effects.is_empty().then(|| "skip".into()));
    format!(
        "  :: d_step {{ // {label}\n       {} ->\n       {}\n     }}",
        tests.join(" && "),
        effects.join(";\n       ")
    )
}

fn symbol(flat: &Flat, number: u32) -> String {
    identifier('c', number, &flat.symbols[number], "_")
}

fn belief(flat: &Flat, number: u32) -> String {
    identifier('b', number, &flat.sentences[number], "_")
}
