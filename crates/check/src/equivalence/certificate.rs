//! A relation between the states of two systems, as a file.

use std::fmt;

use serde::de::{Deserializer, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use triapl_equivalence::{Block, Observation, Pair, Relation, Side};
use triapl_syntax::{Message, Source};

use super::operand::Names;
use crate::ron_file;

const SHAPE: &str = r#"a relation looks like (relation: "weak", pairs: [("⟨a, {}⟩", "⟨b, {p}⟩"), (0, 1)])"#;

/// A claim that some pairs of states are a bisimulation, a simulation or a proof about traces.
///
/// It displays as its RON file.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(super) contents: Contents,
    /// Where it was read from, to point at a state that does not exist.
    source: Option<Source>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
pub(super) struct Contents {
    #[serde(default = "ron_file::format")]
    format: u32,
    relation: Relation,
    #[serde(default)]
    observation: Observation,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pairs: Vec<(Name, Name)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sets: Vec<(Vec<Name>, Vec<Name>)>,
}

impl Certificate {
    pub(super) fn new(
        relation: Relation,
        observation: &Observation,
        blocks: &[Block],
        pair: &Pair,
        names: [&Names<'_>; 2],
    ) -> Certificate {
        let name = |&state: &u32| {
            let (side, number) = pair.locate(state);
            Name(names[usize::from(side == Side::Right)](number))
        };
        let mut contents = Contents {
            format: ron_file::format(),
            relation,
            observation: observation.clone(),
            pairs: Vec::new(),
            sets: Vec::new(),
        };
        for [left, right] in blocks {
            match (&left[..], &right[..]) {
                ([left], [right]) => contents.pairs.push((name(left), name(right))),
                _ => contents.sets.push((left.iter().map(name).collect(), right.iter().map(name).collect())),
            }
        }
        Certificate { contents, source: None }
    }

    #[doc(hidden)]
    pub fn read(source: Source) -> Result<Certificate, Message> {
        let contents: Contents = ron_file::read(&source, SHAPE)?;
        ron_file::check_format(&source, contents.format)?;
        Ok(Certificate { contents, source: Some(source) })
    }

    /// What it claims to be.
    pub fn relation(&self) -> Relation {
        self.contents.relation
    }

    /// What is seen of the systems that it relates.
    pub fn observation(&self) -> &Observation {
        &self.contents.observation
    }

    /// The pairs and then the sets, each as names on the left and on the right.
    pub(super) fn entries(&self) -> impl Iterator<Item = [&[Name]; 2]> {
        let pairs = self.contents.pairs.iter().map(|(left, right)| [left, right].map(std::slice::from_ref));
        pairs.chain(self.contents.sets.iter().map(|(left, right)| [&left[..], &right[..]]))
    }

    /// An error at the first place where `word` stands by itself.
    pub(super) fn error_at(&self, word: &str, title: &str, help: &str) -> Message {
        let source = self.source.clone().unwrap_or_else(|| Source::new("certificate", self.to_string()));
        ron_file::error_at(&source, word, title, help)
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = ron::ser::PrettyConfig::new().struct_names(true).depth_limit(2).new_line("\n");
        writeln!(f, "{}", ron::ser::to_string_pretty(&self.contents, style).map_err(|_| fmt::Error)?)
    }
}

/// A state: a number for an Aldebaran file, and text for an agent.
#[derive(Clone, Debug)]
pub(super) struct Name(pub String);

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.parse() {
            Ok(number) => serializer.serialize_u64(number),
            Err(_) => serializer.serialize_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
        deserializer.deserialize_any(NameVisitor)
    }
}

struct NameVisitor;

impl Visitor<'_> for NameVisitor {
    type Value = Name;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a state, as a number or a string")
    }

    fn visit_u64<E>(self, number: u64) -> Result<Name, E> {
        Ok(Name(number.to_string()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Name, E> {
        Ok(Name(text.to_string()))
    }
}
