//! Derivations as a picture, with the premises above the line.

use triapl_kernel::Derivation;

use super::layout::Size;
use super::svg::{Canvas, extent};

const ROW: f64 = 24.0;
const GAP: f64 = 28.0;
const MARGIN: f64 = 16.0;

/// The derivations, one below the other, as an SVG picture.
pub fn derivation_svg(derivations: &[Derivation]) -> String {
    let (mut canvas, mut bottom) = (Canvas::default(), 0.0);
    let mut width: f64 = 0.0;
    for derivation in derivations {
        let size = measure(derivation);
        bottom += size.1 + MARGIN;
        width = width.max(size.0);
        draw(&mut canvas, derivation, MARGIN, bottom);
    }
    canvas.finish((width + 2.0 * MARGIN, bottom + MARGIN))
}

fn width(text: &str) -> f64 {
    extent(&[text.to_string()], (0.0, 0.0)).0
}

/// Of the premises side by side.
fn above(derivation: &Derivation) -> Size {
    let sizes = derivation.premises.iter().map(measure);
    sizes.fold((-GAP, 0.0), |(width, height), size| (width + GAP + size.0, size.1.max(height)))
}

/// With the name of the rule, which stands to the right of the line.
fn measure(derivation: &Derivation) -> Size {
    let (premises, name) =
        (above(derivation), derivation.rule.as_deref().map_or(0.0, |rule| width(rule) + 8.0));
    (premises.0.max(width(&derivation.conclusion)) + name, premises.1 + ROW)
}

fn draw(canvas: &mut Canvas, derivation: &Derivation, left: f64, bottom: f64) {
    let premises = above(derivation).0;
    let bar = premises.max(width(&derivation.conclusion));
    canvas.text((left + bar / 2.0, bottom - ROW / 2.0), &derivation.conclusion);
    if let Some(rule) = &derivation.rule {
        canvas.line((left, bottom - ROW), (left + bar, bottom - ROW), false);
        canvas.label((left + bar + 6.0 + width(rule) / 2.0, bottom - ROW), std::slice::from_ref(rule));
    }
    let mut x = left + (bar - premises) / 2.0;
    for premise in &derivation.premises {
        draw(canvas, premise, x, bottom - ROW);
        x += measure(premise).0 + GAP;
    }
}
