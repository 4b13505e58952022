//! Proofs through Hoare triples (section 12.4). Nothing here looks at a trace.

use triapl_kernel::{Budget, Language, Stop};
use triapl_logic::Formula::{self, Atom};

use super::{Act, Assertion, Breach, Goal, MentalState, Test};

/// Why a line of an outline is not proved. States are positions among those that the line ranges over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The formula is false in the initial state.
    NotInitially,
    /// The triple fails, or the one of Theorem 12.4.4 does for this action.
    Breach(Act, Breach),
    /// No one action establishes ψ from all of φ ∧ ¬ψ. These do so from some of it, and fail where shown. If there
    /// are none, the state is one of φ ∧ ¬ψ.
    NoProgress(Vec<(Act, Breach)>, usize),
    /// The chain would be whole, but needs these lines, which are not proved.
    RestsOn(Vec<usize>),
    /// No `ensures` line goes on from this state, to which that line can lead. Without a line, it is one of φ.
    Gap(usize, Option<usize>),
    /// The `ensures` lines lead round in a circle through this state.
    Circle(usize),
}

impl Flaw {
    /// Theorem 12.4.4 is an equivalence, so a failing triple refutes. The other ways to prove are only sound.
    pub fn refutes(&self) -> bool {
        matches!(self, Flaw::NotInitially | Flaw::Breach(..))
    }
}

/// An `ensures` line: its position in the outline, its φ and ψ, and whether it is proved.
pub struct Link {
    pub line: usize,
    pub sides: [Test; 2],
    pub is_proved: bool,
}

type Found = Result<Option<Flaw>, Stop>;

impl Goal {
    /// The lines of the agent's outline.
    pub fn outline(&mut self) -> Vec<Assertion<Test, Act>> {
        let lines = self.agent.outline.clone();
        let interned = |line: &super::Line| {
            line.assertion.try_map(
                self,
                |this, formula| Ok(this.test(formula)),
                |this, action| this.act(action).ok_or(()),
            )
        };
        lines
            .iter()
            .map(interned)
            .collect::<Result<_, ()>>()
            .expect("an outline names only the agent's own rules")
    }

    pub fn prove_initially(&mut self, phi: Test) -> Found {
        Ok((!self.holds(phi, self.initial)?).then_some(Flaw::NotInitially))
    }

    /// (init → φ) and φ unless false.
    pub fn prove_invariant(&mut self, phi: Test, reachable: &[MentalState], budget: &mut Budget) -> Found {
        if let Some(flaw) = self.prove_initially(phi)? {
            return Ok(Some(flaw));
        }
        let never = self.combined(&Formula::Constant(false));
        self.prove_unless([phi, never], reachable, budget)
    }

    /// Theorem 12.4.4: {φ ∧ ¬ψ} b {φ ∨ ψ} for every b.
    pub fn prove_unless(
        &mut self,
        [phi, psi]: [Test; 2],
        reachable: &[MentalState],
        budget: &mut Budget,
    ) -> Found {
        let (waiting, either) =
            (self.waiting(phi, psi), self.combined(&Formula::Or(vec![Atom(phi), Atom(psi)])));
        let mut breaches = Vec::new();
        for b in (0..self.conditionals.len()).map(Act::Conditional) {
            breaches.extend(self.breach((waiting, b, either), reachable, budget)?.map(|breach| (b, breach)));
        }
        Ok(breaches
            .into_iter()
            .min_by_key(|(_, breach)| breach.state)
            .map(|(b, breach)| Flaw::Breach(b, breach)))
    }

    /// Theorem 12.4.5: the same, and {φ ∧ ¬ψ} b {ψ} for some b.
    pub fn prove_ensures(
        &mut self,
        [phi, psi]: [Test; 2],
        reachable: &[MentalState],
        budget: &mut Budget,
    ) -> Found {
        if let Some(flaw) = self.prove_unless([phi, psi], reachable, budget)? {
            return Ok(Some(flaw));
        }
        let (waiting, missed) = (self.waiting(phi, psi), self.combined(&Atom(psi).negated()));
        let (mut attempts, mut first) = (Vec::new(), usize::MAX);
        for b in (0..self.conditionals.len()).map(Act::Conditional) {
            let Some(breach) = self.breach((waiting, b, psi), reachable, budget)? else { return Ok(None) };
            first = first.min(breach.state);
            let helps_somewhere = self.breach((waiting, b, missed), reachable, budget)?.is_some();
            attempts.extend(helps_somewhere.then_some((b, breach)));
        }
        Ok(Some(Flaw::NoProgress(attempts, first)))
    }

    /// Definition 12.4.6: the transitive, disjunctive closure of the `links`. An implication between reachable
    /// states is an `ensures` too, so a link can follow another whenever that leads only to its φ.
    pub fn prove_leads_to(
        &mut self,
        sides: [Test; 2],
        links: &[Link],
        reachable: &[MentalState],
        budget: &mut Budget,
    ) -> Found {
        if self.prove_ensures(sides, reachable, budget)?.is_none() {
            return Ok(None);
        }
        let mut extension = |test| -> Result<Vec<bool>, Stop> {
            let value =
                |&state| budget.tick(reachable.len(), || 0).and_then(|()| Ok(self.holds(test, state)?));
            reachable.iter().map(value).collect()
        };
        let mut both = |[phi, psi]: [Test; 2]| Ok::<_, Stop>([extension(phi)?, extension(psi)?]);
        let ([phi, psi], sets) =
            (both(sides)?, links.iter().map(|link| both(link.sides)).collect::<Result<_, _>>()?);
        Ok(Chain { links, sets, phi, psi }.flaw())
    }

    fn waiting(&mut self, phi: Test, psi: Test) -> Test {
        self.combined(&Formula::And(vec![Atom(phi), Atom(psi).negated()]))
    }
}

/// A claim φ ↦ ψ and the links for it, each formula as its value in each reachable state.
struct Chain<'a> {
    links: &'a [Link],
    sets: Vec<[Vec<bool>; 2]>,
    phi: Vec<bool>,
    psi: Vec<bool>,
}

impl Chain<'_> {
    fn flaw(&self) -> Option<Flaw> {
        let mut allowed: Vec<bool> = self.links.iter().map(|link| link.is_proved).collect();
        if self.is_whole(&allowed) {
            return None;
        }
        allowed.fill(true);
        if !self.is_whole(&allowed) {
            return Some(self.gap(&self.closure(&allowed)));
        }
        // An unproved link is named only if the chain cannot do without it.
        let unproved = (0..self.links.len()).filter(|&link| !self.links[link].is_proved);
        let needed = unproved.filter(|&link| {
            allowed[link] = false;
            allowed[link] = !self.is_whole(&allowed);
            allowed[link]
        });
        Some(Flaw::RestsOn(needed.map(|link| self.links[link].line).collect()))
    }

    fn is_whole(&self, allowed: &[bool]) -> bool {
        first_beyond(&self.phi, &self.closure(allowed)).is_none()
    }

    /// The states that lead to ψ by the allowed links.
    fn closure(&self, allowed: &[bool]) -> Vec<bool> {
        let (mut leading, mut unused) = (self.psi.clone(), allowed.to_vec());
        while let Some(link) = (0..unused.len())
            .find(|&link| unused[link] && first_beyond(&self.sets[link][1], &leading).is_none())
        {
            unused[link] = false;
            leading.iter_mut().zip(&self.sets[link][0]).for_each(|(leads, &starts)| *leads |= starts);
        }
        leading
    }

    /// Follows the links from φ, outside the closure, to where they end.
    fn gap(&self, leading: &[bool]) -> Flaw {
        let (mut from, mut followed) = (&self.phi, Vec::<usize>::new());
        loop {
            let state =
                first_beyond(from, leading).expect("a link that is not in the closure leads outside it");
            let mut going_on =
                (0..self.sets.len()).filter(|&link| self.sets[link][0][state] && !self.sets[link][1][state]);
            match going_on.clone().find(|link| !followed.contains(link)) {
                Some(link) => {
                    followed.push(link);
                    from = &self.sets[link][1];
                }
                None if going_on.next().is_some() => return Flaw::Circle(state),
                None => return Flaw::Gap(state, followed.last().map(|&link| self.links[link].line)),
            }
        }
    }
}

fn first_beyond(set: &[bool], other: &[bool]) -> Option<usize> {
    set.iter().zip(other).position(|(&has, &other_has)| has && !other_has)
}
