//! Fixed costs, which show on a 1 KB document.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use super::Bench;
use super::peers::table_from;
use super::process::quickest_runs;
use crate::{Result, workspace};

const PATHS: [&str; 5] = [
    "/library/shelf/book/title",
    "//book[@id = 'b3']/title",
    "//shelf[@name = 'science']/book[price > 20]/@id",
    "/library/shelf[1]/book[last()]/pages/text()",
    "//book[contains(title, 'Road') and not(@lang = 'fr')]",
];

impl Bench {
    pub(super) fn compare_small(&self) -> Result {
        let document = workspace::root().join("docs/samples/library.xml");
        let (file, path) = (document.as_os_str(), OsStr::new(PATHS[1]));
        let [weaver, xmllint] = quickest_runs(
            300,
            [
                &[self.weaver.as_ref(), path, file],
                &["xmllint".as_ref(), "--xpath".as_ref(), path, file],
            ],
        )?;
        let (weaver, xmllint) = (weaver.milliseconds, xmllint.milliseconds);
        let ratio = xmllint / weaver;
        println!(
            "from the shell: Weaver {weaver:.2} ms, xmllint {xmllint:.2} ms, ratio {ratio:.2}\n"
        );

        let programs =
            [self.rust_program("weaver-small", "weaver-xpath")?, self.cpp_program("small")?];
        let [ours, theirs] = least_times(&programs, file)?;
        println!("| path | compile, µs | libxml2 | evaluate, µs | libxml2 |");
        println!("| --- | ---: | ---: | ---: | ---: |");
        for ((path, ours), theirs) in PATHS.iter().zip(ours).zip(theirs) {
            if ours[0] != theirs[0] {
                return Err(format!("the answers to {path} differ").into());
            }
            print!("| `{path}` |");
            for time in [ours[1], theirs[1], ours[2], theirs[2]] {
                print!(" {time:.2} |");
            }
            println!();
        }
        Ok(())
    }
}

/// For each program and path: the nodes found, and the least times to compile and to evaluate. The
/// programs take turns, so that noise hits both alike.
fn least_times(programs: &[PathBuf; 2], file: &OsStr) -> Result<[[[f64; 3]; PATHS.len()]; 2]> {
    const TURNS: usize = 7;
    let mut least = [[[f64::INFINITY; 3]; PATHS.len()]; 2];
    for _ in 0..TURNS {
        for (program, least) in programs.iter().zip(&mut least) {
            let table = table_from(Command::new(program).arg(file), &PATHS.join("\n"))?;
            for (least, field) in least.as_flattened_mut().iter_mut().zip(table.concat()) {
                *least = least.min(field.parse()?);
            }
        }
    }
    Ok(least)
}
