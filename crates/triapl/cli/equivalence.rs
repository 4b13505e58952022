//! `equiv` and `reduce`.

use std::path::{Path, PathBuf};

use triapl::Verdict;
use triapl::equivalence::{Relation, System, open_certificate};

use crate::arguments::{Equiv, Flags, Reduce};
use crate::failure::Failure;
use crate::graphs::Target;
use crate::{files, note, output, setup, unused};

pub fn equiv(arguments: &Equiv) -> Result<Verdict, Failure> {
    let flags = &arguments.flags;
    let mut options = setup::options(flags, setup::ROWS);
    options.observation = setup::observation(&arguments.seen)?;
    let asked = asked_relation(arguments)?;
    let operands = [Operand::new(&arguments.left, None)?, Operand::new(&arguments.right, None)?];
    if let Some(path) = &arguments.certificate {
        output::check_not_input(path, operands.iter().map(|operand| &operand.file).chain(&flags.include))?;
    }
    check_for_an_agent(&operands, flags)?;
    let (mut left, mut right) = (operands[0].load(flags)?, operands[1].load(flags)?);

    if let Some(path) = &arguments.check {
        let certificate = open_certificate(path)?;
        let (seen, saved) = (&mut options.observation, certificate.observation().clone());
        seen.keep_i |= saved.keep_i;
        if seen.rename.is_empty() {
            seen.rename = saved.rename;
        }
        for (given, saved) in [(&mut seen.hide, saved.hide), (&mut seen.observe, saved.observe)] {
            if given.is_empty() {
                *given = saved;
            }
        }
        return setup::report(flags, options, None, |options| {
            let examination =
                left.check(&mut right, &certificate, asked.unwrap_or(certificate.relation()), &options)?;
            setup::notes(&examination.notes);
            Ok(examination)
        });
    }

    let (relation, table) = match (asked, arguments.preorder) {
        (Some(relation), _) => (relation, &[][..]),
        (None, None) => (Relation::DivergenceWeak, Relation::EQUIVALENCES),
        (None, Some(_)) => (Relation::WeakSimulation, Relation::PREORDERS),
    };
    setup::report(flags, options, None, |options| {
        let equivalence =
            left.compare_all(&mut right, relation, table, arguments.certificate.is_some(), &options);
        setup::notes(&equivalence.notes);
        match (&arguments.certificate, &equivalence.certificate) {
            (Some(path), Some(certificate)) => output::write_file(path, &certificate.to_string())?,
            (Some(path), None) => note(&format_args!(
                "note: `{}` was not written, because {relation} was not shown to hold",
                path.display()
            )),
            (None, _) => {}
        }
        Ok(equivalence)
    })
}

/// With a bare `--preorder`, an equivalence stands for the preorder of its kind.
fn asked_relation(arguments: &Equiv) -> Result<Option<Relation>, Failure> {
    Ok(Some(match (arguments.relation, arguments.preorder) {
        (None, None | Some(None)) => return Ok(None),
        (Some(relation), None) | (None, Some(Some(relation))) => relation,
        (Some(_), Some(Some(_))) => {
            return Err(Failure::Usage("name the relation once, with --relation or with --preorder".into()));
        }
        (Some(relation), Some(None)) => match relation {
            Relation::Strong => Relation::Simulation,
            Relation::Weak => Relation::WeakSimulation,
            Relation::Trace => Relation::TraceInclusion,
            Relation::WeakTrace => Relation::WeakTraceInclusion,
            _ if relation.is_preorder() => relation,
            _ => {
                return Err(Failure::Usage(format!(
                    "`{relation}` has no preorder; strong, weak, trace and weak-trace have"
                )));
            }
        },
    }))
}

pub fn reduce(arguments: &Reduce) -> Result<Verdict, Failure> {
    let flags = &arguments.flags;
    let mut options = setup::options(flags, setup::ROWS);
    options.observation = setup::observation(&arguments.seen)?;
    let operand = Operand::new(&arguments.file, arguments.interpreter.as_deref())?;
    let target = Target::new(&arguments.drawing, [&operand.file].into_iter().chain(&flags.include))?;
    check_for_an_agent(std::slice::from_ref(&operand), flags)?;
    let mut system = operand.load(flags)?;
    setup::report(flags, options, None, |options| {
        let reduction = system.reduce(Some(arguments.relation), &options);
        setup::notes(&reduction.notes);
        target.map_or(Ok(()), |target| target.write(&reduction))?;
        Ok(reduction)
    })
}

fn check_for_an_agent(operands: &[Operand], flags: &Flags) -> Result<(), Failure> {
    let unused = if operands.iter().all(Operand::is_aut) { unused::AGENT } else { &[] };
    unused::refuse(flags, unused, "it changes an agent, and an .aut file is none")
}

/// `x.aut`, `x.agent` or `x.agent@INTERPRETER`.
struct Operand {
    file: PathBuf,
    interpreter: Option<String>,
}

impl Operand {
    /// A file that exists is never split, so a path may have an `@` in it.
    fn new(written: &Path, interpreter: Option<&str>) -> Result<Operand, Failure> {
        let split = written.to_str().filter(|_| !written.exists()).and_then(|text| text.rsplit_once('@'));
        let operand = match (split.filter(|(_, name)| !name.contains('/')), interpreter) {
            (Some(_), Some(_)) => {
                return Err(Failure::Usage("name the interpreter once, with @ or with --interpreter".into()));
            }
            (Some((file, name)), None) => Operand { file: file.into(), interpreter: Some(name.to_string()) },
            (None, name) => Operand { file: written.to_path_buf(), interpreter: name.map(str::to_string) },
        };
        if operand.is_aut() && operand.interpreter.is_some() {
            return Err(Failure::Usage(format!(
                "`{}` is not an agent, so it has no interpreter",
                operand.file.display()
            )));
        }
        Ok(operand)
    }

    fn is_aut(&self) -> bool {
        files::extension(&self.file) == "aut"
    }

    fn load(&self, flags: &Flags) -> Result<System, Failure> {
        if self.is_aut() {
            return Ok(System::open_aut(&self.file)?);
        }
        let name = format!(
            "{}{}",
            self.file.display(),
            self.interpreter.as_ref().map(|name| format!("@{name}")).unwrap_or_default()
        );
        Ok(System::agent(&name, setup::load(&self.file, flags)?, self.interpreter.as_deref())?)
    }
}
