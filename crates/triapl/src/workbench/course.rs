//! A lesson as HTML. Its links to agents open them, and its links to exercises become forms.

use maud::html;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::json;
use triapl_claims::Exercise;
use triapl_syntax::Source;

use super::shipped::{resolve, shipped};

pub fn lesson(path: &str) -> Option<String> {
    let text = shipped(path).filter(|_| path.ends_with(".md"))?;
    let (mut exercises, mut closing) = (Vec::new(), "");
    let events = Parser::new_ext(text, Options::ENABLE_TABLES).map(|event| match event {
        Event::Start(Tag::Link { dest_url, title, .. }) => {
            let target = resolve(path, &dest_url);
            // The title of a link to an agent is the view to open it in, and perhaps an interpreter.
            let (view, interpreter) = title.split_once(' ').unwrap_or((&title, ""));
            let change = match target.rsplit('.').next().filter(|_| shipped(&target).is_some()) {
                Some("agent") => Some(json!({ "example": target, "view": view, "under": interpreter })),
                Some("md") => Some(json!({ "lesson": target })),
                Some("ron") => {
                    exercises.push(target);
                    None
                }
                _ => None,
            };
            closing = if change.is_some() { "</button>" } else { "</em>" };
            // maud closes what it opens, so the closing tag is taken off again.
            let opening = html! { @match change { Some(change) => button.link type="button" data-set=(change) {}, None => em {} } };
            Event::InlineHtml(opening.into_string().replace(closing, "").into())
        }
        Event::End(TagEnd::Link) => Event::InlineHtml(closing.into()),
        Event::End(TagEnd::Paragraph) => {
            Event::Html(format!("</p>\n{}", exercises.drain(..).filter_map(form).collect::<String>()).into())
        }
        // An exit status is no part of what a command prints.
        Event::Text(text) if text.starts_with("$ ") => {
            Event::Text(text.split_inclusive('\n').filter(|line| !line.starts_with("? ")).collect::<String>().into())
        }
        other => other,
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    Some(html)
}

fn form(path: String) -> Option<String> {
    let exercise = Exercise::read(Source::new(&path, shipped(&path)?)).ok()?;
    let given = exercise.given();
    let form = html! {
        form.exercise data-exercise=(path) {
            @if !given.is_empty() { pre { (given) } }
            textarea rows="3" spellcheck="false" aria-label="Your answer" placeholder={ (exercise.answer().join(" … ")) " … ." } {}
            button type="submit" { "Mark" }
            .feedback aria-live="polite" {}
        }
    };
    Some(form.into_string())
}
