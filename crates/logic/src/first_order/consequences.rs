//! All that a belief base holds, so that it can be set beside one with other rules.

use super::{Expr, Facts, Head, Inconclusive, Knowledge, TheoryId};

impl Knowledge {
    /// The facts and the atoms that the rules derive from them, as sorted text. Only predicates whose names are
    /// `wanted` are derived. Where the instances of one cannot be listed, its rules stand for them.
    pub fn consequences(
        &mut self,
        theory: TheoryId,
        facts: Facts,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<String>, Inconclusive> {
        let mut all = self.sorted_facts(facts);
        for rules in self.theories[theory.0].rules().map(<[_]>::to_vec).collect::<Vec<_>>() {
            let head = rules[0].0;
            if !matches!(self.expressions.head(head), Head::Symbol(name) if wanted(self.expressions.name(name)))
            {
                continue;
            }
            match self.instances_of(head, theory, facts) {
                Ok(atoms) => all.extend(atoms),
                Err(_) => {
                    for (head, body) in rules {
                        all.push(self.spell_rule(head, body)?);
                    }
                }
            }
        }
        all.sort();
        all.dedup();
        Ok(all)
    }

    /// The true atoms of the predicate of `atom`.
    fn instances_of(
        &mut self,
        atom: Expr,
        theory: TheoryId,
        facts: Facts,
    ) -> Result<Vec<String>, Inconclusive> {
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
    fn spell_rule(&mut self, head: Expr, body: Expr) -> Result<String, Inconclusive> {
        let rule = self.expressions.build(Head::Implies, &[head, body])?;
        let rule = self.expressions.renumber(rule, 0)?;
        let parts = self.expressions.arguments(rule);
        Ok(format!("{} <- {}", self.expressions.to_term(parts[0]), self.expressions.to_query(parts[1])))
    }
}
