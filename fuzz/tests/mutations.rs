//! Seeded mutations of good texts: each is read or refused with a place, and none panics.

use fastrand::Rng;
use triapl::Error;
use triapl_fuzz::READERS;

const CASES: usize = 300;
const ODD: &[&str] = &[
    "(",
    ")",
    ".",
    ",",
    "\"",
    "\0",
    "é",
    "e\u{301}",
    "→",
    "/*",
    "\n",
    "99999999999999999999",
    "X",
    "_",
    "-",
];

fn mutated(seed: &str, rng: &mut Rng) -> Vec<u8> {
    let code =
        seed.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let mut pieces: Vec<&str> = code.split_inclusive(|c: char| !c.is_alphanumeric()).chain([""]).collect();
    for _ in 0..rng.usize(1..4) {
        let (here, there) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        match rng.usize(..5) {
            0 => pieces[here] = "",
            1 => pieces.swap(here, there),
            2 => pieces.insert(here, pieces[there]),
            3 => pieces.insert(here, ODD[rng.usize(..ODD.len())]),
            _ => pieces[here] = pieces[there],
        }
    }
    let mut bytes = pieces.concat().into_bytes();
    if rng.usize(..10) == 0 {
        bytes.truncate(rng.usize(..=bytes.len()));
    }
    bytes
}

#[test]
fn every_reader_survives_mutations_of_its_seeds() {
    for reader in READERS {
        let (seeds, mut rng, mut refused) = ((reader.seeds)(), Rng::with_seed(1), 0);
        assert!(seeds.iter().any(|seed| (reader.read)(seed.as_bytes()).is_ok()), "{}", reader.name);
        for case in 0..CASES {
            let bytes = mutated(&seeds[case % seeds.len()], &mut rng);
            let context = format!("{}: {}", reader.name, String::from_utf8_lossy(&bytes));
            match std::panic::catch_unwind(|| (reader.read)(&bytes)).expect(&context) {
                Ok(()) => {}
                Err(Error::Invalid(messages)) => {
                    assert!(
                        messages[0].is_error && messages[0].line > 0 && !messages[0].title.is_empty(),
                        "{context}"
                    );
                    refused += 1;
                }
                Err(other) => panic!("{other} for {context}"),
            }
        }
        assert!(refused > CASES / 10, "{}", reader.name);
    }
}
