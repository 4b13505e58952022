//! `check` and `falsify`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use triapl::claims::{self, Claim, Ledger, Models, Search};
use triapl::{Error, Loader, Verdict};
use triapl_render::{counterexample_file, quoted};

use crate::arguments::{self, Check, Falsify, Flags, Format};
use crate::failure::Failure;
use crate::{files, note, output, setup};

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
    setup::report(flags, setup::options(flags, setup::ROWS), None, |options| {
        let (start, mut limits) = (Instant::now(), options.limits);
        let mut ledger: Ledger = (all.iter().enumerate())
            .map(|(index, claim)| {
                limits.time = flags
                    .timeout
                    .map(|time| time.saturating_sub(start.elapsed()) / (all.len() - index) as u32);
                claims::check(claim, &limits)
            })
            .collect();
        if flags.format == Format::Text && !arguments.witnesses {
            ledger
                .claims
                .iter_mut()
                .filter(|finding| finding.verdict == finding.expected)
                .for_each(|finding| finding.witness = None);
        }
        Ok(ledger)
    })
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
            if search.models.is_empty() {
                search.models = Models::usual(search.language.as_deref());
            }
            claims::from_statement(statement, &search)?
        }
    };
    let claim = adjusted(claim, &arguments.search, flags);
    let inputs: Vec<PathBuf> =
        arguments.subject.iter().chain(&arguments.search.model).map(PathBuf::from).collect();
    arguments
        .output
        .iter()
        .try_for_each(|path| output::check_not_input(path, inputs.iter().chain(&flags.include)))?;

    setup::report(flags, setup::options(flags, setup::ROWS), None, |options| {
        let finding = claims::falsify(&claim, &options.limits);
        // A replay finds the very agent that it was given, which needs no second copy.
        let is_given = |agent: &str| {
            arguments
                .search
                .model
                .iter()
                .any(|path| std::fs::read_to_string(path).is_ok_and(|text| text.ends_with(agent)))
        };
        if let Some(witness) =
            finding.witness.as_ref().filter(|witness| arguments.output.is_some() || !is_given(&witness.agent))
        {
            let path = arguments.output.clone().unwrap_or_else(unused_name);
            output::write_file(
                &path,
                &counterexample_file(&finding, witness, &replay_command(arguments, &path)),
            )?;
            note(&format_args!("note: the counterexample is in `{}`", path.display()));
        }
        Ok(finding)
    })
}

fn unused_name() -> PathBuf {
    let name = |number: u32| {
        PathBuf::from(if number == 1 {
            "counterexample.agent".into()
        } else {
            format!("counterexample-{number}.agent")
        })
    };
    (1..u32::MAX).map(name).find(|path| !path.exists()).unwrap_or_default()
}

fn replay_command(arguments: &Falsify, saved: &Path) -> String {
    let mut words = vec!["triapl".to_string(), "falsify".to_string()];
    words.extend(arguments.subject.iter().map(|word| quoted(word)));
    words.extend(arguments.statement.iter().map(|statement| format!("--statement {}", quoted(statement))));
    words.extend(
        arguments.flags.include.iter().map(|file| format!("--include {}", quoted(&file.to_string_lossy()))),
    );
    words.push(format!("--model {}", quoted(&saved.to_string_lossy())));
    words.join(" ")
}

fn search(arguments: &arguments::Search, flags: &Flags) -> Result<Search, Failure> {
    if flags.plan.is_some() || flags.beliefs.is_some() {
        return Err(Failure::Usage(
            "a claim has many agents; name a plan or beliefs in its statement, as in O_o(a; b, {p})".into(),
        ));
    }
    let mut search = Search::default();
    search.models.extend(arguments.model.iter().cloned().map(Models::File));
    search.models.extend(arguments.size.map(Models::all));
    search.models.extend(arguments.sample.map(|count| Models::sample(count as u64, 0)));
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
