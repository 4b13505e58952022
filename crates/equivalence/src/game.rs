//! The game on pairs of states, solved as it is explored. It decides simulation, and it finds the differences
//! that lie wholly in the explored part of a cut graph, where an attack counts only if all answers are known.

use triapl_base::Interner;
use triapl_kernel::{Budget, Stop};

use crate::moves::{Attack, Moves};

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Game {
    pairs: Interner<(u32, u32)>,
    /// For each pair, as how many-th the attacker was found to win it.
    ranks: Vec<u32>,
    won: u32,
    /// For each attack, its pair and the number of answers that still stand.
    attacks: Vec<(u32, u32)>,
    /// For each answer, its attack, or `NONE` once it has fallen.
    answers: Vec<u32>,
    /// For each pair a linked list of the answers that rest on it: the first link, and the links.
    first_link: Vec<u32>,
    links: Vec<(u32, u32)>,
}

impl Game {
    /// Explores breadth first from `root` until the attacker wins it or nothing is left.
    pub fn play(
        moves: &mut Moves<'_>,
        root: [u32; 2],
        is_symmetric: bool,
        budget: &mut Budget,
    ) -> Result<Game, Stop> {
        let mut game = Game::default();
        game.number(root);
        let mut next = 0;
        while let Some(&(left, right)) =
            game.pairs.values().get(next as usize).filter(|_| game.ranks[0] == NONE)
        {
            // A state answers itself by copying.
            if left != right {
                let (left, right) = (moves.of(left)?, moves.of(right)?);
                for attack in Attack::all(&left, &right, is_symmetric) {
                    moves.spend(game.pairs.len(), game.memory(), budget)?;
                    game.add(next, &attack);
                    if game.ranks[next as usize] != NONE {
                        break;
                    }
                }
            }
            moves.spend(game.pairs.len(), game.memory(), budget)?;
            next += 1;
        }
        Ok(game)
    }

    /// When the attacker was found to win this pair. The winning attack rests only on earlier pairs.
    pub fn rank(&self, [left, right]: [u32; 2]) -> Option<u32> {
        Some(self.ranks[self.pairs.find(&(left, right))? as usize]).filter(|&rank| rank != NONE)
    }

    /// The pairs that the attacker does not win. With the pairs of equal states they are a simulation.
    pub fn defended(&self) -> impl Iterator<Item = [u32; 2]> {
        self.pairs
            .values()
            .iter()
            .map(|&(left, right)| [left, right])
            .filter(|&pair| self.rank(pair).is_none())
    }

    fn number(&mut self, [left, right]: [u32; 2]) -> usize {
        let number = self.pairs.intern((left, right)) as usize;
        self.ranks.resize(self.pairs.len(), NONE);
        self.first_link.resize(self.pairs.len(), NONE);
        number
    }

    fn add(&mut self, pair: u32, attack: &Attack<'_>) {
        let claims = |answer| {
            let (before, after) = attack.pairs(answer);
            before.into_iter().chain([after])
        };
        if attack.answers.iter().any(|answer| claims(answer).all(|[left, right]| left == right)) {
            return;
        }
        let mut standing = 0;
        for answer in attack.answers {
            if claims(answer).any(|claim| self.rank(claim).is_some()) {
                continue;
            }
            for claim in claims(answer) {
                let claim = self.number(claim);
                self.links.push((self.answers.len() as u32, self.first_link[claim]));
                self.first_link[claim] = self.links.len() as u32 - 1;
            }
            self.answers.push(self.attacks.len() as u32);
            standing += 1;
        }
        self.attacks.push((pair, standing));
        if standing == 0 {
            self.win(pair);
        }
    }

    fn win(&mut self, pair: u32) {
        let mut pending = std::collections::VecDeque::from([pair]);
        while let Some(pair) = pending.pop_front() {
            if self.ranks[pair as usize] != NONE {
                continue;
            }
            self.ranks[pair as usize] = self.won;
            self.won += 1;
            let mut link = self.first_link[pair as usize];
            while let Some(&(answer, next)) = self.links.get(link as usize) {
                let attack = std::mem::replace(&mut self.answers[answer as usize], NONE);
                if let Some((attacked, standing)) = self.attacks.get_mut(attack as usize) {
                    *standing -= 1;
                    pending.extend((*standing == 0).then_some(*attacked));
                }
                link = next;
            }
        }
    }

    fn memory(&self) -> usize {
        self.pairs.memory()
            + 8 * (self.ranks.len() + self.attacks.len() + self.links.len())
            + 4 * self.answers.len()
    }
}
