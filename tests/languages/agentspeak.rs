//! AgentSpeak: its rules and the extension on programs worked out by hand, its messages, and its translations.

use std::collections::BTreeSet;

use triapl::{Agent, Error, Limits, Loader, Options, Semantics, Stop, Verdict};
use triapl_agentspeak::{AgentSpeak, translations};
use triapl_check::translation::{Answer, Fault, is_bisimulation};
use triapl_claims::specimen::Sample;
use triapl_kernel::translation::Translation;
use triapl_kernel::{Budget, Erased, Ids, Language, Model};
use triapl_syntax::Source;

use crate::ends::ends_of;

fn ends_under(interpreter: Option<&str>, text: &str) -> Vec<String> {
    let options = interpreter.map_or_else(Options::default, Options::under);
    let mut agent = Agent::parse(text).unwrap_or_else(|error| panic!("{error}"));
    ends_of(&agent.outcomes(Semantics::Operational, &options).unwrap(), text)
}

fn ends(text: &str) -> Vec<String> {
    ends_under(None, text)
}

fn spec(name: &str) -> String {
    std::fs::read_to_string(format!("specs/agentspeak/{name}")).unwrap()
}

fn only_run(text: &str) -> String {
    let mut options = Options::default();
    options.witnesses = true;
    let meaning = Agent::parse(text).unwrap().outcomes(Semantics::Operational, &options).unwrap();
    meaning.outcomes[0].run.as_ref().unwrap().steps.join(" ")
}

#[test]
fn example_9_4_2_in_each_variant() {
    let run = |variant: &str| only_run(&format!("{} variant {variant}.", spec("stack.agent")));
    let end = "clean execute(b) clean execute(a) clean clean";
    assert_eq!(run("L"), format!("achieve(p) apply(r1) achieve(q) apply(r2) achieve(r) apply(r3) {end}"));
    assert_eq!(run("1"), format!("apply(r1) apply(r2) apply(r3) {end}"));
    assert_eq!(run("2"), "apply(r1) apply(r2) apply(r3) execute(b) execute(a)");
}

#[test]
fn in_the_chapter_a_context_binds_the_whole_intention_and_a_head_does_not() {
    let agent = |plan: &str| {
        format!("language agentspeak. p(1). action put(X) => +q(X). plan !get(Y); put(Y). {plan}")
    };
    assert_eq!(ends(&agent("+!get(X) : p(X).")), ["p(1) q(1)"]);
    assert_eq!(ends(&agent("+!get(1).")), ["stuck"]);
    assert_eq!(ends(&agent("+!get(1).").replace("agentspeak", "asl")), ["p(1) q(1)"]);
}

#[test]
fn intentions_are_a_set_and_wait_in_the_chapter_but_are_a_bag_and_fail_in_the_extension() {
    let both =
        |text: &str| ["agentspeak", "asl"].map(|language| ends(&format!("language {language}. {text}")));
    let twice = "n(0). action inc when n(N) => -n(N), +n(N + 1). plan inc, inc.";
    assert_eq!(both(twice), [["n(1)"], ["n(2)"]]);
    assert_eq!(both("action a => +p. plan ?p, a."), [vec!["p"], vec!["p", "stuck"]]);
    assert_eq!(both("action a => +p. plan !g, a. +!g : p."), [vec!["p"], vec!["p", "stuck"]]);
    assert_eq!(both("action a => +p. action b when p. plan b, a."), [vec!["p"], vec!["p", "stuck"]]);
}

#[test]
fn terms_and_formulas_of_the_extension() {
    for (step, value) in [
        ("X = 1 + 2 * 3 - 4", "3"),
        ("X = 7 / 2", "3.5"),
        ("X = 0.5 * 4", "2"),
        ("X = -7 div 2", "-3"),
        ("X = -7 mod 3", "-1"),
        ("X = 2 ** 3 ** 2", "512"),
        ("X = 2 ** -1", "0.5"),
        ("X = 1e3", "1000"),
        ("X = 2 ** 70", "1.1805916207174113E21"),
        (r#"X = "50% // \"off\"""#, r#""50% // \"off\"""#),
        ("[_, X | _] = [a, b, c]", "b"),
        ("f(X, Y) = f(Y, ~p)", "~p"),
        ("?length([a, b, c], X)", "3"),
        ("?member(X, [1, 5, 9]) & X > 2 & not (X == 9 | X < 0)", "5"),
        ("(1 + 1) * 2 >= 4 & a < b & 9 < \"9\" & a \\== b & X = yes", "yes"),
        ("?length([a, b], 2) & not length([a, b], 3) & X = .5 + +1", "1.5"),
        ("f(Y, Y + 1) = f(1, 2) & f(Z * 2, Z) = f(6, 3) & X = ~ p", "~p"),
        ("not member(Y, []) & Y = 1 & X = Y", "1"),
    ] {
        let rules = "member(X, [X | _]). member(X, [_ | T]) :- member(X, T).
            length(L, 0) :- L = []. length([_ | T], N + 1) :- length(T, N).";
        assert_eq!(ends(&format!("{rules} !g. +!g <- {step}; +x(X).")), [format!("x({value})")], "{step}");
    }
    assert_eq!(ends(&spec("factorial.asl")), ["result(120)"]);
    let cyclic = "e(1, 2). e(2, 1). to(X, Y) :- e(X, Y) | e(X, Z) & to(Z, Y). !g. +!g : not to(1, 3) <- -e(1, _); -e(_, _).";
    assert_eq!(ends(cyclic), [""]);
    assert_eq!(ends("language(en). !d(3, 6). +!d(X, X * 2) <- +yes."), ["language(en) yes"]);
    assert!(Agent::parse("!g. +!g <- X = 7\n % 2\n ; +r(X).").is_err());
}

#[test]
fn what_cannot_be_computed_is_inconclusive() {
    for (text, reason) in [
        ("!g. +!g <- +p(X).", "with a variable in it"),
        ("n(0). !g. +!g : n(N) <- +p(1 / N).", "`1 / 0` has no value"),
        ("!g. +!g : X > 1.", "have no order"),
        ("!g. +!g <- X = 1 / 0.", "`1 / 0` has no value"),
        ("p(2). !g. +!g : p(X + 1).", "a variable that has no value"),
        ("p :- p & q. !g. +!g : p.", "does not end soon"),
        ("p :- not p. !g. +!g : p.", "does not end soon"),
    ] {
        let meaning =
            Agent::parse(text).unwrap().outcomes(Semantics::Operational, &Options::default()).unwrap();
        assert!(
            matches!(&meaning.limit, Some(Stop::Undecided(why)) if why.contains(reason)),
            "{text}: {:?}",
            meaning.limit
        );
    }
}

#[test]
fn updates_and_their_events() {
    assert_eq!(ends("started. +started <- +greeted."), ["greeted started"]);
    assert_eq!(ends("p(1). p(2). !g. +!g <- -p(X); +was(X); -absent."), ["p(1) was(2)", "p(2) was(1)"]);
    assert_eq!(ends("n(1). !g. +!g <- -+n(2). -n(X) <- +old(X). +n(2) <- +new."), ["n(2) new old(1)"]);
    // An event without an applicable plan is dropped, and a belief that is there already raises none.
    assert_eq!(ends("!g. +!g <- +p. +p : false <- +q."), ["p"]);
    assert_eq!(ends("n(0). !g. +!g <- +p; +p. +p : n(N) <- -+n(N + 1)."), ["n(1) p"]);
    assert_eq!(ends("!g. +!g <- +p; !nothing; +q."), ["stuck"]);
    assert_eq!(ends("!g. +!g <- -+p; .print(X); walk; !g."), ["⊥"]);
}

#[test]
fn a_failure_is_reported_with_its_beliefs() {
    let mut agent = Agent::parse("!g. +!g <- +a; !h; +b. +!h : false.").unwrap();
    let stuck = agent.outcomes(Semantics::Automatic, &Options::default()).unwrap().stuck_states;
    assert_eq!(stuck.iter().map(|stuck| stuck.state.observation().join(" ")).collect::<Vec<_>>(), ["a"]);
}

#[test]
fn the_choices_of_jason() {
    let jason = |text| ends_under(Some("jason"), text);
    assert_eq!(jason("!g. +!g : false <- +a. +!g <- +b. +!g <- +c."), ["b"]);
    // The first answer is the newest belief, and among the initial ones the first in the file.
    assert_eq!(jason("p(2). p(1). !g. +!g <- ?p(X); +p(3); ?p(Y); +x(X, Y)."), ["p(1) p(2) p(3) x(2, 3)"]);
    assert_eq!(jason("p(1). p(2). +p(X) <- -+last(X)."), ["last(1) p(1) p(2)"]);
    let log = "log([]). action say(X) when log(L) => -log(L), +log([X | L]).";
    let in_turn = format!("{log} !b. !a. +!a <- say(3); say(4). +!b <- say(1); say(2); say(5).");
    assert_eq!(jason(&in_turn), ["log([5, 4, 2, 3, 1])"]);
    let waiting = format!("{log} !g. +!g <- +p; say(3). +p <- say(1); say(2).");
    assert_eq!(jason(&waiting), ["log([3, 2, 1]) p"]);
    assert_eq!(ends(&waiting).len(), 3);
    assert_eq!(ends_under(Some("jason"), "!a. !b. +!a : p. +!b <- +p."), ["p"]);
    assert_eq!(ends_under(Some("jason"), "on. +on <- -on. -on <- +on."), ["⊥"]);
}

#[test]
fn properties_and_replacements_are_in_the_same_syntax() {
    let loader = Loader::text("x.asl", "p. +!g(X) : not p <- +~q(X).").beliefs("r").plan(r#"!g("s")"#);
    let property = r#"eventually B(r & ~q("s"))"#;
    assert_eq!(
        loader.load().unwrap().verify(&[property], &Options::default()).unwrap().verdict,
        Verdict::Holds
    );
    assert!(Loader::text("only-beliefs.asl", "plan. action(go). rule :- plan.").load().is_ok());
}

#[test]
fn faulty_files() {
    for name in ["jason.asl", "agentspeak.agent"] {
        let Err(error @ Error::Invalid(_)) = Agent::open(format!("tests/faulty/{name}")) else {
            panic!("{name}")
        };
        insta::assert_snapshot!(name, error.to_string());
    }
    let titles =
        |agent: Agent| agent.warnings().iter().map(|warning| warning.title.clone()).collect::<Vec<_>>();
    assert_eq!(
        titles(Agent::parse("!g. +!g <- walk(1); walk(2); .print(x); !h.").unwrap()),
        ["the action `walk/1` is not declared, and changes nothing", "no plan is relevant to the goal `h/0`"]
    );
    assert!(Agent::parse("language agentspeak. plan walk.").is_err());
    assert!(Agent::parse(&format!("!g. +!g : {}p.", "(not ".repeat(5000))).is_err());
}

fn translated(text: &str) -> String {
    Loader::text("source", text).translate("3apl", None).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn the_printed_translation_has_the_same_ends() {
    assert_eq!(ends(&spec("twins.agent")), ["count(2)"]);
    assert_eq!(ends(&translated(&spec("twins.agent"))), ["count(1)", "count(2)"]);
    assert_eq!(ends(&translated(&(spec("twins.agent") + "intentions apart."))), ["count(2)"]);
    let clashing =
        "language agentspeak. neg_p. ~p. action ins(X) when false. action post when not q(_) => +r.
        plan !post; ?neg_p; !ins(r). +!post : ~p <- post. +!ins(X). +!ins(X) <- ins(X).";
    assert_eq!(ends(&translated(clashing)), ["neg_p neg_p_ r", "stuck"]);
    for agent in [
        "action a(X) when X > 0 => +pos. action a(X). plan a(foo).",
        "p(1). q(2). action a(X) => +z(X). plan ?p(_); ?q(_any1); a(_any1).",
        "!g. @P +!g. @p(1) +!g. @p_1_ +!g.",
    ] {
        let agent = format!("language agentspeak. {agent}");
        assert_eq!(ends(&translated(&agent)), ends(&agent), "{agent}");
    }
    let partial = "language agentspeak. action a when (p(X) | q) & not r(X) & s(X). plan a.";
    assert!(Loader::text("source", partial).translate("3apl", None).is_err());
    let sample = Sample::of(&triapl_agentspeak::generator());
    let mut options = Options::default();
    options.limits.states = Some(300);
    let final_beliefs = |text: &str| {
        let meaning = Agent::parse(text).unwrap().outcomes(Semantics::Operational, &options).unwrap();
        let ends = meaning
            .final_beliefs
            .iter()
            .map(|all| all.iter().map(|each| each.replace("neg_", "~")).collect());
        meaning.complete.then(|| ends.collect::<BTreeSet<BTreeSet<String>>>())
    };
    let agents = (0..300).map(|index| sample.get(7, index).to_string()).filter(|text| text.contains("apart"));
    let both =
        agents.filter_map(|text| Some((final_beliefs(&text)?, final_beliefs(&translated(&text))?, text)));
    assert!(both.inspect(|(own, other, text)| assert_eq!(own, other, "{text}")).count() > 100);
}

const SOUND: &str = "language agentspeak. p(1). p(2). action a => +q. action b(X) => -p(X).
    plan !g; a. +!g : p(X) <- b(X).";

fn model(text: &str) -> Model<Erased> {
    (triapl_agentspeak::generator().open)(Source::new("test", text).into()).unwrap()
}

fn fault<A: Language, B: Language>(mut translation: Translation<A, B>) -> &'static str {
    match is_bisimulation(&mut translation, None, &mut Budget::new(&Limits::default())).unwrap() {
        Answer::Refuted(mismatch) => match mismatch.fault {
            Fault::Source { .. } => "source",
            Fault::Target { .. } => "target",
            Fault::Observables { .. } => "observables",
        },
        _ => "none",
    }
}

/// The target gets a plan too few or too many or another effect, τ forgets the intentions, and δ is wrong.
fn refutes_each_break<B: Language<State = Ids>>(make: impl Fn(&AgentSpeak) -> Translation<AgentSpeak, B>) {
    let of = |text: &str| make(model(text).language.get().unwrap());
    let with_target = |text: &str| fault(Translation { target: of(text).target, ..of(SOUND) });
    assert_eq!(fault(of(SOUND)), "none");
    assert_eq!(with_target(&SOUND.replace(": p(X) <-", ": p(X) & q <-")), "source");
    assert_eq!(with_target(&format!("{SOUND} +!g <- a.")), "target");
    assert_ne!(with_target(&SOUND.replace("+q", "+r")), "none");
    let mut sound = of(SOUND).tau;
    let forgetful = move |a: &mut AgentSpeak, b: &mut B, state| sound(a, b, Ids { control: 0, ..state });
    assert_eq!(fault(Translation { tau: Box::new(forgetful), ..of(SOUND) }), "source");
    assert_eq!(
        fault(Translation { delta: Box::new(|belief| belief.replace('q', "r").into()), ..of(SOUND) }),
        "observables"
    );
}

#[test]
fn broken_translations_are_refuted() {
    use translations::{converse_1_repaired, converse_2_repaired, embedding, tau_1, tau_2};
    for make in [tau_1, tau_2, converse_1_repaired, converse_2_repaired] {
        refutes_each_break(|agent| make(agent).unwrap());
    }
    refutes_each_break(|agent| embedding(agent).unwrap());
}

#[test]
fn an_infinite_graph_is_checked_to_the_stated_depth_only() {
    let endless = model("language agentspeak. action a. !g. +!g <- a; !g.");
    let (mut limits, agent) = (Limits::default(), endless.language.get().unwrap());
    limits.states = Some(100);
    let check =
        |depth| is_bisimulation(&mut translations::tau_1(agent).unwrap(), depth, &mut Budget::new(&limits));
    assert!(matches!(check(Some(20)), Ok(Answer::HoldsToDepth)));
    assert!(matches!(check(None), Err(Stop::States(100))));
}

#[test]
fn an_alpha_step_is_not_taken_on_trust() {
    let two = model("language agentspeak. action a. action b => +p. plan a; b.");
    let other = model("language agentspeak. action a when false. action b => +p. plan a; b.");
    let [sound, other] =
        [two, other].map(|model| translations::tau_1(model.language.get().unwrap()).unwrap());
    let alpha = Box::new(|_: &mut AgentSpeak, _: &mut AgentSpeak, state| Ok(Ids { control: 0, ..state }));
    assert_eq!(fault(Translation { target: other.target, alpha, ..sound }), "source");
}
