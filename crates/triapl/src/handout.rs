//! All that the tools say about one agent, on one page.

use triapl_check::excerpt::Focus;
use triapl_render::html::{self, Handout};

use crate::sections::{excerpt, fixed_point, outline};
use crate::{Error, Loader, Options, Verdict};

/// States that are drawn of the tree and of the graph.
const DRAWN: usize = 40;

/// Outcomes that are listed, unless the options say otherwise.
const ROWS: usize = 50;

impl Loader {
    /// One self-contained HTML page with the agent's text, its meanings, interpreters and properties, its tree, its
    /// graph and its chain. The verdict is that of the comparison on it. The limits are for each section.
    pub fn html_report(self, options: &Options) -> Result<(String, Verdict), Error> {
        let (mut agent, mut options) = (self.clone().load()?, options.clone());
        (options.witnesses, options.rows) = (true, options.rows.or(Some(ROWS)));
        let comparison = agent.compare(&options)?;
        let level = options
            .interpreter
            .as_ref()
            .map_or("at the object level".to_string(), |name| format!("under `{name}`"));
        let mut sections = vec![
            (format!("Meanings under `{}`", comparison.interpreter), html::comparison(&comparison)),
            ("Interpreters".to_string(), html::family(&agent.interpreters(&options)?, None)),
        ];
        let properties = agent.property_names();
        if !properties.is_empty() {
            sections.push(("Properties".into(), html::verification(&agent.verify(&properties, &options)?)));
        }
        sections
            .extend(outline(&self, &options).map(|outline| ("Proof outline".into(), html::text(&outline))));
        for (title, is_tree) in [("The computation tree", true), ("The state graph", false)] {
            let focus = Focus { is_tree, size: DRAWN, run: &[], unfolded: &[] };
            sections.push((format!("{title} {level}"), excerpt(&mut agent, &focus, &options)?));
        }
        sections.push((
            format!("The fixed point of `{}`", comparison.interpreter),
            fixed_point(&mut agent, None, &options)?.markup,
        ));

        let input = &self.0;
        let replaced = input.replacements.iter().map(|(keyword, text)| {
            format!("Its {keyword} is replaced by `{}`.", text.text().unwrap_or_default())
        });
        let included = input
            .additions
            .includes
            .iter()
            .map(|file| format!("It also has the interpreters of `{}`.", file.name()));
        let warnings = agent
            .warnings()
            .iter()
            .map(|warning| format!("Warning in line {}: {}.", warning.line, warning.title));
        let notes = replaced.chain(included).chain(warnings).collect();
        // The folders that a file lies in are nobody else's business.
        let title = input.file.name().rsplit(['/', '\\']).next().unwrap_or_default();
        Ok((
            html::handout(&Handout { title, source: input.file.text()?, notes, sections }),
            comparison.verdict,
        ))
    }
}
