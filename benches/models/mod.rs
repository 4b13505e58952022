//! Three agents of about a million states each, which stress different things.

pub fn all() -> [(&'static str, String); 3] {
    [("switches 16", switches(16)), ("words 18", words(18)), ("counter 19", counter(19))]
}

/// Wide: beliefs are toggled in any order, for ever. It has (n + 2) · 2ⁿ states.
fn switches(n: usize) -> String {
    format!(
        "sort switch = 1..{n}. abstract loop. plan loop.
         action flip(S: switch) when on(S) => -on(S).
         action flip(S: switch) => +on(S).
         rule loop ~> flip(S); loop.
         rule loop ~> E."
    )
}

/// Many plans: every word of n actions is built and then executed. It has about 5 · 2ⁿ states.
fn words(n: usize) -> String {
    format!(
        "sort length = 0..{n}. abstract word(length). plan word(0).
         action a => +p.
         action b => -p.
         rule word(N) | N < {n} ~> word(N + 1); a.
         rule word(N) | N < {n} ~> word(N + 1); b.
         rule word({n}) ~> E."
    )
}

/// Deep: a single run counts in binary up to 2ⁿ. It has about 2 · 2ⁿ states.
fn counter(n: usize) -> String {
    let clause = |bit: usize| {
        let carried: String = (0..bit).map(|lower| format!(", -bit({lower})")).collect();
        format!("action increment when not bit({bit}) => +bit({bit}){carried}.\n")
    };
    format!(
        "abstract loop. plan loop.
         rule loop | not bit({n}) ~> increment; loop.
         rule loop | bit({n}) ~> E.
         {}",
        (0..=n).map(clause).collect::<String>()
    )
}
