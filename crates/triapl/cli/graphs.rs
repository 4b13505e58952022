//! `--output`: a graph in the format that the file's name asks for.

use std::path::{Path, PathBuf};

use triapl::equivalence::Reduction;
use triapl::report::{self, StateGraph};

use crate::arguments::{Common, Drawing};
use crate::failure::Failure;
use crate::files::extension;
use crate::{note, output};

const SVG_STATES: usize = 150;

pub struct Target<'a> {
    path: &'a Path,
    /// `None` for an Aldebaran file.
    pub picture: Option<Picture>,
}

pub struct Picture {
    draw: fn(&StateGraph) -> String,
    pub states: usize,
}

impl<'a> Target<'a> {
    /// Fails before any work is done if the file cannot be the output.
    pub fn new<'i>(
        drawing: &'a Drawing,
        inputs: impl Iterator<Item = &'i PathBuf>,
    ) -> Result<Option<Self>, Failure> {
        let Some(path) = &drawing.output else { return Ok(None) };
        output::check_not_input(path, inputs)?;
        let picture = match &*extension(path) {
            "aut" => None,
            "dot" | "gv" => {
                Some(Picture { draw: report::dot, states: drawing.max_drawn.unwrap_or(usize::MAX) })
            }
            "svg" => Some(Picture { draw: report::svg, states: drawing.max_drawn.unwrap_or(SVG_STATES) }),
            _ => {
                return Err(Failure::Usage(format!(
                    "`{}` has to end in .aut, .dot or .svg, which says what to write",
                    path.display()
                )));
            }
        };
        Ok(Some(Target { path, picture }))
    }

    /// `graph` is a part of one with that many `states`.
    pub fn draw(&self, picture: &Picture, graph: &StateGraph, states: usize) -> Result<(), Failure> {
        output::write_file(self.path, &(picture.draw)(graph))?;
        if graph.node_count() < states {
            let (path, drawn) = (self.path.display(), graph.node_count());
            note(&format_args!(
                "note: `{path}` has only the {drawn} states nearest to the start (see --max-drawn)"
            ));
        }
        Ok(())
    }

    /// Another tool could not tell a part of a system from the whole, so a part is not written.
    pub fn write(&self, reduction: &Reduction) -> Result<(), Failure> {
        let written = match &self.picture {
            Some(picture) => reduction
                .graph(picture.states)
                .zip(reduction.states)
                .map(|(graph, states)| self.draw(picture, &graph, states)),
            None => reduction.to_aut().map(|text| {
                if text.contains(",\"i\",") {
                    note(&format_args!(
                        "note: `{}` has a visible label `i`; read it with --keep-i",
                        self.path.display()
                    ));
                }
                output::write_file(self.path, &text)
            }),
        };
        written.unwrap_or_else(|| {
            note(&format_args!(
                "note: `{}` was not written, because only a part of the system is known",
                self.path.display()
            ));
            Ok(())
        })
    }
}

/// Where a picture goes that has no other form. Fails before any work is done if the file cannot be the output.
pub fn svg_path<'a>(output: Option<&'a Path>, common: &Common) -> Result<Option<&'a Path>, Failure> {
    let Some(path) = output else { return Ok(None) };
    output::check_not_input(path, common.inputs())?;
    if extension(path) == "svg" {
        Ok(Some(path))
    } else {
        Err(Failure::Usage(format!("`{}` has to end in .svg", path.display())))
    }
}
