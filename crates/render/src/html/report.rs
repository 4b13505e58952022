//! One self-contained page about an agent, without scripts.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::STYLE;

const OWN_STYLE: &str = "
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.2rem; border-bottom: 1px solid var(--line); }
.control, .controls { display: none; }
.picture { overflow: auto; text-align: center; }
.picture svg { max-width: 100%; height: auto; }
@media print { section, figure { break-inside: avoid; } }";

pub struct Handout<'a> {
    pub title: &'a str,
    pub source: &'a str,
    /// How the agent differs from that text, and what is doubtful in it.
    pub notes: Vec<String>,
    pub sections: Vec<(String, Markup)>,
}

pub fn handout(Handout { title, source, notes, sections }: &Handout<'_>) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(STYLE)) (PreEscaped(OWN_STYLE)) }
            }
            body {
                h1 { (title) }
                pre { (source.trim_end()) }
                @for note in notes { p.caveat { (super::prose(note)) } }
                @for (heading, section) in sections { h2 { (super::prose(heading)) } (section) }
                p.extent { "Computed by triapl " (env!("CARGO_PKG_VERSION")) "." }
            }
        }
    };
    page.into_string() + "\n"
}
