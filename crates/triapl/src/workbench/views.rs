//! Each view, from the same tools that the command line calls.

use maud::{Markup, html};
use serde_json::json;
use triapl_check::equivalence::game::play;
use triapl_check::excerpt::Focus;
use triapl_claims::{Claim, Exercise, Reading};
use triapl_equivalence::{Arena, Observed};
use triapl_kernel::Budget;
use triapl_render::html as show;
use triapl_syntax::Source;

use super::request::{Export, Pane, Remark, Reply, Request};
use super::shipped::{model, shipped};
use crate::equivalence::{Relation, System, patterns};
use crate::languages::LANGUAGES;
use crate::report::{derivations_latex, derivations_svg};
use crate::sections::{FixedPoint, excerpt, fixed_point, or_limit, outline};
use crate::{Agent, Error, Loader, Message, Options, Report, Stepper, Stop};

/// The name by which messages and claims refer to the text in the editor.
const EDITOR: &str = "editor";

/// States that are drawn before the user unfolds any.
const TREE: usize = 20;
const GRAPH: usize = 20;

/// Rounds that the slider has, unless more are asked for.
const ROUNDS: usize = 24;

pub fn answer(request: &Request) -> Reply {
    let mut session = Session { request, reply: Reply::default() };
    let markup = match session.view() {
        Ok(markup) => Some(markup),
        Err(Error::Invalid(messages)) if messages.iter().any(|message| message.source == EDITOR) => {
            session.reply.messages =
                messages.iter().filter(|message| message.source == EDITOR).map(Remark::from).collect();
            None
        }
        Err(error) => Some(html! { pre.error { (error) } }),
    };
    let html = markup.filter(|_| session.reply.file.is_none()).map(Markup::into_string);
    Reply { html, ..session.reply }
}

struct Session<'a> {
    request: &'a Request,
    reply: Reply,
}

impl Session<'_> {
    fn view(&mut self) -> Result<Markup, Error> {
        let request = self.request;
        let (level, interpreter) = (request.options(&request.level), request.options(&request.interpreter));
        if request.export == Some(Export::Report) {
            self.reply.file = Some(self.loader().html_report(&interpreter)?.0);
            return Ok(Markup::default());
        }
        match request.view {
            Pane::Compare => {
                self.load()?.compare(&interpreter).map(|report| self.shown(&report, show::comparison))
            }
            Pane::Step => {
                self.load()?.stepper(&level).map(|mut stepper| or_limit(self.step(stepper.as_mut())))
            }
            Pane::Tree if request.export.is_some() => {
                self.load()?.tree(&level).map(|tree| self.shown(&tree, |_| Markup::default()))
            }
            Pane::Tree | Pane::Graph => {
                let (is_tree, run, unfolded) =
                    (request.view == Pane::Tree, request.taken(), &request.unfolded);
                excerpt(
                    &mut self.load()?,
                    &Focus { is_tree, size: if is_tree { TREE } else { GRAPH }, run, unfolded },
                    &level,
                )
            }
            Pane::FixedPoint => self.fixed_point(interpreter),
            Pane::Interpreters => self.interpreters(),
            Pane::Verify => self.verify(&level),
            Pane::Game => self.game(level),
            Pane::Claims => self.claim(),
            Pane::Mark => self.mark(),
        }
    }

    fn loader(&self) -> Loader {
        Loader::text(EDITOR, &self.request.agent)
    }

    fn load(&mut self) -> Result<Agent, Error> {
        let mut agent = self.loader().load()?;
        self.reply.messages = agent.warnings().iter().map(Remark::from).collect();
        // The text of a built-in one can be as long as the list of rules, and only one view needs it.
        for name in agent.interpreter_names() {
            let text =
                (self.request.view == Pane::Interpreters).then(|| agent.tools.definition(&name)).flatten();
            self.reply.interpreters.push((name, text.unwrap_or_default()));
        }
        Ok(agent)
    }

    /// The report as HTML, and as LaTeX if that was asked for.
    fn shown<R: Report>(&mut self, report: &R, markup: impl FnOnce(&R) -> Markup) -> Markup {
        self.reply.file = self.request.export.map(|_| report.to_latex());
        markup(report)
    }

    /// A run that no longer fits the agent is followed as far as it does.
    fn step(&mut self, stepper: &mut dyn Stepper) -> Result<Markup, Stop> {
        for &choice in self.request.taken() {
            if !stepper.take(choice)? {
                break;
            }
        }
        self.reply.file = match self.request.export {
            Some(Export::Svg) => Some(derivations_svg(&stepper.next_derivations(show::MOVES)?)),
            Some(_) => Some(derivations_latex(&stepper.next_derivations(show::MOVES)?)),
            None => None,
        };
        show::stepper(stepper, &self.request.run)
    }

    fn fixed_point(&mut self, mut options: Options) -> Result<Markup, Error> {
        options.limits.depth = Some(if self.request.is_thorough { 10 * ROUNDS } else { ROUNDS });
        let mut agent = self.load()?;
        if self.request.export.is_some() {
            return Ok(self.shown(&agent.chain(&options)?, |_| Markup::default()));
        }
        let FixedPoint { markup, rounds } = fixed_point(&mut agent, self.request.round, &options)?;
        self.reply.rounds = Some(rounds);
        Ok(markup)
    }

    fn interpreters(&mut self) -> Result<Markup, Error> {
        let (mut agent, options) = (self.load()?, self.request.options(&self.request.program));
        let (mut family, named) = (agent.interpreters(&options)?, agent.interpreter_names());
        let is_own = |name: &Option<String>| {
            name.is_some() && name.as_deref() == options.interpreter.as_deref().map(str::trim)
        };
        let own = family.table.columns.iter().rposition(|column| is_own(&column.interpreter));
        // The first column is the object level, and one past the named interpreters is the edited text.
        family
            .table
            .columns
            .iter_mut()
            .skip(1 + named.len())
            .for_each(|column| column.interpreter = Some("yours".into()));
        Ok(self.shown(&family, |family| show::family(family, own)))
    }

    fn verify(&mut self, options: &Options) -> Result<Markup, Error> {
        let mut agent = self.load()?;
        let typed = Some(self.request.formula.clone()).filter(|formula| !formula.trim().is_empty());
        let properties: Vec<String> = typed.into_iter().chain(agent.property_names()).collect();
        let known = agent.warnings().len();
        let verification = agent.verify(&properties, options)?;
        Ok(html! {
            (warnings(&agent.warnings()[known..]))
            @if properties.is_empty() {
                p { (show::prose("Type a formula above, or name one in the agent, as in `property safe = always not B(wet).`")) }
            } @else {
                (self.shown(&verification, show::verification))
            }
            @if let Some(outline) = outline(&self.loader(), options) { h3 { "The proof outline" } (show::text(&outline)) }
        })
    }

    fn game(&mut self, mut options: Options) -> Result<Markup, Error> {
        let Request { agent, other, other_level, relation, role, moves, .. } = self.request;
        let mut left = match is_aldebaran(agent) {
            true => System::parse_aut(EDITOR, agent)?,
            false => System::agent("left", self.load()?, options.interpreter.as_deref())?,
        };
        let text = if other.trim().is_empty() { agent } else { other };
        let mut right = if is_aldebaran(text) {
            System::parse_aut("the right system", text)?
        } else {
            let right = Loader::text("the right system", text).load()?;
            self.reply.other_interpreters = right.interpreter_names();
            System::agent("right", right, Some(&**other_level).filter(|name| !name.is_empty()))?
        };
        options.observation.hide = patterns(&self.request.hide, false).map(str::to_string).collect();
        options.observation.observe.extend(self.request.observes_beliefs.then(|| "beliefs".into()));
        let relation =
            relation.filter(|relation| Arena::RELATIONS.contains(relation)).unwrap_or(Relation::Weak);
        let (budget, mut observed) = (Budget::new(&options.limits), Observed::new(&options.observation));
        let systems = left.beside(&mut right, &mut observed, &budget);
        // Positions are pairs of states.
        let played = play(systems, relation, *role, moves, &mut budget.share("the game", 1).scaled(4));
        Ok(html! {
            @for note in observed.notes() { p.caveat { (show::prose(note.split(';').next().unwrap_or_default())) } }
            (played.map_or_else(|stop| show::limit("The game needs both systems in full", &stop), |play| show::game(&play)))
        })
    }

    fn claim(&mut self) -> Result<Markup, Error> {
        // Errors in the editor are shown, but need not concern the claim.
        if let Err(Error::Invalid(messages)) = self.load() {
            self.reply.messages = messages.iter().map(Remark::from).collect();
        }
        let open = |path: &str| {
            if path == EDITOR { Ok(Source::new(EDITOR, &self.request.agent)) } else { model(path) }
        };
        let reading = Reading::new(&LANGUAGES.catalogue, &open);
        let claim =
            Claim::read(Source::new("the claim", &self.request.claim), reading).map_err(Error::Invalid)?;
        if !self.request.runs_claim {
            return Ok(
                html! { (warnings(claim.warnings())) p.extent { "The claim has no errors. Run it to search its models." } },
            );
        }
        let finding = crate::claims::check(&claim, &self.request.limits());
        Ok(html! {
            (warnings(claim.warnings()))
            p { (show::badge(finding.verdict)) (show::reservation(&finding)) " " strong { (finding.name) } @if finding.verdict == finding.expected { ", as it expects." } @else { ", against what it expects." } }
            @if let Some(witness) = &finding.witness {
                p { (show::button("Open the counterexample in the editor", &json!({ "open": witness.agent }))) }
            }
            (show::text(&finding))
        })
    }

    fn mark(&mut self) -> Result<Markup, Error> {
        let Request { exercise, answer, .. } = self.request;
        let file = Source::new(exercise, shipped(exercise).unwrap_or_default());
        let marked = Exercise::read(file).map_err(Error::Invalid)?.mark(
            &Source::new("your answer", answer),
            &LANGUAGES.catalogue,
            &model,
            &self.request.limits(),
        );
        let witness = marked.finding.as_ref().and_then(|finding| finding.witness.as_ref());
        let whole = witness.map(|witness| {
            if marked.is_model { witness.agent.clone() } else { format!("{}\n{answer}\n", witness.agent) }
        });
        Ok(html! {
            p { (show::grade(marked.grade)) }
            (show::text(&marked))
            @if let Some(whole) = whole { p { (show::button("Look at it in the views", &json!({ "open": whole, "view": "compare" }))) } }
        })
    }
}

fn warnings(warnings: &[Message]) -> Markup {
    html! { @for warning in warnings { p.caveat { "Warning: " (show::prose(&warning.title)) "." } } }
}

fn is_aldebaran(text: &str) -> bool {
    text.trim_start().strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('('))
}
