//! The words of Bernstein's ChaCha20, from which every generated program is made.
//!
//! It is written out so that no library's version can change what a seed means.

pub(super) type Key = [u8; 32];

const BLOCK: u64 = 16;

/// The places of the four columns of a block, and then of its four diagonals.
const QUARTERS: [[usize; 4]; 8] = [
    [0, 4, 8, 12],
    [1, 5, 9, 13],
    [2, 6, 10, 14],
    [3, 7, 11, 15],
    [0, 5, 10, 15],
    [1, 6, 11, 12],
    [2, 7, 8, 13],
    [3, 4, 9, 14],
];

/// The key stream with the nonce 0.
pub(super) struct ChaCha {
    key: Key,
    /// Words that were taken or skipped.
    position: u64,
    /// The last block that was needed, with its number.
    block: Option<(u64, [u32; 16])>,
}

impl ChaCha {
    pub fn new(key: Key) -> ChaCha {
        ChaCha { key, position: 0, block: None }
    }

    pub fn word(&mut self) -> u32 {
        let (number, place) = (self.position / BLOCK, self.position % BLOCK);
        self.position += 1;
        self.block.take_if(|(kept, _)| *kept != number);
        self.block.get_or_insert_with(|| (number, block(&self.key, number))).1[place as usize]
    }

    /// Two words, the low one first.
    pub fn double_word(&mut self) -> u64 {
        u64::from(self.word()) | u64::from(self.word()) << u32::BITS
    }

    /// The key of another stream, with a word for each byte.
    pub fn key(&mut self) -> Key {
        std::array::from_fn(|_| self.word() as u8)
    }

    pub fn skip_keys(&mut self, count: usize) {
        self.position += (count * size_of::<Key>()) as u64;
    }
}

fn block(key: &Key, number: u64) -> [u32; 16] {
    let bytes = [&b"expand 32-byte k"[..], key, &number.to_le_bytes(), &[0; 8]].concat();
    let start: [u32; 16] = std::array::from_fn(|place| u32::from_le_bytes(bytes.as_chunks().0[place]));
    let mut x = start;
    for _ in 0..10 {
        for [a, b, c, d] in QUARTERS {
            for (first, second) in [(16, 12), (8, 7)] {
                x[a] = x[a].wrapping_add(x[b]);
                x[d] = (x[d] ^ x[a]).rotate_left(first);
                x[c] = x[c].wrapping_add(x[d]);
                x[b] = (x[b] ^ x[c]).rotate_left(second);
            }
        }
    }
    std::array::from_fn(|place| x[place].wrapping_add(start[place]))
}
