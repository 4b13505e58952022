//! Labels and beliefs as terms, so that a pattern need not be spelt as they are printed.

use triapl_syntax::compact;

const CONNECTIVES: [&str; 3] = ["not", "and", "or"];

/// What is nested more deeply is compared as text.
const MAX_DEPTH: usize = 200;

/// A text in a normal form: without spacing, needless brackets or leading zeros, and with lists written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    /// A name, a number or a string.
    Word(String),
    Symbol(char),
    /// The opening bracket, and what stands between the commas.
    Group(char, Vec<Term>),
}

use Piece::{Group, Symbol, Word};

impl Term {
    pub fn new(text: &str) -> Term {
        let text = compact(text);
        let mut rest = &text[..];
        match arguments(&mut rest, 0) {
            Some(mut all) if rest.is_empty() && all.len() == 1 => all.remove(0),
            _ => Term(vec![Word(text)]),
        }
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.0[..], [Word(only)] if only == word)
    }

    /// Whether it has this name outside all brackets.
    pub fn names(&self, name: &str) -> bool {
        self.0.iter().any(|piece| matches!(piece, Word(word) if word == name.trim_start_matches('~')))
    }

    /// Whether this pattern stands for `other`: as it is, or with arguments that it leaves out at its end.
    pub fn covers(&self, other: &Term) -> bool {
        Matcher { has_variables: false, bound: Vec::new() }.covers(self, other)
    }

    /// The same for what an agent does or believes. There the pattern can have variables, and need not say whose it is.
    pub fn covers_an_agents(&self, other: &Term) -> bool {
        Matcher::with_variables().covers(self, other)
            || other.without_owner().is_some_and(|other| Matcher::with_variables().covers(self, &other))
    }

    /// `p` for `ann: p`, and `execute(a)` for `execute(ann: a)`.
    fn without_owner(&self) -> Option<Term> {
        match &self.0[..] {
            [Word(_), Symbol(':'), rest @ ..] => Some(Term(rest.to_vec())),
            [name @ Word(_), Group('(', arguments)] => {
                let first = arguments.first().filter(|first| first.0.get(1) == Some(&Symbol(':')))?;
                let all = [&[first.without_owner()?], &arguments[1..]].concat();
                Some(Term(vec![name.clone(), Group('(', all)]))
            }
            _ => None,
        }
    }
}

struct Matcher<'t> {
    has_variables: bool,
    bound: Vec<(&'t str, &'t Term)>,
}

impl<'t> Matcher<'t> {
    fn with_variables() -> Self {
        Matcher { has_variables: true, bound: Vec::new() }
    }

    /// `a` stands for `a(1)` and `a(b)` for `a(b(1))`, but neither for the multi-action `a(1)|b(2)`.
    fn covers(&mut self, pattern: &'t Term, other: &'t Term) -> bool {
        match (&pattern.0[..], &other.0[..]) {
            ([front @ .., Group('(', ours)], [theirs_front @ .., Group('(', theirs)])
                if front.len() == theirs_front.len() =>
            {
                let last = ours.len() - 1;
                self.are_equal(front, theirs_front)
                    && ours.len() == theirs.len()
                    && (0..last).all(|index| self.is_argument(&ours[index], &theirs[index]))
                    && (self.is_argument(&ours[last], &theirs[last])
                        || self.covers(&ours[last], &theirs[last]))
            }
            (ours, [front @ .., Group('(', _)]) if ours.len() == front.len() => self.are_equal(ours, front),
            (ours, theirs) => self.are_equal(ours, theirs),
        }
    }

    fn are_equal(&mut self, ours: &'t [Piece], theirs: &'t [Piece]) -> bool {
        ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|pair| match pair {
                (Group(one, ours), Group(other, theirs)) if one == other && ours.len() == theirs.len() => {
                    ours.iter().zip(theirs).all(|(ours, theirs)| self.is_argument(ours, theirs))
                }
                (ours, theirs) => ours == theirs,
            })
    }

    fn is_argument(&mut self, pattern: &'t Term, other: &'t Term) -> bool {
        match &pattern.0[..] {
            [Word(name)]
                if self.has_variables && name.starts_with(|c: char| c.is_uppercase() || c == '_') =>
            {
                let known = self
                    .bound
                    .iter()
                    .find(|(bound, _)| bound == name && name != "_")
                    .map(|(_, value)| *value);
                self.bound.push((name, other));
                known.is_none_or(|known| known == other)
            }
            ours => self.are_equal(ours, &other.0),
        }
    }
}

/// Terms with commas between them, up to a closing bracket or the end. `None` if the brackets do not pair.
fn arguments(rest: &mut &str, depth: usize) -> Option<Vec<Term>> {
    let mut all = vec![Vec::new()];
    while let Some(first) = rest.chars().next().filter(|c| !")]}".contains(*c)) {
        let length = token(rest);
        let (text, after) = rest.split_at(length);
        *rest = after;
        let pieces = all.last_mut()?;
        match first {
            ' ' => {}
            ',' => all.push(Vec::new()),
            '(' | '[' | '{' => {
                let inner = arguments(rest, Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?)?;
                *rest = rest.strip_prefix(if first == '(' { ')' } else { (first as u8 + 2) as char })?;
                pieces.push(Group(first, if first == '[' { written_out(inner) } else { inner }));
            }
            _ if first.is_ascii_digit() => pieces.push(Word(number(text))),
            _ if length == first.len_utf8() && !is_letter(first) => pieces.push(Symbol(first)),
            _ => pieces.push(Word(text.to_string())),
        }
    }
    Some(all.into_iter().map(without_needless_brackets).collect())
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the word, the number, the string or the character that the text starts with.
fn token(text: &str) -> usize {
    let is_number = text.starts_with(|c: char| c.is_ascii_digit());
    let word = text.find(|c| !(is_letter(c) || (is_number && c == '.'))).unwrap_or(text.len());
    let mut is_escaped = false;
    let string = text.strip_prefix('"').and_then(|inside| {
        inside.find(|c| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = c == '\\' && !was_escaped;
            c == '"' && !was_escaped
        })
    });
    string.map_or(word.max(text.chars().next().map_or(0, char::len_utf8)), |closing| closing + 2)
}

/// `2` for `02` and for `2.0`.
fn number(text: &str) -> String {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if ![whole, fraction].iter().all(|digits| digits.bytes().all(|digit| digit.is_ascii_digit())) {
        return text.to_string();
    }
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    format!(
        "{}{}{fraction}",
        if whole.is_empty() { "0" } else { whole },
        if fraction.is_empty() { "" } else { "." }
    )
}

/// `[1, 2]` for `[1 | [2]]`.
fn written_out(mut items: Vec<Term>) -> Vec<Term> {
    if let Some(Term(last)) = items.last_mut()
        && let [.., Symbol('|'), Group('[', tail)] = &mut last[..]
    {
        let tail = std::mem::take(tail);
        last.truncate(last.len() - 2);
        items.extend(tail.into_iter().filter(|item| !item.0.is_empty()));
    }
    items
}

/// Those around the whole, around one operand, and around what binds more tightly than its neighbours.
fn without_needless_brackets(pieces: Vec<Piece>) -> Term {
    let (outer, mut kept) = (looseness(&pieces), Vec::new());
    let is_alone = pieces.len() == 1;
    for piece in pieces {
        let are_arguments = matches!(kept.last(), Some(Word(word)) if !CONNECTIVES.contains(&&**word));
        let is_negated = matches!(kept.last(), Some(Word(word)) if word == "not");
        match piece {
            Group('(', mut inner)
                if inner.len() == 1 && !are_arguments && {
                    let own = looseness(&inner[0].0);
                    is_alone || own == 0 || (!is_negated && own == 1 && outer == 2 && !is_beside_and(&kept))
                } =>
            {
                kept.append(&mut inner[0].0)
            }
            other => kept.push(other),
        }
    }
    Term(kept)
}

fn is_beside_and(before: &[Piece]) -> bool {
    matches!(before.last(), Some(Word(word)) if word == "and")
}

/// 0 for an operand, 1 for a conjunction, 2 for a disjunction, and 3 for all else.
fn looseness(pieces: &[Piece]) -> u8 {
    let each = pieces.iter().map(|piece| match piece {
        Word(word) if word == "and" => 1,
        Word(word) if word == "or" => 2,
        Symbol('~' | '.') | Word(_) | Group(..) => 0,
        Symbol(_) => 3,
    });
    each.max().unwrap_or(3)
}
