//! Jason's reasoning cycle: it takes the oldest event, and then one step of the intention whose turn it is.
//!
//! Jason spends some of its cycles on what is no step of the object level. Those decide how intentions interleave, so
//! they are counted here, on the way to the next step.

use triapl_kernel::{Ids, Proof, Step, Undecided};
use triapl_logic::first_order::Expr;

use super::AgentSpeak;
use super::parse::PRINT;
use super::program::{Form, Forms};
use super::queue::{Queue, Thread};
use super::rules::{Act, Move};

/// What a thread waits for, beside its turn.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Wait {
    #[default]
    Nothing,
    /// The event at its top, of a belief that it has added or deleted itself.
    OwnEvent,
    /// Such an event to which no plan is relevant, and which the object level therefore does not have.
    UnheededEvent,
    /// The environment, which reports in the next cycle that an action is done.
    Feedback,
}

impl AgentSpeak {
    /// The next step of the object level that Jason takes.
    pub(super) fn cycle_step<P: Proof>(&mut self, state: Ids) -> Result<Option<Step<Ids, P>>, Undecided> {
        self.program.reserved.clone().map_or(Ok(()), Err)?;
        let mut queue = self.queue(state);
        // Another meta-action may have come upon a failure.
        queue.threads.retain(|thread| !self.has_failed(thread));
        let Some(position) = self.select(&mut queue) else { return Ok(None) };
        let mut thread = queue.threads.remove(position);
        let item = thread.top().expect("what is selected has a step");
        let taken = self.beliefs(queue.beliefs.clone(), true).watched_move(item, &mut queue.history)?;
        // The event of a belief that nobody waits for is dropped in passing, and the next one is taken.
        if matches!(taken.act, Act::Drop(_)) && thread.wait == Wait::Nothing {
            queue.has_deliberated = false;
        }
        thread.wait = self.wait_after(&taken, &queue);
        thread.owes_turn = match taken.act {
            Act::Apply(plan) => self.program.plans[plan].1.body.is_empty(),
            Act::Drop(_) => thread.owes_turn,
            _ => {
                matches!(thread.wait, Wait::OwnEvent | Wait::UnheededEvent)
                    && self.knowledge.expressions.top(item).1.body.len() == 1
            }
        };
        self.carry_out(&taken, &mut thread, &mut queue)?;
        // A failure takes with it the intentions that wait, since to Jason they are the same one.
        if !self.has_failed(&thread) {
            queue.put_back(thread);
        }
        self.queued(state, item, &taken, queue).map(Some)
    }

    /// Runs the cycle up to a thread that has a step of the object level.
    fn select(&self, queue: &mut Queue) -> Option<usize> {
        let is_event = |thread: &Thread| {
            thread.wait == Wait::UnheededEvent || thread.top().is_some_and(|top| self.is_event(top))
        };
        while !queue.threads.is_empty() {
            queue.has_deliberated = !queue.has_deliberated;
            if queue.has_deliberated {
                match queue.threads.iter().position(is_event) {
                    Some(oldest) if queue.threads[oldest].wait == Wait::UnheededEvent => {
                        resume(queue, oldest)
                    }
                    Some(oldest) => return Some(oldest),
                    None => {}
                }
                continue;
            }
            if let Some(acting) = queue.threads.iter().position(|thread| thread.wait == Wait::Feedback) {
                resume(queue, acting);
            }
            match queue.threads.iter().position(|thread| !is_event(thread)) {
                Some(first) if queue.threads[first].owes_turn => {
                    queue.threads[first].owes_turn = false;
                    resume(queue, first);
                }
                Some(first) => return Some(first),
                None => {}
            }
        }
        None
    }

    /// `queue` has the beliefs from before the move.
    fn wait_after(&self, taken: &Move, queue: &Queue) -> Wait {
        let (Act::Step(step), expressions) = (taken.act, &self.knowledge.expressions) else {
            return Wait::Nothing;
        };
        let has_changed = match expressions.step(step) {
            (Form::Act, action) if expressions.functor(action) != Some(PRINT) => return Wait::Feedback,
            (Form::Add | Form::Replace, fact) => {
                taken.change.deleted.contains(&fact) || !queue.beliefs.contains(&fact)
            }
            (Form::Delete, _) => !taken.change.deleted.is_empty() || taken.change.deleted_rule.is_some(),
            _ => false,
        };
        match self.awaited(taken) {
            Some(_) => Wait::OwnEvent,
            None if has_changed => Wait::UnheededEvent,
            None => Wait::Nothing,
        }
    }

    fn has_failed(&self, thread: &Thread) -> bool {
        thread.top().is_some_and(|top: Expr| self.knowledge.expressions.form(top) == Some(Form::Failed))
    }
}

/// The thread goes behind the other intentions.
fn resume(queue: &mut Queue, position: usize) {
    let thread = queue.threads.remove(position);
    queue.put_back(Thread { wait: Wait::Nothing, ..thread });
}
