//! A folder as a collection.

use std::fs;
use std::path::{Path, PathBuf};

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

use super::grants::Denial;
use super::uri;

/// Which files to take, as the query of the collection's URI says: `?select=*.json;recurse=no`.
pub(super) struct Selection {
    pattern: String,
    recurses: bool,
}

impl Selection {
    pub(super) fn parse(query: &str) -> Result<Self, Fault> {
        let mut selection = Self { pattern: "*.xml".to_owned(), recurses: true };
        for parameter in query.split([';', '&']).filter(|parameter| !parameter.is_empty()) {
            match parameter.split_once('=') {
                Some(("select", pattern)) => {
                    selection.pattern = String::from_utf8_lossy(&uri::unescape(pattern)).into();
                }
                Some(("recurse", value @ ("yes" | "no"))) => selection.recurses = value == "yes",
                _ => {
                    return Err(fault!(
                        FODC0004,
                        "{} is no parameter of a collection",
                        quote(parameter)
                    )
                    .with_hint("a folder takes `?select=*.xml` and `?recurse=no`, joined by `;`"));
                }
            }
        }
        Ok(selection)
    }

    /// The files in order of their paths. Hidden files and links to folders are passed over.
    pub(super) fn files_in(&self, folder: &Path) -> Result<Vec<PathBuf>, Denial> {
        let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
        while let Some(folder) = folders.pop() {
            let unreadable = |error| Denial::unreadable(&folder, error);
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let (name, path) = (entry.file_name(), entry.path());
                let name = name.to_string_lossy();
                if name.starts_with('.') {
                    continue;
                } else if entry.file_type().map_err(unreadable)?.is_dir() {
                    folders.extend(self.recurses.then_some(path));
                } else if matches(&self.pattern, &name) && path.is_file() {
                    files.push(path);
                }
            }
        }
        files.sort();
        Ok(files)
    }
}

/// Whether the name fits a pattern in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    let rest = parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}
