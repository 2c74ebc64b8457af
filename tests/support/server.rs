//! A small HTTP server on loopback that records requests and can answer badly.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub query: HashMap<String, String>,
    pub headers: HashMap<String, String>,
    pub body: Value,
    pub at: Instant,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Delivery {
    Whole,
    /// The connection closes before any answer.
    Reset,
    /// The connection closes half-way through the body.
    Cut,
    /// After the body comes a space now and then, for ever.
    Trickle,
    Silence,
}

#[derive(Clone)]
pub struct Reply {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: bytes::Bytes,
    pub delivery: Delivery,
}

impl Request {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.query.get(name).map(String::as_str)
    }

    pub fn token(&self) -> &str {
        self.headers
            .get("authorization")
            .map_or("", |value| value.trim_start_matches("Bearer "))
    }

    pub fn is(&self, ending: &str) -> bool {
        self.path.ends_with(ending)
    }

    pub fn is_usage(&self) -> bool {
        self.is("/billing/usage")
    }
}

impl Reply {
    pub fn bytes(body: impl Into<bytes::Bytes>) -> Self {
        Self {
            status: 200,
            headers: Vec::new(),
            body: body.into(),
            delivery: Delivery::Whole,
        }
    }

    pub fn json(body: Value) -> Self {
        Self::bytes(body.to_string())
    }

    pub fn error(status: u16, message: &str) -> Self {
        Self {
            status,
            ..Self::json(json!({"message": message}))
        }
    }

    pub fn broken(delivery: Delivery) -> Self {
        Self {
            delivery,
            ..Self::bytes(r#"{"usageItems":[]}"#)
        }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.headers.push((name, value.to_string()));
        self
    }
}

pub struct Server {
    pub url: String,
    log: Arc<Mutex<Vec<Request>>>,
}

impl Server {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            log: Arc::default(),
        };
        let (log, answer) = (server.log.clone(), Arc::new(answer));
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (log, answer) = (log.clone(), answer.clone());
                std::thread::spawn(move || {
                    let mut input = BufReader::new(&stream);
                    drop(stream.set_nodelay(true));
                    while let Some(request) = read(&mut input) {
                        log.lock().push(request.clone());
                        if !write(&stream, answer(&request)).unwrap_or(false) {
                            break;
                        }
                    }
                });
            }
        });
        server
    }

    pub fn requests(&self, wanted: impl Fn(&Request) -> bool) -> Vec<Request> {
        self.log
            .lock()
            .iter()
            .filter(|request| wanted(request))
            .cloned()
            .collect()
    }

    pub fn forget_requests(&self) {
        self.log.lock().clear();
    }
}

fn read(input: &mut BufReader<&TcpStream>) -> Option<Request> {
    let mut lines = input
        .by_ref()
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty());
    let first = lines.next()?;
    let header = |line: String| {
        line.split_once(": ")
            .map(|(name, value)| (name.to_lowercase(), value.to_owned()))
    };
    let headers: HashMap<_, _> = lines.filter_map(header).collect();
    let [method, target, _] = first.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let url =
        reqwest::Url::parse(&format!("http://host/{}", target.trim_start_matches('/'))).ok()?;
    let mut body = vec![
        0;
        headers
            .get("content-length")
            .map_or(0, |length| length.parse().unwrap())
    ];
    input.read_exact(&mut body).ok()?;
    Some(Request {
        method: method.to_owned(),
        path: url.path().to_owned(),
        query: url.query_pairs().into_owned().collect(),
        headers,
        body: serde_json::from_slice(&body).unwrap_or_default(),
        at: Instant::now(),
    })
}

/// Says whether the connection can take another request.
fn write(mut stream: &TcpStream, reply: Reply) -> io::Result<bool> {
    match reply.delivery {
        Delivery::Reset => return Ok(false),
        Delivery::Silence => return stream.read(&mut [0]).map(|_| false),
        _ => {}
    }
    let length = if reply.delivery == Delivery::Trickle {
        1 << 30
    } else {
        reply.body.len()
    };
    let headers: String = reply
        .headers
        .iter()
        .map(|(name, value)| format!("{name}: {value}\r\n"))
        .collect();
    stream.write_all(
        format!(
            "HTTP/1.1 {} -\r\ncontent-length: {length}\r\n{headers}\r\n",
            reply.status
        )
        .as_bytes(),
    )?;
    stream.write_all(
        &reply.body[..if reply.delivery == Delivery::Cut {
            length / 2
        } else {
            reply.body.len()
        }],
    )?;
    if reply.delivery != Delivery::Trickle {
        return Ok(reply.delivery == Delivery::Whole);
    }
    loop {
        std::thread::sleep(Duration::from_millis(100));
        stream.write_all(b" ")?;
    }
}
