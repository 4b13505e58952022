//! The interpreter `jason`. The beliefs that it is expected to end with are those that Jason 3.3.2 ended with.

use triapl::report::Outcomes;
use triapl::{Agent, Options, Semantics, Stop};

fn outcomes(interpreter: Option<&str>, text: &str) -> Outcomes {
    let options = interpreter.map_or_else(Options::default, Options::under);
    let mut agent = Agent::parse(&format!("language asl. {text}")).unwrap_or_else(|error| panic!("{error}"));
    agent.outcomes(Semantics::Operational, &options).unwrap()
}

/// The beliefs at the end of the one run. The object level has to come to them too, finished or stuck.
fn end(text: &str) -> String {
    let [jason, all] = [Some("jason"), None].map(|interpreter| outcomes(interpreter, text));
    assert_eq!((&jason.limit, jason.stuck, jason.outcomes.len()), (&None, Some(false), 1), "{text}");
    let beliefs = &jason.final_beliefs[0];
    let is_stuck = all.stuck_states.iter().any(|stuck| stuck.state.observation() == *beliefs);
    assert!(all.final_beliefs.contains(beliefs) || is_stuck, "{text}");
    beliefs.join(" ")
}

fn check(cases: &[(&str, &str)]) {
    for (text, beliefs) in cases {
        assert_eq!(end(text), *beliefs, "{text}");
    }
}

#[test]
fn facts_and_rules_are_tried_in_the_order_of_the_file() {
    check(&[
        ("size(S) :- S = big. size(small). !g. +!g : size(S) <- +took(S).", "size(small) took(big)"),
        ("size(small). size(S) :- S = big. !g. +!g : size(S) <- +took(S).", "size(small) took(small)"),
        ("to(X, X). to(a, b). !g. +!g <- ?to(a, Y); +took(Y).", "to(a, b) took(a)"),
        ("to(X, X). !g. +!g <- +to(a, b); ?to(a, Y); +took(Y).", "to(a, b) took(b)"),
        ("k(0). k(N) :- N = 1. k(2). !g. +!g : k(N) & N > 0 <- +took(N).", "k(0) k(2) took(1)"),
        ("k(1). k(2). k(1). !g. +!g : k(N) <- +took(N).", "k(1) k(2) took(2)"),
        (
            "seen([]). k(1). k(2). k(1). k(3). +k(N) : seen(L) <- -+seen([N | L]).",
            "k(1) k(2) k(3) seen([2, 1, 3])",
        ),
    ]);
}

#[test]
fn a_pattern_can_delete_a_rule() {
    check(&[
        ("open(_). !g. +!g <- -open(_); ?not open(door); +shut.", "shut"),
        ("open(_). !g. +!g <- -open(door); ?open(door); +ajar.", "ajar"),
        ("k(N) :- N = 1. k(2). !g. +!g <- -+k(3); ?not k(1); +gone.", "gone k(2) k(3)"),
        ("k(2). k(N) :- N = 1. !g. +!g <- -+k(3); ?k(1); +kept.", "k(3) kept"),
        ("k(_). k(_). !g. +!g <- -k(_); ?k(1); +one; -k(_); ?not k(1); +two.", "one two"),
        ("k(1) :- false. !g. +!g <- -k(N); +took(N). -k(N) <- +gone(N).", "gone(1) took(1)"),
        ("f :- true. !g. +!g <- -+f; -f; -f; ?f; +kept.", "kept"),
    ]);
}

#[test]
fn each_named_underscore_is_fresh_but_a_numbered_one_is_not() {
    check(&[
        ("!g. +!g <- _Any = 1; _Any = 2; _x = 3; _x = 4; +fresh.", "fresh"),
        ("twin(_T, _T). !g. +!g : twin(a, b) <- +fresh.", "fresh"),
        ("!g. +!g <- _1 = 5; +took(_1).", "took(5)"),
    ]);
}

#[test]
fn numbers_are_doubles() {
    check(&[
        ("v(5.5 mod 2, 8 mod 1.5, -5.5 mod 2, 9.9 div 2.9, -9.9 div 2).", "v(1.5, 0.5, -1.5, 4, -4)"),
        ("v(5000000000 div 2, -2147483648 div -1, 5000000000 mod 7).", "v(1073741823, -2147483648, 2)"),
        (
            "v(9007199254740993, 2 ** 53 + 1, 3 ** 39).",
            "v(9007199254740992, 9007199254740992, 4052555153018976256)",
        ),
        (
            "v(2 ** 63, 2 ** 64, 10 ** 23, -(2 ** 63)).",
            "v(9223372036854775807, 1.8446744073709552E19, 1.0E23, -9223372036854775808)",
        ),
        (
            "v(0.001, 0.0005, 9999999.5, 10000000.5, 5e-324, 0 * -1).",
            "v(0.001, 5.0E-4, 9999999.5, 1.00000005E7, 4.9E-324, 0)",
        ),
        ("v(123456789012345.625, 123456789012345.875).", "v(1.2345678901234562E14, 1.2345678901234588E14)"),
        ("!g. +!g : 2 ** 53 + 1 == 2 ** 53 <- +same.", "same"),
    ]);
}

#[test]
fn names_and_strings_have_jasons_order() {
    check(&[
        ("!g. +!g : ~a < b & a < ~a & ~a < ~b <- +yes.", "yes"),
        (r##"!g. +!g : "a b" < "a" & "a" < "ab" & "\n" < "A" & "\"" < "#" <- +yes."##, "yes"),
        ("!g. +!g : \"😀\" < \"ｚ\" & \"\u{e9}\" \\== \"e\u{301}\" <- +yes.", "yes"),
    ]);
}

#[test]
fn a_failure_drops_its_intention_and_no_other() {
    check(&[
        ("!g. !h. +!g <- +a; ?no; +b. +!h <- +c; +d; +e.", "a c d e"),
        ("!g. +!g <- +a; !h; +b. +!h : false.", "a"),
        ("k(0). !g. +!g <- -+k(1); +b. -k(0) <- ?no.", "b k(1)"),
    ]);
    // At the object level the intention that waited goes on.
    let waiting = "!g. +!g <- +a; +b. +a <- 1 > 2.";
    assert_eq!(outcomes(Some("jason"), waiting).final_beliefs.concat().join(" "), "a");
}

/// One intention counts, and the other takes some steps twice and then looks how far the count is. Jason ran with an
/// environment that reports success at once.
#[test]
fn the_turns_that_each_step_takes() {
    let ticks: Vec<String> = (1..10).map(|tick| format!("-+now({tick})")).collect();
    let clock = format!("now(0). !main. !clock. +!clock <- {}.", ticks.join("; "));
    for (steps, rest, time) in [
        ("", "", 0),
        (".print(x); ", "", 1),
        ("?true; ?true; ", "", 2),
        ("1 < 2; ", "", 1),
        ("+a; ", "", 1),
        ("+a; ", "a.", 1),
        ("-a; ", "", 1),
        ("-a; ", "a.", 1),
        ("-+a; ", "a.", 2),
        ("+a; ", "+a.", 2),
        ("+a; ", "+a : false.", 1),
        ("+a; ", "+a <- .print(x).", 2),
        ("!s; ", "+!s.", 3),
        ("!s; ", "+!s <- true.", 3),
        ("!s; ", "+!s <- .print(x).", 3),
        ("!s; ", "+!s <- +a.", 4),
        ("!s; ", "+!s <- +a. +a : false.", 4),
        ("!s; !s; ", "+!s.", 7),
        ("wave; wave; wave; ", "", 6),
        ("-+k(1); ", "k(0). -k(0) : false.", 2),
        ("-+k(1); ", "k(0). -k(0) <- .print(x); .print(y).", 2),
    ] {
        let beliefs = end(&format!("{clock} +!main <- {steps}{steps}?now(T); +at(T). {rest}"));
        assert!(beliefs.contains(&format!("at({time})")), "{steps}{rest}: {beliefs}");
    }
}

#[test]
fn what_jason_may_do_otherwise_is_inconclusive() {
    for (text, reason) in [
        ("!g. +!g <- +a; true; +b.", "hands the step `true` to the environment"),
        ("!g. +!g <- not p; +b.", "a test is written `?(not p)`"),
        ("!g. +!g <- .print(1 div 0); +b.", "`1 div 0` has no value"),
        ("!g. +!g <- !h(1 / 0). +!h(_).", "`1 / 0` has no value"),
        ("r(1 div N) :- N = 0. !g. +!g <- ?r(_).", "`1 div 0` has no value"),
        ("!g. +!g <- T = b; +p([a | T]).", "is no list"),
        ("!g. +!g : X = f(X) <- +a. +!g.", "contains itself"),
        ("!g(6, 3). +!g(X * 2, X) <- +a.", "before its operands"),
        ("r(_). !g. +!g : r(X + 1) <- +a.", "a variable that has no value"),
        ("!g. +!g <- X = Y; X == Y; +a.", "may forget"),
        ("!g. +!g <- X = Y; !h(X, Y). +!h(1, 2).", "may forget"),
        (
            "!g. +!g <- !h(2, A, B); +a(A, B). +!h(2, X, X) <- !h(1, X, 0). +!h(1, 5, 0).",
            "ends in its own goal",
        ),
        ("!g. +!g <- X = 1; !h(L); +a. +!h([X]).", "returns without a value"),
        ("!g. +!g <- !h(A, B); A = 1; +a(B). +!h(X, f(X)).", "returns without a value"),
        (
            "!g. +!g <- !n([a, b], N); +a(N). +!n([], 0). +!n([_ | T], N + 1) <- !n(T, N).",
            "ends in its own goal",
        ),
        (
            "any(_). !g. +!g <- !h(2, R); +a(R). +!h(0, 5). +!h(N, X) <- ?any(X); ?any(X); !h(N - 1, X).",
            "ends in its own goal",
        ),
        ("!g. +!g : not (X = 1 & false) <- X = 2; +a.", "keeps what"),
        ("!g. +!g <- ?(X = 1 & false | true); X = 2; +a.", "keeps what"),
        ("k(X) :- false. !g. +!g <- X = 1; -k(Y); +a.", "for those of the plan"),
        ("k(_). !g. +!g <- -k(Y); +a. -k(1).", "an event with a variable"),
        ("e(1, 1). to(X, Y) :- e(X, Y) | e(X, Z) & to(Z, Y). !g. +!g : not to(1, 2).", "does not end soon"),
        ("+jag_sleeping <- +a.", "`jag_sleeping` a meaning of its own"),
        ("true. !g. +!g.", "`true` a meaning of its own"),
        ("!g. +!g <- _1a == _1b.", "`_1a` a meaning of its own"),
    ] {
        let jason = outcomes(Some("jason"), text);
        assert!(
            matches!(&jason.limit, Some(Stop::Undecided(why)) if why.contains(reason)),
            "{text}: {:?}",
            jason.limit
        );
        assert!(jason.final_beliefs.is_empty(), "{text}");
    }
}

#[test]
fn what_only_looks_like_that_is_decided() {
    check(&[
        ("!g. +!g <- true; +a.", "a"),
        ("!g. +!g <- X == X; X = Y; Y = 1; +a(X).", "a(1)"),
        ("!g. +!g <- X = Y + 1; Y = 1; +a(X).", "a(2)"),
        ("!g(3, 6). +!g(X, X * 2) <- +a.", "a"),
        ("!g. +!g : not (Y = 2 & k(Y)) <- ?(X = 1 & false | X = 2); +a(X).", "a(2)"),
        ("n([], 0). n([_ | T], N + 1) :- n(T, N). !g. +!g : n([a, b], N) <- +a(N).", "a(2) n([], 0)"),
        (
            "!g. +!g <- !j([1, 2], [3], L); +a(L). +!j([], L, L). +!j([H | T], L, [H | R]) <- !j(T, L, R).",
            "a([1, 2, 3])",
        ),
        (
            "e(1, 2). e(2, 1). to(X, Y) :- e(X, Y) | e(X, Z) & to(Z, Y). !g. +!g : to(X, X) <- +a(X).",
            "a(1) e(1, 2) e(2, 1)",
        ),
    ]);
}

#[test]
fn an_outcome_shows_what_was_dropped_and_deleted() {
    let text = "k(_). !g. +!g <- -k(_); +a; +b. +a <- ?no.";
    assert_eq!(
        outcomes(Some("jason"), text).outcomes[0].state.to_string(),
        "⟨{}, {dropped [+!g <- +b], dropped failed [+a <- ?no]}, {a}, {k(_)}⟩"
    );
    for interpreter in [None, Some("standard")] {
        let meaning = outcomes(interpreter, text);
        assert_eq!((meaning.outcomes.len(), meaning.stuck), (0, Some(true)));
    }
}

#[test]
fn the_object_level_deletes_no_rule_that_stands_behind_a_fact() {
    assert_eq!(outcomes(None, "k(2). k(N) :- N = 1. !g. +!g <- -k(_).").final_beliefs.concat(), []);
}

#[test]
fn the_chapter_and_declared_actions_are_not_read_as_jason_would() {
    let ends = |text: &str| {
        let meaning = Agent::parse(text).unwrap().outcomes(Semantics::Operational, &Options::under("jason"));
        meaning.unwrap().final_beliefs.concat().join(" ")
    };
    let exact = "language agentspeak. action a(_X) => +v(_X, 2 ** 64 + 1, 5.5 mod 2). plan a(1).";
    assert_eq!(ends(exact), "v(1, 18446744073709551617, 1)");
    assert_eq!(
        ends("language agentspeak. k(1). k(2). k(1). action a(X) => -k(X). plan ?k(_N); a(_N)."),
        "k(2)"
    );
    assert_eq!(ends("language asl. action a(_X) => +v(_X). plan a(1)."), "v(1)");
}
