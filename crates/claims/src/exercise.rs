//! A claim as an exercise: an answer is right if the claim gets its expected verdict with it.

use serde::{Deserialize, Serialize};
use triapl_kernel::file::{Additions, USUAL};
use triapl_kernel::{Limits, Verdict};
use triapl_syntax::{Diagnostic, Diagnostics, Kind, Message, Source, Token, spell};

use crate::claim::{Written, read_written};
use crate::{Catalogue, Claim, Finding, Models, Reading, check};

/// What a claim's file says about the answers to it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Setting {
    /// Declarations that every answer is completed with.
    given: String,
    /// How the declarations of an answer may start, such as `rule` or `interpreter mine`. Empty for any.
    answer: Vec<String>,
}

/// A claim that answers are marked against.
///
/// If it names no models, an answer is the model. If it does, an answer has interpreters or properties that every
/// model gets.
#[derive(Clone)]
pub struct Exercise {
    file: Source,
    written: Written,
}

/// What came of the answers to one exercise.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Marks {
    /// `Holds` if all are right, `Refuted` if one is wrong or faulty, and else `Inconclusive`.
    pub verdict: Verdict,
    /// The answers, in order.
    pub answers: Vec<Marked>,
}

/// What came of one answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Marked {
    /// The name of its file.
    pub name: String,
    /// Its mark.
    pub grade: Grade,
    /// If it is faulty, or its marking had to be broken off, why.
    pub errors: Vec<String>,
    /// Otherwise, what came of the claim.
    pub finding: Option<Finding>,
    /// Whether the answer was the claim's model.
    #[serde(skip)]
    #[doc(hidden)]
    pub is_model: bool,
}

/// The mark of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Grade {
    /// The claim has its expected verdict.
    Right,
    /// It has the opposite one.
    Wrong,
    /// The answer has errors, or declares what it may not.
    Faulty,
    /// A limit was reached, or no model met the hypotheses.
    Undecided,
}

impl FromIterator<Marked> for Marks {
    fn from_iter<I: IntoIterator<Item = Marked>>(answers: I) -> Marks {
        let answers: Vec<Marked> = answers.into_iter().collect();
        let verdict = |marked: &Marked| match marked.grade {
            Grade::Right => Verdict::Holds,
            Grade::Undecided => Verdict::Inconclusive,
            _ => Verdict::Refuted,
        };
        Marks { verdict: answers.iter().map(verdict).fold(Verdict::Holds, Verdict::and), answers }
    }
}

impl Marked {
    /// The mark of an answer that could not be read, with the reasons.
    pub fn faulty(name: &str, errors: Vec<String>) -> Marked {
        Marked { name: name.to_string(), grade: Grade::Faulty, errors, finding: None, is_model: false }
    }

    /// The mark of an answer whose marking had to be broken off, with the reason.
    #[doc(hidden)]
    pub fn undecided(name: &str, reason: String) -> Marked {
        Marked { grade: Grade::Undecided, ..Marked::faulty(name, vec![reason]) }
    }
}

type Open<'a> = &'a dyn Fn(&str) -> Result<Source, String>;

impl Exercise {
    pub fn read(file: Source) -> Result<Exercise, Vec<Message>> {
        Ok(Exercise { written: read_written(&file)?, file })
    }

    /// Without the indentation that it has in the claim's file.
    pub fn given(&self) -> String {
        self.written.exercise.given.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n")
    }

    /// How the declarations of an answer may start.
    pub fn answer(&self) -> &[String] {
        &self.written.exercise.answer
    }

    /// `open` reads the models that the claim names.
    pub fn mark(&self, answer: &Source, catalogue: &Catalogue, open: Open<'_>, limits: &Limits) -> Marked {
        let finding = match self.check_declarations(answer).and_then(|()| self.claim(answer, catalogue, open))
        {
            Ok(claim) => check(&claim, false, limits),
            Err(messages) => {
                return Marked::faulty(
                    answer.name(),
                    messages.iter().filter(|each| each.is_error).map(Message::to_string).collect(),
                );
            }
        };
        // Those models would otherwise count as not meeting the hypotheses.
        if finding.tally.unreadable > 0 && finding.witness.is_none() {
            return Marked::faulty(
                answer.name(),
                vec!["error: the answer names a rule or an action that not every model has".into()],
            );
        }
        let grade = match finding.verdict {
            Verdict::Inconclusive => Grade::Undecided,
            verdict if verdict == finding.expected => Grade::Right,
            _ => Grade::Wrong,
        };
        let is_model = self.written.models.is_empty();
        Marked {
            name: answer.name().to_string(),
            grade,
            errors: Vec::new(),
            finding: Some(finding),
            is_model,
        }
    }

    /// The answer comes first, so that its errors have their own line numbers.
    fn claim(&self, answer: &Source, catalogue: &Catalogue, open: Open<'_>) -> Result<Claim, Vec<Message>> {
        let (language, text) = (&self.written.language, answer.text().map_err(|message| vec![message])?);
        let is_model = self.written.models.is_empty();
        let lacks_header =
            is_model && !["", USUAL].contains(&&**language) && catalogue.language_of(answer) == USUAL;
        let header = if lacks_header { format!("language {language}. ") } else { String::new() };
        let whole = Source::new(answer.name(), format!("{header}{text}\n{}", self.given()));
        let language = Some(if language.is_empty() { USUAL } else { language }).filter(|_| is_model);
        let (models, answer) = ([Models::File(answer.name().into())], |_: &str| Ok(whole.clone()));
        let reading = match is_model {
            true => Reading { models: &models, language, ..Reading::new(catalogue, &answer) },
            false => Reading {
                additions: Additions { declarations: vec![whole.clone()], ..Additions::default() },
                ..Reading::new(catalogue, open)
            },
        };
        Claim::new(&self.file, self.written.clone(), reading)
    }

    /// Each has to be of a kind that is asked for, and to end, so that none reaches into what is given.
    fn check_declarations(&self, answer: &Source) -> Result<(), Vec<Message>> {
        let mut diagnostics = Diagnostics::default();
        let tokens = diagnostics.read(answer.clone());
        let declarations = tokens[..tokens.len() - 1].split_inclusive(|token| &*token.text == ".");
        let starts = |declaration: &[Token], allowed: &String| {
            let words = allowed.split_whitespace().count();
            declaration.get(..words).is_some_and(|first| spell(first) == *allowed)
        };
        for declaration in declarations.filter(|declaration| &*declaration[0].text != "language") {
            let (first, last) = (&declaration[0], &declaration[declaration.len() - 1]);
            if !self.answer().is_empty()
                && !self.answer().iter().any(|allowed| starts(declaration, allowed))
                && first.kind != Kind::Invalid
            {
                let help = format!("its declarations start with `{}`", self.answer().join("` or `"));
                diagnostics.push(
                    Diagnostic::error(first.span, "an answer to this exercise cannot declare this")
                        .help(help),
                );
            } else if &*last.text != "." {
                diagnostics.push(
                    Diagnostic::error(last.span.after(), "this declaration does not end")
                        .help("add a full stop"),
                );
            }
        }
        if diagnostics.has_errors() { Err(diagnostics.finish()) } else { Ok(()) }
    }
}
