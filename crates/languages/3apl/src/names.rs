//! Errors in how names are used: of goals, goal variables, rules, agents and predicates.

use rustc_hash::FxHashSet;
use triapl_common::deductive::{BUILT_IN, Believable, is_built_in, predications, signature};
use triapl_common::naming::{check_rule_names, correction};
use triapl_logic::first_order::{Atom, Query, Term, free_variables};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::{Agent, Class, Goal, Rule, Speech, System};

/// Unless `is_whole`, a declaration is missing, and so nothing is reported as unknown.
pub(super) fn check(system: &System, is_whole: bool, end: Span, diagnostics: &mut Diagnostics) {
    let believable = system.believable();
    for agent in &system.agents {
        check_rule_names(
            agent.rules.iter().map(|rule| (&*rule.name, rule.place.0.unwrap_or(end))),
            diagnostics,
        );
        let mut checker = Checker { system, agent, end, diagnostics };
        checker.fluents();
        agent.rules.iter().zip(agent.classes()).for_each(|(rule, class)| checker.rule(rule, class));
        agent.goals.iter().for_each(|goal| checker.goal_variables(goal, &Goal::Empty));
        if is_whole {
            checker.achievement_goals();
            agent.plans().flat_map(Goal::subgoals).for_each(|goal| checker.addressee(goal));
            agent.conditions().for_each(|condition| believable.warn(condition, diagnostics));
        }
    }
}

struct Checker<'a> {
    system: &'a System,
    agent: &'a Agent,
    end: Span,
    diagnostics: &'a mut Diagnostics,
}

impl Checker<'_> {
    fn error(&mut self, place: Option<Span>, title: String, help: &str) {
        self.diagnostics.push(Diagnostic::error(place.unwrap_or(self.end), title).help(help));
    }

    /// The axiom of a fluent says all that happens to it.
    fn fluents(&mut self) {
        let mut fluents = FxHashSet::default();
        for fluent in self.agent.axioms.iter().map(|axiom| &axiom.fluent) {
            if !fluents.insert(signature(fluent)) {
                let title = format!("the fluent `{}` has two axioms", fluent.name);
                self.error(fluent.place.0, title, "join their cases with `or`");
            }
        }
        let effects = self.agent.clauses.iter().flat_map(|clause| clause.removed.iter().chain(&clause.added));
        for atom in effects.map(|effect| &effect.atom).filter(|atom| fluents.contains(&signature(atom))) {
            let title = format!("`{}` is a fluent, which only its axiom changes", atom.name);
            self.error(atom.place.0, title, "say this in the axiom");
        }
    }

    fn rule(&mut self, rule: &Rule, class: Class) {
        let is_headless = rule.head == Goal::Empty;
        if is_headless && rule.body == Goal::Empty {
            self.error(
                rule.place.0,
                "this rule has neither a head nor a body".into(),
                "give it a goal to adopt",
            );
        } else if is_headless != (class == Class::ConditionAction) {
            let title = "the condition-action rules are exactly those without a head".into();
            self.error(rule.place.0, title, "leave out the class, or choose another");
        }
        self.goal_variables(&rule.body, &rule.head);
        let terms = [rule.head.variables(), free_variables(&rule.guard), rule.body.variables()].concat();
        for variable in rule.head.goal_variables().filter(|v| !v.is_anonymous() && terms.contains(v)) {
            self.error(
                variable.place.0,
                format!("`{variable}` stands for a goal and for a term"),
                "rename one of them",
            );
        }
        let tests = rule
            .head
            .subgoals()
            .filter_map(|goal| if let Goal::Test(query) = goal { Some(query) } else { None });
        for atom in rule.head.atoms().chain(tests.flat_map(predications)) {
            atom.check_pattern(self.end).unwrap_or_else(|error| self.diagnostics.push(*error));
        }
    }

    /// A goal base never has a goal variable (definition 2.6.2).
    fn goal_variables(&mut self, goal: &Goal, head: &Goal) {
        for variable in goal.goal_variables() {
            if variable.is_anonymous() || head.goal_variables().all(|other| other != variable) {
                let help = "it has to occur in the head of its rule; a test with a sum needs brackets: `(X + 1 = Y)?`";
                self.error(variable.place.0, format!("nothing binds the goal variable `{variable}`"), help);
            }
        }
    }

    fn achievement_goals(&mut self) {
        let agent = self.agent;
        for atom in agent.abstract_goals.iter().filter(|atom| is_built_in(atom)) {
            self.error(
                atom.place.0,
                format!("`{}` is a built-in action", atom.name),
                "give the goal another name",
            );
        }
        let heads = agent.rules.iter().flat_map(|rule| rule.head.atoms());
        let actions = agent.clauses.iter().map(|clause| &clause.action);
        let known: FxHashSet<_> = heads.chain(actions).chain(&agent.abstract_goals).map(signature).collect();
        for atom in agent
            .plans()
            .flat_map(Goal::atoms)
            .filter(|atom| !is_built_in(atom) && !known.contains(&signature(atom)))
        {
            let help = match correction(atom, known.iter().copied().chain(BUILT_IN), self.diagnostics) {
                _ if &*atom.name == "random" && known.iter().all(|(name, _)| *name != "random") => {
                    "a value is chosen with `random(X in SORT)`".to_string()
                }
                Some(help) => help,
                None => format!(
                    "declare it with `action` or `abstract`, or give it a rule; a test is written `{atom}?`"
                ),
            };
            self.error(atom.place.0, format!("`{atom}` is no action, and is in the head of no rule"), &help);
        }
    }

    fn addressee(&mut self, goal: &Goal) {
        let Goal::Speech(_, Term::Compound(other), _) = goal else { return };
        let agents = || self.system.agents.iter().filter_map(|agent| agent.name.as_deref());
        if !other.arguments.is_empty() || agents().all(|name| name != &*other.name) {
            let help = self.diagnostics.suggest(&other.name, agents());
            let help = help.unwrap_or_else(|| format!("start its declarations with `agent {}.`", other.name));
            self.error(other.place.0, format!("there is no agent `{other}`"), &help);
        } else if self.agent.name.as_ref() == Some(&other.name) {
            let warning =
                Diagnostic::warning(other.place.0.unwrap_or(self.end), format!("`{other}` addresses itself"));
            self.diagnostics.push(warning.help("a handshake takes two agents, so this waits for ever"));
        }
    }
}

impl Agent {
    /// The formulas that it asks of its own beliefs.
    fn conditions(&self) -> impl Iterator<Item = &Query> {
        let tests = self.plans().flat_map(Goal::subgoals).filter_map(|goal| match goal {
            Goal::Test(query)
            | Goal::Monitor(_, query, _)
            | Goal::Speech(Speech::Ask | Speech::Req, _, query) => Some(query),
            _ => None,
        });
        let conditions = self.clauses.iter().map(|clause| &clause.condition);
        let conditions = conditions.chain(self.axioms.iter().map(|axiom| &axiom.condition));
        let bodies = self.definitions.iter().map(|rule| &rule.body);
        tests.chain(conditions).chain(bodies).chain(self.rules.iter().map(|rule| &rule.guard))
    }
}

impl System {
    /// The predicates that some agent can come to believe or to assume.
    pub(super) fn believable(&self) -> Believable {
        let mut atoms: Vec<&Atom> = Vec::new();
        for agent in &self.agents {
            let added = agent.clauses.iter().flat_map(|clause| &clause.added);
            atoms.extend(agent.beliefs.iter().chain(added).map(|instances| &instances.atom));
            atoms.extend(agent.axioms.iter().map(|axiom| &axiom.fluent));
            atoms.extend(agent.definitions.iter().map(|rule| &rule.head));
            for goal in agent.plans().flat_map(Goal::subgoals) {
                if let Goal::Speech(Speech::Tell | Speech::Offer, _, content) = goal {
                    atoms.extend(predications(content));
                }
            }
        }
        Believable::new(atoms, self.agents.iter().flat_map(Agent::plans).flat_map(Goal::atoms))
    }
}
