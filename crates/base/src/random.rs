//! Pseudo-random numbers that no library's version can change. A seed that users have stored depends on every bit here.

/// Wang Yi's wyrand, for the stepper's random moves and the functions of claims.
pub struct WyRand(u64);

impl WyRand {
    pub fn new(seed: u64) -> WyRand {
        WyRand(seed)
    }

    /// A number from 0 to `count - 1`.
    pub fn below(&mut self, count: u32) -> u32 {
        uniform(count.into(), u32::BITS, || self.next() & u64::from(u32::MAX)) as u32
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x2d35_8dcc_aa6c_78a5);
        let product = u128::from(self.0) * u128::from(self.0 ^ 0x8bb8_4b93_962e_acc9);
        (product ^ (product >> u64::BITS)) as u64
    }
}

/// Lemire's method for a number from 0 to `count - 1`, from random words of so many `bits`: a word is a fraction of
/// `count`, and is drawn again if it is one of the few that would favour some numbers.
pub fn uniform(count: u64, bits: u32, mut word: impl FnMut() -> u64) -> u64 {
    let (count, words) = (u128::from(count), 1u128 << bits);
    loop {
        let product = u128::from(word()) * count;
        if product & (words - 1) >= words % count {
            return (product >> bits) as u64;
        }
    }
}
