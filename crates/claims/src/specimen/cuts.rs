//! Shorter texts, by what all files look like: declarations, brackets, and operands between separators.

use std::ops::Range;

use triapl_syntax::{Kind, Token};

const OPENING: &[&str] = &["(", "[", "{", "if", "while"];
const CLOSING: &[&str] = &[")", "]", "}", "fi", "od"];
/// Besides these, every symbol but a bracket separates.
const SEPARATING: &[&str] = &["and", "or", "not", "when", "then", "else", "do"];
/// How many neighbouring operands one cut may take.
const WIDEST: usize = 5;

/// `text` without one declaration or one part of one. Those without a declaration come first.
pub(super) fn shorter(text: &str, tokens: &[Token]) -> Vec<String> {
    let mut cutter = Cutter { text, tokens, found: Vec::new() };
    let stops = (0..tokens.len()).filter(|&index| &*tokens[index].text == ".").map(|index| index + 1);
    let bounds: Vec<usize> = [0].into_iter().chain(stops).collect();
    let declarations = || {
        bounds
            .windows(2)
            .map(|pair| pair[0]..pair[1])
            .filter(|range| &*tokens[range.start].text != "language")
    };
    declarations().for_each(|declaration| cutter.without_and_space(declaration));
    declarations().for_each(|declaration| cutter.within(declaration.start + 1..declaration.end - 1));
    cutter.found
}

struct Cutter<'a> {
    text: &'a str,
    tokens: &'a [Token],
    found: Vec<String>,
}

impl Cutter<'_> {
    /// Tokens whose brackets are balanced.
    fn within(&mut self, group: Range<usize>) {
        let (separators, brackets) = self.outermost(group.clone());
        let ends: Vec<usize> = separators.iter().copied().chain([group.end]).collect();
        let starts = [group.start].into_iter().chain(separators.iter().map(|separator| separator + 1));
        for (index, start) in starts.enumerate() {
            for &last in separators.iter().skip(index).take(WIDEST).rev() {
                self.without_and_space(start..last + 1);
            }
            for &end in ends.iter().skip(index).take(WIDEST).rev().filter(|_| index > 0) {
                self.replace(self.end(start - 2)..self.end(end - 1), "");
            }
        }
        for Range { start: open, end: close } in brackets {
            // An operand can stand for the brackets around it, and for the word before those.
            let is_call = self.tokens[open - 1].kind == Kind::Word && self.end(open - 1) == self.start(open);
            let whole = self.start(open - usize::from(is_call))..self.end(close);
            let bounds = [vec![open], self.outermost(open + 1..close).0, vec![close]].concat();
            let parts = bounds.windows(2).map(|pair| (pair[0], pair[1])).chain([(open, close)]);
            for (before, after) in parts.filter(|(before, after)| before + 1 < *after) {
                self.replace(whole.clone(), &self.text[self.start(before + 1)..self.end(after - 1)]);
            }
            self.within(open + 1..close);
        }
    }

    /// The separators outside all brackets, and the places of the outermost brackets.
    fn outermost(&self, group: Range<usize>) -> (Vec<usize>, Vec<Range<usize>>) {
        let (mut separators, mut brackets, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for index in group {
            let Token { kind, text, .. } = &self.tokens[index];
            if OPENING.contains(&&**text) {
                open.push(index);
            } else if CLOSING.contains(&&**text) {
                brackets.extend(open.pop().filter(|_| open.is_empty()).map(|start| start..index));
            } else if open.is_empty() && (*kind == Kind::Symbol || SEPARATING.contains(&&**text)) {
                separators.push(index);
            }
        }
        (separators, brackets)
    }

    /// Without these tokens and the white space behind them.
    fn without_and_space(&mut self, tokens: Range<usize>) {
        let rest = self.text[self.end(tokens.end - 1)..].trim_start();
        self.replace(self.start(tokens.start)..self.text.len() - rest.len(), "");
    }

    fn replace(&mut self, bytes: Range<usize>, by: &str) {
        self.found.push([&self.text[..bytes.start], by, &self.text[bytes.end..]].concat());
    }

    fn start(&self, token: usize) -> usize {
        self.tokens[token].span.range().start
    }

    fn end(&self, token: usize) -> usize {
        self.tokens[token].span.range().end
    }
}
