//! Shards merge into the very report of a single run.

use tempfile::TempDir;

use crate::binary::{Ran, shell};

fn with_examples() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(shell(folder.path(), "triapl examples --output .").status, 0);
    folder
}

fn sharded(folder: &TempDir, command: &str, count: usize, flags: &str) -> Ran {
    let shards =
        format!("for i in $(seq {count} -1 1); do triapl {command} --shard $i/{count} || exit 9; done");
    shell(folder.path(), &format!("({shards}) > all.json && triapl merge all.json {flags}"))
}

#[test]
fn check_gives_the_same_bytes() {
    let folder = with_examples();
    for command in [
        "check proofs-check/plan-revision/{section-6.2,footnote-10,theorem-1-any-interpreter}.ron",
        "check proofs-check/plan-revision/theorem-1.ron --size 3 --sample 200 --model specs/commute.agent",
        "check proofs-check/plan-revision/theorem-3.ron --size 2 --model specs/cleaning-robot.agent --max-states 9",
        "check proofs-check/agentspeak/tau-1{,-repaired}.ron --sample 30",
    ] {
        for (count, flags) in [(1, ""), (3, "--witnesses"), (7, "--format json")] {
            let single = shell(folder.path(), &format!("triapl {command} {flags}"));
            assert!(single.status != 2 && !single.stdout.is_empty(), "{single:?}");
            assert_eq!(sharded(&folder, command, count, flags), single, "{command} in {count}");
        }
    }
}

#[test]
fn falsify_saves_the_same_counterexample() {
    let folder = with_examples();
    let saved = || std::fs::read_to_string(folder.path().join("found.agent")).unwrap();
    for command in ["falsify bold cautious", "falsify bold cautious --sample 500 --seed 3"] {
        let single = (shell(folder.path(), &format!("triapl {command} --output found.agent")), saved());
        assert_eq!(single.0.status, 1);
        for count in [2, 5] {
            std::fs::remove_file(folder.path().join("found.agent")).unwrap();
            assert_eq!((sharded(&folder, command, count, "--output found.agent"), saved()), single);
        }
    }
}

#[test]
fn a_shard_that_is_cut_short_makes_the_whole_inconclusive() {
    let folder = tempfile::tempdir().unwrap();
    let command = "triapl falsify standard standard --size 4 --shard";
    let ran = shell(folder.path(), &format!("({command} 1/2; {command} 2/2 --timeout 0) | triapl merge -"));
    assert!(ran.status == 3 && ran.stdout.contains("--timeout"), "{ran:?}");
}

#[test]
fn shards_that_do_not_make_one_run_are_refused() {
    let folder = with_examples();
    let script = "shard() { triapl falsify standard standard --model specs/commute.agent --shard \"$@\"; }
        shard 1/2 > a; shard 2/2 > b; shard 2/3 > thirds; shard 2/2 --size 1 > wider; shard 2/2 --max-states 5 > lower
        head -c 99 b > cut; : > empty; echo 'beliefs changed.' >> specs/commute.agent; shard 2/2 > edited";
    assert_eq!(shell(folder.path(), script).status, 0);
    assert_eq!(shell(folder.path(), "triapl merge b a").status, 0);
    for (files, cause) in [
        ("a", "2/2 is missing"),
        ("thirds", "2 of 3 shards are missing: 1, 3"),
        ("a b a", "1/2 is there twice"),
        ("a thirds", "different runs"),
        ("a wider", "different runs"),
        ("a lower", "different runs"),
        ("a edited", "different runs"),
        ("a cut", "`cut` is not the whole output"),
        ("a empty", "it is empty"),
        ("a b --output a", "is an input"),
    ] {
        let ran = shell(folder.path(), &format!("triapl merge {files}"));
        assert!(ran.status == 2 && ran.stderr.contains(cause), "{files}: {ran:?}");
    }
    for shard in ["0/2", "3/2", "1", "1/0"] {
        assert_eq!(shell(folder.path(), &format!("triapl check proofs-check --shard {shard}")).status, 2);
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_manuals_script_for_gnu_parallel() {
    let manual = include_str!("../../docs/scaling.md");
    let script = manual.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    assert!(script.contains("parallel "));
    let folder = with_examples();
    let merged = shell(folder.path(), script);
    let single = shell(folder.path(), "triapl check proofs-check/plan-revision/theorem-1.ron");
    assert_eq!((merged.status, merged.stdout), (0, single.stdout));
}
