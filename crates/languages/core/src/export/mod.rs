//! The object level of a core agent, for SPIN and for Maude. Both get a state for each mental state, and no other.

mod maude;
mod promela;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::file;
use triapl_kernel::file::Input;
use triapl_logic::{BeliefBase, Beliefs, Formula, Logic, Sentence, TooHard};
use triapl_syntax::Message;

use super::{Agent, Syntax, ground};

/// Classical entailment is written out by asking it of every belief base.
const MOST_CLASSICAL_SENTENCES: usize = 12;

/// An agent in which actions and rules have one shape, and conditions ask only what is a member of the belief base.
struct Flat {
    symbols: Interner<Arc<str>>,
    sentences: Interner<Sentence>,
    plan: Vec<u32>,
    beliefs: Vec<u32>,
    rewrites: Vec<Rewrite>,
}

/// ⟨head • π, σ⟩ → ⟨body • π, (σ \ removed) ∪ added⟩ if σ satisfies the guard.
struct Rewrite {
    label: String,
    head: Vec<u32>,
    guard: Formula<u32>,
    body: Vec<u32>,
    removed: Vec<u32>,
    added: Vec<u32>,
}

pub(crate) fn to_promela(input: Input) -> Result<String, Vec<Message>> {
    read(input).map(|flat| promela::write(&flat))
}

pub(crate) fn to_maude(input: Input) -> Result<String, Vec<Message>> {
    read(input).map(|flat| maude::write(&flat))
}

fn read(Input { file, replacements, .. }: Input) -> Result<Flat, Vec<Message>> {
    let refuse = |title: &str, help: &str| vec![file.error(0..0, title, help)];
    let agent = file::within::<Syntax, _>(file.clone(), |cursor| {
        ground::ground(file::gather_replacing(cursor, replacements), cursor.peek().span, cursor.diagnostics)
            .agent
    })?;
    let sentences: Interner<Sentence> = agent.believable().cloned().collect();
    let help = "neither tool has classical entailment, so it is written out for every belief base";
    if agent.logic == Logic::Classical && sentences.len() > MOST_CLASSICAL_SENTENCES {
        let title = format!(
            "this agent can believe {} sentences, and the most is {MOST_CLASSICAL_SENTENCES}",
            sentences.len()
        );
        return Err(refuse(&title, help));
    }
    flatten(&agent, sentences).map_err(|TooHard| refuse("a condition is too hard for the SAT solver", help))
}

fn flatten(agent: &Agent, sentences: Interner<Sentence>) -> Result<Flat, TooHard> {
    let mut symbols = Interner::default();
    let mut word =
        |plan: &[Arc<str>]| plan.iter().map(|name| symbols.intern(name.clone())).collect::<Vec<_>>();
    let members = |some: &[Sentence]| {
        Interner::from_iter(some.iter().filter_map(|sentence| sentences.find(sentence))).into_values()
    };
    let mut beliefs = Beliefs::new(agent.logic, sentences.values());
    let mut guard = |condition: &Sentence| match agent.logic {
        Logic::Classical => entailing(condition, &mut beliefs),
        Logic::Closed => Ok(condition.substitute(|atom| {
            sentences.find(&Formula::Atom(atom.clone())).map_or(Formula::Constant(false), Formula::Atom)
        })),
    };

    let (mut rewrites, mut failed) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    for clause in &agent.clauses {
        // The first clause that holds is used.
        let (own, earlier) = (guard(&clause.condition)?, failed.entry(&clause.action).or_default());
        rewrites.push(Rewrite {
            label: format!("execute({})", clause.action),
            head: word(std::slice::from_ref(&clause.action)),
            guard: Formula::all(earlier.iter().chain([&own]).cloned().collect()).simplified(),
            body: Vec::new(),
            removed: members(&clause.removed),
            added: members(&clause.added),
        });
        earlier.push(own.negated());
    }
    for rule in &agent.rules {
        rewrites.push(Rewrite {
            label: format!("apply({})", rule.name),
            head: word(&rule.head),
            guard: guard(&rule.guard)?.simplified(),
            body: word(&rule.body),
            removed: Vec::new(),
            added: Vec::new(),
        });
    }
    rewrites.retain(|rewrite| rewrite.guard != Formula::Constant(false));
    Ok(Flat { plan: word(&agent.plan), beliefs: members(&agent.beliefs), rewrites, symbols, sentences })
}

/// Entailment is monotone, so a belief base entails a condition iff it includes a least one that does.
fn entailing(condition: &Sentence, beliefs: &mut Beliefs) -> Result<Formula<u32>, TooHard> {
    let (condition, all) = (beliefs.condition(condition), beliefs.believable().to_vec());
    let members = |set: u32| (0..all.len() as u32).filter(move |member| set >> member & 1 == 1);
    let mut least: Vec<u32> = Vec::new();
    for set in 0..1 << all.len() {
        if least.iter().all(|smaller| smaller & !set != 0) {
            let believed: Vec<_> = members(set).map(|member| all[member as usize].clone()).collect();
            let base = beliefs.update(BeliefBase::EMPTY, &beliefs.prepare(&[], &believed));
            least.extend(beliefs.entails(base, condition)?.then_some(set));
        }
    }
    Ok(Formula::any(
        least.into_iter().map(|set| Formula::all(members(set).map(Formula::Atom).collect())).collect(),
    ))
}

/// What a tool accepts of a name. The number keeps it apart from the others, and from the tool's own words.
fn identifier(kind: char, number: u32, name: &impl ToString, separator: &str) -> String {
    let (first, name) = (format!("{kind}{number}"), name.to_string());
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    [&*first].into_iter().chain(words.take(8)).collect::<Vec<_>>().join(separator)
}

/// A guard with every bracket, given the spellings of `not`, `and`, `or` and `<->`.
fn spell(guard: &Formula<u32>, connectives: [&str; 4], member: &impl Fn(u32) -> String) -> String {
    let [not, and, or, iff] = connectives;
    let part = |part: &Formula<u32>| spell(part, connectives, member);
    let joined = |parts: &[Formula<u32>], by: &str| {
        format!("({})", parts.iter().map(part).collect::<Vec<_>>().join(by))
    };
    match guard {
        Formula::Constant(value) => value.to_string(),
        Formula::Atom(atom) => member(*atom),
        Formula::Not(inner) => format!("({not}{})", part(inner)),
        Formula::And(parts) => joined(parts, and),
        Formula::Or(parts) => joined(parts, or),
        Formula::Implies(sides) => joined(&[sides[0].clone().negated(), sides[1].clone()], or),
        Formula::Iff(sides) => joined(&sides[..], iff),
    }
}
