//! Verdicts on temporal properties, each "no" with its run.

use maud::{Markup, html};
use triapl_check::temporal::{Ending, Verification};

use super::{badge, limit, obstacles, prose, run, state};
use crate::text::temporal::{how, scope, vacuity};

pub fn verification(verification: &Verification) -> Markup {
    html! {
        p.extent { (prose(&scope(verification))) }
        @for property in &verification.properties {
            .property {
                p {
                    (badge(property.verdict)) " "
                    @if property.name != property.formula { strong { (property.name) } " = " }
                    code { (property.formula) }
                }
                @if let Some(witness) = &property.witness {
                    p { "By " (how(witness.ending)) ":" }
                    (run(&witness.run))
                    p { @if witness.ending == Ending::Loop { "It comes back to " } @else { "It ends in " } (state(&witness.state)) }
                    @if !witness.reasons.is_empty() { details { summary { "Why it is stuck" } (obstacles(&witness.reasons)) } }
                }
                @if let Some(stop) = &property.limit { (limit("No violation was found so far", stop)) }
                @for premise in &property.vacuous { p.caveat { "Warning: " (prose(&vacuity(premise))) "." } }
            }
        }
    }
}
