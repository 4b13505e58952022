//! post* by a worklist, over the reachable control states only.
//!
//! A control state is a configuration whose plan is cut down to the *window* that rules and tests can see, so
//! its steps come from the language's own rules. When a step makes the plan longer than that, the rest is put
//! aside and the window starts a *frame*, which all its callers share. When a plan in a frame has become shorter
//! than the window, it *exits*: each caller goes on with it in front of what that caller put aside. A step that
//! keeps the length stays in its frame, so a loop costs no frames. Only a control state that turns up in many frames
//! gets one of its own, which they call with nothing put aside.

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_base::graph::{Lists, component_numbers};
use triapl_kernel::{Budget, Extent, Label, Language, Stack, Stop};
use triapl_operational::{Configuration, Scratch, System};

/// The frame of the initial state. Nothing lies below its plans.
pub(crate) const BOTTOM: u32 = 0;
pub(crate) const NONE: u32 = u32::MAX;
/// The frames in which one control state is followed before it is shared.
const COPIES: u8 = 4;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub source: u32,
    pub target: u32,
    pub via: Via,
}

#[derive(Clone, Copy)]
pub(crate) enum Via {
    /// The transition of that number.
    Step(u32, Label),
    /// Into the frame of the source's window, by no step.
    Call,
    /// Through that frame, up to this exit.
    Summary(u32),
}

/// The first of its callers and of its exits, in [`Saturation::links`].
#[derive(Clone, Copy)]
struct Frame {
    callers: u32,
    exits: u32,
    /// Its earliest caller, by which it can be reached from the start.
    opener: u32,
}

/// An item is a control state in a frame. It stands for that state with anything below it that the callers
/// of the frame have put aside, and all of those can be reached.
pub struct Saturation<S> {
    pub(crate) items: Interner<(Configuration<S>, u32)>,
    pub(crate) edges: Vec<Edge>,
    /// For each item the edge within its frame that first led to it; `NONE` at the start of a frame.
    pub(crate) origins: Vec<u32>,
    windows: Interner<Configuration<S>>,
    frames: Vec<Frame>,
    /// An item, and the next link of its list.
    links: Vec<(u32, u32)>,
    pub(crate) finished: Vec<u32>,
    pub(crate) stuck: Vec<u32>,
    /// An item on a cycle of edges.
    pub(crate) on_cycle: Option<u32>,
    /// Whether a frame can be called from within itself with something put aside, so that plans grow without bound.
    pub is_infinite: bool,
}

/// `None` if the language has no stack.
pub fn saturate<L: Language>(
    system: &mut System<'_, L>,
    budget: &mut Budget,
) -> Option<Result<Saturation<L::State>, Stop>> {
    system.language().stack()?;
    let mut saturation = Saturation {
        items: Interner::default(),
        edges: Vec::new(),
        origins: vec![NONE],
        windows: Interner::default(),
        frames: vec![Frame { callers: NONE, exits: NONE, opener: NONE }],
        links: Vec::new(),
        finished: Vec::new(),
        stuck: Vec::new(),
        on_cycle: None,
        is_infinite: false,
    };
    saturation.items.intern((system.initial(), BOTTOM));
    Some(saturation.run(system, budget).map(|()| saturation))
}

/// The stack of a language that [`saturate`] has accepted.
pub(crate) fn stack<'a, L: Language>(system: &'a mut System<'_, L>) -> &'a mut dyn Stack<L::State> {
    system.language().stack().expect("only languages with a stack are saturated")
}

impl<S: Copy + Eq + std::hash::Hash> Saturation<S> {
    fn run<L: Language<State = S>>(
        &mut self,
        system: &mut System<'_, L>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut copies = FxHashMap::<Configuration<S>, u8>::default();
        let mut is_common = |control| {
            let copies = copies.entry(control).or_default();
            *copies = copies.saturating_add(1);
            *copies > COPIES
        };
        let (mut scratch, mut item) = (Scratch::<L, ()>::default(), 0);
        while let Some(&(control, frame)) = self.items.values().get(item as usize) {
            self.spend(system, budget)?;
            let is_final = system.is_final(control);
            // An interpreter that has terminated looks at no plan. At the object level only the empty plan is final.
            let has_ended = is_final && system.is_meta_level();
            match stack(system).extent(control.state) {
                _ if has_ended => self.finished.push(item),
                Extent::Longer { window, .. } => {
                    self.call(item, Configuration { state: window, ..control }, system, budget)?
                }
                Extent::Equal
                    if self.origins[item as usize] != NONE && frame != BOTTOM && is_common(control) =>
                {
                    self.call(item, control, system, budget)?
                }
                Extent::Shorter if frame != BOTTOM => {
                    self.frames[frame as usize].exits = self.link(item, self.frames[frame as usize].exits);
                    self.join(self.frames[frame as usize].callers, |caller| (caller, item), system, budget)?;
                }
                _ => {
                    system.successors(control, &mut scratch)?;
                    self.finished.extend(is_final.then_some(item));
                    self.stuck.extend((!is_final && scratch.steps.is_empty()).then_some(item));
                    for (number, step) in (0..).zip(&scratch.steps) {
                        self.reach(item, (step.target, frame), Via::Step(number, step.label));
                    }
                }
            }
            item += 1;
        }
        let component =
            components(self.items.len(), || self.edges.iter().map(|edge| (edge.source, edge.target)));
        let on_cycles = self
            .edges
            .iter()
            .filter(|edge| component[edge.source as usize] == component[edge.target as usize]);
        self.on_cycle = on_cycles.map(|edge| edge.source).min();

        let calls = || self.edges.iter().filter(|edge| matches!(edge.via, Via::Call));
        let component =
            components(self.frames.len(), || calls().map(|e| (self.frame(e.source), self.frame(e.target))));
        let mut recursive = calls()
            .filter(|e| component[self.frame(e.source) as usize] == component[self.frame(e.target) as usize]);
        let grows = recursive.any(|edge| {
            matches!(stack(system).extent(self.items[edge.source].0.state), Extent::Longer { .. })
        });
        self.is_infinite = grows;
        Ok(())
    }

    fn call<L: Language<State = S>>(
        &mut self,
        caller: u32,
        window: Configuration<S>,
        system: &mut System<'_, L>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let frame = self.windows.intern(window) + 1;
        if frame as usize == self.frames.len() {
            self.frames.push(Frame { callers: NONE, exits: NONE, opener: caller });
        }
        self.reach(caller, (window, frame), Via::Call);
        self.frames[frame as usize].callers = self.link(caller, self.frames[frame as usize].callers);
        self.join(self.frames[frame as usize].exits, |exit| (caller, exit), system, budget)
    }

    /// Lets a caller go on after an exit, for each `pair` that an item of a list makes.
    fn join<L: Language<State = S>>(
        &mut self,
        mut link: u32,
        pair: impl Fn(u32) -> (u32, u32),
        system: &mut System<'_, L>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(&(item, next)) = self.links.get(link as usize) {
            self.spend(system, budget)?;
            let (caller, exit) = pair(item);
            let (left, aside) = (self.items[exit].0, self.aside(caller, stack(system)));
            let state = stack(system).append(left.state, aside);
            self.reach(caller, (Configuration { state, ..left }, self.frame(caller)), Via::Summary(exit));
            link = next;
        }
        Ok(())
    }

    fn reach(&mut self, source: u32, item: (Configuration<S>, u32), via: Via) {
        let target = self.items.intern(item);
        if target as usize == self.origins.len() {
            self.origins.push(if matches!(via, Via::Call) { NONE } else { self.edges.len() as u32 });
        }
        self.edges.push(Edge { source, target, via });
    }

    fn link(&mut self, item: u32, next: u32) -> u32 {
        self.links.push((item, next));
        self.links.len() as u32 - 1
    }

    fn spend<L: Language<State = S>>(
        &self,
        system: &mut System<'_, L>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if self.items.len() > budget.states() {
            return Err(Stop::States(budget.states()));
        }
        let own = || {
            self.items.memory()
                + self.windows.memory()
                + size_of_val(&self.edges[..])
                + 3 * size_of_val(&self.links[..])
        };
        budget.tick(self.items.len(), || system.language().memory() + own())
    }

    pub(crate) fn frame(&self, item: u32) -> u32 {
        self.items[item].1
    }

    /// What a caller has put aside.
    pub(crate) fn aside(&self, caller: u32, stack: &mut dyn Stack<S>) -> S {
        let state = self.items[caller].0.state;
        match stack.extent(state) {
            Extent::Longer { rest, .. } => rest,
            _ => stack.with_symbols(state, &[]),
        }
    }

    pub(crate) fn callers(&self, frame: u32) -> impl Iterator<Item = u32> {
        let link = |link: u32| self.links.get(link as usize);
        std::iter::successors(link(self.frames[frame as usize].callers), move |&&(_, next)| link(next))
            .map(|&(item, _)| item)
    }

    /// An item, the opener of its frame, the opener of that one's frame, and so on down to the bottom.
    pub(crate) fn earliest_way(&self, item: u32) -> Vec<u32> {
        let opener = |&item: &u32| {
            Some(self.frames[self.frame(item) as usize].opener).filter(|&opener| opener != NONE)
        };
        std::iter::successors(Some(item), opener).collect()
    }

    pub fn items(&self) -> usize {
        self.items.len()
    }

    /// Each edge but a call takes a step, and a call is followed by one, so a cycle is an infinite run. An
    /// infinite run either stays in some frame for ever or keeps calling, and so goes round a cycle.
    pub fn diverges(&self) -> bool {
        self.on_cycle.is_some()
    }

    /// The items that are stuck. Each may stand for many states.
    pub fn stuck(&self) -> &[u32] {
        &self.stuck
    }
}

/// The number of each node's strongly connected component.
fn components<I: Iterator<Item = (u32, u32)>>(nodes: usize, edges: impl Fn() -> I) -> Vec<u32> {
    let targets = Lists::grouped(nodes, edges);
    component_numbers(nodes, |node, slot| targets.get(node).get(slot as usize).copied().map(Some)).0
}
