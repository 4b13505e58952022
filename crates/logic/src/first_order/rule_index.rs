//! Finds the few rules that are worth trying, so that a step does not cost as much as the whole program.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Head;

/// Rules, by their numbers. Each is filed under the root of an expression without which it cannot apply, or under none.
#[derive(Clone, Default)]
pub struct RuleIndex {
    filed: FxHashMap<Head, Vec<usize>>,
    /// Those that are always tried.
    unfiled: Vec<usize>,
}

impl FromIterator<(usize, Option<Head>)> for RuleIndex {
    fn from_iter<I: IntoIterator<Item = (usize, Option<Head>)>>(rules: I) -> RuleIndex {
        let mut index = RuleIndex::default();
        for (rule, root) in rules {
            match root {
                Some(root) => index.filed.entry(root).or_default().push(rule),
                None => index.unfiled.push(rule),
            }
        }
        index
    }
}

impl RuleIndex {
    /// The rules that may apply where these different roots are at hand, in the order of their numbers.
    pub fn candidates(&self, roots: impl IntoIterator<Item = Head>) -> SmallVec<[usize; 8]> {
        let filed = roots.into_iter().filter_map(|root| self.filed.get(&root)).flatten();
        let mut rules: SmallVec<_> = filed.chain(&self.unfiled).copied().collect();
        rules.sort_unstable();
        rules
    }
}
