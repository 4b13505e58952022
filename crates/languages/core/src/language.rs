//! An agent with everything interned, as a [`Language`].

use std::ops::Range;
use std::sync::Arc;

use triapl_base::{Interner, distinct};
use triapl_common::schema::Case;
use triapl_kernel::{About, Label, Language, Obstacle, Proof, Stack, Step, Undecided, View};
use triapl_logic::{BeliefBase, Beliefs, Condition, Formula, Sentence, TooHard};

use super::Agent;
use super::plans::{Plan, Plans, Symbol};
use super::rules::{Failure, MentalState, decided};

#[derive(Clone)]
pub struct Core {
    pub(super) names: Interner<Arc<str>>,
    pub(super) symbols: Vec<SymbolEntry>,
    pub(super) rules: Vec<RuleEntry>,
    /// The names of the rules without their arguments: all instances of a schema are one family.
    pub(super) families: Interner<Arc<str>>,
    /// The plans that `startsWith` tests for.
    pub(super) prefixes: Interner<Vec<Symbol>>,
    /// The longest of those and of the heads, and at least 1.
    pub(super) window: usize,
    pub(super) plans: Plans,
    pub(super) beliefs: Beliefs,
    /// How many of the believable sentences are [listed](Self::believable).
    pub(super) listed: usize,
    /// The sentences that some action removes.
    pub(super) removable: Vec<Sentence>,
    /// Numbers of rules, grouped by the first symbol of their head.
    by_first_symbol: Vec<usize>,
    /// The rules with an empty head. They are first in `by_first_symbol`, and in every group too.
    headless: usize,
    pub(super) initial: MentalState,
}

#[derive(Clone, Default)]
pub(super) struct SymbolEntry {
    pub is_action: bool,
    pub clauses: Vec<Case>,
    /// The part of `by_first_symbol` that can apply to a plan that starts with this symbol.
    candidates: Range<usize>,
}

#[derive(Clone)]
pub(super) struct RuleEntry {
    pub name: Arc<str>,
    pub family: u32,
    pub label: Label,
    pub head: Vec<Symbol>,
    pub guard: Condition,
    pub body: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    Execute,
    Apply(Rules),
}

/// The rules that an `apply` chooses from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rules {
    Any,
    Family(u32),
    One(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    EmptyPlan,
    NotEmptyPlan,
    Believes(Condition),
    Enabled(MetaAction),
    StartsWith(u32),
}

impl Core {
    pub(super) fn new(agent: &Agent) -> Core {
        let mut names = Interner::default();

        for name in agent
            .clauses
            .iter()
            .map(|c| &c.action)
            .chain(&agent.abstract_plans)
            .chain(&agent.ruled_out)
            .chain(agent.symbols())
        {
            names.intern(name.clone());
        }
        // A claim may start the agent from other beliefs than its own, so whatever is tested or removed can be believed.
        let conditions = agent
            .clauses
            .iter()
            .map(|clause| &clause.condition)
            .chain(agent.rules.iter().map(|rule| &rule.guard));
        let tested: Vec<_> = conditions.flat_map(Formula::atoms).cloned().map(Formula::Atom).collect();
        let mut beliefs = Beliefs::new(
            agent.logic,
            agent.believable().chain(&tested).chain(agent.clauses.iter().flat_map(|clause| &clause.removed)),
        );
        let mut symbols: Vec<SymbolEntry> = (0..names.len()).map(|_| SymbolEntry::default()).collect();
        for action in agent.clauses.iter().map(|clause| &clause.action).chain(&agent.ruled_out) {
            symbols[names.intern(action.clone()) as usize].is_action = true;
        }
        for clause in &agent.clauses {
            symbols[names.intern(clause.action.clone()) as usize]
                .clauses
                .push(Case::new(clause, &mut beliefs));
        }

        let mut families = Interner::default();
        let mut word =
            |plan: &[Arc<str>]| plan.iter().map(|name| names.intern(name.clone())).collect::<Vec<_>>();
        let labels = (symbols.len() as u32..).map(Label::new);
        let rules = agent.rules.iter().zip(labels).map(|(rule, label)| RuleEntry {
            name: rule.name.clone(),
            family: families.intern(rule.name.split('(').next().unwrap_or_default().into()),
            label,
            head: word(&rule.head),
            guard: beliefs.condition(&rule.guard),
            body: word(&rule.body),
        });
        let rules: Vec<RuleEntry> = rules.collect();
        let (by_first_symbol, headless) = index_rules(&rules, &mut symbols);

        let mut plans = Plans::default();
        let initial = MentalState {
            plan: plans.prepend(&word(&agent.plan), Plan::EMPTY),
            beliefs: beliefs.update(BeliefBase::EMPTY, &beliefs.prepare(&[], &agent.beliefs)),
        };
        Core {
            window: rules.iter().map(|rule| rule.head.len()).fold(1, usize::max),
            names,
            symbols,
            rules,
            families,
            prefixes: Interner::default(),
            plans,
            listed: beliefs.believable().len(),
            removable: distinct(agent.clauses.iter().flat_map(|clause| &clause.removed).cloned()),
            beliefs,
            by_first_symbol,
            headless,
            initial,
        }
    }

    pub(super) fn family_names(&self) -> Vec<&str> {
        self.families.values().iter().map(|name| &**name).collect()
    }

    #[inline]
    pub(super) fn is_action(&self, symbol: Symbol) -> bool {
        self.symbols[symbol as usize].is_action
    }

    /// Positions for [`candidate`](Self::candidate): only rules whose head starts like the plan can apply.
    #[inline]
    pub(super) fn candidates(&self, state: MentalState) -> Range<usize> {
        self.plans
            .split(state.plan)
            .map_or(0..self.headless, |(first, _)| self.symbols[first as usize].candidates.clone())
    }

    /// The rules that can apply to a plan that starts with this symbol.
    pub(super) fn rules_for(&self, symbol: Symbol) -> &[usize] {
        &self.by_first_symbol[self.symbols[symbol as usize].candidates.clone()]
    }

    /// The rule at that position, if it is among `rules`.
    #[inline]
    pub(super) fn candidate(&self, position: usize, rules: Rules) -> Option<usize> {
        Some(self.by_first_symbol[position]).filter(|&rule| self.is_among(rule, rules))
    }

    #[inline]
    fn is_among(&self, rule: usize, rules: Rules) -> bool {
        match rules {
            Rules::Any => true,
            Rules::Family(family) => self.rules[rule].family == family,
            Rules::One(only) => rule == only as usize,
        }
    }

    #[inline]
    fn apply_each<P: Proof>(
        &mut self,
        rules: Rules,
        state: MentalState,
        out: &mut Vec<Step<MentalState, P>>,
    ) -> Result<(), TooHard> {
        for position in self.candidates(state) {
            if let Some(rule) = self.candidate(position, rules) {
                record(self.apply(rule, state), out)?;
            }
        }
        Ok(())
    }

    fn any_applicable(&mut self, rules: Rules, state: MentalState) -> Result<bool, TooHard> {
        for position in self.candidates(state) {
            if let Some(rule) = self.candidate(position, rules)
                && decided(self.applicable(rule, state))?.is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[inline(always)]
fn record<T>(derived: Result<T, Failure>, out: &mut Vec<T>) -> Result<(), TooHard> {
    if let Some(step) = decided(derived)? {
        out.push(step);
    }
    Ok(())
}

/// Lists for each symbol the rules that can apply to a plan that starts with it, in the order of the file.
/// The list starts with those for the empty plan, whose number is given too.
fn index_rules(rules: &[RuleEntry], symbols: &mut [SymbolEntry]) -> (Vec<usize>, usize) {
    let mut order: Vec<usize> = (0..rules.len()).collect();
    order.sort_by_key(|&rule| rules[rule].head.first());
    let headless = order.partition_point(|&rule| rules[rule].head.is_empty());
    symbols.iter_mut().for_each(|symbol| symbol.candidates = 0..headless);
    let mut index = order[..headless].to_vec();
    for group in order[headless..].chunk_by(|&a, &b| rules[a].head[0] == rules[b].head[0]) {
        let start = index.len();
        index.extend(group.iter().chain(&order[..headless]));
        index[start..].sort_unstable();
        symbols[rules[group[0]].head[0] as usize].candidates = start..index.len();
    }
    (index, headless)
}

impl Language for Core {
    type State = MentalState;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> MentalState {
        self.initial
    }

    #[inline]
    fn is_final(&self, state: MentalState) -> bool {
        state.plan == Plan::EMPTY
    }

    #[inline]
    fn steps<P: Proof>(
        &mut self,
        state: MentalState,
        out: &mut Vec<Step<MentalState, P>>,
    ) -> Result<(), Undecided> {
        record(self.execute(state), out)?;
        Ok(self.apply_each(Rules::Any, state, out)?)
    }

    #[inline]
    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: MentalState,
        out: &mut Vec<Step<MentalState, P>>,
    ) -> Result<(), Undecided> {
        match action {
            MetaAction::Execute => record(self.execute(state), out)?,
            MetaAction::Apply(rules) => self.apply_each(rules, state, out)?,
        }
        Ok(())
    }

    #[inline]
    fn holds(&mut self, test: Test, state: MentalState) -> Result<bool, Undecided> {
        Ok(match test {
            Test::EmptyPlan => self.is_final(state),
            Test::NotEmptyPlan => !self.is_final(state),
            Test::Believes(condition) => self.beliefs.entails(state.beliefs, condition)?,
            Test::Enabled(MetaAction::Execute) => decided(self.execute::<()>(state))?.is_some(),
            Test::Enabled(MetaAction::Apply(rules)) => self.any_applicable(rules, state)?,
            Test::StartsWith(prefix) => self.plans.strip_prefix(state.plan, &self.prefixes[prefix]).is_some(),
        })
    }

    fn view(&self, state: MentalState) -> View {
        let plan = self.plans.symbols(state.plan).map(|symbol| self.names[symbol].clone());
        View::default().sequence("plan", plan).set("beliefs", self.beliefs.spell(state.beliefs)).observable()
    }

    fn observable(&self, state: MentalState) -> MentalState {
        MentalState { plan: Plan::EMPTY, ..state }
    }

    fn label(&self, label: Label) -> String {
        match (label.number() as usize).checked_sub(self.symbols.len()) {
            None => format!("execute({})", self.names[label.number()]),
            Some(rule) => format!("apply({})", self.rules[rule].name),
        }
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: MentalState) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn stack(&mut self) -> Option<&mut dyn Stack<MentalState>> {
        Some(self)
    }

    fn twin(&self) -> Option<Core> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &Core, states: &mut [MentalState]) {
        let mut known = Default::default();
        for MentalState { plan, beliefs } in states {
            *plan = self.plans.adopt(&twin.plans, *plan, &mut known);
            *beliefs = self.beliefs.adopt(&twin.beliefs, *beliefs);
        }
    }

    fn memory(&self) -> usize {
        self.plans.memory() + self.beliefs.memory()
    }
}
