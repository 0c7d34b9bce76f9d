//! Builds the cases' code. rustc is called directly, on the libraries that Cargo has built for
//! this tool, so that nothing else is compiled twice.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use rayon::prelude::*;
use serde_json::Value;

use super::cases::{Case, Purpose};
use crate::{Result, workspace};

/// One crate has at most this many cases, which bounds rustc's memory and keeps all cores busy.
const CASES_PER_CRATE: usize = 500;

/// The path of the program that compares the backends.
pub fn program(cases: &[Case], profile: &str) -> Result<PathBuf> {
    let arguments =
        ["build", "--package=xtask", "--lib", "--message-format=json-render-diagnostics"];
    let messages =
        workspace::output(workspace::cargo().args(arguments).args(["--profile", profile]))?;
    let (facade, xtask) = (library(&messages, "weaver_xpath")?, library(&messages, "xtask")?);
    let dependencies = facade.parent().ok_or("the facade's library has no folder")?;
    let folder = dependencies.with_file_name("parity");
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    let compile = |name: &str, source: &str, kind: &str, libraries: &[(String, PathBuf)]| {
        let file = folder.join(format!("{name}.rs"));
        workspace::write(&file, source)?;
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args(["--edition=2021", "--deny=warnings", "--crate-type", kind]);
        rustc.args(["-C", if profile == "dev" { "opt-level=0" } else { "opt-level=3" }]);
        rustc.arg("-L").arg(dependencies).arg("--out-dir").arg(&folder).arg(file);
        for (name, path) in libraries {
            rustc.arg("--extern").arg(format!("{name}={}", path.display()));
        }
        workspace::output(rustc.current_dir(workspace::root()))
    };

    let start = Instant::now();
    let facade = [("weaver_xpath".to_owned(), facade.clone())];
    let crates =
        cases.par_chunks(CASES_PER_CRATE).with_max_len(1).enumerate().map(|(index, cases)| {
            let name = format!("cases{index}");
            compile(&name, &source(cases)?, "rlib", &facade)?;
            let path = folder.join(format!("lib{name}.rlib"));
            Ok((name, path))
        });
    let mut libraries = crates.collect::<Result<Vec<_>>>()?;
    eprintln!("built the code of {} cases in {:.1?}", cases.len(), start.elapsed());

    let lists: Vec<String> = libraries.iter().map(|(name, _)| format!("{name}::CASES")).collect();
    let call = format!("xtask::main(Some(&[{}]))", lists.join(", "));
    libraries.push(("xtask".to_owned(), xtask));
    let main = format!("fn main() -> std::process::ExitCode {{\n    {call}\n}}\n");
    compile("compare", &main, "bin", &libraries)?;
    Ok(folder.join("compare").with_extension(std::env::consts::EXE_EXTENSION))
}

/// Where Cargo's messages say that a library lies.
fn library(messages: &str, name: &str) -> Result<PathBuf> {
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut files = messages
        .filter(|message| message["target"]["name"] == name)
        .flat_map(|message| message["filenames"].as_array().cloned().unwrap_or_default())
        .filter_map(|file| file.as_str().map(PathBuf::from));
    let is_library = |file: &PathBuf| Path::extension(file).is_some_and(|ending| ending == "rlib");
    files.find(is_library).ok_or_else(|| format!("cargo built no library `{name}`").into())
}

/// A crate with a function for each case, and a list of them.
fn source(cases: &[Case]) -> Result<String> {
    let (mut source, mut list) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let mut rust = case.xpath.to_rust(&format!("case{index}"))?;
        if case.purpose == Purpose::Control {
            rust = rust.replace("ArithmeticOp::Add", "ArithmeticOp::Subtract");
        }
        let name = &case.name;
        match rust.contains(&format!("\npub fn case{index}()")) {
            true => writeln!(list, "    ({name:?}, |_| Ok(case{index}())),")?,
            false => writeln!(list, "    ({name:?}, case{index}),")?,
        }
        writeln!(source, "// {name}\n{rust}")?;
    }
    let entry = "(&str, fn(&weaver_xpath::Compiler) -> weaver_xpath::generated::Loaded)";
    Ok(format!("{source}pub static CASES: &[{entry}] = &[\n{list}];\n"))
}
