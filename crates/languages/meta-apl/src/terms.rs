//! Plans, contexts and bodies as interned trees, with unification and substitution.
//!
//! A plan that revises another holds it several times over, so written out it grows exponentially. Here each part
//! is stored once, and nothing walks a closed term in full.

use std::cmp::Ordering;

use smallvec::SmallVec;
use triapl_base::Interner;
use triapl_kernel::Undecided;

/// Everything that recurses over a term relies on this bound. The length of a list does not count.
const MAX_HEIGHT: u16 = 500;
/// Symbols in a term as it is shown, with a name in the place of each plan that it mentions.
const MAX_SIZE: u32 = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

impl Term {
    /// ε, the context `true`, and what fills the unused parts of a node.
    pub const EMPTY: Term = Term(0);
    /// The flag `a`.
    pub const ACTIVE: Term = Term(1);
    /// The flag `ex`.
    pub const EXECUTED: Term = Term(2);
    /// The flag `na`.
    pub const INACTIVE: Term = Term(3);
}

/// The root of a term. Numbers are those of [`Bases`](super::bases::Bases), or of the environment's actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    Empty,
    Flag(Flag),
    /// The first member of a body or a context, and the rest.
    Cons,
    /// `X; rest` in the body of a rule.
    Splice,
    Variable(u32),
    /// A variable that belongs to the negation that it stands in. Number 0 is `_`.
    Local(u32),
    Goal(u32),
    Belief(u32),
    /// (g, b, π), by which a plan is known.
    Identity,
    /// An identity, a flag and a remainder.
    Plan,
    Query(u32),
    Not,
    Equal,
    Unequal,
    Action(u32),
    Test(u32),
    Subgoal,
    Meta(Meta),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Flag {
    Active,
    Executed,
    Inactive,
}

/// The meta-actions of plans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Meta {
    AddBelief,
    DeleteBelief,
    AddGoal,
    DeleteGoal,
    DeletePlan,
    Exec,
    Step,
}

impl Flag {
    pub const ALL: [Flag; 3] = [Flag::Active, Flag::Executed, Flag::Inactive];

    pub fn word(self) -> &'static str {
        ["a", "ex", "na"][self as usize]
    }
}

impl Meta {
    pub const ALL: [Meta; 7] = {
        use Meta::{AddBelief, AddGoal, DeleteBelief, DeleteGoal, DeletePlan, Exec, Step};
        [AddBelief, DeleteBelief, AddGoal, DeleteGoal, DeletePlan, Exec, Step]
    };

    pub fn word(self) -> &'static str {
        ["add_bel", "del_bel", "add_goal", "del_goal", "del_plan", "exec", "step"][self as usize]
    }
}

/// The value of each variable of a rule, by its number.
pub(super) type Bindings = SmallVec<[Option<Term>; 16]>;

#[derive(Clone, Copy, Default)]
struct Measure {
    size: u32,
    height: u16,
    has_variables: bool,
    /// Whether it has a local variable, but not the negation that this belongs to.
    has_locals: bool,
}

#[derive(Clone)]
pub(super) struct Terms {
    nodes: Interner<(Kind, [Term; 3])>,
    measures: Vec<Measure>,
}

impl Default for Terms {
    fn default() -> Terms {
        let leaves = [Kind::Empty].into_iter().chain(Flag::ALL.map(Kind::Flag));
        let nodes: Interner<_> = leaves.map(|kind| (kind, [Term::EMPTY; 3])).collect();
        Terms { measures: vec![Measure::default(); nodes.len()], nodes }
    }
}

impl Terms {
    #[inline]
    pub fn kind(&self, term: Term) -> Kind {
        self.nodes[term.0].0
    }

    #[inline]
    pub fn parts(&self, term: Term) -> [Term; 3] {
        self.nodes[term.0].1
    }

    #[inline]
    fn is_closed(&self, term: Term) -> bool {
        !self.measures[term.0 as usize].has_variables
    }

    /// Whether it is the identity of one plan, and no pattern for several.
    pub fn names_a_plan(&self, term: Term) -> bool {
        let Measure { has_variables, has_locals, .. } = self.measures[term.0 as usize];
        self.kind(term) == Kind::Identity && !has_variables && !has_locals
    }

    /// `given` has up to three parts.
    pub fn make(&mut self, kind: Kind, given: &[Term]) -> Result<Term, Undecided> {
        let mut parts = [Term::EMPTY; 3];
        parts[..given.len()].copy_from_slice(given);
        if let Some(known) = self.nodes.find(&(kind, parts)) {
            return Ok(Term(known));
        }
        let (has_variables, has_locals) = (matches!(kind, Kind::Variable(_)), matches!(kind, Kind::Local(_)));
        let mut measure = Measure { size: 1, height: 0, has_variables, has_locals };
        for (index, &part) in given.iter().enumerate() {
            let Measure { size, height, has_variables, has_locals } = self.measures[part.0 as usize];
            let is_tail = index == 1 && matches!(kind, Kind::Cons | Kind::Splice);
            measure.size += if self.names_a_plan(part) { 1 } else { size };
            measure.height = measure.height.max(height + u16::from(!is_tail));
            measure.has_variables |= has_variables;
            measure.has_locals |= has_locals && !matches!(kind, Kind::Not | Kind::Unequal);
        }
        if measure.height > MAX_HEIGHT || measure.size > MAX_SIZE {
            return Err(Undecided::new(format!(
                "a plan has more than {MAX_HEIGHT} levels or {MAX_SIZE} symbols"
            )));
        }
        self.measures.push(measure);
        Ok(Term(self.nodes.intern((kind, parts))))
    }

    /// Takes in all that a clone has interned since, and gives its own name for each term of that.
    pub fn adopt(&mut self, clone: &Terms) -> impl Fn(Term) -> Term + use<> {
        let mut adopted = vec![Term::EMPTY];
        for (&(kind, parts), &measure) in clone.nodes.values().iter().zip(&clone.measures).skip(1) {
            let term = Term(self.nodes.intern((kind, parts.map(|part| adopted[part.0 as usize]))));
            self.measures.resize(self.nodes.len(), measure);
            adopted.push(term);
        }
        move |theirs| adopted[theirs.0 as usize]
    }

    /// The members of a body or a context.
    pub fn items(&self, mut list: Term) -> impl Iterator<Item = Term> {
        std::iter::from_fn(move || {
            let (kind, [first, rest, _]) = self.nodes[list.0];
            list = rest;
            (kind == Kind::Cons).then_some(first)
        })
    }

    pub fn prepend(&mut self, items: &[Term], list: Term) -> Result<Term, Undecided> {
        items.iter().try_rfold(list, |rest, &item| self.make(Kind::Cons, &[item, rest]))
    }

    /// Extends θ to the most general unifier of a pattern and a closed term. If there is none, θ is spoilt.
    pub fn unify(&self, mut pattern: Term, mut closed: Term, theta: &mut Bindings) -> bool {
        while !self.is_closed(pattern) {
            let ((kind, patterns), (other, parts)) = (self.nodes[pattern.0], self.nodes[closed.0]);
            if let Kind::Variable(number) = kind {
                return *theta[number as usize].get_or_insert(closed) == closed;
            }
            if kind != other || ![0, 2].iter().all(|&index| self.unify(patterns[index], parts[index], theta))
            {
                return false;
            }
            (pattern, closed) = (patterns[1], parts[1]);
        }
        pattern == closed
    }

    /// tθ, where θ binds every variable of t.
    pub fn substitute(&mut self, mut term: Term, theta: &Bindings) -> Result<Term, Undecided> {
        let mut front = SmallVec::<[Term; 8]>::new();
        while !self.is_closed(term) {
            term = match self.nodes[term.0] {
                (Kind::Variable(number), _) => theta[number as usize].expect("rules are checked to be safe"),
                (kind @ (Kind::Cons | Kind::Splice), [first, rest, _]) => {
                    match self.substitute(first, theta)? {
                        item if kind == Kind::Cons => front.push(item),
                        body => front.extend(self.items(body)),
                    }
                    rest
                }
                (kind, mut parts) => {
                    for part in &mut parts {
                        *part = self.substitute(*part, theta)?;
                    }
                    self.make(kind, &parts)?
                }
            };
        }
        self.prepend(&front, term)
    }

    /// A total order that does not depend on what was interned first, so a state lists its steps alike in every tool.
    pub fn compare(&self, mut left: Term, mut right: Term) -> Ordering {
        loop {
            let ((kind, lefts), (other, rights)) = (self.nodes[left.0], self.nodes[right.0]);
            match lefts.into_iter().zip(rights).find(|(one, other)| one != other) {
                Some(pair) if kind == other => (left, right) = pair,
                _ => return kind.cmp(&other),
            }
        }
    }

    pub fn memory(&self) -> usize {
        self.nodes.memory() + size_of_val(&self.measures[..])
    }
}
