//! Which translation is meant: that of the paper for one of its cycles, with some of the changes that repair it.

use triapl_syntax::{Cursor, Parsed};

/// The two ways to execute plans (section 4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    Interleaved,
    NonInterleaved,
}

/// A change to the printed rules. The repair is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Goal rules are left out, as in the cycle, and so are the rules that schedule their plans.
    NoGoalRules,
    /// So is a selection rule with an empty body.
    NoEmptyPlans,
    /// No plan is selected for a goal that is believed.
    SelectUnreached,
    /// Nor for one that has a plan.
    OnePlan,
    /// A revision needs the goal of its plan, and keeps it.
    KeepGoal,
    /// That goal must not be believed.
    ReviseUnreached,
    /// A plan that is revised to nothing keeps its place until the step of this cycle.
    Placeholder,
    /// An action is chosen only while the goal of its plan is wanted, and not believed.
    ActForGoal,
    /// Only a step that will succeed is chosen.
    Possible,
    /// Any revision withdraws the choice, and not only one of the chosen plan.
    Withdraw,
    /// A subgoal says whose plan is current, and each of its steps is chosen anew.
    Current,
}

impl Change {
    pub const ALL: [(&str, Change); 11] = [
        ("no_goal_rules", Change::NoGoalRules),
        ("no_empty_plans", Change::NoEmptyPlans),
        ("select_unreached", Change::SelectUnreached),
        ("one_plan", Change::OnePlan),
        ("keep_goal", Change::KeepGoal),
        ("revise_unreached", Change::ReviseUnreached),
        ("placeholder", Change::Placeholder),
        ("act_for_goal", Change::ActForGoal),
        ("possible", Change::Possible),
        ("withdraw", Change::Withdraw),
        ("current", Change::Current),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub cycle: Cycle,
    /// A bit for each [`Change`].
    changes: u16,
}

impl Scheme {
    /// Their names on the command line and in claims.
    const NAMED: [(&str, Scheme); 4] = [
        ("interleaved", Scheme::repaired(Cycle::Interleaved)),
        ("non_interleaved", Scheme::repaired(Cycle::NonInterleaved)),
        ("interleaved_as_printed", Scheme::printed(Cycle::Interleaved)),
        ("non_interleaved_as_printed", Scheme::printed(Cycle::NonInterleaved)),
    ];

    pub const fn printed(cycle: Cycle) -> Scheme {
        Scheme { cycle, changes: 0 }
    }

    pub const fn repaired(cycle: Cycle) -> Scheme {
        let all = Scheme { cycle, changes: (1 << Change::ALL.len()) - 1 };
        if matches!(cycle, Cycle::Interleaved) { all.without(Change::Current) } else { all }
    }

    pub const fn without(self, change: Change) -> Scheme {
        Scheme { changes: self.changes & !(1 << change as u16), ..self }
    }

    pub fn has(self, change: Change) -> bool {
        self.changes & (1 << change as u16) != 0
    }

    /// A name, and then any number of `without CHANGE`.
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Scheme> {
        let mut scheme = cursor.one_of(&Scheme::NAMED)?;
        while cursor.eat("without") {
            scheme = scheme.without(cursor.one_of(&Change::ALL)?);
        }
        Ok(scheme)
    }
}
