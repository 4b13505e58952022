//! The elements of an SVG picture. All text goes through here, and stays text.

use maud::{Markup, html};
use triapl_operational::Mark;
use unicode_width::UnicodeWidthStr;

use super::diagram::Shape;
use super::layout::{Point, Size};
use crate::text::words;

/// The advance of a character and of a line, in a monospace font of 12 pixels.
const CHARACTER: f64 = 7.3;
pub(super) const LINE: f64 = 15.0;

const LIT: &str = "#0b57d0";
const HEAD: f64 = 8.0;

#[derive(Default)]
pub(super) struct Canvas(Vec<Markup>);

pub(super) fn extent(lines: &[String], padding: Size) -> Size {
    let widest = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    (widest as f64 * CHARACTER + padding.0, lines.len() as f64 * LINE + padding.1)
}

impl Canvas {
    pub fn finish(self, (width, height): Size) -> String {
        let (width, height) = (width.ceil(), height.ceil());
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
                font-family="DejaVu Sans Mono, Menlo, monospace" font-size="12" text-anchor="middle" {
                "\n" rect class="paper" width=(width) height=(height) fill="white" {} "\n"
                @for element in self.0 { (element) "\n" }
            }
            "\n"
        };
        svg.into_string()
    }

    pub fn line(&mut self, from: Point, to: Point, is_dashed: bool) {
        self.0.push(html! { path class="line" d=(curve(&[from, to])) stroke="#777" stroke-dasharray=[is_dashed.then_some("4 4")] {} });
    }

    /// Its head is drawn with it, so that a page can have several pictures without sharing a marker.
    pub fn arrow(&mut self, points: &[Point], is_lit: bool) {
        let [.., (x0, y0), (x, y)] = *points else { return };
        let (angle, size) = ((y - y0).atan2(x - x0), if is_lit { 1.5 * HEAD } else { HEAD });
        let back =
            |turn: f64, length: f64| (x - length * (angle + turn).cos(), y - length * (angle + turn).sin());
        let shaft = [&points[..points.len() - 1], &[back(0.0, size / 2.0)]].concat();
        let colour = if is_lit { LIT } else { "#555" };
        self.0.push(html! {
            g.arrow.lit[is_lit] {
                path d=(curve(&shaft)) fill="none" stroke=(colour) stroke-width=(if is_lit { 3.5 } else { 1.0 }) {}
                polygon points=([(x, y), back(0.4, size), back(-0.4, size)].map(pair).join(" ")) fill=(colour) {}
            }
        });
    }

    /// Text that covers the arrow behind it.
    pub fn label(&mut self, centre: Point, lines: &[String]) {
        self.0.push(html! { g.label { (rectangle(centre, extent(lines, (4.0, 0.0)), "white", None)) (text(centre, lines, "#1d4f91")) } });
    }

    pub fn text(&mut self, centre: Point, line: &str) {
        self.0.push(text(centre, &[line.to_string()], "#111"));
    }

    pub fn shape(&mut self, centre: Point, shape: &Shape) {
        let (size, is_lit) = (shape.size(), shape.is_lit || shape.is_current);
        let frame = Frame {
            colour: if is_lit { LIT } else { "#222" },
            width: if is_lit || shape.is_initial { 2.5 } else { 1.0 },
            is_dashed: shape.mark == Some(Mark::Cut),
        };
        let halo = Frame { colour: LIT, width: 1.5, is_dashed: false };
        let button = shape.action.as_ref().map(|_| "button");
        self.0.push(html! {
            g.node.(shape.mark.map_or("plain", words::mark)).lit[is_lit].current[shape.is_current]
                data-set=[&shape.action] role=[button] tabindex=[button.map(|_| 0)] {
                @if shape.is_current { (rectangle(centre, (size.0 + 10.0, size.1 + 10.0), "none", Some(halo))) }
                (rectangle(centre, size, shape.colour(), Some(frame)))
                (text(centre, &shape.text(), "#111"))
            }
        });
    }
}

#[derive(Clone, Copy)]
struct Frame {
    colour: &'static str,
    width: f64,
    is_dashed: bool,
}

fn rectangle((x, y): Point, (width, height): Size, fill: &str, frame: Option<Frame>) -> Markup {
    html! {
        rect x=(round(x - width / 2.0)) y=(round(y - height / 2.0)) width=(round(width)) height=(round(height)) fill=(fill)
            rx=[frame.map(|_| 6)] stroke=[frame.map(|frame| frame.colour)] stroke-width=[frame.map(|frame| frame.width)]
            stroke-dasharray=[frame.filter(|frame| frame.is_dashed).map(|_| "5 3")] {}
    }
}

fn text((x, y): Point, lines: &[String], colour: &str) -> Markup {
    let first = y - (lines.len() as f64 - 1.0) * LINE / 2.0 + 4.0;
    html! {
        @for (index, line) in lines.iter().enumerate() {
            text x=(round(x)) y=(round(first + index as f64 * LINE)) fill=(colour) { (legible(line)) }
        }
    }
}

/// XML has no way to write most control characters, nor U+FFFE and U+FFFF.
pub(super) fn legible(line: &str) -> String {
    line.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

fn pair((x, y): Point) -> String {
    format!("{},{}", round(x), round(y))
}

/// A path from the first point to the last that rounds off the corners between them.
fn curve(points: &[Point]) -> String {
    let middle = |a: Point, b: Point| pair(((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0));
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    let corners =
        points.windows(3).map(|p| format!("L{}Q{} {}", middle(p[0], p[1]), pair(p[1]), middle(p[1], p[2])));
    format!("M{}{}L{}", pair(first), corners.collect::<String>(), pair(last))
}
