//! A statement, against the same in another order and against its double negation.

use crate::subject::{Subject, any_language, for_agents};

/// So low that many facts are unknown.
const LIMITS: [[&str; 2]; 3] = [["--max-states", "6"], ["--max-states", "25"], ["--max-states", "200"]];

const ALL: &[&str] = &["holds", "refuted", "inconclusive"];

enum Tree {
    Fact(String),
    Not(Box<Tree>),
    Joined(&'static str, Vec<Tree>),
}

impl Subject {
    fn tree(&mut self, depth: usize) -> Tree {
        match self.below(if depth == 0 { 1 } else { 7 }) {
            0 => {
                let program = self.interpreter();
                Tree::Fact(self.fact(&program))
            }
            1 => Tree::Not(Box::new(self.tree(depth - 1))),
            _ => {
                let (word, count) =
                    self.pick(&[("and", 2), ("and", 3), ("or", 2), ("or", 3), ("<->", 2), ("->", 2)]);
                Tree::Joined(word, (0..count).map(|_| self.tree(depth - 1)).collect())
            }
        }
    }

    fn in_some_order(&mut self, tree: &Tree) -> String {
        match tree {
            Tree::Fact(fact) => fact.clone(),
            Tree::Not(inner) => format!("not ({})", self.in_some_order(inner)),
            Tree::Joined(word, parts) => {
                let parts = parts.iter().map(|part| self.in_some_order(part)).collect();
                let parts = if *word == "->" { parts } else { self.shuffled(parts) };
                format!("({})", parts.join(&format!(" {word} ")))
            }
        }
    }

    fn all_agree(&mut self, statements: &[String]) {
        let limit = self.pick(&LIMITS);
        let verdicts = self.verdicts(statements, &limit);
        self.count(verdicts[0].clone());
        for (statement, verdict) in statements.iter().zip(&verdicts).skip(1) {
            self.agree((&statements[0], statement, limit), &verdicts[0], verdict);
        }
    }
}

#[test]
fn connectives_commute() {
    for_agents(4, any_language, ALL, |subject| {
        for _ in 0..3 {
            let tree = subject.tree(2);
            let mut statements: Vec<String> = (0..4).map(|_| subject.in_some_order(&tree)).collect();
            statements.push(format!("not not ({})", statements[0]));
            subject.all_agree(&statements);
        }
    });
}

#[test]
fn a_quantifier_is_its_instances_in_any_order() {
    for_agents(4, any_language, ALL, |subject| {
        for (quantifier, dual, word) in [("forall", "exists", " and "), ("exists", "forall", " or ")] {
            let (fact, names) = (subject.fact("PROGRAM"), subject.interpreters());
            let mut statements = vec![
                format!("{quantifier} PROGRAM in interpreters: {fact}"),
                format!("not {dual} PROGRAM in interpreters: not {fact}"),
                format!("{quantifier} PROGRAM in interpreters, b in tests: {fact}"),
                format!("{quantifier} b in tests, PROGRAM in interpreters: {fact}"),
            ];
            for _ in 0..2 {
                let instances = names.iter().map(|name| fact.replace("PROGRAM", name)).collect();
                statements.push(subject.shuffled(instances).join(word));
            }
            subject.all_agree(&statements);
        }
    });
}
