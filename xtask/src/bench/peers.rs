//! Builds and runs the programs that time other engines.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::{Bench, asset};
use crate::{Result, workspace};

/// A program that takes a document's path, reads lines of `id<TAB>expression`, and prints lines of
/// `engine<TAB>id<TAB>milliseconds<TAB>answer`.
pub struct Peer {
    pub command: Command,
    pub knows_xpath_31: bool,
}

impl Bench {
    pub(super) fn peers(&self) -> Result<Vec<Peer>> {
        let mut saxon = Command::new("java");
        saxon.args(["-cp", "/usr/share/java/Saxon-HE.jar"]).arg(asset("peers/SaxonTimes.java"));
        let mut saxonc = Command::new("python3");
        saxonc.arg(asset("peers/saxonc.py"));
        let simdxml = self.rust_program("simdxml-times", "")?;
        Ok(vec![
            Peer { command: Command::new(self.cpp_program("native")?), knows_xpath_31: false },
            Peer { command: Command::new(simdxml), knows_xpath_31: false },
            Peer { command: saxon, knows_xpath_31: true },
            Peer { command: saxonc, knows_xpath_31: true },
        ])
    }

    pub(super) fn cpp_program(&self, name: &str) -> Result<PathBuf> {
        let program = self.folder.join(name);
        let flags = workspace::output(Command::new("xml2-config").args(["--cflags", "--libs"]))?;
        let mut compiler = Command::new("g++");
        compiler.arg("-O2").arg(asset(format!("peers/{name}.cpp"))).arg("-o").arg(&program);
        workspace::output(compiler.args(flags.split_whitespace()).arg("-lpugixml"))?;
        Ok(program)
    }

    pub(super) fn rust_program(&self, name: &str, features: &str) -> Result<PathBuf> {
        let mut cargo = workspace::cargo();
        cargo.args(["build", "--quiet", "--release", "--bin", name, "--features", features]);
        cargo.arg("--manifest-path").arg(asset("peers/rust/Cargo.toml"));
        workspace::output(cargo.arg("--target-dir").arg(&self.folder))?;
        Ok(self.folder.join("release").join(name))
    }
}

/// The tab-separated fields of each line that `command` prints for this input.
pub fn table_from(command: &mut Command, input: &str) -> Result<Vec<Vec<String>>> {
    let name = command.get_program().display().to_string();
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run {name}: {error}"))?;
    child.stdin.take().ok_or("the input is piped")?.write_all(input.as_bytes())?;
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(format!("{name} failed ({})", output.status).into());
    }
    let text = String::from_utf8(output.stdout)?;
    Ok(text.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect())
}
