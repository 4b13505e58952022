//! The Hasse diagram of the powerdomain over a few outcomes, with a chain climbing it.

use triapl_check::Chain;
use triapl_denotational::{EgliMilner, Flat};

use super::diagram::Shape;
use super::layout::{Point, Size};
use super::svg::{Canvas, LINE, extent};
use crate::text::words;

/// The diagram is over the first so many outcomes. Leaving the others out of each set keeps the chain a chain.
pub(crate) const OUTCOMES: usize = 3;

const GAP: f64 = 12.0;
const ROW: f64 = 88.0;
const MARGIN: f64 = 10.0;

type Set = EgliMilner<usize>;

/// The Hasse diagram of the chain's powerdomain over its first three outcomes, as an SVG picture with a key.
pub fn hasse_svg(chain: &Chain) -> String {
    let states = chain.approximants.iter().flat_map(|approximant| &approximant.added).take(OUTCOMES);
    let mut key: Vec<String> =
        states.zip(1..).map(|(state, number)| format!("s{number} = {}", words::state(state))).collect();
    let count = chain.approximants.last().map_or(0, |last| last.states);
    key.extend(
        (count > OUTCOMES)
            .then(|| format!("{} left out", words::counted(count - OUTCOMES, "further outcome"))),
    );
    key.extend(
        chain
            .settles
            .is_none()
            .then(|| format!("not known to have settled by {}", words::power(chain.rounds))),
    );
    hasse(chain, None, &key)
}

/// With a `round`, the chain has climbed only so far.
pub(crate) fn hasse(chain: &Chain, round: Option<usize>, key: &[String]) -> String {
    let count = chain.approximants.last().map_or(0, |last| last.states.min(OUTCOMES));
    let set = |members: usize, has_bottom: bool| -> Set {
        (0..count)
            .filter(|bit| members >> bit & 1 == 1)
            .map(Flat::Defined)
            .chain(has_bottom.then_some(Flat::Bottom))
            .collect()
    };
    let mut sets: Vec<Set> = [true, false]
        .into_iter()
        .flat_map(|bottom| (0..1 << count).map(move |members| set(members, bottom)))
        .collect();
    sets.retain(|set| chain.powerdomain.project(set) == *set);
    let is_below =
        |lower: usize, upper: usize| lower != upper && chain.powerdomain.is_below(&sets[lower], &sets[upper]);
    let all = || 0..sets.len();
    let covers: Vec<(usize, usize)> = (all().flat_map(|lower| all().map(move |upper| (lower, upper))))
        .filter(|&(lower, upper)| {
            is_below(lower, upper)
                && !all().any(|between| is_below(lower, between) && is_below(between, upper))
        })
        .collect();

    // Each set that the chain has come to, with the first round at which it did.
    let reached = chain
        .approximants
        .iter()
        .take_while(|approximant| round.is_none_or(|round| approximant.round <= round));
    let position = |states: usize, bottom| {
        sets.iter().position(|other| *other == set((1 << states.min(count)) - 1, bottom))
    };
    let mut climb: Vec<(usize, usize)> =
        reached.filter_map(|each| Some((position(each.states, each.bottom)?, each.round))).collect();
    climb.dedup_by_key(|&mut (set, _)| set);

    let shape = |number: usize| {
        let reached = climb.iter().find(|&&(set, _)| set == number);
        let members = sets[number]
            .states()
            .iter()
            .map(|state| format!("s{}", state + 1))
            .chain(sets[number].has_bottom().then(|| "⊥".into()));
        Shape {
            lines: vec![format!("{{{}}}", members.collect::<Vec<_>>().join(","))],
            note: reached.map(|&(_, round)| words::power(round)),
            is_lit: reached.is_some(),
            is_current: round.is_some() && reached.is_some() && reached == climb.last(),
            ..Shape::default()
        }
    };
    let shapes: Vec<Shape> = all().map(shape).collect();
    let (mut centres, (own_width, height)) = place(&shapes, &covers);
    let width = own_width.max(extent(key, (2.0 * MARGIN, 0.0)).0);
    centres.iter_mut().for_each(|centre| centre.0 += (width - own_width) / 2.0);

    let mut canvas = Canvas::default();
    let end = |number: usize, direction: f64| {
        (centres[number].0, centres[number].1 + direction * shapes[number].size().1 / 2.0)
    };
    covers.iter().for_each(|&(lower, upper)| canvas.line(end(lower, -1.0), end(upper, 1.0), false));
    for pair in climb.windows(2) {
        // A round may skip several sets. The arrows go through those, since a straight one would cross others.
        let (mut at, goal) = (pair[0].0, pair[1].0);
        while let Some(&(_, next)) =
            covers.iter().find(|&&(lower, upper)| lower == at && (upper == goal || is_below(upper, goal)))
        {
            canvas.arrow(&[end(at, -1.0), end(next, 1.0)], true);
            at = next;
        }
    }
    shapes.iter().zip(&centres).for_each(|(shape, &centre)| canvas.shape(centre, shape));
    key.iter()
        .zip(0..)
        .for_each(|(line, row)| canvas.text((width / 2.0, height + f64::from(row) * (LINE + 3.0)), line));
    canvas.finish((width, height + key.len() as f64 * (LINE + 3.0)))
}

/// Each element one row above the highest that it covers, and in the order of the middles of those that it covers.
fn place(shapes: &[Shape], covers: &[(usize, usize)]) -> (Vec<Point>, Size) {
    let mut levels = vec![0; shapes.len()];
    for &(lower, upper) in covers.iter().cycle().take(shapes.len() * covers.len()) {
        levels[upper] = levels[upper].max(levels[lower] + 1);
    }
    let rows = levels.iter().max().map_or(0, |top| top + 1);
    let row =
        |level: usize| (0..shapes.len()).filter(|&element| levels[element] == level).collect::<Vec<_>>();
    // Without the note, so that nothing moves as the chain climbs.
    let room = |element: &usize| extent(&shapes[*element].lines, (16.0 + GAP, 0.0)).0.max(64.0);
    let needed = |level: usize| row(level).iter().map(room).sum::<f64>();
    let width = (0..rows).map(needed).fold(0.0, f64::max);
    let mut centres = vec![(0.0, 0.0); shapes.len()];
    for level in 0..rows {
        let middle = |element: usize| {
            let below: Vec<f64> =
                covers.iter().filter(|cover| cover.1 == element).map(|cover| centres[cover.0].0).collect();
            below.iter().sum::<f64>() / below.len().max(1) as f64
        };
        let mut members = row(level);
        members.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
        let (spare, mut left) = ((width - needed(level)) / members.len() as f64, MARGIN);
        for element in members {
            centres[element] = (left + (room(&element) + spare) / 2.0, ((rows - level) as f64 - 0.5) * ROW);
            left += room(&element) + spare;
        }
    }
    (centres, (width + 2.0 * MARGIN, rows as f64 * ROW))
}
