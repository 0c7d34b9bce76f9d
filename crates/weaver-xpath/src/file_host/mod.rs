//! A host that reads local files, and only those that it was granted. It never uses the network.
//!
//! ```
//! use std::sync::Arc;
//! use weaver_xpath::entity::{Options, Policy};
//! use weaver_xpath::file_host::{FileHost, file_uri};
//! use weaver_xpath::{Document, ParseOptions};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path();
//! std::fs::write(folder.join("leaflet.dtd"), "<!ENTITY hours '9 to 5'>")?;
//! let host = Arc::new(FileHost::new().grant(folder)?);
//!
//! let options = ParseOptions::new()
//!     .entities(Options::new().policy(Policy::DeclaredOnly).external(host))
//!     .document_uri(file_uri(folder.join("leaflet.xml")));
//! let xml = "<!DOCTYPE leaflet SYSTEM 'leaflet.dtd'><leaflet>Open &hours;</leaflet>";
//! assert_eq!(Document::load(xml, "leaflet.xml", &options)?.root().text(), "Open 9 to 5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod catalog;
mod collection;
mod files;
mod grants;
mod uri;
mod xpath;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use weaver_diag::{Diagnostic, Location, fault};
use weaver_entity::{ExternalId, ExternalSource, Resource, Unavailable};

use catalog::{Catalogs, Mapping};
use files::{Memo, display_name};
use grants::{Denial, Grants};
pub use uri::file_uri;

/// Supplies DTDs and external entities as an [`ExternalSource`], and what `fn:doc` and its kin read
/// as a [`Host`](crate::Host). The two have separate grants, and a new host has none.
///
/// A path is judged after `..` and links are resolved, and must name a regular file. Each DTD,
/// entity and catalog is read once and kept, so make a new host to see changes.
#[derive(Default)]
pub struct FileHost {
    entity_grants: Grants,
    document_grants: Grants,
    shows_environment: bool,
    catalogs: Catalogs,
    /// The files that a catalog has mapped, and their modules.
    trusted: Mutex<HashSet<PathBuf>>,
    /// By real path.
    entities: Memo<PathBuf, Result<Resource, Denial>>,
}

impl FileHost {
    /// A host that grants nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets DTDs and external entities be read below this folder.
    pub fn grant(mut self, folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let folder = folder.as_ref();
        self.entity_grants.add(folder).map_err(|error| unreadable("the folder", folder, error))?;
        Ok(self)
    }

    /// Lets `fn:doc`, `fn:collection`, `fn:unparsed-text` and `fn:json-doc` read below this folder.
    pub fn grant_documents(mut self, folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let folder = folder.as_ref();
        self.document_grants
            .add(folder)
            .map_err(|error| unreadable("the folder", folder, error))?;
        Ok(self)
    }

    /// Whether those functions may read every local file. This is for trusted expressions, and lets
    /// no document read a DTD or an entity.
    pub fn documents(mut self, anywhere: bool) -> Self {
        self.document_grants.is_unlimited = anywhere;
        self
    }

    /// Whether `fn:environment-variable` sees the variables of this process.
    pub fn environment(mut self, is_visible: bool) -> Self {
        self.shows_environment = is_visible;
        self
    }

    /// Adds an OASIS XML catalog, after those before it. The DTDs and entities that it maps to local
    /// files may be read, wherever they lie, and so may the modules that such a DTD itself names
    /// below its own folder.
    pub fn catalog(mut self, file: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        self.catalogs.add(file.as_ref())?;
        Ok(self)
    }

    /// Reads a file that the caller chose, such as one for
    /// [`Options::dtd`](weaver_entity::Options::dtd).
    pub fn resource(file: impl AsRef<Path>) -> Result<Resource, Diagnostic> {
        let file = file.as_ref();
        let bytes = std::fs::read(file).map_err(|error| unreadable("the file", file, error))?;
        Ok(Resource::new(file.to_string_lossy(), bytes).with_uri(file_uri(file)))
    }

    fn entity(&self, id: &ExternalId) -> Result<Resource, Denial> {
        let absolute = uri::resolve(id.system_id(), id.base_uri());
        let mapping =
            self.catalogs.external_id(id.public_id(), id.system_id(), absolute.as_deref());
        let target = mapping.as_ref().map(|mapping| &mapping.uri).or(absolute.as_ref());
        let path = target.and_then(|target| uri::to_path(target)).ok_or(Denial::NotLocal)?;
        let trusted = || self.trusted.lock().unwrap_or_else(PoisonError::into_inner);
        let holder = id.base_uri().filter(|_| id.is_module()).and_then(uri::to_path);
        let is_trusted_module = holder.is_some_and(|holder| {
            holder.parent().is_some_and(|folder| path.starts_with(folder))
                && trusted().contains(&holder)
        });
        let real = match &mapping {
            _ if is_trusted_module => Grants::unlimited().file(&path)?,
            Some(Mapping { below: None, .. }) => Grants::unlimited().file(&path)?,
            Some(Mapping { below: Some(prefix), .. }) => {
                Grants::of_prefix(prefix).file(&path).or_else(|_| self.entity_grants.file(&path))?
            }
            None => self.entity_grants.file(&path)?,
        };
        if is_trusted_module || mapping.is_some() {
            trusted().insert(path.clone());
        }
        let read = || Ok(Resource::new(display_name(&path), files::read(&path, &real)?));
        Ok(self.entities.get(real.clone(), read)?.with_uri(file_uri(&path)))
    }
}

impl ExternalSource for FileHost {
    fn load(&self, id: &ExternalId) -> Result<Resource, Unavailable> {
        self.entity(id).map_err(|denial| match denial {
            Denial::Unreadable(..) => Unavailable::failed(denial.to_string()),
            _ if self.catalogs.is_empty() => Unavailable::refused(denial.to_string()),
            _ => Unavailable::refused(format!("no catalog maps it to a local file, and {denial}")),
        })
    }
}

impl std::fmt::Debug for FileHost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FileHost")
            .field("entity_grants", &self.entity_grants)
            .field("document_grants", &self.document_grants)
            .finish_non_exhaustive()
    }
}

fn unreadable(what: &str, path: &Path, error: std::io::Error) -> Diagnostic {
    let name = display_name(path);
    fault!(WEAVER_INPUT_UNREADABLE, "cannot read {what} `{name}`: {}", files::reason(&error))
        .at(Location::named(name))
}
