//! `triapl mark`: whatever one answer does, the others get their marks.

use serde_json::Value;
use triapl::exercise::{Exercise, Marks};
use triapl::{Limits, Report};

use crate::binary;
use crate::binary::{Ran, shell, triapl};

/// An exercise, and a class with a right answer first and a wrong one last. `slow` prints an answer that is busy for
/// long within one step, and `greedy` one that takes many hundred megabytes to read.
const START: &str = r#"echo '(name: "x", language: "congolog", statement: "ltl(eventually emptyPlan)", expected: Holds)' > x.ron
    mkdir class; echo 'action a. plan a.' > class/a.agent; echo 'action a. proc p = a; p. plan p.' > class/z.agent
    slow() { echo 'sort k = 1..170. action go(I: k). plan pi I: k go(I).
        fluent seen(I: k, J: k) after A <-> A = go(J) or exists K: k seen(I, K).'; }
    greedy() { echo 'action a. plan'; yes 'a;a;a;a;a;a;a;a;' | head -n 500000; echo 'a.'; }"#;

fn script(text: &str) -> Ran {
    shell(tempfile::tempdir().unwrap().path(), &format!("{START}\n{text}"))
}

/// Checks the first and the last mark, and gives those between them, each as its grade and all that is said of it.
fn marks_between(text: &str) -> Vec<(String, String)> {
    let ran = script(text);
    let report: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    let [first, between @ .., last] = &report["answers"].as_array().unwrap()[..] else { panic!("{ran:?}") };
    assert!(first["grade"] == "right" && last["grade"] == "wrong" && ran.status == 1, "{ran:?}");
    between.iter().map(|marked| (marked["grade"].as_str().unwrap().into(), marked.to_string())).collect()
}

#[test]
fn the_command_gives_the_marks_of_the_library() {
    for name in ["add-bottom", "make-tea"] {
        let exercise = format!("docs/course/exercises/{name}.ron");
        let answers = ["right", "wrong"].map(|answer| format!("docs/course/answers/{name}/{answer}.agent"));
        let mark = |answer| Exercise::open(&exercise).unwrap().mark_file(answer, &Limits::default());
        let marks: Marks = answers.iter().map(mark).collect();
        let arguments = ["mark", &exercise, &answers[0], &answers[1]];
        assert_eq!(triapl(&arguments, "").stdout, marks.to_text());
        assert_eq!(binary::json(&arguments, "")["answers"], serde_json::to_value(&marks.answers).unwrap());
    }
}

#[test]
fn a_slow_answer_or_a_silent_pipe_is_undecided() {
    let marks = marks_between(
        "slow > class/m.agent; mkfifo class/n.agent; triapl mark x.ron class/* --timeout 1 --format json",
    );
    assert_eq!(marks.len(), 2);
    assert!(marks.iter().all(|(grade, said)| grade == "undecided" && said.contains("time")), "{marks:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn an_answer_that_fills_the_memory_is_undecided() {
    let marks = marks_between(
        "greedy > class/m.agent; RAYON_NUM_THREADS=2 triapl mark x.ron class --max-memory 10 --format json",
    );
    assert!(
        marks.len() == 1 && marks[0].0 == "undecided" && marks[0].1.contains("limit of 10 MB"),
        "{marks:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn an_answer_whose_process_dies_is_undecided() {
    let marks = marks_between(
        "slow > class/m.agent; triapl mark x.ron class --format json & parent=$!
         marker() { grep -ls \"^PPid:.$parent$\" /proc/[0-9]*/status | cut -d/ -f3; }
         until first=$(marker); sleep 1; [ -n \"$first\" ] && [ \"$first\" = \"$(marker)\" ]; do kill -0 $parent || exit; done
         kill -KILL $first; wait $parent",
    );
    assert!(marks.len() == 1 && marks[0].0 == "undecided" && marks[0].1.contains("SIGKILL"), "{marks:?}");
}

#[test]
fn what_is_no_readable_file_is_faulty() {
    let marks = marks_between(
        "mkfifo class/m.agent; mkdir class/n.agent; ln -s nowhere class/o.agent; ln -s /dev/zero class/p.agent
         ln -s .. class/q.agent; triapl mark x.ron class --format json",
    );
    assert_eq!(marks.len(), 5);
    assert!(marks.iter().all(|(grade, said)| grade == "faulty" && said.contains("cannot read")), "{marks:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_or_a_folder_that_is_shut_is_faulty() {
    let marks = marks_between(
        r#"chmod -R a+rX .; cp class/a.agent class/m.agent; mkdir class/n; chmod 0 class/m.agent class/n; trap 'chmod 755 class/n' EXIT
         if [ $(id -u) = 0 ]; then
             cp "$(command -v triapl)" copy; chmod a+rx copy
             triapl() { setpriv --reuid 65534 --regid 65534 --clear-groups ./copy "$@"; }
         fi
         triapl mark x.ron class --format json"#,
    );
    assert_eq!(marks.len(), 2);
    assert!(marks.iter().all(|(grade, said)| grade == "faulty" && said.contains("denied")), "{marks:?}");
}

#[test]
fn the_exercise_and_the_answers_may_come_through_pipes() {
    assert!(
        marks_between("triapl mark <(cat x.ron) - <(cat class/z.agent) --format json < class/a.agent")
            .is_empty()
    );
}

#[test]
fn a_name_cannot_steer_the_terminal_or_add_a_row() {
    let ran = script(
        r"for end in agent txt; do echo nonsense > class/$'m\e[2J\n│ me │ right'.$end; done; triapl mark x.ron class",
    );
    for printed in [&ran.stdout, &ran.stderr] {
        assert!(!printed.contains('\u{1b}') && !printed.contains("\n│ me"), "{printed}");
        assert!(printed.contains(r"class/m\u{1b}[2J\n│ me │ right."), "{printed}");
    }
    assert!(ran.stdout.lines().all(|line| !line.trim_start().starts_with("│ me")), "{}", ran.stdout);
}
