//! `check` and `falsify`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use triapl::claims::{self, Claim, Finding, Ledger, Models, Search};
use triapl::{Error, Limits, Loader, Verdict};
use triapl_claims::{Shard, Share, check_shard};
use triapl_render::{counterexample_file, flag, operand, quoted, undecided_warning};

use crate::arguments::{self, Check, Falsify, Flags, Format};
use crate::failure::Failure;
use crate::{files, note, output, setup, shards, unused};

pub fn check(arguments: &Check) -> Result<Verdict, Failure> {
    let flags = &arguments.flags;
    let search = search(&arguments.search, flags)?;
    let files = files::collect(&arguments.paths, &["ron"], "claim", |_| {})?;

    // Every file is read first, so that all errors come at once and before the long work.
    let (mut all, mut errors) = (Vec::new(), Vec::new());
    for file in files {
        match claims::open(file, &search) {
            Ok(claim) => all.push(adjusted(claim, &arguments.search, flags)),
            Err(Error::Invalid(messages)) => errors.extend(messages),
            Err(other) => return Err(other.into()),
        }
    }
    if !errors.is_empty() {
        return Err(Error::Invalid(errors).into());
    }
    warn_about(&all, flags);
    if let Some(shard) = arguments.search.shard {
        return shards::print(shard, None, flags, |limits| sweep(&all, shard, limits));
    }
    setup::report(flags, setup::options(flags, setup::ROWS), None, |options| {
        let findings = sweep(&all, Shard::ONLY, &options.limits).into_iter().map(|share| share.merge(&[]));
        Ok(ledger(findings, flags, arguments.witnesses))
    })
}

/// Each claim gets an equal part of the time that is left.
fn sweep(claims: &[Claim], shard: Shard, limits: &Limits) -> Vec<Share> {
    let (start, mut each) = (Instant::now(), limits.clone());
    let share = |(index, claim)| {
        each.time =
            limits.time.map(|time| time.saturating_sub(start.elapsed()) / (claims.len() - index) as u32);
        check_shard(claim, shard, false, &each)
    };
    claims.iter().enumerate().map(share).collect()
}

/// Text shows an expected counterexample only on request.
pub fn ledger(findings: impl Iterator<Item = Finding>, flags: &Flags, witnesses: bool) -> Ledger {
    let mut ledger: Ledger = findings.collect();
    warn_of_undecided(&ledger.claims);
    if flags.format == Format::Text && !witnesses {
        let expected = ledger.claims.iter_mut().filter(|finding| finding.verdict == finding.expected);
        expected.for_each(|finding| finding.witness = None);
    }
    ledger
}

fn warn_about(claims: &[Claim], flags: &Flags) {
    claims.iter().for_each(|claim| setup::warn(claim.warnings()));
    if !claims.iter().any(Claim::has_sample) {
        unused::warn(flags, unused::SEED, "none of the models is drawn at random");
    }
}

fn warn_of_undecided(findings: &[Finding]) {
    undecided_warning(findings).iter().for_each(|warning| note(&format_args!("warning: {warning}")));
}

pub fn falsify(arguments: &Falsify) -> Result<Verdict, Failure> {
    let flags = &arguments.flags;
    let mut search = search(&arguments.search, flags)?;
    let statement = match &arguments.subject[..] {
        [first, second] => Some(format!("O_m({first}) = O_m({second})")),
        _ => arguments.statement.clone(),
    };
    let claim = match &statement {
        None => claims::open(&arguments.subject[0], &search)?,
        Some(statement) => {
            if search.models.is_empty() && search.size.is_none() && search.sample.is_none() {
                search.models = Models::usual(search.language.as_deref());
            }
            claims::from_statement(statement, &search)?
        }
    };
    let claim = adjusted(claim, &arguments.search, flags);
    warn_about(std::slice::from_ref(&claim), flags);
    let asked = Asked::new(arguments, &claim);
    if let Some(shard) = arguments.search.shard {
        return shards::print(shard, Some(asked), flags, |limits| {
            vec![check_shard(&claim, shard, true, limits)]
        });
    }
    asked.report(flags, arguments.output.as_deref(), |limits| claims::falsify(&claim, limits))
}

/// What it takes to save the counterexample of one call of `falsify`.
#[derive(Serialize, Deserialize)]
pub struct Asked {
    /// The call, without its models.
    command: String,
    /// Those that were given with `--model`.
    models: Vec<String>,
    inputs: Vec<String>,
}

impl Asked {
    fn new(Falsify { subject, statement, search, flags, .. }: &Falsify, claim: &Claim) -> Asked {
        let includes: Vec<String> = flags.include.iter().map(|file| file.to_string_lossy().into()).collect();
        let mut words = vec!["triapl falsify".to_string()];
        words
            .extend(subject.iter().map(|word| if subject.len() == 1 { operand(word) } else { quoted(word) }));
        words.extend(statement.iter().map(|statement| flag("statement", statement)));
        words.extend(includes.iter().map(|file| flag("include", file)));
        // The counterexample may have needed more than the usual limits.
        words.extend(flags.max_states.map(|states| flag("max-states", &states.to_string())));
        words.extend(flags.max_memory.map(|megabytes| flag("max-memory", &megabytes.to_string())));
        let named = subject.iter().chain(&search.model).cloned().chain(includes);
        let mut inputs: Vec<String> = named.chain(claim.file_names().map(str::to_string)).collect();
        // `merge` may run in another folder, or on a copy of this one.
        let whole = inputs
            .iter()
            .filter(|_| search.shard.is_some())
            .filter_map(|path| std::fs::canonicalize(path).ok());
        inputs.extend(whole.map(|path| path.to_string_lossy().into()).collect::<Vec<_>>());
        Asked { command: words.join(" "), models: search.model.clone(), inputs }
    }

    pub fn report(
        &self,
        flags: &Flags,
        output: Option<&Path>,
        search: impl FnOnce(&Limits) -> Finding,
    ) -> Result<Verdict, Failure> {
        let inputs: Vec<PathBuf> = self.inputs.iter().map(PathBuf::from).collect();
        output.iter().try_for_each(|path| output::check_not_input(path, inputs.iter()))?;
        setup::report(flags, setup::options(flags, setup::ROWS), None, |options| {
            let finding = search(&options.limits);
            warn_of_undecided(std::slice::from_ref(&finding));
            // A replay finds the very agent that it was given, which needs no second copy.
            let is_given = |agent: &str| {
                self.models
                    .iter()
                    .any(|path| std::fs::read_to_string(path).is_ok_and(|text| text.ends_with(agent)))
            };
            if let Some(witness) =
                finding.witness.as_ref().filter(|witness| output.is_some() || !is_given(&witness.agent))
            {
                let path = output.map_or_else(unused_name, Path::to_path_buf);
                let replay = format!("{} {}", self.command, flag("model", &path.to_string_lossy()));
                output::write_file(&path, &counterexample_file(&finding, witness, &replay))?;
                note(&format_args!("note: the counterexample is in `{}`", path.display()));
            }
            Ok(finding)
        })
    }
}

fn unused_name() -> PathBuf {
    let name = |number: u32| {
        PathBuf::from(if number == 1 {
            "counterexample.agent".into()
        } else {
            format!("counterexample-{number}.agent")
        })
    };
    (1..u32::MAX).map(name).find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

fn search(arguments: &arguments::Search, flags: &Flags) -> Result<Search, Failure> {
    if flags.plan.is_some() || flags.beliefs.is_some() {
        return Err(Failure::Usage(
            "a claim has many agents; name a plan or beliefs in its statement, as in O_o(a; b, {p})".into(),
        ));
    }
    let mut search = Search::default();
    search.models.extend(arguments.model.iter().cloned().map(Models::File));
    (search.size, search.sample) = (arguments.size, arguments.sample.map(|count| count as u64));
    search.language = arguments.language.clone();
    search.includes = flags.include.iter().map(Loader::file).collect::<Result<_, _>>()?;
    Ok(search)
}

fn adjusted(claim: Claim, search: &arguments::Search, flags: &Flags) -> Claim {
    let claim = if search.thorough { claim.thorough() } else { claim };
    match flags.seed {
        Some(seed) => claim.with_seed(seed),
        None => claim,
    }
}
