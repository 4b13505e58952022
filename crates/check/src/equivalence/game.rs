//! A play of the bisimulation game between the user and a perfect opponent.

use std::cmp::Reverse;
use std::sync::Arc;

use serde::Deserialize;
use triapl_base::Interner;
use triapl_equivalence::{Arena, Challenge, Pair, Position, Relation, Side};
use triapl_kernel::{Budget, Stop, View};
use triapl_operational::Mark;

use super::Operand;
use super::operand::Names;
use crate::excerpt::{Excerpt, Link, Spot};

/// States that are drawn of each system.
const BOARD: usize = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    #[default]
    Attacker,
    Defender,
}

/// A move that was made, or one that the user can make.
#[derive(Clone, Debug)]
pub struct Turn {
    pub role: Role,
    pub side: Side,
    pub label: Arc<str>,
    /// The state that it leads to, by its number in that system and by its name.
    pub target: (u32, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The attacker wins.
    NoAnswer,
    /// The defender wins.
    NoAttack,
    /// The defender wins, since the play could go on like this for ever.
    Repeats,
}

pub struct Play {
    pub relation: Relation,
    pub role: Role,
    /// In how many rounds a perfect attacker wins from the start; `None` if the relation holds.
    pub at_start: Option<usize>,
    /// The same from where the last round ended.
    pub now: Option<usize>,
    /// The user's choices that could be followed.
    pub choices: Vec<usize>,
    pub turns: Vec<Turn>,
    /// What the user can do now.
    pub options: Vec<Turn>,
    pub end: Option<End>,
    /// The path of a spot is the number of its state.
    pub boards: [Excerpt; 2],
}

/// `choices` are the user's, as positions among the options of each turn.
pub fn play(
    [left, right]: [Operand<'_>; 2],
    relation: Relation,
    role: Role,
    choices: &[usize],
    budget: &mut Budget,
) -> Result<Play, Stop> {
    left.summary.limit.or(right.summary.limit).map_or(Ok(()), Err)?;
    let (pair, names) = (Pair::new(left.lts, right.lts), [left.names, right.names]);
    let arena = Arena::solve(&pair, relation, budget)?;
    let mut referee = Referee {
        pair: &pair,
        names,
        arena,
        position: pair.roots,
        turns: Vec::new(),
        options: Vec::new(),
        taken: Vec::new(),
    };
    let (mut visited, mut choices) = (vec![pair.roots], choices.iter().copied());
    let end = loop {
        match referee.round(role, &mut choices, &visited)? {
            Round::Waiting => break None,
            Round::Ended(end) => break Some(end),
            Round::Played if visited.contains(&referee.position) => break Some(End::Repeats),
            Round::Played => visited.push(referee.position),
        }
    };
    Ok(Play {
        relation,
        role,
        at_start: referee.arena.rounds(pair.roots),
        now: visited.last().and_then(|&position| referee.arena.rounds(position)),
        boards: [0, 1].map(|side| referee.board(side)),
        choices: referee.taken,
        turns: referee.turns,
        options: referee.options,
        end,
    })
}

enum Round {
    Played,
    Waiting,
    Ended(End),
}

struct Referee<'a, 'n> {
    pair: &'a Pair,
    names: [Names<'n>; 2],
    arena: Arena<'a>,
    /// Within a round, the attacker's side has already moved.
    position: Position,
    turns: Vec<Turn>,
    options: Vec<Turn>,
    taken: Vec<usize>,
}

impl Referee<'_, '_> {
    fn round(
        &mut self,
        user: Role,
        choices: &mut impl Iterator<Item = usize>,
        visited: &[Position],
    ) -> Result<Round, Stop> {
        let challenges = self.arena.challenges(self.position)?;
        let Some(best) = (0..challenges.len()).min_by_key(|&index| self.cost(&challenges[index], visited))
        else {
            return Ok(Round::Ended(End::NoAttack));
        };
        let attacks = challenges
            .iter()
            .map(|each| self.turn(Role::Attacker, each.step.label, each.step.target))
            .collect();
        let Some(chosen) = self.choose(attacks, (user != Role::Attacker).then_some(best), choices) else {
            return Ok(Round::Waiting);
        };
        let Challenge { side, step, answers } = &challenges[chosen];
        let (own, other) = if *side == Side::Left { (0, 1) } else { (1, 0) };
        self.position[own] = step.target;

        let lasts = |index: &usize| Reverse(self.arena.rounds(answers[*index]).unwrap_or(usize::MAX));
        let Some(best) = (0..answers.len()).min_by_key(lasts) else { return Ok(Round::Ended(End::NoAnswer)) };
        let defences =
            answers.iter().map(|after| self.turn(Role::Defender, step.label, after[other])).collect();
        let Some(chosen) = self.choose(defences, (user != Role::Defender).then_some(best), choices) else {
            return Ok(Round::Waiting);
        };
        self.position = answers[chosen];
        Ok(Round::Played)
    }

    /// The quickest win. Where there is none: the most chances of a mistake, and then something new.
    fn cost(&self, challenge: &Challenge, visited: &[Position]) -> (usize, Reverse<usize>, bool) {
        let rounds = challenge.answers.iter().map(|&after| self.arena.rounds(after));
        let longest = rounds.clone().map(|rounds| rounds.unwrap_or(usize::MAX)).max().unwrap_or(0);
        (
            longest,
            Reverse(rounds.flatten().count()),
            challenge.answers.iter().any(|after| visited.contains(after)),
        )
    }

    /// Makes the opponent's move, or else the user's. `None` if the user has yet to choose.
    fn choose(
        &mut self,
        mut turns: Vec<Turn>,
        opponent: Option<usize>,
        choices: &mut impl Iterator<Item = usize>,
    ) -> Option<usize> {
        let chosen = opponent.or_else(|| {
            choices.next().filter(|&choice| choice < turns.len()).inspect(|&choice| self.taken.push(choice))
        });
        match chosen {
            Some(chosen) => self.turns.push(turns.swap_remove(chosen)),
            None => self.options = turns,
        }
        chosen
    }

    fn turn(&self, role: Role, label: u32, target: u32) -> Turn {
        let (side, number) = self.pair.locate(target);
        let name = self.names[usize::from(side == Side::Right)](number);
        Turn { role, side, label: self.pair.lts.label(label).clone(), target: (number, name) }
    }

    /// A small system is drawn from its start, so that it stays in place; a large one from where the play is.
    fn board(&self, side: usize) -> Excerpt {
        let (lts, root, current) = (&self.pair.lts, self.pair.roots[side], self.position[side]);
        let size = self.pair.roots.get(side + 1).map_or(lts.states(), |&end| end as usize) - root as usize;
        let (mut states, mut links, mut spots) =
            (Interner::from_iter([if size <= BOARD { root } else { current }]), Vec::new(), Vec::new());
        while let Some(&state) = states.values().get(spots.len()) {
            let mut mark = None;
            for edge in lts.edges(state) {
                match if states.len() < BOARD {
                    Some(states.intern(edge.target))
                } else {
                    states.find(&edge.target)
                } {
                    Some(target) => links.push(Link {
                        source: spots.len(),
                        target: target as usize,
                        label: lts.label(edge.label).clone(),
                        is_lit: false,
                    }),
                    None => mark = Some(Mark::Cut),
                }
            }
            let name = self.names[side](state - root);
            let (view, path) = (View::default().sequence("state", [name]), vec![(state - root) as usize]);
            spots.push(Spot {
                state: view,
                marks: Vec::from_iter(mark),
                path,
                is_lit: false,
                is_current: state == current,
            });
        }
        Excerpt { spots, links }
    }
}
