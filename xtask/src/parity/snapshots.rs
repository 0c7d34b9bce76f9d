//! The generated code and its outcome for some cases, kept in files so that a change shows.

use std::collections::BTreeMap;
use std::fs;

use weaver_xpath::XPath;

use super::cases::{Case, Purpose};
use super::compare::{describe, outcome};
use crate::{Result, workspace};

pub fn check(pairs: &[(XPath, Case)], update: bool) -> Result {
    let folder = workspace::root().join("conformance/parity/snapshots");
    let mut current = BTreeMap::new();
    for (generated, case) in pairs.iter().filter(|(_, case)| case.purpose == Purpose::Snapshot) {
        let (outcome, rust) = (describe(&outcome(case, generated)), case.xpath.to_rust("query")?);
        let text = format!("{}\n\n--- outcome\n{outcome}\n--- code\n{rust}", case.xpath);
        let name = case.name.rsplit('/').next().unwrap_or_default();
        current.insert(folder.join(format!("{name}.txt")), text);
    }
    fs::create_dir_all(&folder)?;
    let mut files =
        fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.extend(current.keys().filter(|file| !file.exists()).cloned());
    files.retain(|file| workspace::read(file).ok().as_ref() != current.get(file));
    for file in &files {
        match (update, current.get(file)) {
            (true, Some(text)) => workspace::write(file, text)?,
            (true, None) => fs::remove_file(file)?,
            (false, _) => println!("{} is out of date", file.display()),
        }
    }
    if update || files.is_empty() {
        return Ok(());
    }
    Err("rewrite the snapshots with `cargo xtask parity --update`, and read the changes".into())
}
