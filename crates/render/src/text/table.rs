//! Several meanings in one table, and the family of interpreters that is little more than that.

use triapl_check::{Column, Family, Semantics, Table};
use triapl_denotational::Powerdomain;

use super::words::{self, counted};
use super::{Page, Text};

fn cell(present: Option<bool>) -> String {
    present.map_or("?", |present| if present { "✓" } else { "·" }).to_string()
}

/// `footer` is a last row: its title and its cells.
pub(super) fn meanings(
    page: &mut Page,
    table: &Table,
    names: &[String],
    footer: Option<(&str, Vec<String>)>,
) {
    let row = |title: String, cells: Vec<String>| [vec![title], cells].concat();
    let each = |cell: fn(&Column) -> String| table.columns.iter().map(cell).collect();
    let mut rows = vec![row("outcome".into(), names.to_vec())];
    rows.extend(
        table.rows.iter().map(|r| row(words::state(&r.state), r.present.iter().copied().map(cell).collect())),
    );
    if table.omitted > 0 {
        rows.push(vec![format!("… and {} (--rows shows more)", counted(table.omitted, "more outcome"))]);
    }
    // An empty cell stands where a meaning cannot tell, whatever the limits.
    let bottom = each(|c| if c.powerdomain == Powerdomain::Hoare { String::new() } else { cell(c.diverges) });
    let stuck = each(|c| if c.semantics == Semantics::Denotational { String::new() } else { cell(c.stuck) });
    rows.push(row("⊥ (runs for ever)".into(), bottom));
    rows.push(row("stuck (not an outcome)".into(), stuck));
    rows.extend(footer.map(|(title, cells)| row(title.into(), cells)));
    page.table(rows, 1);
}

/// The sets of which the table has only some members.
pub(crate) fn large_sets(page: &mut Page, table: &Table, names: &[String]) {
    table
        .columns
        .iter()
        .zip(names)
        .for_each(|(column, name)| super::outcomes::plan_sets(page, name, &column.plan_sets));
}

pub(super) fn witnesses(page: &mut Page, table: &Table) {
    page.runs(table.rows.iter().map(|row| (&row.state, row.run.as_ref())), table.lasso.as_ref());
}

/// One line for each limit, with the columns that reached it.
pub(super) fn limits(page: &mut Page, table: &Table, names: &[String]) {
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for (limit, name) in
        table.columns.iter().zip(names).filter_map(|(c, name)| Some((words::limit(c.limit.as_ref()?), name)))
    {
        match groups.iter_mut().find(|(other, _)| *other == limit) {
            Some((_, group)) => group.push(name),
            None => groups.push((limit, vec![name])),
        }
    }
    for (limit, group) in groups {
        page.caveat(format!("For {}, {limit}.", words::list(&group)));
    }
}

impl Text for Family {
    fn write(&self, page: &mut Page) {
        let name = |column: &Column| column.interpreter.clone().unwrap_or("O_o".to_string());
        let names: Vec<String> = self.table.columns.iter().map(name).collect();
        let group = |column| self.equivalent.iter().position(|group| group.contains(&column));
        let groups = (0..names.len())
            .map(|column| group(column).map_or("?".to_string(), |group| (group + 1).to_string()));
        meanings(page, &self.table, &names, Some(("same meaning, by number", groups.collect())));

        for is_infinite in [Some(true), Some(false)] {
            let exact = self
                .table
                .columns
                .iter()
                .zip(&names)
                .filter(|(c, _)| c.semantics == Semantics::Exact && c.infinite_graph == is_infinite);
            let exact: Vec<&str> = exact.map(|(_, name)| &**name).collect();
            if !exact.is_empty() {
                page.line(format!(
                    "By the exact engine, with {}: {}.",
                    words::extent(is_infinite),
                    words::list(&exact)
                ));
            }
        }
        large_sets(page, &self.table, &names);

        let shared: Vec<_> = self.equivalent.iter().filter(|group| group.len() > 1).collect();
        if !shared.is_empty() {
            page.paragraph("Equivalent on this agent (the same outcomes, and ⊥ in all or in none):");
            for group in shared {
                page.line(format!(
                    "  {}",
                    group.iter().map(|&column| &*names[column]).collect::<Vec<_>>().join(" = ")
                ));
            }
        } else if self.complete {
            page.paragraph("No two of them have the same meaning on this agent.");
        }
        witnesses(page, &self.table);
        if !self.complete {
            page.paragraph("Inconclusive: a column with ? may have more outcomes, and is not compared.");
            limits(page, &self.table, &names);
        }
    }
}
