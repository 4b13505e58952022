//! A bound on the memory that the steps of one state take.
//!
//! Tools look at their limits between states. But with n goals side by side, one state has n targets of n goals each.

use triapl_kernel::{Language, Undecided};

const MAX_MEGABYTES: usize = 250;
/// Most states have fewer steps, and their memory is never asked for.
const INTERVAL: usize = 64;

#[derive(Default)]
pub struct StepMemory {
    steps: usize,
    /// The language's memory when it was first asked for.
    before: Option<usize>,
}

impl StepMemory {
    /// To be called for each step.
    #[inline]
    pub fn check(&mut self, language: &impl Language) -> Result<(), Undecided> {
        self.steps += 1;
        if self.steps.is_multiple_of(INTERVAL) {
            let now = language.memory();
            if now.saturating_sub(*self.before.get_or_insert(now)) > MAX_MEGABYTES * 1_000_000 {
                return Err(Undecided::new(format!("the steps of one state take over {MAX_MEGABYTES} MB")));
            }
        }
        Ok(())
    }
}
