//! A self-contained SVG picture.

use std::collections::BTreeMap;

use petgraph::visit::EdgeRef;
use triapl_check::StateGraph;
use unicode_width::UnicodeWidthStr;

use super::layout::{Arrow, Point, Size, lay_out};

/// The advance of a character and of a line, in a monospace font of 12 pixels.
const CHARACTER: f64 = 7.3;
const LINE: f64 = 15.0;

/// The graph as an SVG picture. The initial state has a thick frame. Layout is slow past a few hundred states.
pub fn svg(graph: &StateGraph) -> String {
    let captions: Vec<Vec<String>> = graph.node_weights().map(super::caption).collect();
    let boxes: Vec<Size> = captions.iter().map(|lines| extent(lines, (16.0, 10.0))).collect();
    // Transitions between the same two states share an arrow.
    let mut labels: BTreeMap<(usize, usize), Vec<String>> = BTreeMap::new();
    for edge in graph.edge_references() {
        labels
            .entry((edge.source().index(), edge.target().index()))
            .or_default()
            .push(edge.weight().to_string());
    }
    let arrow = |(&(source, target), lines): (_, &Vec<String>)| Arrow {
        source,
        target,
        label: extent(lines, (4.0, 0.0)),
    };
    let arrows: Vec<Arrow> = labels.iter().map(arrow).collect();
    let layout = lay_out(&boxes, &arrows);

    let (width, height) = layout.size;
    let mut elements = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="monospace" font-size="12" text-anchor="middle">"#
        ),
        r##"<marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L10 5L0 10z" fill="#555"/></marker>"##.to_string(),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_string(),
    ];
    let line = |points| {
        format!(r##"<path d="{}" fill="none" stroke="#555" marker-end="url(#head)"/>"##, curve(points))
    };
    elements.extend(layout.routes.iter().map(|route| line(&route.points)));
    for ((route, arrow), lines) in layout.routes.iter().zip(&arrows).zip(labels.values()) {
        elements.push(rectangle(route.label, arrow.label, r#"fill="white""#));
        elements.extend(text(route.label, lines, "#1d4f91"));
    }
    for (number, node) in graph.node_weights().enumerate() {
        let frame = if number == 0 { 2.5 } else { 1.0 };
        let style =
            format!(r##"rx="6" fill="{}" stroke="#222" stroke-width="{frame}""##, super::colour(node));
        elements.push(rectangle(layout.centres[number], boxes[number], &style));
        elements.extend(text(layout.centres[number], &captions[number], "#111"));
    }
    elements.join("\n") + "\n</svg>\n"
}

fn extent(lines: &[String], padding: Size) -> Size {
    let widest = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    (widest as f64 * CHARACTER + padding.0, lines.len() as f64 * LINE + padding.1)
}

fn rectangle((x, y): Point, (width, height): Size, style: &str) -> String {
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#,
        x - width / 2.0,
        y - height / 2.0
    )
}

fn text((x, y): Point, lines: &[String], colour: &str) -> impl Iterator<Item = String> {
    let first = y - (lines.len() as f64 - 1.0) * LINE / 2.0 + 4.0;
    lines.iter().enumerate().map(move |(index, line)| {
        let escaped = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!(r#"<text x="{x:.1}" y="{:.1}" fill="{colour}">{escaped}</text>"#, first + index as f64 * LINE)
    })
}

/// A path from the first point to the last that rounds off the corners between them.
fn curve(points: &[Point]) -> String {
    let spell = |(x, y): Point| format!("{x:.1} {y:.1}");
    let middle = |a: Point, b: Point| spell(((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0));
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    let corners =
        points.windows(3).map(|p| format!("L{}Q{} {}", middle(p[0], p[1]), spell(p[1]), middle(p[1], p[2])));
    format!("M{}{}L{}", spell(first), corners.collect::<String>(), spell(last))
}
