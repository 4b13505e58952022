//! Statements and their quantifiers, from tokens.

use std::sync::Arc;

use triapl_check::temporal::Fairness;
use triapl_equivalence::Relation;
use triapl_kernel::Model;
use triapl_syntax::{Cursor, Diagnostic, Kind, Name, Parsed, spell};

use crate::dialect::Dialect;
use crate::parse_terms::MEANINGS;
use crate::statement::{Binder, Domain, Fact, Leaf, Names, Order, Sort, Statement};

const DOMAINS: &[&str] = &["programs", "tests", "interpreters", "functions", "above", "chains"];
const FACTS: &[&str] = &["forall", "exists", "until", "equiv", "ltl", "infinite", "refines"];

pub struct Parser<'m, D: Dialect> {
    pub dialect: D,
    /// The variables in scope.
    pub scope: Vec<(Arc<str>, Sort)>,
    /// A model against which names and meta-programs are checked.
    pub example: &'m mut Model<D::Language>,
    /// Whether that is one of the claim's files, and does not stand for generated models.
    pub is_named: bool,
    pub names: Names<D>,
}

impl<D: Dialect> Parser<'_, D> {
    pub fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Statement<D>> {
        triapl_syntax::formula(cursor, &mut |c| c.nested(|c| self.leaf(c)))
    }

    fn leaf(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Leaf<D>> {
        let (start, is_universal) = (cursor.position(), cursor.at("forall"));
        if cursor.eat("forall") || cursor.eat("exists") {
            let (binders, body) = self.bound(cursor, Self::statement)?;
            return Ok(Leaf::Quantified { is_universal, binders, body: Box::new(body) });
        }
        if cursor.eat("until") {
            let both = |this: &mut Self, c: &mut Cursor<'_>| {
                Ok([this.statement(c)?, c.expect(",").and_then(|()| this.statement(c))?])
            };
            let (mut binders, parts) = cursor.bracketed(|c| self.bound(c, both))?;
            if binders.len() > 1 {
                let error = Diagnostic::error(cursor.since(start)[0].span, "`until` goes through one domain");
                return Err(cursor.report(error.help("bind the others with `forall` around it")));
            }
            return Ok(Leaf::Until(binders.remove(0), Box::new(parts)));
        }
        let fact = self.fact(cursor)?;
        Ok(Leaf::Fact(fact, spell(cursor.since(start))))
    }

    fn fact(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Fact<D>> {
        if cursor.eat("infinite") {
            Ok(Fact::Infinite)
        } else if cursor.eat("equiv") {
            cursor.bracketed(|c| self.systems(c))
        } else if &*cursor.ahead(1).text == "(" && cursor.eat("ltl") {
            cursor.bracketed(|c| self.temporal(c))
        } else if &*cursor.ahead(1).text == "(" && self.is_keyword("refines") && cursor.eat("refines") {
            cursor.bracketed(|c| {
                let program = self.program(c)?;
                let ignores_labels = &*c.ahead(1).text == "unlabelled" && c.eat(",") && c.eat("unlabelled");
                Ok(Fact::Refines { program, sees_labels: !ignores_labels, depth: depth(c)? })
            })
        } else if let Some(fact) = D::read_fact(self, cursor)? {
            Ok(Fact::Own(fact))
        } else if self.at_meaning(cursor) {
            let left = self.meaning(cursor)?;
            let orders = [
                ("=", Order::Equal),
                ("!=", Order::Different),
                ("<=", Order::Subset),
                ("below", Order::EgliMilner),
            ];
            Ok(Fact::Meanings(left, cursor.one_of(&orders)?, self.meaning(cursor)?))
        } else {
            Err(cursor.expected(
                "a statement such as `O_o = M(standard)`",
                &[FACTS, D::FACTS, MEANINGS, D::MEANINGS].concat(),
            ))
        }
    }

    /// A word that came later must not take the place of a name in an older claim.
    fn is_keyword(&self, word: &str) -> bool {
        !D::is_name(&self.example.language, word) && self.lookup(word).is_none()
    }

    /// `FORMULA`, and perhaps `, LEVEL` and then `, FAIRNESS`
    fn temporal(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Fact<D>> {
        let (formula, tokens) = self.text(cursor, &[",", ")"])?;
        self.example.formula(&tokens, cursor.diagnostics)?;
        let level = if cursor.eat(",") { self.level(cursor)? } else { None };
        let fairness =
            cursor.eat(",").then(|| cursor.one_of(&[("weak", Fairness::Weak), ("none", Fairness::None)]));
        Ok(Fact::Temporal { formula, level, fairness: fairness.transpose()? })
    }

    /// `RELATION, SIDE, SIDE` and perhaps `, beliefs`
    fn systems(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Fact<D>> {
        let relation = relation(cursor)?;
        let mut side = || {
            cursor.expect(",")?;
            self.level(cursor)
        };
        let sides = [side()?, side()?];
        let observes_beliefs = cursor.eat(",") && cursor.expect("beliefs").map(|()| true)?;
        Ok(Fact::Systems { relation, sides, observes_beliefs })
    }

    /// `x, y in DOMAIN, (a, b) in DOMAIN: BODY`
    pub fn bound<T>(
        &mut self,
        cursor: &mut Cursor<'_>,
        body: impl FnOnce(&mut Self, &mut Cursor<'_>) -> Parsed<T>,
    ) -> Parsed<(Vec<Binder<D>>, T)> {
        let (outer, mut binders) = (self.scope.len(), Vec::new());
        cursor.separated(",", |cursor| {
            let name = |c: &mut Cursor<'_>| c.name("a variable");
            let pattern = |c: &mut Cursor<'_>| {
                if c.at("(") { c.bracketed(|c| c.separated(",", name)) } else { Ok(vec![name(c)?]) }
            };
            let patterns: Vec<Vec<Name>> = cursor.separated(",", pattern)?;
            cursor.expect("in")?;
            let (domain, sorts) = self.domain(cursor)?;
            for names in patterns {
                if names.len() != sorts.len() {
                    let shape = sorts.iter().map(|sort| sort.0).collect::<Vec<_>>().join(", ");
                    let error = Diagnostic::error(
                        names[0].span,
                        format!("an element of this domain has {} parts, not {}", sorts.len(), names.len()),
                    );
                    return Err(cursor.report(error.help(format!("it is ({shape})"))));
                }
                self.scope.extend(names.iter().map(|name| name.text.clone()).zip(sorts.iter().copied()));
                binders.push(Binder {
                    names: names.into_iter().map(|name| name.text).collect(),
                    domain: domain.clone(),
                });
            }
            if self.scope.len() > triapl_syntax::MAX_NESTING {
                return Err(cursor.report(
                    Diagnostic::error(cursor.previous().span, "too many variables are in scope")
                        .help("split the claim"),
                ));
            }
            Ok(())
        })?;
        cursor.expect(":")?;
        let body = body(self, cursor)?;
        self.scope.truncate(outer);
        Ok((binders, body))
    }

    /// A domain, and the sorts of the parts of its elements.
    fn domain(&mut self, cursor: &mut Cursor<'_>) -> Parsed<(Domain<D::Domain>, &'static [Sort])> {
        if let Some(chain) = self.variable(cursor, Sort::CHAIN) {
            return Ok((Domain::Members(chain), &[Sort::FUNCTION]));
        }
        if let Some((domain, sorts)) = D::read_domain(self, cursor)? {
            return Ok((Domain::Own(domain), sorts));
        }
        if !DOMAINS.contains(&&*cursor.peek().text) {
            let example = D::DOMAINS.first().unwrap_or(&"tests");
            return Err(cursor.expected(
                &format!("a domain such as `{example}` or `interpreters`"),
                &[DOMAINS, D::DOMAINS].concat(),
            ));
        }
        Ok(match &*cursor.advance().text {
            "programs" => (Domain::Programs(cursor.bracketed(|c| bound(c, 6))?), &[Sort::PROGRAM]),
            "tests" => (Domain::Tests, &[Sort::TEST]),
            "interpreters" => (Domain::Interpreters, &[Sort::PROGRAM]),
            "functions" => (Domain::Functions(cursor.bracketed(|c| bound(c, 100_000))?), &[Sort::FUNCTION]),
            "chains" => (Domain::Chains(cursor.bracketed(|c| bound(c, 100_000))?), &[Sort::CHAIN]),
            _ => {
                let above = |c: &mut Cursor<'_>| {
                    let count = bound(c, 100_000).and_then(|count| c.expect(",").map(|()| count))?;
                    Ok(Domain::Above(
                        count,
                        self.variable(c, Sort::FUNCTION).ok_or_else(|| c.expected("a function", &[]))?,
                    ))
                };
                (cursor.bracketed(above)?, &[Sort::FUNCTION])
            }
        })
    }

    /// The innermost variable of the next name, and its sort.
    pub fn lookup(&self, name: &str) -> Option<(usize, Sort)> {
        self.scope.iter().rposition(|(other, _)| &**other == name).map(|index| (index, self.scope[index].1))
    }

    /// Reads a variable of that sort, if one is next.
    pub fn variable(&self, cursor: &mut Cursor<'_>, sort: Sort) -> Option<usize> {
        let (index, _) = self.lookup(&cursor.peek().text).filter(|&(_, found)| found == sort)?;
        cursor.advance();
        Some(index)
    }
}

pub fn relation(cursor: &mut Cursor<'_>) -> Parsed<Relation> {
    let words = cursor.separated("-", |c| c.name("a relation such as `weak`"))?;
    let name = words.iter().map(|word| &*word.text).collect::<Vec<_>>().join("-");
    name.parse().map_err(|error: String| {
        let (title, help) = error.split_once("; ").unwrap_or((&error, ""));
        cursor.report(Diagnostic::error(words[0].span.to(cursor.previous().span), title).help(help))
    })
}

/// An optional `, depth N`.
pub fn depth(cursor: &mut Cursor<'_>) -> Parsed<Option<usize>> {
    if !cursor.eat(",") {
        return Ok(None);
    }
    cursor.expect("depth")?;
    bound(cursor, 1_000_000).map(Some)
}

pub fn bound(cursor: &mut Cursor<'_>, most: usize) -> Parsed<usize> {
    let number = cursor
        .peek()
        .text
        .parse()
        .ok()
        .filter(|&number| cursor.peek().kind == Kind::Number && number <= most);
    let number = number.ok_or_else(|| cursor.expected(&format!("a number up to {most}"), &[]))?;
    cursor.advance();
    Ok(number)
}
