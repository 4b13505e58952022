//! Events, intentions and beliefs in the order of their age. It selects among the steps of the object level.

use triapl_kernel::{Ids, Proof, Step, Undecided};
use triapl_logic::first_order::{Adopted, Expr};

use super::configuration::Control;
use super::cycle::Wait;
use super::program::{Form, Forms};
use super::rules::Move;
use super::watch::History;
use super::{AgentSpeak, Variant};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Queue {
    /// Oldest first. An intention that is in none of them has been dropped.
    pub threads: Vec<Thread>,
    /// The facts and rules, newest first.
    pub beliefs: Vec<Expr>,
    /// Whether Jason's cycle is past its event, so that an intention comes next.
    pub has_deliberated: bool,
    pub history: History,
}

/// What Jason has as one event or intention.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    /// An event or an intention, behind the intentions that wait until it is done.
    pub items: Vec<Expr>,
    pub wait: Wait,
    /// Whether its next turn goes to taking off a finished plan, which the object level does at once.
    pub owes_turn: bool,
}

impl Thread {
    pub fn top(&self) -> Option<Expr> {
        self.items.last().copied()
    }

    fn of(item: Expr) -> Thread {
        Thread { items: vec![item], ..Thread::default() }
    }
}

impl Queue {
    pub fn items(&self) -> Vec<Expr> {
        self.threads.iter().flat_map(|thread| &thread.items).copied().collect()
    }

    /// Whether nothing in it has a step to come.
    pub fn is_done(&self) -> bool {
        self.threads.iter().all(|thread| thread.items.is_empty())
    }

    /// At the back, unless it is finished and takes no more time.
    pub fn put_back(&mut self, thread: Thread) {
        if !thread.items.is_empty() || thread.owes_turn {
            self.threads.push(thread);
        }
    }

    pub fn adopted(&self, adopted: &Adopted) -> Queue {
        let threads =
            self.threads.iter().map(|thread| Thread { items: adopted.all(&thread.items), ..*thread });
        Queue { threads: threads.collect(), beliefs: adopted.all(&self.beliefs), ..*self }
    }

    pub fn memory(&self) -> usize {
        size_of::<Queue>()
            + size_of_val(&self.beliefs[..])
            + self.threads.iter().map(|thread| 48 + size_of_val(&thread.items[..])).sum::<usize>()
    }
}

impl AgentSpeak {
    /// The first step of the first event, or else of the first intention, that has one. What comes of it goes to the back.
    pub(super) fn queued_step<P: Proof>(
        &mut self,
        state: Ids,
        of_event: bool,
    ) -> Result<Option<Step<Ids, P>>, Undecided> {
        let mut queue = self.queue(state);
        for position in 0..queue.threads.len() {
            if let Some(item) = queue.threads[position].top()
                && self.is_event(item) == of_event
                && let Some(first) = self.beliefs(queue.beliefs.clone(), true).moves(item)?.first()
            {
                let mut thread = Thread { items: queue.threads.remove(position).items, ..Thread::default() };
                self.carry_out(first, &mut thread, &mut queue)?;
                if self.program.variant == Variant::Extended || !queue.threads.contains(&thread) {
                    queue.put_back(thread);
                }
                return self.queued(state, item, first, queue).map(Some);
            }
        }
        Ok(None)
    }

    /// Until there is a queue, the order is that of the file.
    pub(super) fn queue(&self, state: Ids) -> Queue {
        let ordered = |mut rest: Vec<Expr>, written: &[Expr]| {
            let first: Vec<Expr> =
                written.iter().copied().filter(|&wanted| take(&mut rest, wanted)).collect();
            [first, rest].concat()
        };
        self.controls[state.control].queue.as_deref().cloned().unwrap_or_else(|| Queue {
            threads: ordered(self.items(state).to_vec(), &self.starters)
                .into_iter()
                .map(Thread::of)
                .collect(),
            beliefs: ordered(self.facts_and_rules(state), &self.program.beliefs),
            ..Queue::default()
        })
    }

    /// The step by which the item moves, to a state with this queue.
    pub(super) fn queued<P: Proof>(
        &mut self,
        state: Ids,
        item: Expr,
        taken: &Move,
        queue: Queue,
    ) -> Result<Step<Ids, P>, Undecided> {
        let mut target = self.after(state, item, taken)?;
        // An agent with nothing left has no order to keep, and so is the same as at the object level.
        if !self.items(target).is_empty() {
            let control = self.controls[target.control].clone();
            target.control = self.intern(Control { queue: Some(Box::new(queue)), ..control });
        }
        self.step(state, taken, target)
    }

    /// An intention waits for the plan of a belief that it has added or deleted itself, but not of one it replaced.
    pub(super) fn awaited(&self, taken: &Move) -> Option<Expr> {
        let awaited = match taken.rule {
            "AddBel" | "ReplaceBel" => Form::Add,
            "DelBel" => Form::Delete,
            _ => return None,
        };
        let expressions = &self.knowledge.expressions;
        taken
            .raised
            .last()
            .copied()
            .filter(|&event| expressions.step(expressions.arguments(event)[0]).0 == awaited)
    }

    /// Applies a move to its thread, which is out of the queue, and to the queue's events and beliefs.
    pub(super) fn carry_out(
        &mut self,
        taken: &Move,
        thread: &mut Thread,
        queue: &mut Queue,
    ) -> Result<(), Undecided> {
        let (awaited, expressions) = (self.awaited(taken), &mut self.knowledge.expressions);
        thread.items.pop();
        let next = taken.next.filter(|&next| !expressions.arguments(next).is_empty());
        thread.items.extend(next.map(|next| expressions.normalise(next)).transpose()?);
        thread.items.extend(awaited);
        queue
            .threads
            .extend(taken.raised.iter().copied().filter(|&event| Some(event) != awaited).map(Thread::of));

        queue.beliefs.retain(|fact| !taken.change.deleted.contains(fact));
        if let Some((rule, _)) = taken.change.deleted_rule {
            take(&mut queue.beliefs, rule);
        }
        for &fact in &taken.change.added {
            if !queue.beliefs.contains(&fact) {
                queue.beliefs.insert(0, fact);
            }
        }
        Ok(())
    }
}

/// Removes the first such member, and says whether there was one.
pub(super) fn take(members: &mut Vec<Expr>, wanted: Expr) -> bool {
    members.iter().position(|&member| member == wanted).map(|found| members.remove(found)).is_some()
}
