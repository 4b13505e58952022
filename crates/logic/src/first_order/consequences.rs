//! All that a belief base holds, so that it can be set beside one with other rules.

use triapl_kernel::{Believed, Undecided};

use super::{Expr, Facts, Head, Knowledge, TheoryId};

impl Knowledge {
    /// The facts and the atoms that the rules derive from them. Only predicates whose names are `wanted` are derived.
    pub fn consequences(
        &mut self,
        theory: TheoryId,
        facts: Facts,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Believed, Undecided> {
        let mut all = Believed::from(Vec::from_iter(self.sorted_facts(facts).into_iter().map(Into::into)));
        for rules in self.theories[theory.0].rules().map(<[_]>::to_vec).collect::<Vec<_>>() {
            let Head::Symbol(name) = self.expressions.head(rules[0].0) else { continue };
            let Some(name) = Some(self.expressions.name(name).clone()).filter(|name| wanted(name)) else {
                continue;
            };
            let found = match self.instances_of(rules[0].0, theory, facts) {
                Ok(atoms) => Ok(atoms),
                Err(_) => Err(rules
                    .iter()
                    .map(|&(head, body)| self.spell_rule(head, body))
                    .collect::<Result<_, _>>()?),
            };
            all.derive(&name, found);
        }
        Ok(all.sorted())
    }

    /// The true atoms of the predicate of `atom`.
    fn instances_of(&mut self, atom: Expr, theory: TheoryId, facts: Facts) -> Result<Vec<String>, Undecided> {
        let arity = self.expressions.arguments(atom).len() as u32;
        let variables: Vec<Expr> =
            (0..arity).map(|number| self.expressions.leaf(Head::Numbered(number))).collect();
        let open = self.expressions.build(self.expressions.head(atom), &variables)?;
        let answers = self.answers(theory, facts, open)?;
        let instance = |answer| {
            let atom = self.expressions.substitute(open, answer)?;
            Ok(self.expressions.to_term(atom).to_string())
        };
        answers.iter().map(instance).collect()
    }

    /// The same text for rules that differ in the names of their variables.
    fn spell_rule(&mut self, head: Expr, body: Expr) -> Result<String, Undecided> {
        let rule = self.expressions.build(Head::Implies, &[head, body])?;
        let rule = self.expressions.renumber(rule, 0)?;
        let parts = self.expressions.arguments(rule);
        Ok(format!("{} <- {}", self.expressions.to_term(parts[0]), self.expressions.to_query(parts[1])))
    }
}
