//! A family of interpreters on one agent.

use serde::Serialize;
use triapl_kernel::{Budget, Interpreter, Language, Model};

use crate::exact::reconcile;
use crate::meaning::Meaning;
use crate::{Options, Table};

/// O_m under each of several interpreters, beside O_o.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Family {
    /// Whether every meaning is known exactly.
    pub complete: bool,
    /// The first column is the object level, and each further one an interpreter.
    #[serde(flatten)]
    pub table: Table,
    /// The columns, by index, grouped by equal meaning: the same outcomes, and ⊥ in both or in neither.
    /// A column that is not known exactly is in no group.
    pub equivalent: Vec<Vec<usize>>,
}

pub fn interpreters<L: Language>(model: &mut Model<L>, family: &[Interpreter], options: &Options) -> Family {
    let budget = Budget::new(&options.limits);
    let levels = [None].into_iter().chain(family.iter().map(Some));
    let meanings = levels.enumerate().map(|(index, interpreter)| {
        let budget = budget.share(interpreter.map_or("O_o", |i| &i.name), family.len() + 1 - index);
        let mut meaning = Meaning::automatic(model, interpreter, budget);
        meaning.space.take_if(|_| !options.witnesses);
        meaning
    });
    let mut meanings: Vec<_> = meanings.collect();
    reconcile(model, &mut meanings.iter_mut().collect::<Vec<_>>(), &mut budget.share("comparing", 1));

    let mut equivalent: Vec<Vec<usize>> = Vec::new();
    for (index, meaning) in meanings.iter().enumerate().filter(|(_, meaning)| meaning.stop.is_none()) {
        match equivalent.iter_mut().find(|group| meanings[group[0]].is_equal(meaning)) {
            Some(group) => group.push(index),
            None => equivalent.push(vec![index]),
        }
    }
    let table = Table::new(model, &meanings.iter().collect::<Vec<_>>(), options);
    Family { complete: table.columns.iter().all(|column| column.complete), table, equivalent }
}
