//! The product of a transition system and an automaton, built as it is searched.
//!
//! The search is breadth first, so that a violation near the start is found also in an infinite graph, and is
//! short. Cycles are looked for each time that the product has grown by a factor.

use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::temporal::{Formulas, Operator, Temporal};
use triapl_kernel::{Budget, Label, Language, Model, Stop, Undecided};
use triapl_operational::{Configuration, Edge, Scratch, System};
use triapl_syntax::some_is;

use super::Fairness;
use super::automaton::{Automaton, Valuation};

const FIRST_LOOK: usize = 64;
const GROWTH: usize = 8;

/// A position of a run, and the automaton's state after reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node<S> {
    pub configuration: Configuration<S>,
    /// Twice that state, plus one if the run has ended and now repeats its last state.
    progress: u32,
}

impl<S> Node<S> {
    pub fn automaton_state(&self) -> u32 {
        self.progress / 2
    }

    pub fn has_ended(&self) -> bool {
        self.progress % 2 == 1
    }
}

/// A way through the product from one of its first nodes.
pub(super) struct Path {
    pub stem: Vec<Edge>,
    /// Empty if the stem violates the formula whatever follows.
    pub cycle: Vec<Edge>,
}

pub(super) struct Product<'a, L: Language> {
    pub system: System<'a, L>,
    pub automaton: Automaton,
    pub fairness: Fairness,
    pub nodes: Interner<Node<L::State>>,
    /// Of the nodes that have been expanded, which are the first ones.
    pub edges: Lists<Edge>,
    /// How many nodes stand for the first position.
    pub roots: u32,
    /// Why some edges are missing.
    cut: Option<Stop>,
}

impl<'a, L: Language> Product<'a, L> {
    pub fn new(system: System<'a, L>, formula: Temporal, fairness: Fairness) -> Result<Self, Stop> {
        let automaton = Automaton::violating(&system.model().formulas, formula)?;
        let (nodes, edges) = (Interner::default(), Lists::default());
        Ok(Product { system, automaton, fairness, nodes, edges, roots: 0, cut: None })
    }

    /// A path that the automaton accepts, or `None` if the whole product has none.
    pub fn search(&mut self, budget: &mut Budget) -> Result<Option<Path>, Stop> {
        let configuration = self.system.initial();
        let valuation = self.valuation(configuration.state, true)?;
        for &state in self.automaton.read(Automaton::START, valuation, budget)? {
            self.nodes.intern(Node { configuration, progress: 2 * state });
        }
        self.roots = self.nodes.len() as u32;

        let (mut scratch, mut edges) = (Scratch::default(), Vec::new());
        let (mut depth, mut layer_end, mut next_look) = (0, self.nodes.len(), FIRST_LOOK);
        while let Some(&node) = self.nodes.values().get(self.edges.len()) {
            if self.automaton.is_settled(node.automaton_state()) {
                return Ok(Some(Path { stem: self.path_to(self.edges.len() as u32), cycle: Vec::new() }));
            }
            if self.edges.len() == layer_end {
                (depth, layer_end) = (depth + 1, self.nodes.len());
            }
            edges.clear();
            let memory =
                || self.system.memory() + self.automaton.memory() + self.nodes.memory() + self.edges.memory();
            let expanded = (budget.tick(self.nodes.len(), memory))
                .and_then(|()| self.expand(node, depth, &mut scratch, &mut edges, budget));
            match expanded {
                Ok(()) => {}
                Err(stop @ Stop::Undecided(_)) => {
                    budget.check_soon();
                    self.cut.get_or_insert(stop);
                }
                Err(stop) => return self.lasso(budget)?.map(Some).ok_or(stop),
            }
            self.edges.push(&edges);
            if self.edges.len() == next_look {
                next_look *= GROWTH;
                if let Some(lasso) = self.lasso(budget)? {
                    return Ok(Some(lasso));
                }
            }
        }
        match self.lasso(budget)? {
            None => self.cut.take().map_or(Ok(None), Err),
            lasso => Ok(lasso),
        }
    }

    #[inline]
    fn expand(
        &mut self,
        source: Node<L::State>,
        depth: usize,
        scratch: &mut Scratch<L, ()>,
        edges: &mut Vec<Edge>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        scratch.steps.clear();
        if !source.has_ended() {
            self.system.successors(source.configuration, scratch)?;
        }
        // A finished run may end although it could go on.
        let can_end = scratch.steps.is_empty() || self.system.is_final(source.configuration);
        let steps = scratch.steps.iter().map(|step| (step.label, step.target, false));
        let is_deep = budget.depth().is_some_and(|most| depth >= most);
        for (label, configuration, has_ended) in
            steps.chain(can_end.then_some((Label::IDLE, source.configuration, true)))
        {
            let valuation = self.valuation(configuration.state, false)?;
            for &state in self.automaton.read(source.automaton_state(), valuation, budget)? {
                let node = Node { configuration, progress: 2 * state + u32::from(has_ended) };
                // Repeating the last state is no step, so the limit on depth does not concern it.
                let is_too_deep = is_deep && !has_ended;
                let has_room = self.nodes.len() < budget.states() && !is_too_deep;
                match if has_room { Some(self.nodes.intern(node)) } else { self.nodes.find(&node) } {
                    Some(target) => edges.push(Edge { label, target }),
                    None if is_too_deep => {
                        _ = self.cut.get_or_insert(Stop::Depth(budget.depth().unwrap_or(depth)))
                    }
                    None => _ = self.cut.get_or_insert(Stop::States(budget.states())),
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn valuation(&mut self, state: L::State, is_first: bool) -> Result<Valuation, Undecided> {
        let Model { language, formulas, .. } = self.system.model_mut();
        let mut valuation = 0;
        for (bit, &condition) in self.automaton.conditions.values().iter().enumerate() {
            let mut reading = Reading { language: &mut *language, formulas, state, is_first, steps: 0 };
            valuation |= Valuation::from(reading.holds(condition)?) << bit;
        }
        Ok(valuation)
    }
}

/// Names can double a condition until it cannot be read as a tree.
const MAX_STEPS: usize = 10_000_000;

/// The value of formulas without a temporal operator, at one position.
struct Reading<'a, L: Language> {
    language: &'a mut L,
    formulas: &'a Formulas<L::Test>,
    state: L::State,
    is_first: bool,
    steps: usize,
}

impl<L: Language> Reading<'_, L> {
    fn holds(&mut self, condition: Temporal) -> Result<bool, Undecided> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Undecided::new("a condition is too large once its names are written out"));
        }
        Ok(match *self.formulas.operator(condition) {
            Operator::Constant(value) => value,
            Operator::Test(test) => self.language.holds(test, self.state)?,
            Operator::Init => self.is_first,
            Operator::Not(inner) => !self.holds(inner)?,
            Operator::And(ref parts) => !some_is(false, parts.iter().map(|&part| self.holds(part)))?,
            Operator::Or(ref parts) => some_is(true, parts.iter().map(|&part| self.holds(part)))?,
            Operator::Implies(a, b) => some_is(
                true,
                [(a, false), (b, true)]
                    .into_iter()
                    .map(|(side, wanted)| self.holds(side).map(|value| value == wanted)),
            )?,
            Operator::Iff(a, b) => self.holds(a)? == self.holds(b)?,
            _ => unreachable!("a condition has no temporal operator"),
        })
    }
}
