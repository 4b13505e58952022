//! The core language's part of the syntax of statements.

use triapl_languages::core::compositional::Restriction;
use triapl_logic::Sentence;
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::{
    ASSERTION, Assertion, BELIEFS, Beliefs, CoreDialect, Domain, Fact, PLAN, Plan, PlanPart, PlanRelation,
    RUN, Start,
};
use crate::claims::dialect::Dialect;
use crate::claims::parse::{Parser, bound};
use crate::claims::parse_terms::ground_name;
use crate::claims::statement::{Meaning, Sort};

impl Parser<'_, CoreDialect> {
    pub(super) fn core_fact(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        Ok(Some(if cursor.eat("restricted") {
            let readings =
                [("another_rule", Restriction::AnotherRule), ("whole_body", Restriction::WholeBody)];
            Fact::Restricted(if cursor.at("(") {
                cursor.bracketed(|c| c.one_of(&readings))?
            } else {
                Restriction::Suffix
            })
        } else if cursor.eat("atomic_heads") {
            Fact::AtomicHeads
        } else if cursor.at("startsWith") || cursor.at("endsWith") {
            let relation = cursor
                .one_of(&[("startsWith", PlanRelation::StartsWith), ("endsWith", PlanRelation::EndsWith)])?;
            cursor.bracketed(|c| {
                Ok(Fact::Plans(self.plan(c)?, relation, c.expect(",").and_then(|()| self.plan(c))?))
            })?
        } else if cursor.at("{") {
            let before = self.assertion(cursor)?;
            let meaning = match self.at_meaning(cursor) {
                true => self.meaning(cursor)?,
                false => Meaning::At(
                    Box::new(Meaning::Operational(None)),
                    Start { plan: Some(self.plan(cursor)?), beliefs: None },
                ),
            };
            Fact::Triple(before, Box::new(meaning), self.assertion(cursor)?)
        } else if !self.at_meaning(cursor) && self.at_plan(cursor) {
            let left = self.plan(cursor)?;
            let relation = cursor.one_of(&[("=", PlanRelation::Equal), ("!=", PlanRelation::Different)])?;
            Fact::Plans(left, relation, self.plan(cursor)?)
        } else {
            return Ok(None);
        }))
    }

    pub(super) fn core_domain(
        &mut self,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Domain, &'static [Sort])>> {
        if let Some(run) = self.variable(cursor, RUN) {
            return Ok(Some((Domain::Members(run), &[PLAN, BELIEFS])));
        }
        if !CoreDialect::DOMAINS.contains(&&*cursor.peek().text) {
            return Ok(None);
        }
        Ok(Some(match &*cursor.advance().text {
            "plans" => (Domain::Plans(cursor.bracketed(|c| bound(c, 12))?), &[PLAN]),
            "beliefs" => (Domain::BeliefBases, &[BELIEFS]),
            "assertions" => (Domain::Assertions, &[ASSERTION]),
            "rules" => (Domain::Rules, &[PLAN; 2]),
            "applicable" if !cursor.at("(") => (Domain::Applicable(Start::default()), &[PLAN; 3]),
            "applicable" => (Domain::Applicable(cursor.bracketed(|c| self.start(c))?), &[PLAN; 3]),
            "first" => (Domain::First(cursor.bracketed(|c| self.plan(c))?), &[PLAN; 2]),
            "splits" => (Domain::Splits(cursor.bracketed(|c| self.plan(c))?), &[PLAN; 2]),
            "states" => (Domain::States, &[PLAN, BELIEFS]),
            _ => (cursor.bracketed(|c| Ok(Domain::Runs(bound(c, 1000)?, self.further_start(c)?)))?, &[RUN]),
        }))
    }

    pub(super) fn arguments(&mut self, call: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let rule = |c: &mut Cursor<'_>| ground_name(c, "a rule");
        match call {
            // Only the model can say what a schema in it stands for.
            "B" if self.is_named && is_schema(cursor) => {
                cursor.skip_brackets();
                Ok(())
            }
            "B" => cursor.bracketed(|c| self.sentence(c)).map(drop),
            "startsWith" => cursor.bracketed(|c| self.plan(c)).map(drop),
            "apply" => cursor
                .bracketed(|c| rule(c).and_then(|name| if c.at(")") { Ok(name) } else { rule(c) }))
                .map(drop),
            _ => Ok(()),
        }
    }

    fn assertion(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Assertion> {
        cursor.expect("{")?;
        let assertion = match self.variable(cursor, ASSERTION) {
            Some(variable) => Assertion::Variable(variable),
            None => Assertion::Formula(self.belief(cursor)?),
        };
        cursor.expect("}")?;
        Ok(assertion)
    }

    /// A plan, a belief base, or both.
    pub(super) fn start(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Start> {
        if let Some(beliefs) = self.beliefs(cursor)? {
            return Ok(Start { plan: None, beliefs: Some(beliefs) });
        }
        let plan = Some(self.plan(cursor)?);
        if !cursor.eat(",") {
            return Ok(Start { plan, beliefs: None });
        }
        let beliefs = self
            .beliefs(cursor)?
            .ok_or_else(|| cursor.expected("a belief base such as `{p}`", &["beliefs"]))?;
        Ok(Start { plan, beliefs: Some(beliefs) })
    }

    fn beliefs(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Beliefs>> {
        if let Some(variable) = self.variable(cursor, BELIEFS) {
            return Ok(Some(Beliefs::Variable(variable)));
        }
        if !cursor.eat("{") {
            return Ok(cursor.eat("beliefs").then_some(Beliefs::Own));
        }
        let sentences =
            if cursor.at("}") { Vec::new() } else { cursor.separated(",", |c| self.belief(c))? };
        cursor.expect("}")?;
        Ok(Some(Beliefs::Listed(sentences)))
    }

    /// A sentence that the domain `beliefs` has too.
    fn belief(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Sentence> {
        let sentence = self.sentence(cursor)?;
        self.names.own.sentences.extend(sentence.atoms().next().map(|_| sentence.clone()));
        Ok(sentence)
    }

    fn sentence(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Sentence> {
        triapl_logic::formula(cursor, &mut |c| {
            let (span, atom) = (c.peek().span, ground_name(c, "an atom")?);
            if self.lookup(&atom).is_some() {
                let error = Diagnostic::error(
                    span,
                    format!("`{atom}` is a variable, and cannot be part of a formula"),
                );
                return Err(c.report(
                    error.help("an assertion stands alone between its braces; otherwise rename the variable"),
                ));
            }
            self.names.own.atoms.insert(atom.clone());
            let known = || self.example.language.believable().iter().flat_map(Sentence::atoms);
            if known().any(|other| *other == atom) {
                return Ok(atom);
            }
            let help = c.diagnostics.suggest(&atom, known().map(|other| &**other));
            if self.is_named {
                let warning = Diagnostic::warning(span, format!("the models have no atom `{atom}`"));
                c.report(
                    warning.help(help.unwrap_or("none of them believes, adds, removes or tests it".into())),
                );
                return Ok(atom);
            }
            let help = help.unwrap_or("generated agents have the atoms p, q and r".into());
            Err(c.report(Diagnostic::error(span, format!("the models have no atom `{atom}`")).help(help)))
        })
    }

    fn at_plan(&self, cursor: &Cursor<'_>) -> bool {
        let word = &cursor.peek().text;
        matches!(self.lookup(word), Some((_, PLAN)))
            || ["plan", "E"].contains(&&**word)
            || self.example.language.symbol(word).is_some()
    }

    pub(super) fn plan(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Plan> {
        let parts = cursor.separated(";", |c| {
            if let Some(variable) = self.variable(c, PLAN) {
                return Ok(Some(PlanPart::Variable(variable)));
            }
            let (span, name) = (c.peek().span, ground_name(c, "a plan")?);
            let help = match (&*name, self.lookup(&name)) {
                (_, Some((_, sort))) => {
                    format!("it is a variable for {}", sort.0)
                }
                ("plan", _) => return Ok(Some(PlanPart::Own)),
                ("E" | "ε", _) => return Ok(None),
                _ if self.example.language.symbol(&name).is_some() => {
                    self.names.own.symbols.insert(name.clone());
                    return Ok(Some(PlanPart::Symbol(name)));
                }
                _ => c
                    .diagnostics
                    .suggest(&name, self.scope.iter().map(|(name, _)| &**name).chain(["plan"]))
                    .unwrap_or_else(|| format!("bind it, as in `forall {name} in plans(2): …`")),
            };
            Err(c.report(Diagnostic::error(span, format!("`{name}` is not a plan")).help(help)))
        })?;
        Ok(parts.into_iter().flatten().collect())
    }
}

/// Whether the next brackets have a quantifier or a comparison in them.
fn is_schema(cursor: &Cursor<'_>) -> bool {
    let end = cursor.behind_brackets().span;
    let mut inside = (0..).map(|distance| cursor.ahead(distance)).take_while(|token| token.span != end);
    inside.any(|token| matches!(&*token.text, "forall" | "exists" | "=" | "!=" | "<" | "<=" | ">" | ">="))
}
