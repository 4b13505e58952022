//! Each view is computed by a process of its own. That makes the limits hard ones: whatever the input does, the
//! process can be killed, and it is when its time is up or the page has stopped waiting.

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use axum::body::{Body, to_bytes};
use axum::http::StatusCode;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::Command;
use tokio::sync::Semaphore;
use tokio::time::timeout;
use triapl::workbench::{self, Request};

use crate::failure::Failure;
use crate::{confined, output};

const MAX_REQUEST_BYTES: usize = 1 << 20;
const MAX_REPLY_BYTES: u64 = 16 << 20;
const MAX_MEMORY_BYTES: u64 = 1 << 30;

/// Requests that are being read, waiting or computed. Long ones never wait and have their own processes, so that
/// they cannot hold up an edit.
const ADMITTED: usize = 64;
const QUICK: usize = 4;
const LONG: usize = 2;

/// When all quick processes are busy, a request first gets one of these for a moment. Most need no more, and so do not
/// wait behind those that use all their time.
const TRIALS: usize = 4;
const MOMENT: Duration = Duration::from_millis(400);

/// How long a request may take to arrive, and to wait for a process.
const PATIENCE: Duration = Duration::from_secs(15);

/// What a process gets beyond the time after which it should answer by itself.
const GRACE: Duration = Duration::from_secs(3);

/// Threads of a sweep. Each takes memory of its own.
const THREADS: usize = 4;

type Refusal = (StatusCode, String);

pub struct Workers {
    program: PathBuf,
    admitted: Semaphore,
    quick: Semaphore,
    long: Semaphore,
    trials: Semaphore,
}

impl Workers {
    pub fn new() -> io::Result<Workers> {
        let [admitted, quick, long, trials] = [ADMITTED, QUICK, LONG, TRIALS].map(Semaphore::new);
        Ok(Workers { program: std::env::current_exe()?, admitted, quick, long, trials })
    }

    /// If the connection closes this future is dropped, and the process with it.
    pub async fn compute(&self, body: Body) -> Result<Vec<u8>, Refusal> {
        let busy =
            || (StatusCode::SERVICE_UNAVAILABLE, "The server is busy. Try again in a moment.".to_string());
        let _admission = self.admitted.try_acquire().map_err(|_| busy())?;
        let bytes = timeout(PATIENCE, to_bytes(body, MAX_REQUEST_BYTES))
            .await
            .map_err(|_| (StatusCode::REQUEST_TIMEOUT, "The request did not arrive in time.".to_string()))?
            .map_err(|_| {
                (
                    StatusCode::PAYLOAD_TOO_LARGE,
                    "The workbench takes up to 1 MiB; the command line takes more.".to_string(),
                )
            })?;
        let request: Request = serde_json::from_slice(&bytes)
            .map_err(|error| (StatusCode::BAD_REQUEST, format!("The request makes no sense: {error}.")))?;
        if !request.is_long()
            && self.quick.available_permits() == 0
            && let Some(reply) = self.try_briefly(&bytes).await
        {
            return Ok(reply);
        }
        let _process = match request.is_long() {
            true => self.long.try_acquire().ok(),
            false => timeout(PATIENCE, self.quick.acquire()).await.ok().and_then(Result::ok),
        }
        .ok_or_else(busy)?;

        let too = |much: &str| {
            (
                StatusCode::UNPROCESSABLE_ENTITY,
                format!("This takes {much} than the workbench allows. The command line has higher limits."),
            )
        };
        match timeout(request.time() + GRACE, self.run(&bytes)).await {
            Ok(Ok(Some(reply))) => Ok(reply),
            Ok(Ok(None)) => Err(too("more memory")),
            Ok(Err(error)) => {
                Err((StatusCode::INTERNAL_SERVER_ERROR, format!("The computation failed: {error}.")))
            }
            Err(_) => Err(too("longer")),
        }
    }

    async fn try_briefly(&self, request: &[u8]) -> Option<Vec<u8>> {
        let _process = self.trials.acquire().await.ok()?;
        timeout(MOMENT, self.run(request)).await.ok()?.ok()?
    }

    /// `None` if the process ran out of memory, or its reply is too large.
    async fn run(&self, request: &[u8]) -> io::Result<Option<Vec<u8>>> {
        let mut command = Command::from(confined::child(&self.program));
        command.arg("answer").stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true);
        let mut child = command.spawn()?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        input.write_all(request).await?;
        drop(input);
        let mut reply = Vec::new();
        if output.take(MAX_REPLY_BYTES).read_to_end(&mut reply).await? as u64 == MAX_REPLY_BYTES {
            return Ok(None);
        }
        // An allocation that fails aborts the process, which leaves it without an exit status.
        match child.wait().await?.code() {
            Some(0) => Ok(Some(reply)),
            Some(status) => {
                Err(io::Error::other(format!("it ended with status {status}, which is a fault in triapl")))
            }
            None => Ok(None),
        }
    }
}

/// The worker's side: one request from standard input, and its reply to standard output.
pub fn answer() -> Result<(), Failure> {
    let failure = |error: &dyn std::fmt::Display| Failure::Usage(format!("cannot answer: {error}"));
    let mut bytes = Vec::new();
    io::stdin().take(MAX_REQUEST_BYTES as u64).read_to_end(&mut bytes).map_err(|error| failure(&error))?;
    let request: Request = serde_json::from_slice(&bytes).map_err(|error| failure(&error))?;
    confine();
    output::print_text(&serde_json::to_string(&workbench::answer(&request)).map_err(|error| failure(&error))?)
}

fn confine() {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(THREADS);
    let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    confined::limit_memory(MAX_MEMORY_BYTES);
}
