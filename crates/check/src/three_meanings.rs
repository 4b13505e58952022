//! O_o, O_m and M of one agent: at the same time if they are large and the language has twins, and else in turn.

use std::sync::Mutex;
use std::thread;

use triapl_kernel::{Budget, Interpreter, Language, Model};

use crate::exact::Probe;
use crate::meaning::{Meaning, Semantics};

pub(crate) fn three_meanings<L: Language>(
    model: &mut Model<L>,
    interpreter: &Interpreter,
    budget: &Budget,
) -> [Meaning<L::State>; 3] {
    let under = Some(interpreter);
    let object = Probe::new(model, None, &budget.share("O_o", 3));
    let meta = Probe::new(model, under, &budget.share("O_m", 3));
    let twins = meta.is_large().then(|| model.twin().zip(model.twin())).flatten();
    let (object, meta, denoted) = if let Some((mut first, mut second)) = twins {
        let is_large = object.is_large();
        let ((enumerated, denoted), meta) = beside(
            || {
                beside(
                    || is_large.then(|| Meaning::operational(&mut first, None, budget.share("O_o", 1))),
                    || Meaning::denotational(&mut second, interpreter, budget.share("M", 1)),
                )
            },
            || meta.finish(model, under, budget.share("O_m", 1)),
        );
        let object = match enumerated {
            Some(found) => {
                object.settle(model, None, budget.share("O_o", 1), |model| found.adopted(model, first))
            }
            None => object.finish(model, None, budget.share("O_o", 1)),
        };
        (object, meta, Some(denoted.adopted(model, second)))
    } else {
        let object = object.finish(model, None, budget.share("O_o", 3));
        (object, meta.finish(model, under, budget.share("O_m", 2)), None)
    };
    // M never borrows from the exact engine. Where that was needed, M can only be approximated.
    let denoted = match (denoted, meta.semantics) {
        (Some(denoted), semantics) if denoted.stop.is_none() || semantics != Semantics::Exact => denoted,
        (_, Semantics::Exact) => Meaning::approximant(model, interpreter, budget.share("M", 1)),
        _ => Meaning::denotational(model, interpreter, budget.share("M", 1)),
    };
    [object, meta, denoted]
}

/// Does `there` on a thread of its own, or afterwards if none can be had.
fn beside<A: Send, B>(there: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    let task = Mutex::new(Some(there));
    let work = || task.lock().ok().and_then(|mut task| task.take()).expect("it is done once")();
    thread::scope(|scope| {
        let spawned = thread::Builder::new().spawn_scoped(scope, work);
        let own = here();
        match spawned {
            Ok(thread) => (thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), own),
            Err(_) => (work(), own),
        }
    })
}
