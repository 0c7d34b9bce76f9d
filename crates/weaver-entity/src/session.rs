//! What the DTD reader and the expander share while one document is read.

use std::sync::Arc;

use foldhash::HashMap;
use weaver_diag::{Diagnostic, Fault, Location, Source};

use crate::input::{self, Kind};
use crate::limits::Budget;
use crate::syntax::malformed;
use crate::{ExternalId, Options, Resource, Result, Unavailable};

#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) options: Options,
    pub(crate) base_uri: Option<Arc<str>>,
    pub(crate) budget: Budget,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) is_labelled_1_1: bool,
    /// By URI and by identifier, so that a file under many names is kept and counted once.
    files: HashMap<FileKey, File>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum FileKey {
    Uri(Arc<str>),
    Id(ExternalId),
}

/// A decoded external entity or DTD.
#[derive(Clone)]
pub(crate) struct File {
    pub(crate) source: Source,
    /// Past the text declaration.
    pub(crate) start: usize,
    pub(crate) uri: Option<Arc<str>>,
}

#[derive(Clone)]
pub(crate) enum LoadError {
    Unavailable(Unavailable),
    /// It was supplied, but cannot be decoded.
    Broken(Diagnostic),
}

impl Session {
    pub(crate) fn new(base_uri: Option<&str>, options: &Options) -> Self {
        Self {
            options: options.clone(),
            base_uri: base_uri.map(Arc::from),
            budget: Budget::new(options.limits),
            warnings: Vec::new(),
            is_labelled_1_1: false,
            files: HashMap::default(),
        }
    }

    pub(crate) fn load(&mut self, id: &ExternalId) -> Result<File, LoadError> {
        let key = FileKey::Id(id.clone());
        if let Some(file) = self.files.get(&key) {
            return Ok(file.clone());
        }
        let resource = match &self.options.external {
            Some(source) => source.load(id),
            None => Err(Unavailable::refused("no external files were granted")),
        };
        let resource = resource.map_err(LoadError::Unavailable)?;
        let file = self.decode(&resource).map_err(LoadError::Broken)?;
        self.files.insert(key, file.clone());
        Ok(file)
    }

    pub(crate) fn decode(&mut self, resource: &Resource) -> Result<File> {
        let key = resource.uri.clone().map(FileKey::Uri);
        if let Some(file) = key.as_ref().and_then(|key| self.files.get(key)) {
            return Ok(file.clone());
        }
        let options = Options::new().lenient(self.options.lenient);
        let decoded =
            input::decode(resource.bytes.to_vec(), &resource.name, Kind::Entity, &options)?;
        let version = decoded.declaration.version.map(|range| decoded.source.locate(range));
        if let Some(version) = version.filter(|v| v.text() == "1.1" && !self.is_labelled_1_1) {
            return Err(
                malformed("an XML 1.0 document cannot include an XML 1.1 entity").at(version)
            );
        }
        self.budget.input += resource.bytes.len() as u64;
        self.warnings.extend(decoded.warnings);
        let start = decoded.declaration.end;
        let file = File { source: decoded.source, start, uri: resource.uri.clone() };
        self.files.extend(key.map(|key| (key, file.clone())));
        Ok(file)
    }

    /// Places a fault at a reference, with the details that every entity diagnostic has.
    #[cold]
    pub(crate) fn blame(&self, fault: Fault, name: &str, reference: Location) -> Diagnostic {
        fault
            .with_detail("entityName", name)
            .with_detail("entityPolicy", self.options.policy)
            .with_detail("sourceUri", reference.source().name())
            .at(reference)
    }
}
