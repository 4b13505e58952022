//! Whatever an output's path leads to, nothing of the user's is lost.

use crate::binary::{Ran, shell};

/// `write PATH` writes the text of the file `new`, which is longer than a block.
const START: &str = r#"triapl examples commute > a.agent
    write() { triapl translate a.agent --to promela --output "$@"; }
    triapl translate a.agent --to promela > new"#;

fn script(text: &str) -> Ran {
    shell(tempfile::tempdir().unwrap().path(), &format!("{START}\n{text}"))
}

/// Every command of the script has to succeed.
fn assert_passes(text: &str) {
    let ran = script(&format!("set -ex\n{text}"));
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn an_open_descriptor_keeps_what_comes_before_and_after() {
    let mut outputs = vec![
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/12", 12),
        ("link", 5),
        ("log", 1),
        ("log", 2),
    ];
    if cfg!(target_os = "linux") {
        outputs.extend([("/proc/self/fd/3", 3), ("/proc/$$/fd/4", 4), ("/dev/../dev/fd//3", 3)]);
    }
    for (output, number) in outputs {
        for (redirection, kept) in [(">", ":"), (">>", "echo old")] {
            let ran = script(&format!(
                "echo old > log; ln -s /dev/fd/5 near; ln -s near link
                 {{ echo before >&{number}; write {output}; echo after >&{number}; }} {number}{redirection} log
                 {{ {kept}; echo before; cat new; echo after; }} | cmp - log"
            ));
            assert_eq!(ran.status, 0, "{output} {number}{redirection}: {ran:?}");
        }
    }
}

#[test]
fn a_descriptor_may_be_a_pipe_but_not_closed_or_for_reading() {
    assert_passes(
        "write /dev/stdout | cmp - new; echo old > log
         write /dev/stdin < log && exit 1; write /dev/fd/7 7< log && exit 1; write /dev/fd/7 && exit 1
         test $(cat log) = old",
    );
}

#[test]
fn links_lead_to_the_new_text() {
    assert_passes(
        "echo short > one; ln one two; write one; cmp two new; test one -ef two
         cat new new > one; write two; cmp one new
         mkdir sub; ln -s ../far sub/near; ln -s sub/near link; write link; cmp far new; test -L link; test -L sub/near
         ln -s nowhere/x lost; write lost && exit 1; ln -s loop loop; write loop && exit 1; test -L lost; test -L loop
         ln -s elsewhere counterexample.agent; triapl falsify bold cautious || test -f counterexample-2.agent
         test ! -e elsewhere",
    );
}

#[test]
fn a_failure_leaves_the_old_file_whole_and_no_other() {
    assert_passes(
        "mkdir out; echo old > out/alone; cat new new > out/linked; ln out/linked twin; echo old > out/fixed; chmod a-w out/fixed
         for file in alone linked none; do (set +x; ulimit -f 1; write out/$file) || test $? = 2; done
         write out/fixed || test $? = 2; write out/alone --plan nonsense || test $? = 2
         cat new new | cmp - twin; test \"$(cat out/alone out/fixed | xargs)\" = 'old old'
         test \"$(ls -A out | xargs)\" = 'alone fixed linked'",
    );
}

/// The superuser may write anything, so it lets `nobody` do that. Only it can make the files of another user.
#[test]
#[cfg(target_os = "linux")]
fn permissions_and_owners_are_respected() {
    assert_passes(
        r#"mkdir shut; echo old > shut/file; chmod 666 shut/file; chmod 555 shut; trap 'chmod 755 shut' EXIT
         if [ $(id -u) = 0 ]; then
             echo old > given; chown 1234:4321 given; chmod 640 given; write given
             test $(stat -c %u:%g:%a given) = 1234:4321:640; cmp given new

             chmod 777 .; cp "$(command -v triapl)" copy; chmod a+rx copy a.agent
             triapl() { setpriv --reuid 65534 --regid 65534 --clear-groups ./copy "$@"; }
             echo old > theirs; chmod 644 theirs; write theirs || test $? = 2; test $(cat theirs) = old
             chmod 666 theirs; write theirs; cmp theirs new; test $(stat -c %u:%a theirs) = 0:666
         fi
         write shut/file; cmp shut/file new; write shut/other || test $? = 2; test "$(ls -A shut)" = file"#,
    );
}

#[test]
fn no_input_is_overwritten_by_any_name() {
    let claim = r#"(name: "x", statement: "false", models: [File("in.svg")], expected: Holds)"#;
    let shard = "triapl falsify bold cautious --shard 1/1";
    for (contents, command) in [
        ("echo 1", "step a.agent --choices @in.svg --output"),
        ("echo 1", "step a.agent --choices @- < in.svg --output"),
        ("echo state", "step a.agent --interactive < in.svg --output"),
        ("echo 'interpreter i = skip.'", "tree a.agent --include in.svg --output"),
        ("cat a.agent", "chain in.svg --output"),
        ("cat a.agent", "explore - < in.svg --output"),
        ("cat a.agent", "report in.svg --output"),
        ("cat a.agent", "translate in.svg --to maude --output"),
        ("cat a.agent", "reduce in.svg@bold --relation strong --output"),
        ("cat a.agent", "equiv a.agent in.svg --certificate"),
        ("cat a.agent", "falsify claim.ron --output"),
        ("cat a.agent", "falsify --statement false --model in.svg --output"),
        (shard, "merge in.svg --output"),
    ] {
        assert_passes(&format!(
            "echo '{claim}' > claim.ron; {contents} > in.svg; cp in.svg kept; ln in.svg hard.svg; ln -s in.svg soft.svg
             ln -s . here; ln -s /dev/fd/6 open.svg
             for output in in.svg here/./in.svg hard.svg soft.svg open.svg; do
                 triapl {command} $output 6>> in.svg 2> said || test $? = 2
                 grep 'is an input' said; cmp in.svg kept
             done"
        ));
    }
}

#[test]
fn examples_do_not_wait_for_a_pipe_in_their_place() {
    let ran = script("mkdir specs; mkfifo specs/commute.agent; triapl examples commute --output .");
    assert!(ran.status == 2 && ran.stderr.contains("is there and differs"), "{ran:?}");
}

#[test]
fn any_label_gives_a_well_formed_picture() {
    let label = "C:\\lib &lt; \u{1}\u{1b}\u{fffe}\u{ffff}.";
    let draw = |output: &str| {
        let system = format!("des (0, 1, 2)\n(0, \"{label}\", 1)");
        script(&format!(
            "echo '{system}' > x.aut; triapl reduce x.aut -r strong -o {output} > said; cat {output}"
        ))
        .stdout
    };
    let replaced = "\u{fffd}".repeat(4);
    assert!(draw("x.svg").contains(&format!(">C:\\lib &amp;lt; {replaced}.<")));
    assert!(draw("x.dot").contains(&format!("label = \"C:\\\\lib &amp;lt; {replaced}.\"")));
}
