//! Compressed choices, unfolded as they are needed: `1,2;#1,1,#1;#2,#2` has three lists, of which the last is the
//! run and `#n` stands for the n-th.

use crate::failure::Failure;

#[derive(Clone, Copy)]
enum Piece {
    Move(usize),
    List(usize),
}

#[derive(Default)]
pub struct Compressed {
    lists: Vec<Vec<Piece>>,
    /// The lists that are being unfolded, each with its next position.
    open: Vec<(usize, usize)>,
}

impl Compressed {
    pub fn parse(text: &str) -> Result<Compressed, Failure> {
        let list = |(own, list): (usize, &str)| {
            let piece = |word: &str| {
                let number = word
                    .trim()
                    .trim_start_matches('#')
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| number.checked_sub(1));
                let piece = if word.contains('#') {
                    number.filter(|&list| list < own).map(Piece::List)
                } else {
                    number.map(Piece::Move)
                };
                piece.ok_or_else(|| {
                    Failure::Usage(format!(
                        "`{word}` in list {} is neither a move nor an earlier list",
                        own + 1
                    ))
                })
            };
            list.split(',').map(piece).collect()
        };
        let lists: Vec<Vec<Piece>> = text.split(';').enumerate().map(list).collect::<Result<_, _>>()?;
        Ok(Compressed { open: vec![(lists.len() - 1, 0)], lists })
    }
}

impl Iterator for Compressed {
    /// A move, from 0.
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        loop {
            let (list, position) = self.open.pop()?;
            let Some(&piece) = self.lists[list].get(position) else { continue };
            self.open.push((list, position + 1));
            match piece {
                Piece::Move(number) => return Some(number),
                Piece::List(inner) => self.open.push((inner, 0)),
            }
        }
    }
}
