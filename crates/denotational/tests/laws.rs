//! The laws of the domains and their orders.
//!
//! The universe has three states, so that a few thousand draws meet nearly every triple of sets.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use triapl_denotational::{Cpo, EgliMilner, Flat, Powerdomain};

type T = EgliMilner<u8>;

const POWERDOMAINS: [Powerdomain; 3] = [Powerdomain::EgliMilner, Powerdomain::Hoare, Powerdomain::Smyth];

fn check(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(10, 1)).tests(20_000).max_tests(20_000).quickcheck(law);
}

fn flat() -> Vec<Flat<u8>> {
    (0..3).map(Flat::Defined).chain([Flat::Bottom]).collect()
}

fn sets() -> Vec<T> {
    (0..16)
        .map(|bits| {
            flat().into_iter().enumerate().filter(|(n, _)| bits >> n & 1 == 1).map(|(_, m)| m).collect()
        })
        .collect()
}

#[derive(Clone, Debug)]
struct Any<C>(C);

impl Arbitrary for Any<T> {
    fn arbitrary(g: &mut Gen) -> Self {
        Any(g.choose(&sets()).unwrap().clone())
    }
}

impl Arbitrary for Any<Flat<u8>> {
    fn arbitrary(g: &mut Gen) -> Self {
        Any(*g.choose(&flat()).unwrap())
    }
}

/// A function from the three states to T.
type Function = (Any<T>, Any<T>, Any<T>);

fn at(function: &Function, state: u8) -> T {
    [&function.0, &function.1, &function.2][state as usize].0.clone()
}

fn is_partial_order<C: Cpo>(Any(a): Any<C>, Any(b): Any<C>, Any(c): Any<C>) -> bool {
    let antisymmetric = !(a.is_below(&b) && b.is_below(&a)) || a == b;
    let transitive = !(a.is_below(&b) && b.is_below(&c)) || a.is_below(&c);
    a.is_below(&a) && antisymmetric && transitive && C::bottom().is_below(&a)
}

fn join_is_least<C: Cpo>(a: &C, b: &C, universe: &[C]) -> bool {
    let bounds: Vec<&C> = universe.iter().filter(|u| a.is_below(u) && b.is_below(u)).collect();
    match a.join(b) {
        Some(join) => bounds.contains(&&join) && bounds.iter().all(|bound| join.is_below(bound)),
        None => bounds.is_empty(),
    }
}

#[test]
fn both_domains_are_pointed_partial_orders() {
    check(is_partial_order::<T> as fn(_, _, _) -> bool);
    check(is_partial_order::<Flat<u8>> as fn(_, _, _) -> bool);
}

#[test]
fn joins_are_least_upper_bounds() {
    check((|Any(a), Any(b)| join_is_least(&a, &b, &sets())) as fn(Any<T>, Any<T>) -> bool);
    check((|Any(a), Any(b)| join_is_least(&a, &b, &flat())) as fn(Any<Flat<u8>>, Any<Flat<u8>>) -> bool);
}

#[test]
fn the_least_upper_bound_of_a_finite_chain_is_its_last_element() {
    fn law(candidates: Vec<Any<T>>) -> bool {
        let mut chain = vec![T::bottom()];
        for Any(set) in candidates {
            if chain.last().unwrap().is_below(&set) {
                chain.push(set);
            }
        }
        T::least_upper_bound(chain.clone()) == chain.pop()
    }
    check(law as fn(_) -> bool);
}

/// The textbook form: everything in the one set is below something in the other, and the other way round.
/// Definition 26 adds that {⊥} is below ∅ as well.
#[test]
fn the_order_is_egli_and_milners() {
    fn law(Any(a): Any<T>, Any(b): Any<T>) -> bool {
        let grows = a.members().all(|x| b.members().any(|y| x.is_below(&y)));
        let covered = b.members().all(|y| a.members().any(|x| x.is_below(&y)));
        a.is_below(&b) == (grows && covered || a == T::bottom())
    }
    check(law as fn(_, _) -> bool);
}

#[test]
fn union_and_lifting_are_monotone() {
    fn law(Any(a): Any<T>, Any(b): Any<T>, Any(c): Any<T>, f: Function, g: Function) -> bool {
        let higher = |state| at(&f, state).join(&at(&g, state)).unwrap_or(at(&f, state));
        !a.is_below(&b)
            || (a.union(&c).is_below(&b.union(&c)) && a.lift(|s| at(&f, s)).is_below(&b.lift(higher)))
    }
    check(law as fn(_, _, _, _, _) -> bool);
}

#[test]
fn lifting_is_associative_and_distributes_over_union() {
    fn law(Any(a): Any<T>, Any(b): Any<T>, f: Function, g: Function) -> bool {
        let (f, g) = (|s| at(&f, s), |s| at(&g, s));
        a.lift(f).lift(g) == a.lift(|s| f(s).lift(g)) && a.union(&b).lift(f) == a.lift(f).union(&b.lift(f))
    }
    check(law as fn(_, _, _, _) -> bool);
}

#[test]
fn each_powerdomain_identifies_exactly_what_its_projection_does() {
    fn law(Any(a): Any<T>, Any(b): Any<T>, Any(c): Any<T>) -> bool {
        POWERDOMAINS.into_iter().all(|domain| {
            let below = |x: &T, y: &T| domain.is_below(x, y);
            (below(&a, &b) && below(&b, &a)) == (domain.project(&a) == domain.project(&b))
                && (!(below(&a, &b) && below(&b, &c)) || below(&a, &c))
        })
    }
    check(law as fn(_, _, _) -> bool);
}

#[test]
fn projections_are_monotone_and_commute_with_the_clauses() {
    fn law(Any(a): Any<T>, Any(b): Any<T>, f: Function) -> bool {
        POWERDOMAINS.into_iter().all(|domain| {
            let project = |set: &T| domain.project(set);
            (!a.is_below(&b) || domain.is_below(&project(&a), &project(&b)))
                && project(&a.union(&b)) == project(&project(&a).union(&project(&b)))
                && project(&a.lift(|s| at(&f, s))) == project(&project(&a).lift(|s| project(&at(&f, s))))
        })
    }
    check(law as fn(_, _, _) -> bool);
}
