//! Configurations, labels and derivations in the user's notation.
//!
//! A plan can mention another several times, and that one a third. So each identity (g, b, π) is written once, and
//! is `i1`, `i2`, … everywhere else.

use triapl_base::Interner;
use triapl_kernel::{Derivation, Proof, View};
use triapl_syntax::joined;

use super::MetaApl;
use super::bases::Base;
use super::cycle::{Event, Transition};
use super::state::{Configuration, Phase, Plan, Situation};
use super::terms::{Kind, Term};
use super::written::SUBGOAL;

/// Writes terms, and names the identities that it meets.
pub(super) struct Speller<'a> {
    language: &'a MetaApl,
    names: Interner<Term>,
}

impl Speller<'_> {
    pub fn term(&mut self, term: Term) -> String {
        let MetaApl { terms, bases, environment, .. } = self.language;
        let [first, second, third] = terms.parts(term);
        match terms.kind(term) {
            Kind::Empty | Kind::Cons | Kind::Splice => self.list(term, "E", "; "),
            Kind::Flag(flag) => flag.word().to_string(),
            Kind::Variable(_) | Kind::Local(0) => "_".to_string(),
            Kind::Local(number) => format!("_{number}"),
            Kind::Goal(goal) => bases.goals[goal].to_string(),
            Kind::Belief(belief) => bases.beliefs[belief].to_string(),
            Kind::Identity if terms.names_a_plan(term) => format!("i{}", self.names.intern(term) + 1),
            Kind::Identity => self.identity(term),
            Kind::Plan => format!("plan({})", self.plan([first, second, third])),
            Kind::Query(query) => format!("B({})", bases.queries[query]),
            Kind::Not => format!("not {}", self.term(first)),
            Kind::Equal => format!("{} = {}", self.term(first), self.term(second)),
            Kind::Unequal => format!("{} != {}", self.term(first), self.term(second)),
            Kind::Action(action) => environment.action_names[action].to_string(),
            Kind::Test(query) => format!("B({})?", bases.queries[query]),
            Kind::Subgoal => format!("{SUBGOAL}({})", self.term(first)),
            Kind::Meta(meta) if terms.kind(first) == Kind::Plan => {
                format!("{}({})", meta.word(), self.plan(terms.parts(first)))
            }
            Kind::Meta(meta) => format!("{}({})", meta.word(), self.term(first)),
        }
    }

    fn plan(&mut self, parts: [Term; 3]) -> String {
        parts.map(|part| self.term(part)).join(", ")
    }

    fn identity(&mut self, identity: Term) -> String {
        let [goal, context, body] = self.language.terms.parts(identity);
        format!("{}, {}, {}", self.term(goal), self.list(context, "true", " and "), self.term(body))
    }

    fn list(&mut self, mut list: Term, empty: &str, separator: &str) -> String {
        let (terms, mut members) = (&self.language.terms, Vec::new());
        while matches!(terms.kind(list), Kind::Cons | Kind::Splice) {
            let [first, rest, _] = terms.parts(list);
            members.push(self.term(first));
            list = rest;
        }
        members.extend((list != Term::EMPTY).then(|| self.term(list)));
        if members.is_empty() { empty.to_string() } else { members.join(separator) }
    }
}

impl MetaApl {
    /// The plans of Π have the first names.
    pub(super) fn speller(&self, within: Configuration) -> Speller<'_> {
        Speller { language: self, names: self.plans(within).iter().map(|plan| plan.identity).collect() }
    }

    pub(super) fn plan_name(&self, within: Configuration, plan: Plan) -> String {
        self.speller(within).term(plan.identity)
    }

    /// Behind the plans of Π come those that they mention but that are gone, without flag and remainder.
    pub(super) fn spell_configuration(&self, configuration: Configuration) -> View {
        let (mut speller, mut plans) = (self.speller(configuration), Vec::new());
        while let Some(&identity) = speller.names.values().get(plans.len()) {
            let mut text = speller.identity(identity);
            if let Some(plan) = self.plans(configuration).get(plans.len()) {
                text += &format!(", {}, {}", speller.term(plan.flag), speller.term(plan.rest));
            }
            plans.push(format!("i{} = ({text})", plans.len() + 1));
        }
        let Situation { beliefs, goals, world } = configuration.situation;
        let mut view = View::default().set("plan", plans).set("goals", self.spell_goals(goals));
        view = view.set("beliefs", self.spell_beliefs(beliefs, false)).observable();
        if self.bases.beliefs.values().iter().any(|belief| !belief.body.0.is_empty()) {
            view = view.set("clauses", self.spell_beliefs(beliefs, true));
        }
        view.set("world", self.spell_beliefs(world, false)).sequence("phase", [configuration.phase.word()])
    }

    /// The Horn clauses, or else the atoms.
    fn spell_beliefs(&self, base: Base, clauses: bool) -> Vec<String> {
        let beliefs = self.bases.members(base).iter().map(|&belief| &self.bases.beliefs[belief]);
        sorted(beliefs.filter(|belief| belief.body.0.is_empty() != clauses))
    }

    fn spell_goals(&self, base: Base) -> Vec<String> {
        sorted(self.bases.members(base).iter().map(|&goal| &self.bases.goals[goal]))
    }

    /// (σ, γ)
    pub(super) fn spell_mind(&self, Situation { beliefs, goals, .. }: Situation) -> String {
        let beliefs = [false, true].map(|clauses| self.spell_beliefs(beliefs, clauses)).concat();
        format!("({{{}}}, {{{}}})", joined(beliefs), joined(self.spell_goals(goals)))
    }

    pub(super) fn spell_event(&self, event: Event) -> String {
        let term = |term| self.speller(Configuration::default()).term(term);
        match event {
            Event::Perceive(None) => "perceive".to_string(),
            Event::Perceive(Some(event)) => format!("perceive({})", self.environment.event_names[event]),
            Event::Apply(rule) => format!("apply({})", self.rules[rule as usize].name),
            Event::Enter(Phase::Exec) => "end_rules".to_string(),
            Event::Enter(_) => "end_cycle".to_string(),
            Event::Basic(action) => format!("execute({})", self.environment.action_names[action]),
            Event::Pass(step) => match self.terms.kind(step) {
                Kind::Test(query) => format!("test({})", self.bases.queries[query]),
                _ => term(step),
            },
            Event::DeletePlan => "del_plan".to_string(),
            Event::Fail(step) => format!("fail({})", term(step)),
            Event::Miss(meta) => format!("fail({})", meta.word()),
        }
    }

    /// A transition by the rule with this number, which rests on `premise`.
    pub(super) fn conclude<P: Proof>(
        &self,
        rule: u8,
        source: Configuration,
        event: Event,
        target: Configuration,
        premise: impl FnOnce() -> String,
    ) -> Transition<P> {
        let proof = P::axiom(|| {
            let [source, target] = [source, target].map(|side| self.spell_configuration(side));
            Derivation::transition(&format!("rule {rule}"), source, self.spell_event(event), target)
                .given(premise())
        });
        Transition { event, target, proof }
    }
}

fn sorted(items: impl Iterator<Item: ToString>) -> Vec<String> {
    let mut texts: Vec<String> = items.map(|item| item.to_string()).collect();
    texts.sort();
    texts
}
