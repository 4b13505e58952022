//! Expressions in the syntax of AgentSpeak.

use triapl_logic::first_order::{Expr, Expressions, Head};

use super::parse::RELATIONS;
use super::program::{Form, Forms, Plan};

pub(super) trait Spell {
    fn spell_term(&self, term: Expr) -> String;
    fn spell_formula(&self, formula: Expr) -> String;
    fn spell_step(&self, step: Expr) -> String;
    fn spell_trigger(&self, trigger: Expr) -> String;
    fn spell_plan(&self, plan: &Plan) -> String;
    fn spell_rule(&self, rule: Expr) -> String;
    /// What is unified: a trigger or a term.
    fn spell_side(&self, side: Expr) -> String;
    /// An event, an intention, or a goal of AgentSpeak(2).
    fn spell_item(&self, item: Expr) -> String;
}

impl Spell for Expressions {
    fn spell_term(&self, term: Expr) -> String {
        let mut term = self.to_term(term);
        term.rename(&|variable| {
            if variable.name.contains('\'') {
                variable.name = "_".into();
            }
        });
        term.to_string()
    }

    fn spell_formula(&self, formula: Expr) -> String {
        let parts = self.arguments(formula);
        let operand = |&part: &Expr| match self.head(part) {
            Head::And if self.head(formula) == Head::Or => self.spell_formula(part),
            Head::And | Head::Or => format!("({})", self.spell_formula(part)),
            _ => self.spell_formula(part),
        };
        let compared =
            |symbol| format!("{} {symbol} {}", self.spell_term(parts[0]), self.spell_term(parts[1]));
        match self.head(formula) {
            Head::Truth(value) => value.to_string(),
            Head::Not => format!("not {}", operand(&parts[0])),
            Head::And => parts.iter().map(operand).collect::<Vec<_>>().join(" & "),
            Head::Or => parts.iter().map(operand).collect::<Vec<_>>().join(" | "),
            Head::Symbol(_) => self.spell_term(formula),
            head => compared(
                RELATIONS.iter().find(|known| Head::Relation(known.1) == head).map_or("==", |known| known.0),
            ),
        }
    }

    fn spell_step(&self, step: Expr) -> String {
        let (form, subject) = self.step(step);
        let text = self.spell_formula(subject);
        match (form, self.head(subject)) {
            (Form::Achieve, _) => format!("!{text}"),
            (Form::Test, Head::Symbol(_) | Head::Truth(_) | Head::Not | Head::And | Head::Or) => {
                format!("?{text}")
            }
            (Form::Add, _) => format!("+{text}"),
            (Form::Delete, _) => format!("-{text}"),
            (Form::Replace, _) => format!("-+{text}"),
            _ => text,
        }
    }

    fn spell_trigger(&self, trigger: Expr) -> String {
        format!(
            "{}{}",
            if self.form(trigger) == Some(Form::Achieve) { "+" } else { "" },
            self.spell_step(trigger)
        )
    }

    fn spell_plan(&self, Plan { trigger, context, body }: &Plan) -> String {
        let context = if *context == Expr::TRUE {
            String::new()
        } else {
            format!(" : {}", self.spell_formula(*context))
        };
        let steps: Vec<String> = body.iter().map(|&step| self.spell_step(step)).collect();
        let body = if steps.is_empty() { "true".to_string() } else { steps.join("; ") };
        format!("{}{context} <- {body}", self.spell_trigger(*trigger))
    }

    fn spell_rule(&self, rule: Expr) -> String {
        match self.arguments(rule) {
            &[head, body] if body != Expr::TRUE => {
                format!("{} :- {}", self.spell_term(head), self.spell_formula(body))
            }
            parts => self.spell_term(parts[0]),
        }
    }

    fn spell_side(&self, side: Expr) -> String {
        if self.form(side).is_some() { self.spell_trigger(side) } else { self.spell_term(side) }
    }

    fn spell_item(&self, item: Expr) -> String {
        let parts = self.arguments(item);
        let joined = |by, spell: &dyn Fn(Expr) -> String| {
            parts.iter().map(|&part| spell(part)).collect::<Vec<_>>().join(by)
        };
        match self.form(item) {
            Some(Form::Event) => format!("⟨{}, {}⟩", self.spell_trigger(parts[0]), self.spell_item(parts[1])),
            Some(Form::Failed) => format!("failed {}", self.spell_item(parts[0])),
            Some(Form::Goal) => joined("; ", &|step| {
                let (form, atom) = self.step(step);
                self.spell_term(atom) + if form == Form::Test { "?" } else { "" }
            }),
            _ => format!("[{}]", joined(" ‡ ", &|plan| self.spell_plan(&self.plan(plan)))),
        }
    }
}
