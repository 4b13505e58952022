//! Ctrl-C, and a progress line on a terminal.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use triapl::Limits;

/// Short work shows nothing.
const QUIET: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);

/// Clears the progress line when it is dropped.
pub struct Watch(ProgressBar);

impl Watch {
    /// The first Ctrl-C asks for what is known so far. The second ends the program.
    pub fn start(limits: &mut Limits) -> Watch {
        let cancel = Arc::new(AtomicBool::new(false));
        limits.cancel = Some(cancel.clone());
        // Without a handler Ctrl-C still ends the program, only without a report.
        let _ = ctrlc::set_handler(move || {
            // A child hears one Ctrl-C twice, from the terminal and from its parent. So it is the parent that counts.
            if cancel.swap(true, Ordering::Relaxed) && !crate::confined::is_child() {
                std::process::exit(3);
            }
        });

        if !std::io::stderr().is_terminal() {
            return Watch(ProgressBar::hidden());
        }
        let bar = ProgressBar::new_spinner();
        let (line, due) = (bar.clone(), Mutex::new(Instant::now() + QUIET));
        limits.progress = Some(Arc::new(move |task, states| {
            if let Ok(mut due) = due.try_lock()
                && Instant::now() >= *due
            {
                *due = Instant::now() + REDRAW;
                line.set_message(format!(
                    "{task}: {} states (Ctrl-C shows what is known so far)",
                    HumanCount(states as u64)
                ));
                line.tick();
            }
        }));
        Watch(bar)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
