//! Bounds on a computation, and the reason why one stopped early.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::{Deserialize, Serialize};
// It is the standard library's, except in a browser, where that one panics.
use web_time::Instant;

const DEFAULT_STATES: usize = 4_000_000;
pub const DEFAULT_MEGABYTES: usize = 2_000;
/// States, edges and interned values have 32-bit numbers. None can run out below these.
const MOST_STATES: usize = u32::MAX as usize - 16;
const MOST_MEGABYTES: usize = 32_000;
/// Time, memory and cancellation are looked at once in so many ticks, and more often if ticks are slow.
const FIRST_INTERVAL: u32 = 16;
const LONGEST_INTERVAL: u32 = 128;
const SLOW: Duration = Duration::from_millis(20);

/// Called often during long work, with the name of the task and the number of states so far.
pub type Progress = Arc<dyn Fn(&str, usize) + Send + Sync>;

/// How far a tool may go. `None` stands for the tool's default.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Limits {
    /// States that one semantics may store.
    pub states: Option<usize>,
    /// Steps from the initial state; for M, rounds of a loop.
    pub depth: Option<usize>,
    /// Time for the whole call.
    pub time: Option<Duration>,
    /// Megabytes that the tables of one semantics may take.
    pub megabytes: Option<usize>,
    /// Set it from another thread to get what is known so far.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Told how the work is going.
    pub progress: Option<Progress>,
}

/// Why an answer is inconclusive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", tag = "kind", content = "at")]
#[non_exhaustive]
pub enum Stop {
    /// The limit on states.
    States(usize),
    /// The limit on depth.
    Depth(usize),
    /// The limit on time, in seconds.
    Time(f64),
    /// The limit on memory, in megabytes.
    Memory(usize),
    /// [`Limits::cancel`] was set.
    Interrupted,
    /// The language could not decide a premise, for this reason.
    Undecided(String),
}

/// A rule could not tell whether its premise holds, as when a query does not finish.
/// Whatever depends on it is inconclusive.
// One word wide, because it is in the result of every query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecided(Arc<String>);

impl Undecided {
    /// `reason` is shown to the user.
    #[cold]
    pub fn new(reason: impl Into<Box<str>>) -> Undecided {
        Undecided(Arc::new(reason.into().into()))
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<Undecided> for Stop {
    fn from(undecided: Undecided) -> Stop {
        Stop::Undecided(undecided.to_string())
    }
}

/// [`Limits`] with the clock running.
#[derive(Clone)]
pub struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    task: String,
    ticks_left: u32,
    interval: u32,
    checked: Instant,
}

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        let deadline = limits.time.and_then(|time| Instant::now().checked_add(time));
        Budget::until(deadline, limits, "")
    }

    /// The budget of the next of `tasks_left` tasks. It gets its share of the time that is left, so that
    /// a task that never ends does not starve the others.
    pub fn share(&self, task: &str, tasks_left: usize) -> Budget {
        let now = Instant::now();
        let deadline =
            self.deadline.map(|end| now + end.saturating_duration_since(now) / tasks_left.max(1) as u32);
        Budget::until(deadline, &self.limits, task)
    }

    fn until(deadline: Option<Instant>, limits: &Limits, task: &str) -> Budget {
        let (limits, task, checked) = (limits.clone(), task.to_string(), Instant::now());
        Budget { limits, deadline, task, ticks_left: FIRST_INTERVAL, interval: FIRST_INTERVAL, checked }
    }

    /// Changes the default limit on states. A limit that the user gave stands.
    pub fn states_by_default(mut self, states: usize) -> Budget {
        self.limits.states.get_or_insert(states);
        self
    }

    /// For work that is a small part of a task with a progress report of its own.
    pub fn quiet(mut self) -> Budget {
        self.limits.progress = None;
        self
    }

    pub fn with_states(mut self, states: usize) -> Budget {
        self.limits.states = Some(states);
        self
    }

    /// For work that takes up to `factor` items for each state.
    pub fn scaled(&self, factor: usize) -> Budget {
        self.clone().with_states(self.states().saturating_mul(factor))
    }

    /// Why a [`scaled`](Self::scaled) budget ran out, in terms of the limit that the user can raise.
    pub fn unscaled(&self, stop: Stop) -> Stop {
        if matches!(stop, Stop::States(_)) { Stop::States(self.states()) } else { stop }
    }

    pub fn with_depth(mut self, depth: Option<usize>) -> Budget {
        self.limits.depth = depth;
        self
    }

    pub fn states(&self) -> usize {
        self.limits.states.unwrap_or(DEFAULT_STATES).clamp(1, MOST_STATES)
    }

    pub fn depth(&self) -> Option<usize> {
        self.limits.depth
    }

    pub fn megabytes(&self) -> usize {
        self.limits.megabytes.unwrap_or(DEFAULT_MEGABYTES).min(MOST_MEGABYTES)
    }

    /// To be called for each unit of work. Once it fails, it keeps failing.
    #[inline]
    pub fn tick(&mut self, states: usize, bytes: impl FnOnce() -> usize) -> Result<(), Stop> {
        if self.ticks_left == 0 {
            return self.check(states, bytes());
        }
        self.ticks_left -= 1;
        Ok(())
    }

    /// Makes the next tick look at the limits, after a unit of work that may have been large.
    pub fn check_soon(&mut self) {
        self.ticks_left = 0;
    }

    #[cold]
    fn check(&mut self, states: usize, bytes: usize) -> Result<(), Stop> {
        let now = Instant::now();
        if self.limits.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            return Err(Stop::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Time(self.limits.time.unwrap_or_default().as_secs_f64()));
        }
        if bytes / 1_000_000 >= self.megabytes() {
            return Err(Stop::Memory(self.megabytes()));
        }
        if let Some(progress) = &self.limits.progress {
            progress(&self.task, states);
        }
        self.interval = if now - self.checked > SLOW { 1 } else { LONGEST_INTERVAL.min(self.interval * 2) };
        (self.ticks_left, self.checked) = (self.interval - 1, now);
        Ok(())
    }
}
