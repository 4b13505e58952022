//! `triapl serve` as a client on this machine sees it: what it refuses, and that it keeps answering.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

/// It is stopped when it is dropped.
struct Server {
    process: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Server {
    fn start() -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_triapl"));
        let mut process = command
            .args(["serve", "--port", "0"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Server {
            process,
            address: line.trim().trim_start_matches("http://").trim_end_matches('/').to_string(),
        }
    }

    fn send(&self, start: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        // A server that refuses early may close before the whole request is written.
        let _ = write!(
            stream,
            "{start} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        stream
    }

    fn post(&self, request: &Value) -> TcpStream {
        self.send("POST /view", &format!("Host: {}\r\n", self.address), &request.to_string())
    }

    fn get(&self, path: &str) -> (u16, String) {
        receive(self.send(&format!("GET {path}"), &format!("Host: {}\r\n", self.address), ""))
    }
}

fn receive(mut stream: TcpStream) -> (u16, String) {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    let text = String::from_utf8(bytes).unwrap();
    (text.split(' ').nth(1).unwrap().parse().unwrap(), text)
}

fn quick() -> Value {
    json!({ "agent": "action a => +p. plan a." })
}

/// A claim that is true, over more agents than there is time for.
fn endless() -> Value {
    let claim =
        r#"(name: "x", statement: "true", models: [Sample(count: 1000000000000, seed: 1)], expected: Holds)"#;
    json!({ "view": "claims", "runsClaim": true, "claim": claim })
}

#[test]
fn it_serves_its_page_on_loopback() {
    let server = Server::start();
    assert!(server.address.starts_with("127.0.0.1:"));
    let (status, page) = server.get("/");
    assert!(
        status == 200
            && page.contains("<title>triapl")
            && page.contains("content-security-policy: default-src 'none'")
    );
    let (status, reply) = receive(server.post(&quick()));
    assert!(status == 200 && reply.contains("⟨E, {p}⟩"));
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start();
    let (own, port) = (&server.address, server.address.rsplit(':').next().unwrap());
    for (headers, expected) in [
        (format!("Host: localhost:{port}\r\nOrigin: http://localhost:{port}\r\n"), 200),
        (format!("Host: site.invalid:{port}\r\n"), 403),
        (format!("Host: localhost.site.invalid:{port}\r\n"), 403),
        (format!("Host: {own}\r\nOrigin: http://site.invalid\r\n"), 403),
        (format!("Host: {own}\r\nOrigin: http://127.0.0.1:1\r\n"), 403),
        (format!("Host: {own}\r\nOrigin: null\r\n"), 403),
        (String::new(), 403),
    ] {
        assert_eq!(
            receive(server.send("POST /view", &headers, &quick().to_string())).0,
            expected,
            "{headers}"
        );
        assert_eq!(receive(server.send("GET /", &headers, "")).0, expected, "{headers}");
    }
}

#[test]
fn it_reads_no_file_that_a_request_names() {
    let (server, folder) = (Server::start(), tempfile::tempdir().unwrap());
    let secret = folder.path().join("secret.agent");
    std::fs::write(&secret, "action hidden_word. plan hidden_word.").unwrap();
    assert_eq!(server.get("/shipped/specs/coin.agent").0, 200);
    for path in [
        &format!("/shipped/{}", secret.display()),
        "/shipped/Cargo.toml",
        "/page/..%2F..%2F..%2FREADME.md",
        "/lesson/README.md",
    ] {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
    let claim = format!(r#"(name: "x", statement: "false", models: [File({secret:?})], expected: Holds)"#);
    let (_, reply) = receive(server.post(&json!({ "view": "claims", "runsClaim": true, "claim": claim })));
    assert!(reply.contains("the workbench reads no files") && !reply.contains("hidden_word"), "{reply}");
}

#[test]
fn a_request_that_is_too_large_or_makes_no_sense_is_refused() {
    let server = Server::start();
    assert_eq!(receive(server.post(&json!({ "agent": " ".repeat(1 << 20) }))).0, 413);
    assert_eq!(receive(server.post(&json!({ "view": "nonsense" }))).0, 400);
    assert_eq!(receive(server.post(&quick())).0, 200);
}

#[test]
fn thirty_requests_for_an_agent_that_never_ends_leave_it_answering() {
    let server = Server::start();
    let request = |is_thorough| json!({ "agent": "action a. rule a ~> a; a. plan a.", "view": "verify", "formula": "always true", "isThorough": is_thorough });
    let waiting: Vec<TcpStream> = (0..30).map(|number| server.post(&request(number % 2 == 0))).collect();
    assert_eq!(server.get("/").0, 200);
    assert_eq!(receive(server.post(&quick())).0, 200);
    let replies: Vec<(u16, String)> = waiting.into_iter().map(receive).collect();
    assert!(
        replies
            .iter()
            .all(|(status, reply)| *status == 503 || (*status == 200 && reply.contains("inconclusive")))
    );
    assert!(replies.iter().filter(|(status, _)| *status == 200).count() >= 15);
}

#[test]
fn a_short_request_does_not_wait_behind_those_that_use_all_their_time() {
    let server = Server::start();
    let agent = "language congolog. action a. proc p = a; (p || a || p || p). plan p.";
    let waiting: Vec<TcpStream> = (0..30).map(|_| server.post(&json!({ "agent": agent }))).collect();
    std::thread::sleep(Duration::from_millis(300));
    assert_eq!(receive(server.post(&quick())).0, 200);
    let is_waiting =
        |stream: &&TcpStream| stream.set_nonblocking(true).is_ok() && stream.peek(&mut [0]).is_err();
    assert!(waiting.iter().filter(is_waiting).count() >= 10);
}

/// Long requests have two processes and do not wait for one, so a refusal shows that both are computing.
#[test]
fn an_abandoned_request_gives_up_its_process() {
    let server = Server::start();
    let comes_to = |status| {
        (0..100).any(|_| {
            std::thread::sleep(Duration::from_millis(100));
            receive(server.post(&json!({ "agent": "plan E.", "isThorough": true }))).0 == status
        })
    };
    let abandoned = [server.post(&endless()), server.post(&endless())];
    assert!(comes_to(503));
    #[cfg(target_os = "linux")]
    let workers =
        || std::fs::read_to_string(format!("/proc/{0}/task/{0}/children", server.process.id())).ok();
    #[cfg(target_os = "linux")]
    assert!(workers().is_none_or(|workers| workers.split_whitespace().count() == 2));
    drop(abandoned);
    assert!(comes_to(200));
    #[cfg(target_os = "linux")]
    assert!((0..100).any(|_| comes_to(200) && workers().is_none_or(|workers| workers.is_empty())));
}

#[test]
fn a_port_that_is_taken_is_a_clear_error() {
    let server = Server::start();
    let port = server.address.rsplit(':').next().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_triapl")).args(["serve", "--port", port]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("--port 0 picks a free one"));
}
