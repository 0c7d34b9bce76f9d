//! Generates the tables of weaver-entity from the W3C's entity definitions.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Result, workspace};

/// Each line sorts before every name, so that the table can be searched with its header on.
const HEADER: &str = "\
# Names and code points from the W3C's XML Entity Definitions for Characters,
# https://github.com/w3c/xml-entities. Written by `cargo xtask entity-tables`.
";

#[derive(clap::Args)]
pub struct Args {
    /// The folder of htmlmathml-f.ent and iso*.ent, from github.com/w3c/xml-entities
    #[arg(long, value_name = "DIR", env = "WEAVER_ENTITY_SETS")]
    sets: PathBuf,
    /// Write nothing, and fail if a table is out of date
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result {
    for (table, prefix) in [("html.txt", "htmlmathml-f"), ("iso.txt", "iso")] {
        let text = generate(&args.sets, prefix)?;
        let path = workspace::root().join("crates/weaver-entity/src/tables").join(table);
        if !args.check {
            workspace::write(&path, &text)?;
        } else if workspace::read(&path)? != text {
            return Err(format!("{} is out of date", path.display()).into());
        }
    }
    Ok(())
}

/// The table of all sets whose file names start with `prefix`.
fn generate(folder: &Path, prefix: &str) -> Result<String> {
    let mut entities = BTreeMap::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with(prefix) && name.ends_with(".ent") {
            add_set(&workspace::read(&path)?, &mut entities)?;
        }
    }
    if entities.is_empty() {
        return Err(format!("{} has no entities in {prefix}*.ent", folder.display()).into());
    }
    let line = |(name, text): (String, String)| {
        let codes: Vec<_> = text.chars().map(|c| format!("{:X}", u32::from(c))).collect();
        format!("{name} {}\n", codes.join(" "))
    };
    Ok(std::iter::once(HEADER.to_owned()).chain(entities.into_iter().map(line)).collect())
}

fn add_set(set: &str, entities: &mut BTreeMap<String, String>) -> Result {
    for declaration in set.lines().filter_map(|line| line.strip_prefix("<!ENTITY ")) {
        let mut parts = declaration.split('"');
        let (name, value) = parts.next().zip(parts.next()).ok_or("an entity has no value")?;
        // Once for the declaration and once for the reference: `<` and `&` are escaped twice.
        let text = unescape(&unescape(value)?)?;
        let name = name.trim();
        if entities.insert(name.to_owned(), text.clone()).is_some_and(|other| other != text) {
            return Err(format!("the sets disagree on `{name}`").into());
        }
    }
    Ok(())
}

fn unescape(text: &str) -> Result<String> {
    let mut pieces = text.split("&#");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (number, rest) = piece.split_once(';').ok_or("a character reference has no end")?;
        let code = match number.strip_prefix('x') {
            Some(digits) => u32::from_str_radix(digits, 16)?,
            None => number.parse()?,
        };
        plain.push(char::from_u32(code).ok_or("a character reference is out of range")?);
        plain.push_str(rest);
    }
    Ok(plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_doubly_escaped_values_and_refuses_a_conflict() {
        let mut entities = BTreeMap::new();
        add_set("<!ENTITY less \"&#38;#x3C;&#x20D2;\" >", &mut entities).unwrap();
        assert_eq!(entities["less"], "<\u{20d2}");
        assert!(add_set("<!ENTITY less \"&#65;\" >", &mut entities).is_err());
    }
}
