//! Meta-programs in source syntax.

use super::{Construct, Guard, Program, Programs};
use crate::Language;

impl<L: Language> Programs<L> {
    /// The text of a program. The interpreters in it go by their names.
    pub fn spell(&self, program: Program) -> String {
        self.program_names.get(&program).cloned().unwrap_or_else(|| self.definition(program))
    }

    /// The same, but never just a name.
    pub fn definition(&self, program: Program) -> String {
        match self.construct(program) {
            Construct::Empty => "E".to_string(),
            Construct::Skip => "skip".to_string(),
            Construct::Action(action) => self.action_names[&action].clone(),
            Construct::Sequence(..) => {
                self.parts(program).map(|part| self.operand(part)).collect::<Vec<_>>().join("; ")
            }
            Construct::Choice(choice) => {
                let branches = (0..choice.count).map(|index| self.operand(self.alternative(choice, index)));
                branches.collect::<Vec<_>>().join(" + ")
            }
            Construct::If(guard, yes, no) => {
                format!("if {} then {} else {} fi", self.spell_guard(guard), self.spell(yes), self.spell(no))
            }
            Construct::While(guard, body) => {
                format!("while {} do {} od", self.spell_guard(guard), self.spell(body))
            }
        }
    }

    /// The parts of a sequence, each as it stands between the semicolons.
    pub fn spell_parts(&self, program: Program) -> Vec<String> {
        match self.construct(program) {
            Construct::Sequence(..) if !self.program_names.contains_key(&program) => {
                self.parts(program).map(|part| self.operand(part)).collect()
            }
            Construct::Empty => Vec::new(),
            _ => vec![self.spell(program)],
        }
    }

    pub fn spell_guard(&self, guard: Guard) -> String {
        self.formula(guard)
            .substitute(|test| triapl_syntax::Formula::Atom(&self.test_names[test]))
            .to_string()
    }

    fn operand(&self, program: Program) -> String {
        match self.construct(program) {
            Construct::Choice(_) if !self.program_names.contains_key(&program) => {
                format!("({})", self.spell(program))
            }
            _ => self.spell(program),
        }
    }
}
