//! Statements and their quantifiers, from tokens.

use std::sync::Arc;

use triapl_kernel::Model;
use triapl_languages::core::Core;
use triapl_languages::core::compositional::Restriction;
use triapl_syntax::{Cursor, Diagnostic, Kind, Name, Parsed, spell};

use super::statement::{
    Assertion, Binder, Domain, Fact, Leaf, Meaning, Names, Order, PlanRelation, Sort, Start, Statement,
};

const DOMAINS: &[&str] = &[
    "plans",
    "beliefs",
    "assertions",
    "programs",
    "tests",
    "interpreters",
    "rules",
    "applicable",
    "first",
    "splits",
    "states",
    "runs",
    "functions",
    "above",
    "chains",
];
const FACTS: &[&str] = &[
    "forall",
    "exists",
    "until",
    "equiv",
    "restricted",
    "atomic_heads",
    "infinite",
    "startsWith",
    "endsWith",
];

pub(super) struct Parser<'m> {
    /// The variables in scope.
    pub scope: Vec<(Arc<str>, Sort)>,
    /// A model against which names and meta-programs are checked.
    pub example: &'m mut Model<Core>,
    pub names: Names,
}

impl Parser<'_> {
    pub fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Statement> {
        triapl_logic::formula(cursor, &mut |c| c.nested(|c| self.leaf(c)))
    }

    fn leaf(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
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

    fn fact(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
        if cursor.eat("restricted") {
            let readings =
                [("another_rule", Restriction::AnotherRule), ("whole_body", Restriction::WholeBody)];
            let reading = if cursor.at("(") {
                cursor.bracketed(|c| one_of(c, &readings))?
            } else {
                Restriction::Suffix
            };
            Ok(Fact::Restricted(reading))
        } else if cursor.eat("atomic_heads") {
            Ok(Fact::AtomicHeads)
        } else if cursor.eat("infinite") {
            Ok(Fact::Infinite)
        } else if cursor.eat("equiv") {
            cursor.bracketed(|c| self.systems(c))
        } else if cursor.at("startsWith") || cursor.at("endsWith") {
            let relation = one_of(
                cursor,
                &[("startsWith", PlanRelation::StartsWith), ("endsWith", PlanRelation::EndsWith)],
            )?;
            cursor.bracketed(|c| {
                Ok(Fact::Plans(self.plan(c)?, relation, c.expect(",").and_then(|()| self.plan(c))?))
            })
        } else if cursor.at("{") {
            let before = self.assertion(cursor)?;
            let meaning = match self.at_meaning(cursor) {
                true => self.meaning(cursor)?,
                false => Meaning::At(
                    Box::new(Meaning::Operational(None)),
                    Start { plan: Some(self.plan(cursor)?), beliefs: None },
                ),
            };
            Ok(Fact::Triple(before, meaning, self.assertion(cursor)?))
        } else if self.at_meaning(cursor) {
            let left = self.meaning(cursor)?;
            let order = one_of(
                cursor,
                &[
                    ("=", Order::Equal),
                    ("!=", Order::Different),
                    ("<=", Order::Subset),
                    ("below", Order::EgliMilner),
                ],
            )?;
            Ok(Fact::Meanings(left, order, self.meaning(cursor)?))
        } else if self.at_plan(cursor) {
            let left = self.plan(cursor)?;
            let relation = one_of(cursor, &[("=", PlanRelation::Equal), ("!=", PlanRelation::Different)])?;
            Ok(Fact::Plans(left, relation, self.plan(cursor)?))
        } else {
            Err(cursor.expected(
                "a statement such as `O_o = M(standard)`",
                &[FACTS, super::parse_terms::MEANINGS].concat(),
            ))
        }
    }

    /// `RELATION, SIDE, SIDE` and perhaps `, beliefs`
    fn systems(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
        let words = cursor.separated("-", |c| c.name("a relation such as `weak`"))?;
        let name = words.iter().map(|word| &*word.text).collect::<Vec<_>>().join("-");
        let relation = name.parse().map_err(|error: String| {
            let (title, help) = error.split_once("; ").unwrap_or((&error, ""));
            cursor.report(Diagnostic::error(words[0].span.to(cursor.previous().span), title).help(help))
        })?;
        let mut side = || {
            cursor.expect(",")?;
            self.level(cursor)
        };
        let sides = [side()?, side()?];
        let observes_beliefs = cursor.eat(",") && cursor.expect("beliefs").map(|()| true)?;
        Ok(Fact::Systems { relation, sides, observes_beliefs })
    }

    fn assertion(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Assertion> {
        cursor.expect("{")?;
        let assertion = match self.variable(cursor, Sort::Assertion) {
            Some(variable) => Assertion::Variable(variable),
            None => Assertion::Formula(self.sentence(cursor)?),
        };
        cursor.expect("}")?;
        Ok(assertion)
    }

    /// `x, y in DOMAIN, (a, b) in DOMAIN: BODY`
    pub fn bound<T>(
        &mut self,
        cursor: &mut Cursor<'_>,
        body: impl FnOnce(&mut Self, &mut Cursor<'_>) -> Parsed<T>,
    ) -> Parsed<(Vec<Binder>, T)> {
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
                    let shape = sorts
                        .iter()
                        .map(|sort| format!("{sort:?}").to_lowercase())
                        .collect::<Vec<_>>()
                        .join(", ");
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
    fn domain(&mut self, cursor: &mut Cursor<'_>) -> Parsed<(Domain, &'static [Sort])> {
        const STATE: &[Sort] = &[Sort::Plan, Sort::Beliefs];
        const TWO_PLANS: &[Sort] = &[Sort::Plan; 2];
        if let Some(run) = self.variable(cursor, Sort::Run) {
            return Ok((Domain::Members(run), STATE));
        }
        if let Some(chain) = self.variable(cursor, Sort::Chain) {
            return Ok((Domain::Members(chain), &[Sort::Function]));
        }
        if !DOMAINS.contains(&&*cursor.peek().text) {
            return Err(cursor.expected("a domain such as `plans(2)` or `beliefs`", DOMAINS));
        }
        Ok(match &*cursor.advance().text {
            "plans" => (Domain::Plans(cursor.bracketed(|c| bound(c, 12))?), &[Sort::Plan]),
            "beliefs" => (Domain::BeliefBases, &[Sort::Beliefs]),
            "assertions" => (Domain::Assertions, &[Sort::Assertion]),
            "programs" => (Domain::Programs(cursor.bracketed(|c| bound(c, 6))?), &[Sort::Program]),
            "tests" => (Domain::Tests, &[Sort::Test]),
            "interpreters" => (Domain::Interpreters, &[Sort::Program]),
            "rules" => (Domain::Rules, TWO_PLANS),
            "applicable" if !cursor.at("(") => (Domain::Applicable(Start::default()), &[Sort::Plan; 3]),
            "applicable" => (Domain::Applicable(cursor.bracketed(|c| self.start(c))?), &[Sort::Plan; 3]),
            "first" => (Domain::First(cursor.bracketed(|c| self.plan(c))?), TWO_PLANS),
            "splits" => (Domain::Splits(cursor.bracketed(|c| self.plan(c))?), TWO_PLANS),
            "states" => (Domain::States, STATE),
            "runs" => (
                cursor.bracketed(|c| Ok(Domain::Runs(bound(c, 1000)?, self.further_start(c)?)))?,
                &[Sort::Run],
            ),
            "functions" => (Domain::Functions(cursor.bracketed(|c| bound(c, 100_000))?), &[Sort::Function]),
            "chains" => (Domain::Chains(cursor.bracketed(|c| bound(c, 100_000))?), &[Sort::Chain]),
            _ => {
                let above = |c: &mut Cursor<'_>| {
                    let count = bound(c, 100_000).and_then(|count| c.expect(",").map(|()| count))?;
                    Ok(Domain::Above(
                        count,
                        self.variable(c, Sort::Function).ok_or_else(|| c.expected("a function", &[]))?,
                    ))
                };
                (cursor.bracketed(above)?, &[Sort::Function])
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

fn bound(cursor: &mut Cursor<'_>, most: usize) -> Parsed<usize> {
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

fn one_of<T: Copy>(cursor: &mut Cursor<'_>, choices: &[(&str, T)]) -> Parsed<T> {
    choices.iter().find(|(word, _)| cursor.eat(word)).map(|&(_, value)| value).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        cursor.expected(&format!("one of `{}`", words.join("`, `")), &words)
    })
}
