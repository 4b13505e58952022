//! `triapl serve`: the page, the files in the binary, and one route that computes a view.

mod guard;
mod worker;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use triapl::workbench;

use crate::failure::Failure;
use crate::output;
use worker::Workers;
pub use worker::answer;

const PAGE: &str = "crates/triapl/page";
const JSON: &str = "application/json";

/// Serves until the process is ended.
pub fn serve(port: u16) -> Result<(), Failure> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        Failure::Usage(format!("cannot listen on port {port}: {error}; --port 0 picks a free one"))
    })?;
    let run = || {
        let router = router(Workers::new()?);
        listener.set_nonblocking(true)?;
        // The address is the first line, so that a script can read it.
        let _ = output::print_text(&format!("http://{}/\n", listener.local_addr()?));
        crate::note(&"Open that in a browser. Ctrl-C stops the server.");
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await })
    };
    run().map_err(|error: std::io::Error| Failure::Usage(format!("cannot serve: {error}")))
}

fn router(workers: Workers) -> Router {
    Router::new()
        .route("/", get(async || page("index.html")))
        .route("/page/views.css", get(async || found("text/css", Some(workbench::STYLE))))
        .route("/page/{name}", get(async |Path(name): Path<String>| page(&name)))
        .route("/catalogue", get(async || found(JSON, Some(workbench::catalogue().to_string()))))
        .route(
            "/shipped/{*path}",
            get(async |Path(path): Path<String>| found("text/plain", workbench::shipped(&path))),
        )
        .route(
            "/lesson/{*path}",
            get(async |Path(path): Path<String>| found("text/html", workbench::lesson(&path))),
        )
        .route("/view", post(view))
        .layer(axum::middleware::from_fn(guard::guard))
        .with_state(Arc::new(workers))
}

async fn view(State(workers): State<Arc<Workers>>, request: Request) -> Response {
    match workers.compute(request.into_body()).await {
        Ok(reply) => found(JSON, Some(reply)),
        Err(refusal) => refusal.into_response(),
    }
}

fn page(name: &str) -> Response {
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("svg") => "image/svg+xml",
        _ => "text/html",
    };
    found(kind, workbench::shipped(&format!("{PAGE}/{name}")))
}

fn found(kind: &str, contents: Option<impl IntoResponse>) -> Response {
    match contents {
        Some(contents) => {
            ([(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))], contents).into_response()
        }
        None => (StatusCode::NOT_FOUND, "There is no such file in triapl.").into_response(),
    }
}
