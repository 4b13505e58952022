//! Any report, in the words that it has on the terminal.

use maud::{Markup, html};

use super::prose;
use crate::text::{Block, Page, Text};

/// Entries shown of a list.
const ROWS: usize = 50;

pub fn text(report: &dyn Text) -> Markup {
    let mut page = Page::new(None, Some(ROWS));
    report.write(&mut page);
    blocks(&page)
}

pub(super) fn blocks(page: &Page) -> Markup {
    each(&page.blocks)
}

fn each(blocks: &[Block]) -> Markup {
    html! {
        @for block in blocks {
            @match block {
                Block::Gap => .gap {},
                Block::Line(line) if line.starts_with("  ") => .line.indented { (prose(line.trim_start())) },
                Block::Line(line) => @match line.split_once(":  ") {
                    Some((heading, rest)) => .line.entry { strong { (heading) } span { (prose(rest.trim_start())) } },
                    None => .line { (prose(line)) },
                },
                Block::Caveat(line) => p.caveat.limit[line.contains("(raise it")] { (prose(line)) },
                Block::Code(text) => pre { (text.trim_end()) },
                Block::Sketch(blocks) => (each(blocks)),
                Block::Run(run, _) => (super::run(run)),
                Block::Table(table) => table {
                    @for (number, row) in table.rows.iter().enumerate() {
                        tr { @for cell in row { @if number == 0 { th { (cell) } } @else { td { (prose(cell)) } } } }
                    }
                },
                Block::Columns(rows) => table.plain { @for row in rows { tr { @for cell in row { td { (prose(cell)) } } } } },
            }
        }
    }
}
