//! How much memory this process may use. It is no part of the library's interface.

use std::fs::read_to_string;
use std::path::Path;

/// The code, the stacks and the allocator's reserves count towards `ulimit -v` too.
const OVERHEAD: u64 = 40 << 20;

/// The bytes that `ulimit -v` or `ulimit -d` allows. Past them an allocation fails.
pub fn hard_limit() -> Option<u64> {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
    }
    #[cfg(not(unix))]
    None
}

/// The bytes that can be filled, as far as the system says.
pub fn room() -> Option<u64> {
    // A hard limit also counts what a growing list has reserved and not touched, which is up to half of it.
    let reserved = hard_limit().map(|limit| limit.saturating_sub(OVERHEAD).max(1 << 20) / 2);
    [reserved, control_group(), physical()].into_iter().flatten().min()
}

fn physical() -> Option<u64> {
    let text = read_to_string("/proc/meminfo").ok()?;
    Some(text.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The limit of a container or of a batch job, in either version of Linux's control groups.
fn control_group() -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let bytes = |group: &Path| {
            read_to_string(format!("{root}{}/{file}", group.display())).ok()?.trim().parse().ok()
        };
        Path::new(group).ancestors().filter_map(bytes).min()
    };
    read_to_string("/proc/self/cgroup").ok()?.lines().filter_map(limit).min()
}
