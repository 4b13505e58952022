//! τ₂ ∘ τ₁ into 3APL itself: of a program, and of its configurations.

use std::sync::Arc;

use triapl_3apl::{System, ThreeApl};
use triapl_kernel::file::Input;
use triapl_kernel::translation::{Side, Translation};
use triapl_kernel::{Ids, Undecided, file};
use triapl_syntax::{Message, Source};

use super::in_three_apl::Names;
use super::program::Form;
use super::translations::{flattened, side, without_event};
use super::{AgentSpeak, Chapter, Variant};

const MERGING: &str =
    "// A goal base is a set, so two goals that become equal are one, even where their intentions differ.
// With `intentions apart.` in the source, that cannot happen.\n";

/// AgentSpeak(L) to 3APL. δ gives the beliefs their own names back.
pub fn embedding(agent: &AgentSpeak) -> Result<Translation<AgentSpeak, ThreeApl>, Undecided> {
    let source = side(agent, Variant::L)?;
    let names = Names::new(&agent.knowledge.expressions, &agent.program);
    let target =
        Side::new("3APL", ThreeApl::new(&names.system(&agent.knowledge.expressions, &agent.program)?)?);
    let original = names.original_beliefs();
    let delta = move |belief: Arc<str>| {
        let (name, arguments) = belief.split_at(belief.find('(').unwrap_or(belief.len()));
        original.get(name).map_or(belief.clone(), |name| format!("{name}{arguments}").into())
    };
    let tau = move |from: &mut AgentSpeak, to: &mut ThreeApl, state: Ids| {
        let mut goals = Vec::new();
        for item in from.items(state).to_vec() {
            let expressions = &mut from.knowledge.expressions;
            let goal =
                without_event(expressions, item).and_then(|intention| flattened(expressions, intention))?;
            goals.push(names.goal(expressions, expressions.arguments(goal)));
        }
        let facts =
            from.facts(state).iter().map(|&fact| names.atom(&from.knowledge.expressions, Form::Test, fact));
        to.state(&goals, &facts.collect::<Vec<_>>())
    };
    Ok(Translation { delta: Box::new(delta), ..Translation::new(source, target, tau) })
}

pub(crate) fn to_three_apl(input: Input) -> Result<String, Vec<Message>> {
    let file = input.file.clone();
    let refuse = |title: &str, help: &str| vec![file.error(0..0, title, help)];
    let model = file::load::<Chapter>(input)?;
    let agent: &AgentSpeak = model.language.get().expect("it was read as AgentSpeak");
    let (expressions, program) = (&agent.knowledge.expressions, &agent.program);
    let help =
        "3APL's actions know integers with `+`, `-` and `*`, and need each variable bound before it is used";
    let system = Names::new(expressions, program).system(expressions, program);
    let text =
        system.map_err(|_| refuse("3APL cannot say what an action of this agent does", help))?.to_string();
    if let Err(errors) = System::parse(Source::new("the translation", &text)) {
        return Err([refuse("this agent has no translation that 3APL accepts", help), errors].concat());
    }
    Ok(format!("{}{text}", if program.intentions.len() > 1 && !program.is_apart { MERGING } else { "" }))
}
