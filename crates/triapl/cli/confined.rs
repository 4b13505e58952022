//! Work that is left to a child process, under hard limits.
//!
//! Under `ulimit -v` the limits are scaled to the memory, but they are estimates, and an allocation that fails aborts
//! the process. So there the whole command is run by a child, and its parent stays to say what happened.

use std::process::{Command, ExitCode};

#[cfg(unix)]
use rustix::process::{Pid, Resource, Rlimit, Signal, getrlimit, kill_process, setrlimit};
use triapl::memory;

use crate::note;

/// In a child, the process id of its parent.
const PARENT: &str = "TRIAPL_PARENT";
const BYTES_PER_THREAD: u64 = 128 << 20;

/// This program again, as a child that ends when this process does.
pub fn child(program: &std::path::Path) -> Command {
    let mut command = Command::new(program);
    command.env(PARENT, std::process::id().to_string()).env("RUST_BACKTRACE", "0");
    command
}

pub fn is_child() -> bool {
    std::env::var_os(PARENT).is_some()
}

/// The status of the child, if the work was left to one.
pub fn supervise() -> Option<ExitCode> {
    if is_child() {
        #[cfg(unix)]
        end_with_parent();
        return None;
    }
    let limit = memory::hard_limit()?;
    let mut command = child(&std::env::current_exe().ok()?);
    // glibc would reserve 64 MB for each thread.
    command.args(std::env::args_os().skip(1)).env("MALLOC_ARENA_MAX", "1");
    let threads = (limit / BYTES_PER_THREAD).max(1);
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() as u64 > threads) {
        command.env("RAYON_NUM_THREADS", threads.to_string());
    }
    let mut child = command.spawn().ok()?;
    #[cfg(unix)]
    forward_interrupt(Pid::from_child(&child));
    let status = child.wait().ok();
    if let Some(code) = status.and_then(|status| status.code()) {
        return Some(ExitCode::from(code as u8));
    }
    #[cfg(unix)]
    if let Some(signal) = status.and_then(|status| std::os::unix::process::ExitStatusExt::signal(&status))
        && signal != Signal::ABORT.as_raw()
    {
        return Some(ExitCode::from(128 + signal as u8));
    }
    note(&format_args!(
        "Inconclusive: this takes more than the {} MB that `ulimit` allows.",
        limit / 1_000_000
    ));
    Some(ExitCode::from(3))
}

/// The first interrupt is for the child to answer, and the second ends both.
#[cfg(unix)]
fn forward_interrupt(child: Pid) {
    let mut is_second = false;
    let _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_second, true) {
            std::process::exit(3);
        }
        let _ = kill_process(child, Signal::INT);
    });
}

/// Whatever signal ends the parent, no child computes on. Linux sees to that at once, unless the parent is gone already.
#[cfg(unix)]
fn end_with_parent() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
    let parent = std::env::var(PARENT).ok().and_then(|id| id.parse().ok());
    let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
        while parent == Some(std::os::unix::process::parent_id()) {
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        std::process::exit(3);
    });
}

/// Makes an allocation past so many bytes abort this process, without a core dump. A limit that is lower already stays.
pub fn limit_memory(bytes: u64) {
    #[cfg(unix)]
    for (resource, most) in [(Resource::Data, bytes), (Resource::Core, 0)] {
        let most = Some(getrlimit(resource).current.map_or(most, |current| current.min(most)));
        let _ = setrlimit(resource, Rlimit { current: most, maximum: most });
    }
}

/// A lower default for `--max-memory`, where three meanings and a report of the usual one would not fit.
pub fn megabytes() -> Option<usize> {
    let fitting = (memory::room()? / 4_000_000).max(1) as usize;
    (fitting < triapl_kernel::DEFAULT_MEGABYTES).then_some(fitting)
}
