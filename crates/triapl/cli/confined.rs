//! Life under `ulimit -v`.
//!
//! The limits are scaled to the memory, but they are estimates, and an allocation that fails aborts the process.
//! So under a hard limit the work is done by a child, and its parent stays to say what happened.

use std::process::{Command, ExitCode};

use triapl::memory;

use crate::note;

const MARK: &str = "TRIAPL_CONFINED";
const BYTES_PER_THREAD: u64 = 128 << 20;

/// The status of the child, if the work was left to one.
pub fn supervise() -> Option<ExitCode> {
    let limit = memory::hard_limit()?;
    if std::env::var_os(MARK).is_some() {
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL));
        return None;
    }
    let mut command = Command::new(std::env::current_exe().ok()?);
    // glibc would reserve 64 MB for each thread.
    command
        .args(std::env::args_os().skip(1))
        .env(MARK, "1")
        .env("MALLOC_ARENA_MAX", "1")
        .env("RUST_BACKTRACE", "0");
    let threads = (limit / BYTES_PER_THREAD).max(1);
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() as u64 > threads) {
        command.env("RAYON_NUM_THREADS", threads.to_string());
    }
    let mut child = command.spawn().ok()?;
    // Ctrl-C reaches both, and it is for the child to answer.
    let _ = ctrlc::set_handler(|| {});
    let status = child.wait().ok();
    if let Some(code) = status.and_then(|status| status.code()) {
        return Some(ExitCode::from(code as u8));
    }
    #[cfg(unix)]
    if let Some(signal) = status.and_then(|status| std::os::unix::process::ExitStatusExt::signal(&status))
        && signal != rustix::process::Signal::ABORT.as_raw()
    {
        return Some(ExitCode::from(128 + signal as u8));
    }
    note(&format_args!(
        "Inconclusive: this takes more than the {} MB that `ulimit` allows.",
        limit / 1_000_000
    ));
    Some(ExitCode::from(3))
}

/// A lower default for `--max-memory`, where three meanings and a report of the usual one would not fit.
pub fn megabytes() -> Option<usize> {
    let fitting = (memory::room()? / 4_000_000).max(1) as usize;
    (fitting < triapl_kernel::DEFAULT_MEGABYTES).then_some(fitting)
}
