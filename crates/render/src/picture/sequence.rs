//! A run as a sequence diagram: a line for each agent, and an arrow for each step that two take together.

use triapl_operational::Stepper;

use super::diagram::{Shape, wrapped};
use super::svg::{Canvas, extent};
use crate::text::words;

/// Of a longer run only the end is drawn.
const STEPS: usize = 200;

/// Where a label is broken. The longest line sets the distance between two agents.
const WIDTH: usize = 16;

/// Between two labels, with room for an arrow.
const GAP: f64 = 16.0;
const ROW: f64 = 32.0;
const MARGIN: f64 = 16.0;

/// The steps taken so far, as an SVG picture. In a language with one agent it has one line.
pub fn sequence_svg(stepper: &dyn Stepper) -> String {
    let labels = stepper.run().steps;
    let first = labels.len().saturating_sub(STEPS);
    let mut steps: Vec<(String, Vec<String>)> = (first..labels.len())
        .map(|step| (format!("{}. {}", step + 1, labels[step]), stepper.parties(step)))
        .collect();
    let mut agents: Vec<String> = Vec::new();
    for party in steps.iter().flat_map(|(_, parties)| parties) {
        agents.extend((!agents.contains(party)).then(|| party.clone()));
    }
    if agents.is_empty() {
        agents.push("agent".into());
        steps.iter_mut().for_each(|(_, parties)| parties.clone_from(&agents));
    }
    // The idle steps of an interpreter are nobody's.
    steps.retain(|(_, parties)| !parties.is_empty());
    steps.splice(
        ..0,
        (first > 0).then(|| (format!("… {}", words::counted(first, "earlier step")), agents[..1].to_vec())),
    );

    let labels: Vec<Vec<String>> = steps.iter().map(|(label, _)| wrapped(label, WIDTH)).collect();
    let texts: Vec<String> = labels.iter().flatten().chain(&agents).cloned().collect();
    let row = |lines: &Vec<String>| extent(lines, (0.0, GAP)).1;
    let column = extent(&texts, (28.0, 0.0)).0;
    let x = |name: &String| {
        MARGIN + column * (agents.iter().position(|agent| agent == name).unwrap_or(0) as f64 + 0.5)
    };
    let (mut canvas, height) =
        (Canvas::default(), 2.0 * MARGIN + ROW + GAP + labels.iter().map(row).sum::<f64>());
    for agent in &agents {
        canvas.line((x(agent), MARGIN + ROW / 2.0), (x(agent), height - MARGIN / 2.0), true);
        canvas.shape(
            (x(agent), MARGIN + ROW / 2.0),
            &Shape { lines: vec![agent.clone()], is_initial: true, ..Shape::default() },
        );
    }
    let mut bottom = MARGIN + ROW + GAP;
    for (lines, (_, parties)) in labels.iter().zip(&steps) {
        let (from, to) = (x(&parties[0]), x(&parties[parties.len() - 1]));
        canvas.label(((from + to) / 2.0, bottom + (row(lines) - GAP) / 2.0), lines);
        bottom += row(lines);
        if from != to {
            canvas.arrow(&[(from, bottom - 0.7 * GAP), (to, bottom - 0.7 * GAP)], false);
        }
    }
    canvas.finish((2.0 * MARGIN + column * agents.len() as f64, height))
}
