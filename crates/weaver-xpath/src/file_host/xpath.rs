//! What expressions reach through the file host.

use std::path::PathBuf;

use weaver_diag::wording::printable;
use weaver_diag::{Fault, fault};

use super::collection::Selection;
use super::grants::Denial;
use super::{FileHost, file_uri, files, uri};
use crate::{Host, Resource};

impl FileHost {
    fn document_path(&self, uri: &str) -> Result<PathBuf, Denial> {
        let absolute = uri::resolve(uri, None).ok_or(Denial::NotLocal)?;
        let mapped = self.catalogs.uri(&absolute).map(|mapping| mapping.uri);
        uri::to_path(&mapped.unwrap_or(absolute)).ok_or(Denial::NotLocal)
    }

    fn fault(&self, uri: &str, denial: &Denial) -> Fault {
        let refused = fault!(FODC0002, "reading `{}` is not allowed", printable(uri));
        let library_hint = "grant its folder with `FileHost::grant_documents`";
        match denial {
            Denial::Unreadable(..) => fault!(FODC0002, "{denial}"),
            Denial::NotLocal => fault!(FODC0002, "cannot read `{}`: {denial}", printable(uri)),
            Denial::NotGranted(_) if self.document_grants.is_empty() => {
                refused.with_hint_for(library_hint, "leave out `--no-files`")
            }
            Denial::NotGranted(_) | Denial::LinkedOut(_) => {
                refused.with_note(denial.to_string()).with_hint(library_hint)
            }
        }
    }
}

/// A folder is a collection of the `*.xml` files below it, in order of their paths. The query
/// `?select=*.json;recurse=no` chooses others. There is no default collection.
impl Host for FileHost {
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        let read = |path: PathBuf| files::read(&path, &self.document_grants.file(&path)?);
        let bytes = self.document_path(uri).and_then(read);
        bytes.map(Resource::new).map_err(|denial| self.fault(uri, &denial))
    }

    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        let Some(uri) = uri else {
            return Err(fault!(FODC0002, "there is no default collection")
                .with_hint("name a folder, as in `collection('.')`"));
        };
        let (folder, query) = uri.split_once('?').unwrap_or((uri, ""));
        let selection = Selection::parse(query)?;
        let list = |path: PathBuf| {
            self.document_grants.real_path(&path)?;
            selection.files_in(&path)
        };
        let files = self.document_path(folder).and_then(list);
        Ok(files.map_err(|denial| self.fault(uri, &denial))?.iter().map(file_uri).collect())
    }

    fn environment_variables(&self) -> Vec<(String, String)> {
        let visible = std::env::vars_os().take_while(|_| self.shows_environment);
        visible
            .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()))
            .collect()
    }
}
