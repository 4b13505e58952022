//! What the tools give: plain data that serialises as the command line's JSON.

use serde::Serialize;
pub use triapl_check::temporal::{Checked, Ending, Verification, Violation};
pub use triapl_check::{
    Approximant, Chain, Column, Comparison, Difference, Exploration, Family, Forgotten, Node, Outcome,
    Outcomes, PlanSet, Row, StateGraph, Stuck, Table, Theorem,
};
pub use triapl_core::report::{Compositionality, Overlap, Related, Relations};
pub use triapl_goal::report::{Obligation, Outline, Place, Universe, Unproved};
pub use triapl_operational::{Computations, Count, Mark, Move, Run, Tree, TreeNode};
use triapl_render::{Page, Text};
pub use triapl_render::{derivations_latex, derivations_svg, dot, hasse_svg, sequence_svg, svg, tree_svg};

use crate::Verdict;
use crate::claims::{Finding, Ledger};
use crate::equivalence::{Equivalence, Examination, Reduction};
use crate::exercise::Marks;

/// The result of a tool. It is implemented for the reports of this crate only.
pub trait Report: Serialize + Text {
    /// For a report that makes no claim, `Holds` if it is complete and else `Inconclusive`.
    fn verdict(&self) -> Verdict;

    /// The report as the command line prints it.
    fn to_text(&self) -> String {
        let mut page = Page::default();
        self.write(&mut page);
        page.finish()
    }

    /// Its tables, its tree or its chain, as a document for `pdflatex`.
    fn to_latex(&self) -> String {
        let mut page = Page::default();
        self.write(&mut page);
        page.latex(self.figure())
    }
}

macro_rules! report_with_a_claim {
    ($($report:ty),*) => {$(
        impl Report for $report {
            fn verdict(&self) -> Verdict {
                self.verdict
            }
        }
    )*};
}

report_with_a_claim!(
    Comparison,
    Equivalence,
    Examination,
    Ledger,
    Finding,
    Compositionality,
    Verification,
    Outline,
    Marks
);

macro_rules! report_without_a_claim {
    ($($report:ty),*) => {$(
        impl Report for $report {
            fn verdict(&self) -> Verdict {
                if self.complete { Verdict::Holds } else { Verdict::Inconclusive }
            }
        }
    )*};
}

report_without_a_claim!(Outcomes, Exploration, Tree, Chain, Family, Reduction, Relations);
