//! Predicates that Horn rules define, evaluated with a table of answers for each call.
//!
//! A recursive call does not descend. It leaves what remains of its rule with the table, and that is resumed once
//! for each answer. So any recursion ends, to the left too, if it has finitely many calls and answers.
//! Any other call is to a lower stratum, and completes its table first. That makes negation as failure sound.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_kernel::Undecided;

use super::plan::{Call, Instruction, Plan};
use super::solve::{ANSWER, Found, Sink, Solver};
use super::{Expr, Substitution, pattern};

/// What it costs to plan the rules for a call.
const TABLE: usize = 200;
const JOB: usize = 4;

#[derive(Default)]
pub(super) struct Tables {
    numbers: FxHashMap<Expr, usize>,
    tables: Vec<Table>,
    known: FxHashSet<(usize, Expr)>,
    consumers: Vec<Consumer>,
    agenda: Vec<Job>,
}

#[derive(Default)]
struct Table {
    answers: Vec<Expr>,
    consumers: Vec<usize>,
}

/// A rule that waits at a recursive call.
#[derive(Clone)]
struct Consumer {
    plan: Arc<Plan>,
    at: usize,
    slots: Vec<Expr>,
    /// The table that gets what the rule derives.
    table: usize,
}

enum Job {
    Open { table: usize, call: Expr },
    Resume { consumer: usize, answer: Expr },
}

impl Solver<'_> {
    fn tables(&mut self) -> &mut Tables {
        self.tables.get_or_insert_default()
    }

    pub(super) fn defined(
        &mut self,
        call: &Call,
        is_recursive: bool,
        (plan, at): (&Arc<Plan>, usize),
        slots: &mut [Expr],
        sink: &mut Sink<'_>,
    ) -> Found {
        let atom = pattern::build(call.predicate, &call.arguments, self.expressions, slots)?;
        let atom = self.expressions.normalise(atom)?;
        let outer_jobs = self.tables().agenda.len();
        let callee = self.table(atom)?;
        if let (true, &mut Sink::Table(table)) = (is_recursive, &mut *sink) {
            self.suspend(callee, Consumer { plan: plan.clone(), at, slots: slots.to_vec(), table })?;
            return Ok(false);
        }
        while self.tables().agenda.len() > outer_jobs {
            self.next_job()?;
        }
        let answers = self.tables().tables[callee].answers.clone();
        self.spend(answers.len())?;
        self.each(call, &answers, (plan, at + 1), slots, sink)
    }

    fn table(&mut self, call: Expr) -> Result<usize, Undecided> {
        let Tables { numbers, tables, agenda, .. } = self.tables();
        let table = *numbers.entry(call).or_insert(tables.len());
        if table == tables.len() {
            tables.push(Table::default());
            agenda.push(Job::Open { table, call });
            self.spend(TABLE)?;
        }
        Ok(table)
    }

    fn suspend(&mut self, callee: usize, waiting: Consumer) -> Result<(), Undecided> {
        let Tables { tables, consumers, agenda, .. } = self.tables();
        let (table, consumer) = (&mut tables[callee], consumers.len());
        consumers.push(waiting);
        table.consumers.push(consumer);
        agenda.extend(table.answers.iter().map(|&answer| Job::Resume { consumer, answer }));
        let jobs = table.answers.len();
        self.spend(ANSWER + JOB * jobs)
    }

    pub(super) fn add_answer(&mut self, table: usize, answer: Expr) -> Result<(), Undecided> {
        let Tables { tables, known, agenda, .. } = self.tables();
        if !known.insert((table, answer)) {
            return Ok(());
        }
        let table = &mut tables[table];
        table.answers.push(answer);
        agenda.extend(table.consumers.iter().map(|&consumer| Job::Resume { consumer, answer }));
        let jobs = table.consumers.len();
        self.spend(ANSWER + JOB * jobs)
    }

    fn next_job(&mut self) -> Result<(), Undecided> {
        match self.tables().agenda.pop() {
            Some(Job::Open { table, call }) => self.open(table, call),
            Some(Job::Resume { consumer, answer }) => {
                let Consumer { plan, at, mut slots, table } = self.tables().consumers[consumer].clone();
                if let Instruction::Defined { call, .. } = &plan.instructions[at] {
                    self.each(call, &[answer], (&plan, at + 1), &mut slots, &mut Sink::Table(table))?;
                }
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// A predicate that has rules can have facts too.
    fn open(&mut self, table: usize, call: Expr) -> Result<(), Undecided> {
        if let Some(lookups) = &mut self.lookups {
            lookups.push(call);
        }
        let facts = self.facts_of(self.expressions.head(call));
        self.spend(facts.len())?;
        for &fact in facts {
            if self.expressions.matches(call, fact, &mut Substitution::default()) {
                self.add_answer(table, fact)?;
            }
        }
        for plan in self.theory.resolve(call, self.expressions)? {
            self.run(&plan, 0, &mut vec![Expr::default(); plan.slots], &mut Sink::Table(table))?;
        }
        Ok(())
    }
}
