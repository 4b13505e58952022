//! The declarations of a ConGolog file.

use triapl_common::deductive::{Axiom, Clause, Instances, Sort, action, axiom};
use triapl_common::schema::SortDeclaration;
use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model};
use triapl_logic::first_order::Term;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Name, Parsed, Span, joined};

use super::checks::Checker;
use super::parse_program::{program, unsorted_atom};
use super::sorts::{OBJECT, restricted, sorted};
use super::{Agent, ConGolog, Procedure};

#[derive(Default)]
pub(crate) struct Syntax {
    sorts: Vec<SortDeclaration>,
    agent: Agent,
    plan: Option<Span>,
}

impl Frontend for Syntax {
    type Language = Erased;

    const NAME: &'static str = "congolog";
    const KEYWORDS: &'static [&'static str] = &["sort", "beliefs", "fluent", "action", "proc", "plan"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let agent = &mut self.agent;
        match &*keyword.text {
            "sort" => {
                refuse_object(cursor);
                SortDeclaration::read(&mut self.sorts, cursor)?
            }
            "beliefs" if cursor.at(".") || cursor.at_end() => {}
            "beliefs" => agent.beliefs.extend(cursor.separated(",", belief)?),
            "fluent" => agent.axioms.push(successor_state(cursor)?),
            "action" => agent.actions.extend(preconditions(cursor)?),
            "proc" => agent.procedures.push(procedure(cursor)?),
            _ => {
                if let Some(first) = self.plan.replace(keyword.span) {
                    let error = Diagnostic::error(keyword.span, "there are two plans")
                        .related(first, "the first one");
                    cursor.report(error.help("join them with `;` or `||`"));
                }
                agent.program = program(cursor)?;
            }
        }
        Ok(())
    }

    fn forget(&mut self, keyword: &str) {
        if keyword == "plan" { self.plan = None } else { self.agent.beliefs.clear() }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        let agent = self.check(end, diagnostics);
        let is_faulty = agent.is_none();
        let language = ConGolog::new(agent.unwrap_or_default()).unwrap_or_else(|reason| {
            diagnostics.push(Diagnostic::too_large(end, reason));
            ConGolog::new(Agent::default()).expect("nothing is within every limit")
        });
        language.into_model(is_faulty || diagnostics.has_errors())
    }
}

impl Syntax {
    /// `None` if it has errors. A name that seems unknown may have stood in a declaration that could not be read, so
    /// names are checked only if all could.
    fn check(self, end: Span, diagnostics: &mut Diagnostics) -> Option<Agent> {
        let mut agent = Agent { sorts: Sort::resolve(&self.sorts, diagnostics), ..self.agent };
        if diagnostics.has_errors() {
            return None;
        }
        if self.plan.is_none() {
            diagnostics.push(Diagnostic::error(end, "there is no plan").help("add one such as `plan a; b.`"));
        }
        agent.sorts.extend(all_objects(&agent.sorts));
        Checker::new(&agent, end, diagnostics).agent();
        (!diagnostics.has_errors()).then_some(agent)
    }
}

/// Neither a sort nor a member can have the name of the sort over which a variable without one ranges.
fn refuse_object(cursor: &mut Cursor<'_>) {
    let tokens = (0..).map(|distance| cursor.ahead(distance));
    let mut declaration = tokens.take_while(|token| token.kind != Kind::End && &*token.text != ".");
    if let Some(span) = declaration.find(|token| &*token.text == OBJECT).map(|token| token.span) {
        let error = Diagnostic::error(span, format!("`{OBJECT}` is the sort of all objects"));
        cursor.report(error.help("choose another name, such as `thing`"));
    }
}

/// The union of the sorts, if there is one.
fn all_objects(sorts: &[Sort]) -> Option<Sort> {
    let mut seen = rustc_hash::FxHashSet::default();
    let members = sorts.iter().flat_map(|sort| &sort.members);
    let members: Vec<Term> = members.filter(|member| seen.insert(member.to_string())).cloned().collect();
    (!members.is_empty()).then(|| Sort { name: OBJECT.into(), members })
}

fn belief(cursor: &mut Cursor<'_>) -> Parsed<Instances> {
    let (start, belief) = (cursor.peek().span, Instances::read(cursor)?);
    if &*belief.atom.name == "not" || ["->", "<->", "and", "or"].iter().any(|next| cursor.at(next)) {
        let error = Diagnostic::error(start, "the initial database is complete, and so a list of atoms");
        return Err(cursor.report(error.help("list what is true; what is absent is false")));
    }
    Ok(belief)
}

/// `F(X: sort) after A <-> φ`
fn successor_state(cursor: &mut Cursor<'_>) -> Parsed<Axiom> {
    let axiom = axiom(cursor)?;
    Ok(Axiom { condition: restricted(sorted(&axiom.condition), axiom.fluent.variables()), ..axiom })
}

/// `a(X: sort), b when φ`
fn preconditions(cursor: &mut Cursor<'_>) -> Parsed<Vec<Clause>> {
    let (start, mut clauses) = (cursor.peek().span, action(cursor)?);
    for Clause { action, condition, .. } in &mut clauses {
        *condition = restricted(sorted(condition), action.variables());
    }
    if let Some(effect) = clauses[0].added.iter().chain(&clauses[0].removed).next() {
        let (atom, actions) = (&effect.atom, joined(clauses.iter().map(|clause| &clause.action)));
        let error = Diagnostic::error(atom.place.0.unwrap_or(start), "an action has no effects of its own");
        let help =
            format!("the axiom of the fluent says what `{actions}` does: `fluent {atom} after A <-> ….`");
        cursor.report(error.help(help));
    }
    Ok(clauses)
}

/// `P(X, Y) = δ`
fn procedure(cursor: &mut Cursor<'_>) -> Parsed<Procedure> {
    let head = unsorted_atom(cursor, "the name of the procedure", "a parameter has the value of the call")?;
    cursor.expect("=")?;
    Ok(Procedure { head, body: program(cursor)? })
}
