//! Interned expressions. Terms, formulas and a language's own constructs are trees of one kind, so that
//! substitution, matching and renaming are written once (Hindriks, definition 3.3.3).

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;
use triapl_base::Interner;
use triapl_kernel::Undecided;

use super::{Operator, Quantifier, Relation};

/// Everything that recurses over an expression relies on this bound. The length of a ground list does not count.
pub const MAX_HEIGHT: u16 = 500;
/// Symbols in an expression that is written out, and bytes of its integers. Sharing can double that in a step.
pub(super) const MAX_SIZE: u32 = 200_000;

/// Two are equal iff they are the same tree, up to the names of quantified variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

impl Expr {
    /// The formula `true`, which is also the default.
    pub const TRUE: Expr = Expr(0);
}

/// The root of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// A variable as it was written.
    Named(u32),
    Anonymous(u32),
    /// A variable of an expression in normal form. So what was written is always apart from those.
    Numbered(u32),
    /// A quantified variable, by the number of quantifiers between it and its own.
    Bound(u32),
    Integer(u32),
    /// A name with a number of arguments.
    Symbol(u32),
    Nil,
    Cons,
    Operator(Operator),
    Interval,
    Relation(Relation),
    Truth(bool),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantifier(Quantifier),
    /// A construct of some language, which numbers them.
    Construct(u8),
}

impl Head {
    /// Whether it is a free variable.
    pub fn is_variable(self) -> bool {
        matches!(self, Head::Named(_) | Head::Anonymous(_) | Head::Numbered(_))
    }
}

#[derive(Clone, Copy)]
struct Node {
    head: Head,
    start: u32,
    end: u32,
    size: u32,
    height: u16,
    /// How many quantifiers have to stand above it to bind all that is `Bound` in it.
    loose: u16,
    has_variables: bool,
    /// Its normal form, if that has been asked for. `true` is that of no expression with variables.
    normal: Expr,
}

#[derive(Clone)]
pub struct Expressions {
    nodes: Vec<Node>,
    arguments: Vec<Expr>,
    numbers: HashTable<Expr>,
    names: Interner<(Arc<str>, usize)>,
    integers: Interner<BigInt>,
    digit_bytes: usize,
    /// The bytes of the large operands that have been computed with, for a query to be charged.
    pub(super) arithmetic: usize,
    pub(super) anonymous: u32,
    pub(super) has_only_doubles: bool,
}

/// For each expression of a clone, the same one in the original.
pub struct Adopted(Vec<Expr>);

impl Adopted {
    pub fn get(&self, theirs: Expr) -> Expr {
        self.0[theirs.0 as usize]
    }

    pub fn all(&self, theirs: &[Expr]) -> Vec<Expr> {
        theirs.iter().map(|&expr| self.get(expr)).collect()
    }

    /// The same, in the order of [`Expressions::compare`] in the original.
    pub fn sorted(&self, theirs: &[Expr], original: &Expressions) -> Vec<Expr> {
        let mut all = self.all(theirs);
        all.sort_by(|&one, &other| original.compare(one, other));
        all
    }
}

impl Default for Expressions {
    fn default() -> Self {
        let mut expressions = Expressions {
            nodes: Vec::new(),
            arguments: Vec::new(),
            numbers: HashTable::new(),
            names: Interner::default(),
            integers: Interner::default(),
            digit_bytes: 0,
            arithmetic: 0,
            anonymous: 0,
            has_only_doubles: false,
        };
        expressions.leaf(Head::Truth(true));
        expressions
    }
}

impl Expressions {
    #[inline]
    pub fn head(&self, expr: Expr) -> Head {
        self.nodes[expr.0 as usize].head
    }

    #[inline]
    pub fn arguments(&self, expr: Expr) -> &[Expr] {
        let node = &self.nodes[expr.0 as usize];
        &self.arguments[node.start as usize..node.end as usize]
    }

    /// Whether it has no free variables.
    #[inline]
    pub fn is_ground(&self, expr: Expr) -> bool {
        !self.nodes[expr.0 as usize].has_variables
    }

    /// Whether it has a variable whose quantifier lies outside it.
    pub(super) fn is_loose(&self, expr: Expr) -> bool {
        self.nodes[expr.0 as usize].loose > 0
    }

    /// Numbers the variables as they first occur. Two expressions are variants iff this makes them equal.
    #[inline]
    pub fn normalise(&mut self, expr: Expr) -> Result<Expr, Undecided> {
        if self.is_ground(expr) {
            return Ok(expr);
        }
        if self.nodes[expr.0 as usize].normal == Expr::TRUE {
            self.nodes[expr.0 as usize].normal = self.renumber(expr, 0)?;
        }
        Ok(self.nodes[expr.0 as usize].normal)
    }

    pub fn symbol(&mut self, name: &Arc<str>, arity: usize) -> Head {
        Head::Symbol(self.names.intern((name.clone(), arity)))
    }

    pub fn named(&mut self, name: &Arc<str>) -> Expr {
        let head = Head::Named(self.names.intern((name.clone(), 0)));
        self.leaf(head)
    }

    pub fn name(&self, number: u32) -> &Arc<str> {
        &self.names[number].0
    }

    pub fn integer(&mut self, value: BigInt) -> Result<Expr, Undecided> {
        let (bytes, known) = (value.bits() as usize / 8, self.integers.len());
        if bytes > MAX_SIZE as usize {
            return Err(too_large());
        }
        let head = Head::Integer(self.integers.intern(value));
        self.digit_bytes += bytes * (self.integers.len() - known);
        Ok(self.leaf(head))
    }

    #[inline]
    pub fn as_integer(&self, expr: Expr) -> Option<&BigInt> {
        if let Head::Integer(number) = self.head(expr) { Some(&self.integers[number]) } else { None }
    }

    pub fn leaf(&mut self, head: Head) -> Expr {
        self.intern(head, &[])
    }

    /// For what is known to be within the limits, and to need no arithmetic.
    #[inline]
    fn intern(&mut self, head: Head, arguments: &[Expr]) -> Expr {
        let hash = FxBuildHasher.hash_one((head, arguments));
        self.find(hash, head, arguments)
            .unwrap_or_else(|| self.insert(hash, self.measure(head, arguments), arguments))
    }

    /// Arithmetic on numbers is done at once. On anything else it stays as it is, and denotes itself.
    pub fn build(&mut self, head: Head, arguments: &[Expr]) -> Result<Expr, Undecided> {
        if let (Head::Operator(operator), &[left, right]) = (head, arguments)
            && let Some(value) = self.compute(operator, left, right)?
        {
            return Ok(value);
        }
        let hash = FxBuildHasher.hash_one((head, arguments));
        if let Some(known) = self.find(hash, head, arguments) {
            return Ok(known);
        }
        match self.measure(head, arguments) {
            node if node.height > MAX_HEIGHT || node.size > MAX_SIZE => Err(too_large()),
            node => Ok(self.insert(hash, node, arguments)),
        }
    }

    /// Takes in all that a clone has interned since. Parts come before their wholes, so one pass is enough.
    pub fn adopt(&mut self, clone: &Expressions) -> Adopted {
        let (mut adopted, mut arguments) = (Adopted(Vec::with_capacity(clone.nodes.len())), Vec::new());
        for theirs in (0..clone.nodes.len() as u32).map(Expr) {
            let head = match clone.head(theirs) {
                Head::Named(name) => Head::Named(self.names.intern(clone.names[name].clone())),
                Head::Symbol(name) => Head::Symbol(self.names.intern(clone.names[name].clone())),
                Head::Integer(number) => Head::Integer(self.integers.intern(clone.integers[number].clone())),
                head => head,
            };
            arguments.clear();
            arguments.extend(clone.arguments(theirs).iter().map(|&argument| adopted.get(argument)));
            adopted.0.push(self.intern(head, &arguments));
        }
        adopted
    }

    #[inline]
    fn find(&self, hash: u64, head: Head, arguments: &[Expr]) -> Option<Expr> {
        self.numbers
            .find(hash, |&expr| self.head(expr) == head && self.arguments(expr).iter().eq(arguments))
            .copied()
    }

    fn measure(&self, head: Head, arguments: &[Expr]) -> Node {
        let start = self.arguments.len() as u32;
        let end = start + arguments.len() as u32;
        let mut node = Node {
            head,
            start,
            end,
            size: 1,
            height: 1,
            loose: 0,
            has_variables: head.is_variable(),
            normal: Expr::TRUE,
        };
        for argument in arguments.iter().map(|argument| &self.nodes[argument.0 as usize]) {
            node.size = node.size.saturating_add(argument.size);
            node.height = node.height.max(argument.height + 1);
            node.loose = node.loose.max(argument.loose);
            node.has_variables |= argument.has_variables;
        }
        match head {
            Head::Bound(index) => node.loose = u16::try_from(index + 1).unwrap_or(u16::MAX),
            Head::Quantifier(_) => node.loose = node.loose.saturating_sub(1),
            Head::Integer(number) => node.size += self.integers[number].bits() as u32 / 8,
            Head::Cons if !node.has_variables && node.loose == 0 => {
                let [first, tail] = [0, 1].map(|index| self.nodes[arguments[index].0 as usize]);
                node.height = (first.height + 1).max(tail.height + u16::from(tail.head != Head::Cons));
            }
            _ => {}
        }
        node
    }

    fn insert(&mut self, hash: u64, node: Node, arguments: &[Expr]) -> Expr {
        let expr = Expr(self.nodes.len() as u32);
        self.nodes.push(node);
        self.arguments.extend_from_slice(arguments);
        self.numbers.insert_unique(hash, expr, |other| {
            let node = &self.nodes[other.0 as usize];
            FxBuildHasher.hash_one((node.head, &self.arguments[node.start as usize..node.end as usize]))
        });
        expr
    }

    /// The same tree as one of other expressions. It recurses over lists too.
    pub fn import(&mut self, other: &Expressions, expr: Expr) -> Result<Expr, Undecided> {
        let parts = other.arguments(expr).iter().map(|&part| self.import(other, part));
        let parts: Vec<Expr> = parts.collect::<Result<_, _>>()?;
        let head = match other.head(expr) {
            Head::Integer(number) => return self.integer(other.integers[number].clone()),
            Head::Named(name) => return Ok(self.named(other.name(name))),
            Head::Symbol(name) => self.symbol(other.name(name), parts.len()),
            head => head,
        };
        self.build(head, &parts)
    }

    /// The members of a list, and what ends it.
    pub(super) fn items(&self, mut list: Expr) -> (Vec<Expr>, Expr) {
        let mut items = Vec::new();
        while let (Head::Cons, &[first, tail]) = (self.head(list), self.arguments(list)) {
            items.push(first);
            list = tail;
        }
        (items, list)
    }

    /// A total order by structure. Unlike the order of ids it does not depend on what was interned first, so a
    /// state lists its steps alike in every tool.
    pub fn compare(&self, mut left: Expr, mut right: Expr) -> Ordering {
        while left != right {
            match (self.head(left), self.head(right)) {
                (Head::Integer(one), Head::Integer(other)) => {
                    return self.integers[one].cmp(&self.integers[other]);
                }
                (one, other) if one != other => return one.cmp(&other),
                _ => {}
            }
            let (lefts, rights) = (self.arguments(left), self.arguments(right));
            match lefts.iter().zip(rights).find(|(one, other)| one != other) {
                Some((&one, &other)) => (left, right) = (one, other),
                None => return lefts.len().cmp(&rights.len()),
            }
        }
        Ordering::Equal
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.arguments[..])
            + self.numbers.allocation_size()
            + self.integers.memory()
            + self.digit_bytes
    }
}

pub(super) fn too_large() -> Undecided {
    Undecided::new(format!("a term or a goal has more than {MAX_HEIGHT} levels or {MAX_SIZE} symbols"))
}
