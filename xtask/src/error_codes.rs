//! Keeps `docs/errors.md` in step with the codes in the sources.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::workspace::{read, root};

/// Weaver's own codes have an area and a reason, which tells them from environment variables.
fn is_code(word: &str) -> bool {
    if let Some(own) = word.strip_prefix("WEAVER_") {
        return own.contains('_') && !own.ends_with('_');
    }
    word.split_at_checked(4).is_some_and(|(area, number)| {
        area.bytes().all(|b| b.is_ascii_uppercase())
            && number.len() == 4
            && number.bytes().all(|b| b.is_ascii_digit())
    })
}

fn codes_in(line: &str) -> impl Iterator<Item = String> {
    let words = line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.filter(|word| is_code(word)).map(str::to_owned)
}

/// The codes in the Rust files below `folder`, outside comments and tests.
fn collect(folder: &Path, codes: &mut BTreeSet<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect(&path, codes);
        } else if path.extension().is_some_and(|end| end == "rs") && !path.ends_with("tests.rs") {
            let text = read(&path).unwrap();
            let code = text.lines().take_while(|line| *line != "mod tests {");
            codes.extend(
                code.filter(|line| !line.trim_start().starts_with("//")).flat_map(codes_in),
            );
        }
    }
}

fn page() -> String {
    read(&root().join("docs/errors.md")).unwrap()
}

#[test]
fn the_page_lists_exactly_the_codes_in_the_sources() {
    let mut raised = BTreeSet::new();
    for entry in fs::read_dir(root().join("crates")).unwrap() {
        collect(&entry.unwrap().path().join("src"), &mut raised);
    }
    let page = page();
    let entries = page.lines().filter(|line| line.starts_with("### `") || line.starts_with("| `"));
    let listed: BTreeSet<_> = entries.flat_map(|line| codes_in(line).take(1)).collect();
    let missing: Vec<_> = raised.difference(&listed).collect();
    let stale: Vec<_> = listed.difference(&raised).collect();
    assert!(
        missing.is_empty() && stale.is_empty(),
        "not listed: {missing:?}; never raised: {stale:?}"
    );
}

/// The manual's test runs the `console` examples, and the facade's doc tests those in Rust.
#[test]
fn each_own_code_has_an_example_and_a_fix() {
    let page = page();
    let sections: Vec<_> =
        page.split("\n#").filter(|section| section.starts_with("## `")).collect();
    assert!(!sections.is_empty());
    for section in sections {
        let code = codes_in(section).next().unwrap();
        let example =
            section.split("```").nth(1).unwrap_or_else(|| panic!("{code} has no example"));
        assert!(example.starts_with("sh") || example.contains(&code), "{code} shows another error");
        assert!(section.contains("\nFix: "), "{code} has no fix");
    }
}
