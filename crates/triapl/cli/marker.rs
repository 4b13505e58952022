//! Each answer is marked by a process of its own, so that one that never ends, fills the memory or crashes costs only
//! its own mark.
//!
//! The marker gets the exercise's path as an argument. On standard input it gets a [`Job`] on one line, and then the
//! contents of the exercise and of the answer, since either may be a pipe that cannot be read again. It writes a
//! [`Reply`] on each line.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ExitCode, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use triapl::exercise::{Exercise, Marked};
use triapl::{Limits, Progress, Stop, input};

use crate::confined;
use crate::failure::Failure;

/// The first argument of a marker.
const ROLE: &str = "marker";

/// What a marker gets beyond the time after which it should answer by itself.
const GRACE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(20);

/// `--max-memory` is for each of three meanings and a report. The rest of the process, and each thread, take more.
const TABLES: u64 = 4;
const BYTES_BESIDES: u64 = 256 << 20;
const BYTES_PER_THREAD: u64 = 16 << 20;

#[derive(Serialize, Deserialize)]
struct Job {
    exercise_bytes: usize,
    answer: String,
    states: Option<usize>,
    depth: Option<usize>,
    time: Option<Duration>,
    megabytes: Option<usize>,
    shows_progress: bool,
}

#[derive(Serialize, Deserialize)]
enum Reply {
    Progress(String, usize),
    /// A report leaves `is_model` out.
    Done {
        marked: Box<Marked>,
        is_model: bool,
    },
}

/// An exercise, with what it takes to hand it to a marker.
pub struct Markers<'a> {
    path: &'a Path,
    contents: Vec<u8>,
    exercise: Exercise,
}

impl<'a> Markers<'a> {
    pub fn open(path: &'a Path) -> Result<Markers<'a>, Failure> {
        let contents = input::bytes(path, input::PROGRAM)?;
        Ok(Markers { path, exercise: Exercise::at(path, &contents)?, contents })
    }

    pub fn mark(&self, answer: &Path, limits: &Limits) -> Marked {
        let (name, path) = (input::name(answer), answer.to_path_buf());
        // A pipe may never end.
        let marked =
            within(limits, move || input::bytes(&path, input::PROGRAM)).and_then(|read| match read {
                Ok(contents) => self.mark_contents(&name, &contents, limits),
                Err(error) => Ok(Marked::faulty(&name, vec![error.to_string()])),
            });
        marked.unwrap_or_else(|stop| Marked::undecided(&name, Failure::Inconclusive(stop).to_string()))
    }

    fn mark_contents(&self, name: &str, answer: &[u8], limits: &Limits) -> Result<Marked, Stop> {
        // Where no process can be started, marks without that safety are better than none.
        let Ok(mut marker) = self.start() else { return Ok(self.exercise.mark(name, answer, limits)) };
        let job = Job {
            exercise_bytes: self.contents.len(),
            answer: name.into(),
            states: limits.states,
            depth: limits.depth,
            time: limits.time,
            megabytes: limits.megabytes,
            shows_progress: limits.progress.is_some(),
        };
        let request = [line(&job).as_bytes(), &self.contents, answer].concat();
        let (pipes, progress) = (marker.stdin.take().zip(marker.stdout.take()), limits.progress.clone());
        let marked = within(limits, move || {
            let (mut input, output) = pipes?;
            input.write_all(&request).ok()?;
            drop(input);
            receive(output, progress)
        });
        let marked = marked.and_then(|marked| marked.ok_or_else(|| cause_of_death(&mut marker, limits)));
        let _ = marker.kill();
        let _ = marker.wait();
        marked
    }

    fn start(&self) -> io::Result<Child> {
        let mut command = confined::child(&std::env::current_exe()?);
        // Ctrl-C is for this process to answer.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
            .arg(ROLE)
            .arg(self.path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
    }
}

/// The result of `work`, unless the time is up first or the user interrupts. It is then left to itself.
fn within<T: Send + 'static>(limits: &Limits, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Stop> {
    let ((sender, receiver), start) = (channel(), Instant::now());
    let unfinished = |cause: &dyn std::fmt::Display| Stop::Undecided(format!("the marking failed: {cause}"));
    let is_cancelled = || limits.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed));
    if is_cancelled() {
        return Err(Stop::Interrupted);
    }
    std::thread::Builder::new()
        .spawn(move || drop(sender.send(work())))
        .map_err(|error| unfinished(&error))?;
    while !is_cancelled() {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            result => return result.map_err(|error| unfinished(&error)),
        }
        if let Some(time) = limits.time.filter(|time| start.elapsed() > time.saturating_add(GRACE)) {
            return Err(Stop::Time(time.as_secs_f64()));
        }
    }
    Err(Stop::Interrupted)
}

/// `None` if the marker ended without a mark.
fn receive(output: impl Read, progress: Option<Progress>) -> Option<Marked> {
    for line in BufReader::new(output).lines() {
        match serde_json::from_str(&line.ok()?).ok()? {
            Reply::Progress(task, states) => progress.iter().for_each(|tell| tell(&task, states)),
            Reply::Done { mut marked, is_model } => {
                marked.is_model = is_model;
                return Some(*marked);
            }
        }
    }
    None
}

fn cause_of_death(marker: &mut Child, limits: &Limits) -> Stop {
    let last_words = marker.stderr.take().and_then(|said| io::read_to_string(said).ok()).unwrap_or_default();
    if last_words.contains("memory allocation of") {
        return Stop::Memory(megabytes(limits));
    }
    let status = marker.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
    let words = last_words.split_whitespace().collect::<Vec<_>>().join(" ");
    Stop::Undecided(format!(
        "the process that marked it crashed ({})",
        format!("{status} {words}").trim_end()
    ))
}

fn megabytes(limits: &Limits) -> usize {
    triapl_kernel::Budget::new(limits).megabytes()
}

fn line(message: &impl Serialize) -> String {
    serde_json::to_string(message).expect("a message is plain data") + "\n"
}

/// The marker's side. `None` if this process is not one.
pub fn work() -> Option<ExitCode> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|role| role == ROLE && confined::is_child())?;
    Some(match answer(arguments.next()?.as_ref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            crate::note(&error);
            ExitCode::from(2)
        }
    })
}

fn answer(exercise: &Path) -> io::Result<()> {
    let (mut header, mut contents) = (String::new(), Vec::new());
    io::stdin().read_line(&mut header)?;
    io::stdin().read_to_end(&mut contents)?;
    let job: Job = serde_json::from_str(&header)?;
    let (text, answer) = contents.split_at_checked(job.exercise_bytes).ok_or(io::ErrorKind::UnexpectedEof)?;

    let send = |reply: Reply| io::stdout().write_all(line(&reply).as_bytes());
    let mut limits = Limits::default();
    (limits.states, limits.depth, limits.time, limits.megabytes) =
        (job.states, job.depth, job.time, job.megabytes);
    if job.shows_progress {
        limits.progress =
            Some(Arc::new(move |task, states| drop(send(Reply::Progress(task.into(), states)))));
    }
    let threads = rayon::current_num_threads() as u64;
    confined::limit_memory(
        TABLES * 1_000_000 * megabytes(&limits) as u64 + BYTES_BESIDES + threads * BYTES_PER_THREAD,
    );
    let marked = Exercise::at(exercise, text).map_err(io::Error::other)?.mark(&job.answer, answer, &limits);
    send(Reply::Done { is_model: marked.is_model, marked: Box::new(marked) })
}
