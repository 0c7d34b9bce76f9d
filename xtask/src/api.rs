//! `cargo xtask api`: lists the public API of each library, and compares it with a committed one.
//!
//! The listing is read from rustdoc's pages, which show just what is public and not hidden, and
//! which a stable toolchain can make. A line that goes away is a breaking change.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::{Result, workspace};

const LISTINGS: &str = "xtask/api";

#[derive(clap::Args)]
pub struct Args {
    /// Fail on what breaks the API of this commit [default: on any difference from xtask/api]
    commit: Option<String>,
    /// Rewrite the listings in xtask/api
    #[arg(long, conflicts_with = "commit")]
    update: bool,
}

pub fn run(args: Args) -> Result {
    let (libraries, pages) = document()?;
    let committed = args.commit.as_deref().map(|commit| git(&["ls-tree", "-r", commit, LISTINGS]));
    let committed = committed.transpose()?;
    let (mut removed, mut added) = (0, 0);
    for library in libraries {
        let current = listing(&pages, &library.replace('-', "_"))?;
        let file = format!("{LISTINGS}/{library}.txt");
        let path = workspace::root().join(&file);
        if args.update {
            workspace::write(
                &path,
                &current.iter().flat_map(|line| [line, "\n"]).collect::<String>(),
            )?;
        }
        let baseline = match args.commit.as_ref().zip(committed.as_ref()) {
            Some((commit, files)) if files.contains(&file) => {
                git(&["show", &format!("{commit}:{file}")])?
            }
            None if path.exists() => workspace::read(&path)?,
            _ => String::new(),
        };
        let baseline: BTreeSet<String> = baseline.lines().map(str::to_owned).collect();
        removed += baseline.difference(&current).inspect(|line| println!("- {line}")).count();
        added += current.difference(&baseline).inspect(|line| println!("+ {line}")).count();
    }
    if committed.is_some_and(|files| files.is_empty()) {
        return Err(format!("that commit has no listings in {LISTINGS}").into());
    }
    if removed > 0 {
        return Err(
            format!("the API has lost or changed {removed} lines, which breaks its users").into()
        );
    }
    if added > 0 && args.commit.is_none() {
        return Err(format!("the API has {added} new lines: record them with `--update`").into());
    }
    Ok(())
}

fn git(args: &[&str]) -> Result<String> {
    workspace::output(Command::new("git").args(args).current_dir(workspace::root()))
}

/// Runs rustdoc, and gives the names of the libraries and the folder of the pages.
fn document() -> Result<(Vec<String>, PathBuf)> {
    // The same as CI's own step, so that its pages are reused.
    let doc = ["doc", "--workspace", "--all-features", "--no-deps"];
    workspace::output(workspace::cargo().args(doc).env("RUSTDOCFLAGS", "-D warnings"))?;
    let metadata = workspace::metadata()?;
    let is_library = |package: &&Value| {
        let targets = package["targets"].as_array().into_iter().flatten();
        let mut kinds =
            targets.filter(|target| target["doc"] == true).map(|target| &target["kind"][0]);
        kinds.any(|kind| kind == "lib" || kind == "proc-macro")
    };
    let packages = metadata["packages"].as_array().into_iter().flatten().filter(is_library);
    let names = packages.filter_map(|package| package["name"].as_str()).map(str::to_owned);
    let target = metadata["target_directory"].as_str().ok_or("cargo named no target folder")?;
    Ok((names.collect(), Path::new(target).join("doc")))
}

fn listing(pages: &Path, library: &str) -> Result<BTreeSet<String>> {
    let page = |name: &str| workspace::read(&pages.join(library).join(name));
    let mut lines = BTreeSet::new();
    for export in between(&page("index.html")?, "<code>pub use ", "</code>") {
        lines.insert(format!("{library}: pub use {}", plain(export)));
    }
    for list in between(&page("all.html")?, "<ul class=\"all-items\">", "</ul>") {
        for link in between(list, "<a href=\"", "</a>") {
            let (file, item) = link.split_once("\">").ok_or("rustdoc's list has a new form")?;
            let facts = facts(&page(file)?).ok_or(format!("rustdoc's {file} has a new form"))?;
            lines.extend(facts.iter().map(|fact| format!("{library}::{}: {fact}", plain(item))));
        }
    }
    Ok(lines)
}

/// What an item's page promises: its declaration, members and trait implementations.
fn facts(page: &str) -> Option<Vec<String>> {
    let page = page.split("id=\"blanket-implementations\"").next()?;
    let page = &without_deref_methods(page);
    let declaration = between(page, "<pre class=\"rust item-decl\">", "</pre>").next()?;
    let mut facts = vec![fixed_part(&plain(declaration))];
    let mut in_trait_impl = false;
    for header in between(page, " class=\"code-header\">", "</h").map(plain) {
        if header.starts_with("impl") {
            in_trait_impl = header.contains(" for ");
            let minor = ["Freeze", "Unpin", "UnwindSafe", "impl !", "StructuralPartialEq"];
            if in_trait_impl && !minor.iter().any(|name| header.contains(name)) {
                facts.push(header);
            }
        } else if !in_trait_impl || header.starts_with("type ") {
            facts.push(header);
        }
    }
    Some(facts)
}

/// The methods that come through `Deref` are another type's, and change with the toolchain.
fn without_deref_methods(page: &str) -> String {
    let Some((before, rest)) = page.split_once("id=\"deref-methods") else { return page.into() };
    [before, rest.split_once("id=\"trait-implementations\"").map_or("", |parts| parts.1)].concat()
}

/// The part of a declaration that cannot grow without breaking users.
fn fixed_part(declaration: &str) -> String {
    let is_open =
        declaration.contains("#[non_exhaustive]") || declaration.contains("private fields");
    let fixed = if is_open {
        declaration.split(['{', '(']).next()
    } else {
        declaration.split("// Provided").next()
    };
    fixed.unwrap_or_default().trim_end_matches([' ', '}']).to_owned()
}

fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

/// The text of some HTML, on one line.
fn plain(html: &str) -> String {
    let html = html.replace("<div", " <div");
    let text: String =
        html.split('<').map(|part| part.split_once('>').map_or(part, |p| p.1)).collect();
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&quot;", "\""), ("ⓘ", ""), ("&amp;", "&")];
    let text =
        entities.iter().fold(text, |text, (entity, character)| text.replace(entity, character));
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(").replace(", )", ")")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The listing of a crate with this source, from the real rustdoc.
    fn listing_of(source: &str) -> BTreeSet<String> {
        let folder = tempfile::tempdir().unwrap();
        workspace::write(&folder.path().join("sample.rs"), source).unwrap();
        let mut rustdoc = Command::new("rustdoc");
        workspace::output(rustdoc.args(["--edition=2024", "sample.rs"]).current_dir(&folder))
            .unwrap();
        listing(&folder.path().join("doc"), "sample").unwrap()
    }

    #[test]
    fn a_line_goes_away_exactly_where_a_change_breaks_users() {
        let before = listing_of(
            "#[derive(Clone)] pub struct Same(u8);
            impl Same { pub fn kept(&self) {} #[doc(hidden)] pub fn hidden() {} }
            #[non_exhaustive] pub enum Open { A }
            pub trait Provided { fn a(&self); }
            pub enum Closed { A }
            pub trait Required { fn a(&self); }
            pub struct Shared(u8);
            pub struct Method; impl Method { pub fn get(&self) -> u8 { 0 } }
            #[derive(Clone)] pub struct Derived;
            pub mod inner { pub fn gone() {} }",
        );
        let after = listing_of(
            "#[derive(Clone, Debug)] pub struct Same(u16);
            impl Same { pub fn kept(&self) {} pub fn more() {} }
            #[non_exhaustive] pub enum Open { A, B }
            pub trait Provided { fn a(&self); fn b(&self) {} }
            pub enum Closed { A, B }
            pub trait Required { fn a(&self); fn b(&self); }
            pub struct Shared(std::rc::Rc<u8>);
            pub struct Method; impl Method { pub fn get(&self) -> u16 { 0 } }
            pub struct Derived;
            pub mod inner {}",
        );
        let broken = before.difference(&after).filter_map(|line| line.split(": ").next());
        let broken: BTreeSet<&str> = broken.map(|item| &item["sample::".len()..]).collect();
        let expected = ["Closed", "Derived", "Method", "Required", "Shared", "inner::gone"];
        assert_eq!(broken, expected.into());
    }
}
