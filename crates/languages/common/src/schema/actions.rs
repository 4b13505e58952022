//! `action a when φ => +ψ, -χ.`: basic actions, and the belief update function T that their clauses make.

use std::fmt;
use std::sync::Arc;

use triapl_base::Interner;
use triapl_logic::{BeliefBase, Beliefs, Condition, Formula, Logic, Sentence, TooHard, Update};
use triapl_syntax::{Cursor, Diagnostic, Parsed, Span};

use super::{Applied, Each, Grounder, Pattern, Symbols, declared_parameters, formula, repeated};

pub struct ActionSchema {
    pub action: Applied,
    condition: Pattern,
    effects: Vec<Each<Effect>>,
}

#[derive(Clone)]
struct Effect {
    adds: bool,
    formula: Pattern,
}

/// One case of T(action, σ).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub action: Arc<str>,
    pub condition: Sentence,
    pub removed: Vec<Sentence>,
    pub added: Vec<Sentence>,
}

/// The same, ready to be used on belief bases.
#[derive(Clone)]
pub struct Case {
    pub condition: Condition,
    update: Update,
}

impl ActionSchema {
    /// Reads the condition and the effects that the `actions` share.
    pub fn read(actions: Vec<Applied>, cursor: &mut Cursor<'_>) -> Parsed<Vec<ActionSchema>> {
        let condition = if cursor.eat("when") { formula(cursor)? } else { Formula::Constant(true) };
        let effects =
            if cursor.eat("=>") { cursor.separated(",", |c| repeated(c, effect))? } else { Vec::new() };
        let schema = |action| ActionSchema { action, condition: condition.clone(), effects: effects.clone() };
        Ok(actions.into_iter().map(schema).collect())
    }

    /// Declares its instances and adds their clauses. One that its comparisons rule out is still an action.
    pub fn ground(
        &self,
        logic: Logic,
        symbols: &mut Symbols,
        (clauses, ruled_out): (&mut Vec<Clause>, &mut Vec<Arc<str>>),
        grounder: &mut Grounder<'_>,
    ) -> Parsed<()> {
        let (symbol, ranges) = declared_parameters(&self.action, grounder)?;
        grounder.instances(&ranges, symbol.span, |g| {
            let (action, is_new) = symbols.declare(&symbol, false, g)?;
            let Some(condition) = g.instance_condition(&self.condition)? else {
                ruled_out.extend(is_new.then_some(action));
                return Ok(());
            };
            let mut clause = Clause { action, condition, removed: Vec::new(), added: Vec::new() };
            for effect in &self.effects {
                let sentences = g.each(effect, |g, item| believed(logic, &item.formula, effect.span, g))?;
                if effect.item.adds { &mut clause.added } else { &mut clause.removed }.extend(sentences);
            }
            clauses.push(clause);
            Ok(())
        })
    }
}

fn effect(cursor: &mut Cursor<'_>) -> Parsed<Effect> {
    let adds = cursor.eat("+");
    if !adds && !cursor.eat("-") {
        return Err(cursor.expected("an effect such as `+p` or `-p`", &[]));
    }
    Ok(Effect { adds, formula: formula(cursor)? })
}

/// A member of a belief base.
pub fn believed(
    logic: Logic,
    pattern: &Pattern,
    span: Span,
    grounder: &mut Grounder<'_>,
) -> Parsed<Sentence> {
    let sentence = grounder.sentence(pattern)?;
    if logic == Logic::Closed && !matches!(sentence, Formula::Atom(_)) {
        let error = Diagnostic::error(span, "a belief base holds only atoms, and this is not one");
        grounder.fail(error.help("what is absent is false; to believe formulas, declare `logic classical.`"));
    }
    Ok(sentence)
}

impl Case {
    pub fn new(clause: &Clause, beliefs: &mut Beliefs) -> Case {
        Case {
            condition: beliefs.condition(&clause.condition),
            update: beliefs.prepare(&clause.removed, &clause.added),
        }
    }
}

/// The partial function T on one action: the first case whose condition holds decides.
#[inline]
pub fn belief_update(
    cases: &[Case],
    beliefs: &mut Beliefs,
    base: BeliefBase,
) -> Result<Option<BeliefBase>, TooHard> {
    for case in cases {
        if beliefs.entails(base, case.condition)? {
            return Ok(Some(beliefs.update(base, &case.update)));
        }
    }
    Ok(None)
}

/// Why [`belief_update`] is undefined.
pub fn why_undefined(cases: &[Case], beliefs: &mut Beliefs, base: BeliefBase) -> String {
    let unmet =
        Interner::from_iter(cases.iter().map(|case| unmet(case.condition, beliefs, base))).into_values();
    if unmet.is_empty() {
        "the comparisons in its condition rule it out".to_string()
    } else {
        format!("no clause applies: {}", unmet.join("; "))
    }
}

/// Names the first conjunct of a failing condition that is not entailed.
pub fn unmet(condition: Condition, beliefs: &mut Beliefs, base: BeliefBase) -> String {
    let whole = beliefs.sentence(condition).clone();
    let conjuncts = if let Formula::And(parts) = &whole { &parts[..] } else { &[] };
    let mut fails = |conjunct: &&_| {
        let conjunct = beliefs.condition(conjunct);
        beliefs.entails(base, conjunct) == Ok(false)
    };
    match conjuncts.iter().find(&mut fails).unwrap_or(&whole) {
        Formula::Constant(false) => "the condition is false whatever is believed".to_string(),
        conjunct => format!("the beliefs do not entail `{conjunct}`"),
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "action {}", self.action)?;
        if self.condition != Formula::Constant(true) {
            write!(f, " when {}", self.condition)?;
        }
        let effects = self.removed.iter().map(|s| ('-', s)).chain(self.added.iter().map(|s| ('+', s)));
        for (index, (sign, sentence)) in effects.enumerate() {
            write!(f, "{} {sign}{sentence}", if index == 0 { " =>" } else { "," })?;
        }
        f.write_str(".")
    }
}
