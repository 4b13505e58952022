//! The course's exercises and links, and marking. Its commands are run by `manual.rs`.

use std::collections::BTreeSet;

use triapl::Limits;
use triapl::exercise::{Exercise, Grade};
use triapl::workbench::{catalogue, lesson, shipped};

fn exercises() -> BTreeSet<String> {
    let paths = std::fs::read_dir("docs/course/exercises").unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| path.file_stem().unwrap().to_str().unwrap().to_string()).collect()
}

fn open(name: &str) -> Exercise {
    Exercise::open(format!("docs/course/exercises/{name}.ron")).unwrap()
}

#[test]
fn every_exercise_has_a_right_answer_and_a_wrong_one_with_a_counterexample() {
    for name in exercises() {
        let mark = |answer| {
            open(&name).mark_file(format!("docs/course/answers/{name}/{answer}.agent"), &Limits::default())
        };
        let (right, wrong) = (mark("right"), mark("wrong"));
        assert_eq!((right.grade, wrong.grade), (Grade::Right, Grade::Wrong), "{name}: {right:?}");
        assert!(wrong.finding.unwrap().witness.unwrap().explanation.len() > 1, "{name}");
        assert_ne!(open(&name).mark("nothing", "", &Limits::default()).grade, Grade::Right, "{name}");
    }
}

#[test]
fn the_lessons_have_every_exercise_and_no_dead_link() {
    let mut found = BTreeSet::new();
    for entry in catalogue()["lessons"].as_array().unwrap() {
        let path = entry["path"].as_str().unwrap();
        let (text, html) = (shipped(path).unwrap(), lesson(path).unwrap());
        let forms = html
            .split("data-exercise=\"docs/course/exercises/")
            .skip(1)
            .map(|rest| rest.split_once(".ron").unwrap().0.to_string());
        assert_eq!(
            forms.clone().count() + html.matches("data-set=").count(),
            text.matches("](").count(),
            "{path}"
        );
        found.extend(forms);
    }
    assert_eq!(found, exercises());
    assert_eq!(shipped("docs/course/answers/make-tea/right.agent"), None);
}

#[test]
fn rules_for_the_given_actions_do_not_move_the_target() {
    let grade = |name, answer: &str| open(name).mark("answer", answer, &Limits::default()).grade;
    assert_eq!(grade("in-between", "rule x ~> a; b. rule x ~> x. rule b ~> a; b."), Grade::Wrong);
    assert_eq!(grade("four-rounds", "rule x ~> b. rule a ~> b. rule x ~> a."), Grade::Wrong);
}

#[test]
fn an_answer_cannot_change_the_question() {
    for (name, answer, error) in [
        ("make-tea", "beliefs tea. plan E.", "cannot declare this"),
        ("make-tea", "plan fill; boil; brew", "does not end"),
        ("make-tea", "plan fill; boil; brew. /*", "never ends"),
        ("make-tea", "\nplan bake.", "answer:2:6"),
        ("make-tea", "language goal. plan fill; boil; brew.", "needs an agent in the language `core`"),
        ("add-bottom", "interpreter lazy = bold. interpreter bold = skip.", "cannot declare this"),
        (
            "add-bottom",
            "interpreter lazy = while notEmptyPlan do execute + apply(any) + apply(r1) + skip od.",
            "not every model has",
        ),
    ] {
        let marked = open(name).mark("answer", answer, &Limits::default());
        assert!(marked.grade == Grade::Faulty && marked.errors[0].contains(error), "{answer}: {marked:?}");
    }
}

#[test]
fn an_exercise_can_be_in_another_language_and_an_unfinished_search_is_no_mark() {
    let text = r#"(name: "x", language: "goal", statement: "ltl(eventually always finished)", expected: Holds,
        exercise: (given: "goals p. action a => +p.", answer: ["rule"]))"#;
    let mark =
        |answer, limits| Exercise::parse("exercise", text).unwrap().mark("answer", answer, &limits).grade;
    assert_eq!(mark("rule G(p) -> do(a).", Limits::default()), Grade::Right);
    assert_eq!(mark("language goal. rule B(p) -> do(a).", Limits::default()), Grade::Wrong);
    let mut none = Limits::default();
    none.depth = Some(0);
    assert_eq!(mark("rule G(p) -> do(a).", none), Grade::Undecided);
}
