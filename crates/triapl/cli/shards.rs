//! What a shard of `check` or `falsify` prints, and `merge`.

use std::path::Path;

use serde::{Deserialize, Serialize};
use triapl::{Limits, Verdict};
use triapl_claims::{Shard, Share};

use crate::arguments::{Flags, Format, Merge};
use crate::claims::{self, Asked};
use crate::failure::Failure;
use crate::progress::Watch;
use crate::{files, output, setup};

#[derive(Serialize, Deserialize)]
struct Printed {
    #[serde(skip_serializing)]
    format: u32,
    shard: Shard,
    /// `None` for `check`.
    falsify: Option<Asked>,
    claims: Vec<Share>,
}

/// A shard has no verdict of its own, and ends with status 0.
pub fn print(
    shard: Shard,
    falsify: Option<Asked>,
    flags: &Flags,
    sweep: impl FnOnce(&Limits) -> Vec<Share>,
) -> Result<Verdict, Failure> {
    if !matches!(flags.format, Format::Text | Format::Json) {
        return Err(Failure::Usage("a shard prints JSON; give --format to `merge`".into()));
    }
    let mut limits = setup::options(flags, setup::ROWS).limits;
    let claims = {
        let _watch = Watch::start(&mut limits);
        sweep(&limits)
    };
    output::print(Format::Json, &Printed { format: output::FORMAT, shard, falsify, claims }, String::new)?;
    Ok(Verdict::Holds)
}

pub fn merge(Merge { paths, witnesses, output, flags }: &Merge) -> Result<Verdict, Failure> {
    let paths = files::collect(paths, &["json"], "shard", |_| {})?;
    output.iter().try_for_each(|path| output::check_not_input(path, paths.iter()))?;
    let mut all = Vec::new();
    for path in &paths {
        all.extend(read(path)?.into_iter().map(|printed| (printed, path.display())));
    }
    Shard::check_complete(&all.iter().map(|(printed, _)| printed.shard).collect::<Vec<_>>())
        .map_err(Failure::Usage)?;
    let ((first, origin), others) = (&all[0], &all[1..]);
    if let Some((_, path)) = others.iter().find(|(other, _)| !first.fits(other)) {
        return Err(Failure::Usage(format!(
            "`{origin}` and `{path}` are from different runs: their commands, claims, models, limits or versions differ"
        )));
    }
    let mut findings = (first.claims.iter().enumerate()).map(|(index, share)| {
        share.merge(&others.iter().map(|(other, _)| &other.claims[index]).collect::<Vec<_>>())
    });
    if let Some(asked) = &first.falsify
        && let Some(finding) = findings.next()
    {
        return asked.report(flags, output.as_deref(), |_| finding);
    }
    if output.is_some() {
        return Err(Failure::Usage(
            "--output saves the counterexample of `falsify`, and these shards are of `check`".into(),
        ));
    }
    setup::report(flags, setup::options(flags, setup::ROWS), None, |_| {
        Ok(claims::ledger(findings, flags, *witnesses))
    })
}

impl Printed {
    fn fits(&self, other: &Printed) -> bool {
        self.falsify.is_some() == other.falsify.is_some()
            && self.claims.len() == other.claims.len()
            && self.claims.iter().zip(&other.claims).all(|(own, theirs)| own.fits(theirs))
    }
}

/// A file may have several, one after another.
fn read(path: &Path) -> Result<Vec<Printed>, Failure> {
    let source = triapl::input::read(path, triapl::input::DATA)?;
    let refuse = |cause: &dyn std::fmt::Display| {
        Failure::Usage(format!("`{}` is not the whole output of a shard: {cause}", source.name()))
    };
    let text = source.text().map_err(triapl::Error::from)?;
    let all: Vec<Printed> = serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<Result<_, _>>()
        .map_err(|error| refuse(&error))?;
    match all.iter().find(|printed| printed.format != output::FORMAT) {
        Some(printed) => Err(refuse(&format_args!(
            "it has format {}, and this version reads {}",
            printed.format,
            output::FORMAT
        ))),
        None if all.is_empty() || all.iter().any(|printed| printed.claims.is_empty()) => {
            Err(refuse(&"it is empty"))
        }
        None => Ok(all),
    }
}
