//! A language of your own: While over the integers, with choice. It implements one trait, and gets
//! computation trees, interpreters, O_m and M.
//!
//!     cargo run --example while_language

use triapl::language::{Derivation, Label, Language, Proof, Step, Undecided, View};
use triapl::{Agent, Error, Options, Report};

const VARIABLES: [&str; 2] = ["x", "y"];
type Store = [i64; 2];

/// An expression is its text and its value, which is `None` if it does not fit in 64 bits.
type Expression<T> = (&'static str, fn(Store) -> Option<T>);

/// A statement names the statements that follow it by their index, so what is left of a program is a number.
#[derive(Clone, Copy)]
enum Statement {
    Assign { variable: usize, value: Expression<i64>, next: usize },
    While { condition: Expression<bool>, body: usize, next: usize },
    Either { left: usize, right: usize },
    End,
}

struct While {
    statements: Vec<Statement>,
    store: Store,
}

/// A state has to be small and `Copy`. A larger language interns its states.
type State = (usize, Store);

/// The meta-actions: take any step, or the same but always choosing the left branch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Schedule {
    Step,
    StepLeft,
}

/// The only test.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Running;

const LABELS: [&str; 5] = ["assign", "enter", "exit", "left", "right"];
const ASSIGN: Label = Label::new(0);
const ENTER: Label = Label::new(1);
const EXIT: Label = Label::new(2);
const LEFT: Label = Label::new(3);
const RIGHT: Label = Label::new(4);

impl Language for While {
    type State = State;
    type Action = Schedule;
    type Test = Running;

    fn initial(&self) -> State {
        (0, self.store)
    }

    fn is_final(&self, (at, _): State) -> bool {
        matches!(self.statements[at], Statement::End)
    }

    fn steps<P: Proof>(&mut self, state: State, out: &mut Vec<Step<State, P>>) -> Result<(), Undecided> {
        self.perform(Schedule::Step, state, out)
    }

    /// The transition rules.
    fn perform<P: Proof>(
        &mut self,
        how: Schedule,
        state: State,
        out: &mut Vec<Step<State, P>>,
    ) -> Result<(), Undecided> {
        let (at, mut store) = state;
        let mut step = |rule: &str, label: Label, target: State| {
            let proof = P::axiom(|| {
                Derivation::transition(rule, self.view(state), self.label(label), self.view(target))
            });
            out.push(Step::new(label, target, proof));
        };
        // An overflow is neither an outcome nor a stuck state, so it makes the answer inconclusive.
        let overflow = |text| Undecided::new(format!("`{text}` overflows"));
        match self.statements[at] {
            Statement::Assign { variable, value: (text, value), next } => {
                store[variable] = value(store).ok_or_else(|| overflow(text))?;
                step("assignment", ASSIGN, (next, store));
            }
            Statement::While { condition: (text, holds), body, next } => {
                match holds(store).ok_or_else(|| overflow(text))? {
                    true => step("while, true", ENTER, (body, store)),
                    false => step("while, false", EXIT, (next, store)),
                }
            }
            Statement::Either { left, right } => {
                step("choice, left", LEFT, (left, store));
                if how == Schedule::Step {
                    step("choice, right", RIGHT, (right, store));
                }
            }
            Statement::End => {}
        }
        Ok(())
    }

    fn holds(&mut self, _: Running, state: State) -> Result<bool, Undecided> {
        Ok(!self.is_final(state))
    }

    fn view(&self, (at, store): State) -> View {
        let next = match self.statements[at] {
            Statement::Assign { variable, value, .. } => {
                Some(format!("{} := {}", VARIABLES[variable], value.0))
            }
            Statement::While { condition, .. } => Some(format!("while {}", condition.0)),
            Statement::Either { .. } => Some("either".to_string()),
            Statement::End => None,
        };
        let values = VARIABLES.iter().zip(store).map(|(name, value)| format!("{name} = {value}"));
        View::default().sequence("at", next).set("store", values).observable()
    }

    fn label(&self, label: Label) -> String {
        LABELS[label.number() as usize].to_string()
    }
}

/// `while x > 0 do (y := y + x  or  y := 2 * y); x := x - 1 od`, from `x = 2, y = 1`.
fn program() -> Result<Agent, Error> {
    let statements = vec![
        Statement::While { condition: ("x > 0", |[x, _]| Some(x > 0)), body: 1, next: 5 },
        Statement::Either { left: 2, right: 3 },
        Statement::Assign { variable: 1, value: ("y + x", |[x, y]| y.checked_add(x)), next: 4 },
        Statement::Assign { variable: 1, value: ("2 * y", |[_, y]| y.checked_mul(2)), next: 4 },
        Statement::Assign { variable: 0, value: ("x - 1", |[x, _]| x.checked_sub(1)), next: 0 },
        Statement::End,
    ];
    Agent::define(
        While { statements, store: [2, 1] },
        &[("step", Schedule::Step), ("stepLeft", Schedule::StepLeft)],
        &[("running", Running)],
        "interpreter standard = while running do step od.
         interpreter leftmost = while running do stepLeft od.",
    )
}

fn main() -> Result<(), Error> {
    let mut program = program()?;
    println!("{}", program.tree(&Options::default())?.to_text());
    println!("{}", program.compare(&Options::under("leftmost"))?.to_text());
    println!("{}", program.chain(&Options::default())?.to_text());
    Ok(())
}

#[test]
fn all_three_meanings_are_the_three_values_of_y() -> Result<(), Error> {
    let comparison = program()?.compare(&Options::default())?;
    let stores: Vec<_> = comparison.table.rows.iter().map(|row| row.state.observation().join(", ")).collect();
    assert_eq!(stores, ["x = 0, y = 3", "x = 0, y = 4", "x = 0, y = 6"]);
    assert_eq!(comparison.verdict, triapl::Verdict::Holds);
    assert_eq!(program()?.compare(&Options::under("leftmost"))?.lost.len(), 2);
    Ok(())
}
