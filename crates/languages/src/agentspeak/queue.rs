//! The order in which Jason takes events, intentions and answers. It selects among the steps of the object level.

use triapl_kernel::{Ids, Proof, Step};
use triapl_logic::first_order::{Adopted, Expr, Inconclusive};

use super::configuration::Control;
use super::program::{Form, Forms};
use super::rules::Move;
use super::{AgentSpeak, Variant};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Queue {
    /// Events and intentions, oldest first. Each stands behind the intentions that wait until it is done.
    threads: Vec<Vec<Expr>>,
    /// The beliefs, newest first.
    facts: Vec<Expr>,
}

impl Queue {
    pub fn items(&self) -> Vec<Expr> {
        self.threads.concat()
    }

    pub fn adopted(&self, adopted: &Adopted) -> Queue {
        let threads = self.threads.iter().map(|thread| adopted.all(thread)).collect();
        Queue { threads, facts: adopted.all(&self.facts) }
    }

    pub fn memory(&self) -> usize {
        size_of::<Queue>()
            + size_of_val(&self.facts[..])
            + self.threads.iter().map(|thread| 40 + size_of_val(&thread[..])).sum::<usize>()
    }
}

impl AgentSpeak {
    /// The first step of the first event, or else of the first intention, that has one. What comes of it goes to the back.
    pub(super) fn queued_step<P: Proof>(
        &mut self,
        state: Ids,
        of_event: bool,
    ) -> Result<Option<Step<Ids, P>>, Inconclusive> {
        let mut queue = self.queue(state);
        for position in 0..queue.threads.len() {
            let item = queue.threads[position][queue.threads[position].len() - 1];
            if self.is_event(item) == of_event
                && let Some(first) = self.beliefs(queue.facts.clone(), true).moves(item)?.first()
            {
                let mut target = self.after(state, item, first)?;
                self.requeue(&mut queue, position, first)?;
                // A finished agent has no order to keep, and so is the same as at the object level.
                if !queue.threads.is_empty() {
                    let items = self.items(target).to_vec();
                    target.control = self.intern(Control { items, queue: Some(Box::new(queue)) });
                }
                return self.step(state, first, target).map(Some);
            }
        }
        Ok(None)
    }

    /// Until there is a queue, the order is that of the file.
    fn queue(&self, state: Ids) -> Queue {
        let ordered = |present: &[Expr], written: &[Expr]| {
            let mut rest = present.to_vec();
            let mut take =
                |wanted: &Expr| rest.iter().position(|other| other == wanted).map(|found| rest.remove(found));
            [written.iter().filter_map(&mut take).collect(), rest].concat()
        };
        self.controls[state.control].queue.as_deref().cloned().unwrap_or_else(|| Queue {
            threads: ordered(self.items(state), &self.starters).into_iter().map(|item| vec![item]).collect(),
            facts: ordered(self.facts(state), &self.program.beliefs),
        })
    }

    fn requeue(&mut self, queue: &mut Queue, position: usize, taken: &Move) -> Result<(), Inconclusive> {
        let expressions = &mut self.knowledge.expressions;
        let mut thread = queue.threads.remove(position);
        thread.pop();
        let next = taken.next.filter(|&next| !expressions.arguments(next).is_empty());
        thread.extend(next.map(|next| expressions.normalise(next)).transpose()?);
        // An intention waits for the plan of a belief that it has added or deleted itself, but not of one it replaced.
        let mut raised = taken.raised.clone();
        let awaited = match taken.rule {
            "AddBel" | "ReplaceBel" => Some(Form::Add),
            "DelBel" => Some(Form::Delete),
            _ => None,
        };
        thread
            .extend(raised.pop_if(|&mut event| expressions.form(expressions.arguments(event)[0]) == awaited));
        queue.threads.extend(raised.into_iter().map(|event| vec![event]));
        let is_merged = self.program.variant != Variant::Extended && queue.threads.contains(&thread);
        queue.threads.extend((!thread.is_empty() && !is_merged).then_some(thread));

        queue.facts.retain(|fact| !taken.change.deleted.contains(fact));
        for &fact in &taken.change.added {
            if !queue.facts.contains(&fact) {
                queue.facts.insert(0, fact);
            }
        }
        Ok(())
    }
}
