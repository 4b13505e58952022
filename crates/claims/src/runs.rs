//! Facts about the steps of runs, which can be checked to a depth where there are infinitely many states.

use triapl_check::translation::{Answer, is_bisimulation};
use triapl_kernel::translation::Translation;
use triapl_kernel::{Label, Language, Stop};
use triapl_operational::{StateSpace, System};

use crate::dialect::{Dialect, State};
use crate::evaluate::{Evaluated, Evaluator};
use crate::statement::Text;

impl<D: Dialect> Evaluator<'_, D> {
    /// Notes that something beyond the stated depth was left unchecked, so that the verdict names it.
    pub fn cut(&mut self, depth: Option<usize>) {
        self.cut_at = self.cut_at.into_iter().chain(depth).min();
    }

    /// The graph of a level, which is whole or cut at `depth`. If a limit came first, that limit too.
    pub fn graph(
        &mut self,
        level: Option<&Text>,
        depth: Option<usize>,
    ) -> Evaluated<(StateSpace<State<D>>, Option<Stop>)> {
        let interpreter = level.map(|program| self.interpreter(program)).transpose()?;
        D::start_at(&mut self.model.language, self.own);
        let least = depth.into_iter().chain(self.budget.depth()).min();
        let space = System::new(&mut self.model, interpreter.as_deref())
            .explore(&mut self.budget.clone().with_depth(least));
        let limit = space.stop.clone().filter(|stop| Some(stop) != depth.map(Stop::Depth).as_ref());
        self.cut(depth.filter(|_| space.stop.is_some()));
        Ok((space, limit))
    }

    /// Each step under the meta-program is a step of the object level, or leaves the agent as it is.
    pub fn refines(
        &mut self,
        program: &Text,
        sees_labels: bool,
        depth: Option<usize>,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        let ((space, limit), mut steps) = (self.graph(Some(program), depth)?, Vec::new());
        for number in 0..space.graph.states() as u32 {
            let language = &mut self.model.language;
            let source = language.unscheduled(space.configuration(number).state);
            let mut edges =
                space.graph.edges(number).iter().filter(|edge| edge.label != Label::IDLE).peekable();
            if edges.peek().is_some() {
                steps.clear();
                language.steps::<()>(source, &mut steps).map_err(Stop::from)?;
            }
            for edge in edges {
                let target = language.unscheduled(space.configuration(edge.target).state);
                let label = language.label(edge.label);
                let mut alike = steps.iter().filter(|step| step.target == target);
                if target != source && !alike.any(|step| !sees_labels || language.label(step.label) == label)
                {
                    let [source, target] = [source, target].map(|state| language.view(state));
                    let interpreter = self.interpreter(program)?;
                    let run = System::new(&mut self.model, Some(&interpreter)).run_to(&space, number);
                    let steps: Vec<_> = run.steps.into_iter().filter(|step| &**step != "idle").collect();
                    details.extend((!steps.is_empty()).then(|| format!("after {}", steps.join(", "))));
                    details.push(format!("the interpreter takes {source} by {label} to {target}"));
                    details.push("no rule of the object level does that".to_string());
                    return Ok(false);
                }
            }
        }
        limit.map_or(Ok(true), |stop| Err(stop.into()))
    }

    /// Whether this very translation is a bisimulation.
    pub fn is_bisimulation<A: Language, B: Language>(
        &mut self,
        translation: &mut Translation<A, B>,
        depth: Option<usize>,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        match is_bisimulation(translation, depth, &mut self.budget)? {
            Answer::Holds => {}
            Answer::HoldsToDepth => self.cut(depth),
            Answer::Refuted(mismatch) => {
                details.extend(mismatch.lines());
                return Ok(false);
            }
        }
        Ok(true)
    }
}
