//! The relations that can be decided.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// An equivalence, or a preorder in which the left system is the smaller one.
///
/// It displays, parses and serialises as its name on the command line, such as `weak-trace`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum Relation {
    /// Every step is answered by a step with the same label, silent or not.
    Strong,
    /// Branching bisimilarity in which running silently for ever has to be answered too.
    DivergenceBranching,
    /// An answer may start with silent steps, if the state that they lead to is still related.
    Branching,
    /// Weak bisimilarity in which running silently for ever has to be answered too.
    DivergenceWeak,
    /// An answer may start and end with silent steps.
    Weak,
    /// The same sequences of labels, silent ones included.
    Trace,
    /// The same sequences of visible labels.
    WeakTrace,
    /// Right answers every step of left by a step with the same label.
    Simulation,
    /// The same, with silent steps before and after.
    WeakSimulation,
    /// Every sequence of labels of left is one of right.
    TraceInclusion,
    /// Every sequence of visible labels of left is one of right.
    WeakTraceInclusion,
}

use Relation::{
    Branching, DivergenceBranching, DivergenceWeak, Simulation, Strong, Trace, TraceInclusion, Weak,
    WeakSimulation, WeakTrace, WeakTraceInclusion,
};

/// What an answer to a step may look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    Strong,
    Branching,
    Weak,
}

impl Relation {
    /// The equivalences, finer ones before coarser ones.
    pub const EQUIVALENCES: &[Relation] =
        &[Strong, DivergenceBranching, Branching, DivergenceWeak, Weak, Trace, WeakTrace];
    /// The preorders, finer ones before coarser ones.
    pub const PREORDERS: &[Relation] = &[Simulation, WeakSimulation, TraceInclusion, WeakTraceInclusion];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Strong => "strong",
            DivergenceBranching => "divergence-branching",
            Branching => "branching",
            DivergenceWeak => "divergence-weak",
            Weak => "weak",
            Trace => "trace",
            WeakTrace => "weak-trace",
            Simulation => "simulation",
            WeakSimulation => "weak-simulation",
            TraceInclusion => "trace-inclusion",
            WeakTraceInclusion => "weak-trace-inclusion",
        }
    }

    /// Whether only the left system's steps have to be answered.
    pub fn is_preorder(self) -> bool {
        Relation::PREORDERS.contains(&self)
    }

    /// Whether any two systems in this relation are in the other one too.
    pub fn implies(self, other: Relation) -> bool {
        let next: &[Relation] = match self {
            Strong => &[DivergenceBranching, Trace, Simulation],
            DivergenceBranching => &[Branching, DivergenceWeak],
            Branching | DivergenceWeak => &[Weak],
            Weak => &[WeakTrace, WeakSimulation],
            Trace => &[WeakTrace, TraceInclusion],
            Simulation => &[WeakSimulation, TraceInclusion],
            WeakTrace | WeakSimulation | TraceInclusion => &[WeakTraceInclusion],
            WeakTraceInclusion => &[],
        };
        self == other || next.iter().any(|coarser| coarser.implies(other))
    }

    /// Whether it is about sequences of labels, and not about branching.
    pub fn is_about_traces(self) -> bool {
        matches!(self, Trace | WeakTrace | TraceInclusion | WeakTraceInclusion)
    }

    pub(crate) fn style(self) -> Style {
        match self {
            Strong | Trace | Simulation | TraceInclusion => Style::Strong,
            DivergenceBranching | Branching => Style::Branching,
            DivergenceWeak | Weak | WeakTrace | WeakSimulation | WeakTraceInclusion => Style::Weak,
        }
    }

    pub(crate) fn respects_divergence(self) -> bool {
        matches!(self, DivergenceBranching | DivergenceWeak)
    }

    /// The coarsest bisimilarity that is cheap to compute and implies this relation.
    pub(crate) fn reduction(self) -> Relation {
        match self.style() {
            Style::Strong => Strong,
            _ if self.respects_divergence() => DivergenceBranching,
            _ => Branching,
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Relation {
    type Err = String;

    fn from_str(name: &str) -> Result<Relation, String> {
        let all = || Relation::EQUIVALENCES.iter().chain(Relation::PREORDERS).copied();
        all().find(|relation| relation.name() == name).ok_or_else(|| {
            format!(
                "there is no relation `{name}`; there are {}",
                all().map(Relation::name).collect::<Vec<_>>().join(", ")
            )
        })
    }
}

impl TryFrom<String> for Relation {
    type Error = String;

    fn try_from(name: String) -> Result<Relation, String> {
        name.parse()
    }
}

impl From<Relation> for String {
    fn from(relation: Relation) -> String {
        relation.name().to_string()
    }
}

/// One of the two systems that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    /// The side that this is not.
    pub fn other(self) -> Side {
        if self == Side::Left { Side::Right } else { Side::Left }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Side::Left { "left" } else { "right" })
    }
}
