//! Runs the binary in a scratch folder.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_weaver");
pub const SHOP: &str = "<shop>\n  <item id='a' price='2.5'>tea</item>\n  <item id='b' price='4'>jam &amp; <b>bread</b></item>\n</shop>\n";

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// A folder that holds `shop.xml`.
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("shop.xml", SHOP)
    }

    pub fn with(self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// `program` in this folder, with none of the variables that `weaver` reads.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("WEAVER_ENTITIES").env_remove("NO_COLOR");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn command(&self, args: &[impl AsRef<OsStr>]) -> Command {
        let mut command = self.program(BINARY);
        command.args(args);
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, args: &[&str]) -> Run {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // The command may rightly end before it has read everything.
            scope.spawn(move || _ = stdin.write_all(input));
            child.wait_with_output().unwrap().into()
        })
    }

    /// The output of a run that must succeed in silence.
    #[track_caller]
    pub fn out(&self, args: &[&str]) -> String {
        self.run(args).success()
    }

    /// The first diagnostic of a run that must fail and print no result.
    #[track_caller]
    pub fn error(&self, args: &[&str]) -> Value {
        let run = self.run(&[&["--diagnostics", "json"], args].concat());
        assert_eq!((run.status, &*run.stdout), (2, ""), "{run:?}");
        run.diagnostics().remove(0)
    }

    /// Starts a run that the test talks to.
    pub fn start(&self, args: &[&str]) -> Live {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        let (stdout, stderr) =
            (lines(child.stdout.take().unwrap()), lines(child.stderr.take().unwrap()));
        Live { child, stdout, stderr }
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().expect("a signal ended the command");
        Self { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, &*self.stderr), (0, ""), "{self:?}");
        self.stdout
    }

    /// Standard error, all of which must be JSON.
    #[track_caller]
    pub fn diagnostics(&self) -> Vec<Value> {
        self.stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

pub struct Live {
    pub child: Child,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

impl Live {
    pub fn send(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Waits for a line of standard output that is `line`, passing over others.
    #[track_caller]
    pub fn expect(&self, line: &str) {
        while self.stdout.recv_timeout(PATIENCE).expect(line) != line {}
    }

    /// Waits for a line of standard error that holds `part`, passing over others.
    #[track_caller]
    pub fn expect_message(&self, part: &str) {
        while !self.stderr.recv_timeout(PATIENCE).expect(part).contains(part) {}
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    receiver
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// The line and column of a diagnostic in JSON.
pub fn place(diagnostic: &Value) -> (u64, u64) {
    let field = |name: &str| diagnostic["primary"][name].as_u64().unwrap();
    (field("line"), field("column"))
}
