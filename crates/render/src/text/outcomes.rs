//! One meaning, and the counts of a graph.

use triapl_check::{Exploration, Forgotten, Outcomes, PlanSet, Semantics};

use super::words::{self, counted, level, number};
use super::{Page, Text, stepper};

impl Text for Outcomes {
    fn write(&self, page: &mut Page) {
        let interpreter = self.interpreter.as_deref();
        let found = counted(self.outcomes.len().saturating_add(self.omitted), "outcome");
        let bound = if self.complete && self.plan_sets.is_empty() { "" } else { "at least " };
        let domain = self
            .forgotten
            .as_ref()
            .map(|f| format!(", in the {} powerdomain,", words::powerdomain(f.powerdomain)));
        let bottom = if self.diverges == Some(true) { " and ⊥" } else { "" };
        let symbol = self.semantics.symbol(interpreter);
        page.paragraph(format!(
            "{symbol} {}{} has {bound}{found}{bottom}.",
            level(interpreter),
            domain.unwrap_or_default()
        ));

        if self.semantics == Semantics::Exact && self.complete {
            page.line(format!(
                "That is by the exact engine. The graph has {}.",
                words::extent(self.infinite_graph)
            ));
        }

        if let Some(first) = self.outcomes.first() {
            let heading = first.state.parts().iter().map(|part| part.name.to_string()).collect();
            let rows =
                self.outcomes.iter().map(|outcome| outcome.state.parts().iter().map(words::part).collect());
            page.table([heading].into_iter().chain(rows).collect(), first.state.parts().len());
        }
        page.omitted(self.omitted, "outcome");
        plan_sets(page, "It", &self.plan_sets);

        page.paragraph(match self.diverges {
            Some(true) => "⊥:      yes, a computation can go on for ever",
            Some(false) => "⊥:      no, every computation ends",
            None if self.complete => "⊥:      this powerdomain does not say",
            None => "⊥:      unknown",
        });
        page.line(match self.stuck {
            Some(true) if self.semantics == Semantics::Exact => {
                "stuck:  yes; a stuck run adds nothing to the meaning".to_string()
            }
            Some(true) => format!(
                "stuck:  yes, in {bound}{}; a stuck run adds nothing to the meaning",
                counted(self.stuck_count, "state")
            ),
            Some(false) => "stuck:  no".to_string(),
            None if symbol == "M" => "stuck:  M does not say".to_string(),
            None => "stuck:  unknown".to_string(),
        });
        let is_known =
            |forgotten: &&Forgotten| self.complete || forgotten.diverges || !forgotten.outcomes.is_empty();
        self.forgotten.iter().filter(is_known).for_each(|forgotten| forgotten.write(page));

        page.runs(
            self.outcomes.iter().map(|outcome| (&outcome.state, outcome.run.as_ref())),
            self.lasso.as_ref(),
        );
        if !self.stuck_states.is_empty() {
            page.paragraph("Stuck states:");
            for stuck in &self.stuck_states {
                page.run(&words::state(&stuck.state), &stuck.run);
                stepper::obstacles(page, "    why:     ", &stuck.reasons);
            }
            page.omitted(self.stuck_count - self.stuck_states.len(), "stuck state");
        }
        page.inconclusive(self.limit.as_ref());
    }
}

impl Text for Forgotten {
    fn write(&self, page: &mut Page) {
        let name = words::powerdomain(self.powerdomain);
        let count = self.outcomes.len() + self.omitted;
        page.paragraph(match (self.diverges, count) {
            (true, _) => {
                format!("The {name} powerdomain forgets the ⊥ of Egli-Milner: it only says what may happen.")
            }
            _ if !self.plan_sets.is_empty() => {
                format!("The {name} powerdomain forgets all outcomes, among them these:")
            }
            (false, 0) => format!("The {name} powerdomain forgets nothing here."),
            (false, _) => format!(
                "The {name} powerdomain forgets {}: beside ⊥, nothing is guaranteed.",
                counted(count, "outcome")
            ),
        });
        self.outcomes.iter().for_each(|outcome| page.line(format!("  {}", words::state(outcome))));
        page.omitted(self.omitted, "outcome");
    }
}

impl Text for Exploration {
    fn write(&self, page: &mut Page) {
        let part = if self.complete { "The state graph" } else { "The explored part of the state graph" };
        page.paragraph(format!("{part} {}:", level(self.interpreter.as_deref())));
        let counts = [
            ("states", self.states),
            ("transitions", self.transitions),
            ("finished", self.finished),
            ("stuck", self.stuck),
        ];
        let width = number(self.states.max(self.transitions)).len();
        counts
            .into_iter()
            .for_each(|(name, count)| page.line(format!("  {name:<12} {:>width$}", number(count))));
        match &self.meaning {
            Some(meaning) => meaning.write(page),
            None => page.inconclusive(self.limit.as_ref()),
        }
    }
}

/// Each set as an automaton, with an equation for each of its states.
pub(super) fn plan_sets(page: &mut Page, subject: &str, sets: &[PlanSet]) {
    for set in sets.iter().take(page.rows()) {
        let rest: Vec<_> = set.state.parts().iter().skip(1).map(words::part).collect();
        let size = if set.finite { "more plans than can be listed" } else { "infinitely many plans" };
        page.gap();
        page.caveat(format!("{subject} has {size} with {}, namely X0, where", rest.join(", ")));
        let equations = set.automaton.iter().enumerate().map(|(state, (accepts, steps))| {
            let steps = steps.iter().map(|(symbol, target)| format!("{symbol}; X{target}"));
            format!(
                "  X{state} = {}",
                accepts.then(|| "E".to_string()).into_iter().chain(steps).collect::<Vec<_>>().join("  |  ")
            )
        });
        page.list(equations, "equation");
    }
    page.omitted(sets.len().saturating_sub(page.rows()), "set");
}
