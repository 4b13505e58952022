//! Meanings side by side: the three of one interpreter, and those of a family.

use maud::{Markup, html};
use triapl_check::{Column, Comparison, Difference, Family, Semantics, Table};
use triapl_denotational::Powerdomain;
use triapl_kernel::STANDARD;
use triapl_operational::Run;

use super::blocks::blocks;
use super::{badge, limit, prose, run, state, symbol};
use crate::text::{Page, compare, table as table_words, words};

/// The gains or losses against one interpreter that are repeated under the table.
const SPELT_OUT: usize = 4;

pub fn comparison(comparison: &Comparison) -> Markup {
    let columns = &comparison.table.columns;
    let names: Vec<String> = columns.iter().map(compare::heading).collect();
    let headings = columns
        .iter()
        .zip(&names)
        .map(|(column, name)| html! { (symbol(column.name)) small { (name[column.name.len()..]) } });
    html! {
        (table(&comparison.table, &headings.collect::<Vec<_>>(), None))
        table.plain.theorems {
            @for theorem in &comparison.theorems {
                tr {
                    th { (theorem.name) }
                    td { (symbol(theorem.sides[0])) " = " (symbol(theorem.sides[1])) }
                    td { @match theorem.verdict { Some(verdict) => (badge(verdict)), None => span.badge { "not claimed" } } }
                    td { (prose(&compare::reason(theorem, comparison))) }
                }
            }
        }
        (caveats(&comparison.table, &names))
        @if comparison.interpreter != STANDARD {
            (differences("loses", &comparison.lost))
            (differences("gains", &comparison.gained))
            @if comparison.omitted_differences > 0 { p.omitted { "… and " (words::counted(comparison.omitted_differences, "more difference")) } }
        }
        ul.methods { @for column in columns { li { strong { (symbol(column.name)) } ": " (prose(&compare::method(column))) "." } } }
    }
}

fn differences(verb: &str, differences: &[Difference]) -> Markup {
    html! {
        @if !differences.is_empty() {
            h3 { "Against the object level, this interpreter " (verb) }
            @for difference in differences {
                (with_run(difference.outcome.as_ref().map_or_else(bottom, state), difference.run.as_ref()))
            }
        }
    }
}

/// `own` is a column whose gains and losses against each other are spelt out.
pub fn family(family: &Family, own: Option<usize>) -> Markup {
    let table_of = &family.table;
    let names: Vec<String> =
        table_of.columns.iter().map(|column| column.interpreter.clone().unwrap_or("O_o".into())).collect();
    let headings: Vec<Markup> = table_of
        .columns
        .iter()
        .zip(&names)
        .map(|(column, name)| match column.interpreter {
            Some(_) => html! { (name) },
            None => symbol(name),
        })
        .collect();
    html! {
        (table(table_of, &headings, own))
        (caveats(table_of, &names))
        @if let Some(own) = own {
            table.plain.balance {
                @for group in others(family, own) {
                    tr {
                        th { "against " @for (index, &other) in group.iter().enumerate() { @if index > 0 { ", " } (headings[other]) } }
                        td { (balance(family, own, group[0])) }
                    }
                }
            }
        }
    }
}

/// The other columns, with those of one meaning together.
fn others(family: &Family, own: usize) -> Vec<Vec<usize>> {
    let open = (0..family.table.columns.len()).filter(|&column| !family.table.columns[column].complete);
    let mut groups: Vec<Vec<usize>> =
        family.equivalent.iter().cloned().chain(open.map(|column| vec![column])).collect();
    groups.iter_mut().for_each(|group| group.retain(|&column| column != own));
    groups.retain(|group| !group.is_empty());
    groups
}

fn balance(family: &Family, own: usize, other: usize) -> Markup {
    let Table { rows, columns, omitted, .. } = &family.table;
    let beyond = |has: usize, lacks: usize, class: &str, verb: &str| {
        let only = |present: [Option<bool>; 2]| present == [Some(true), Some(false)];
        let mut states = rows.iter().filter(|row| only([row.present[has], row.present[lacks]]));
        html! {
            @if only([columns[has].diverges, columns[lacks].diverges]) { div class=(class) { (verb) (bottom()) } }
            @for row in states.by_ref().take(SPELT_OUT) { div class=(class) { (verb) (state(&row.state)) } }
            @let further = states.count();
            @if further > 0 { div class=(class) { (verb) (words::counted(further, "more outcome")) " of the table" } }
        }
    };
    let is_equal = family.equivalent.iter().any(|group| group.contains(&own) && group.contains(&other));
    html! {
        @if is_equal {
            "= the same meaning"
        } @else {
            (beyond(own, other, "gain", "+ gains "))
            (beyond(other, own, "loss", "− loses "))
            @if *omitted > 0 || !columns[own].complete || !columns[other].complete { div { "? not every difference is known here" } }
        }
    }
}

fn table(table: &Table, headings: &[Markup], own: Option<usize>) -> Markup {
    // The one that is being edited comes first, where it cannot be scrolled out of sight.
    let order: Vec<usize> =
        own.into_iter().chain((0..headings.len()).filter(|&index| own != Some(index))).collect();
    let cells = |present: &dyn Fn(usize, &Column) -> Option<Option<bool>>| {
        html! {
            @for &index in &order {
                td.has.own[own == Some(index)] {
                    @match present(index, &table.columns[index]) {
                        Some(Some(true)) => span.yes role="img" aria-label="yes" { "✓" },
                        Some(Some(false)) => span.no role="img" aria-label="no" { "·" },
                        Some(None) => span.unknown title="not known within the limits" { "?" },
                        None => {},
                    }
                }
            }
        }
    };
    html! {
        .scroll { table.meanings {
            tr { th { "outcome" } @for &index in &order { th.has.own[own == Some(index)] { (headings[index]) } } }
            @for row in &table.rows {
                tr { td { (with_run(state(&row.state), row.run.as_ref())) } (cells(&|index, _| Some(row.present[index]))) }
            }
            @if table.omitted > 0 { tr.omitted { td { "… and " (words::counted(table.omitted, "more outcome")) } } }
            tr { td { (with_run(bottom(), table.lasso.as_ref())) } (cells(&|_, column| (column.powerdomain != Powerdomain::Hoare).then_some(column.diverges))) }
            tr.aside {
                td { .bare { "stuck (not an outcome)" } }
                (cells(&|_, column| (column.semantics != Semantics::Denotational).then_some(column.stuck)))
            }
        } }
    }
}

/// The limits that were reached, and the sets that are too large for the table.
fn caveats(table: &Table, names: &[String]) -> Markup {
    let mut sets = Page::new(None, Some(20));
    table_words::large_sets(&mut sets, table, names);
    let open =
        table.columns.iter().zip(names).filter_map(|(column, name)| Some((name, column.limit.as_ref()?)));
    html! {
        @for (name, stop) in open { (limit(&format!("{name} is not known in full"), stop)) }
        (blocks(&sets))
    }
}

fn bottom() -> Markup {
    html! { code.state { "⊥" } " (runs for ever)" }
}

fn with_run(member: Markup, witness: Option<&Run>) -> Markup {
    html! { @match witness { Some(witness) => details { summary { (member) } (run(witness)) }, None => .bare { (member) } } }
}
