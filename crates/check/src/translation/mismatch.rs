//! Where a translation fails to be a bisimulation.

use std::sync::Arc;

use triapl_kernel::View;

#[derive(Debug)]
pub struct Mismatch {
    /// The labels of a shortest way there.
    pub run: Vec<String>,
    /// The configuration of the source and that of the target, each behind the name of its language.
    pub sides: [(&'static str, View); 2],
    pub fault: Fault,
}

/// One for each condition of the definition.
#[derive(Debug)]
pub enum Fault {
    /// The target cannot answer this step by coming to `wanted`, which is the translation of `to`.
    Source {
        label: String,
        to: View,
        wanted: View,
    },
    /// The source cannot answer this step.
    Target {
        label: String,
        to: View,
    },
    Observables {
        decoded: Vec<Arc<str>>,
    },
}

impl Mismatch {
    /// The two configurations side by side, and what is wrong with them.
    pub fn lines(&self) -> Vec<String> {
        let [(source, _), (target, _)] = self.sides;
        let place = if self.run.is_empty() {
            "at the start".to_string()
        } else {
            format!("after {}", self.run.join(", "))
        };
        let fault = match &self.fault {
            Fault::Source { label, to, wanted } => vec![
                format!("{source} takes the step {label}, to {to}"),
                format!("{target} has no answer that ends in its translation, {wanted}"),
            ],
            Fault::Target { label, to } => vec![
                format!("{target} takes the step {label}, to {to}"),
                format!("{source} has no answer that ends in a configuration with that translation"),
            ],
            Fault::Observables { decoded } => {
                vec![format!("what is observed of {target} decodes to {{{}}}", decoded.join(", "))]
            }
        };
        [vec![place], self.columns(), fault].concat()
    }

    fn columns(&self) -> Vec<String> {
        let [left, right] = self.sides.each_ref().map(|(name, view)| column(name, view));
        let width = left.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let row = |index: usize| {
            let [left, right] = [&left, &right].map(|column| column.get(index).map_or("", String::as_str));
            format!("  {left:width$} │ {right}").trim_end().to_string()
        };
        (0..left.len().max(right.len())).map(row).collect()
    }
}

/// Each member of a set that is not observed, such as an intention, is long and gets a line of its own.
fn column(name: &str, view: &View) -> Vec<String> {
    let mut lines = vec![name.to_string()];
    for part in view.parts() {
        if part.is_set && !part.is_observable && !part.items.is_empty() {
            lines.push(format!("{}:", part.name));
            lines.extend(part.items.iter().map(|item| format!("  {item}")));
        } else {
            lines.push(format!("{}: {part}", part.name));
        }
    }
    lines
}
