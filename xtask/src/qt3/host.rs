//! Serves a case the documents and resources of its environment, and the suite's own files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use weaver_xpath::entity::{self, Policy};
use weaver_xpath::file_host::FileHost;
use weaver_xpath::{Document, Fault, Host, ParseOptions, Resource, Sequence, XPath, fault};

use super::environment::{Collection, Environment, SourceFile};
use crate::workspace;

/// The suite's guide asks for these.
const VARIABLES: [(&str, &str); 3] = [("QTTEST", "42"), ("QTTEST2", "other"), ("QTTESTEMPTY", "")];

/// The suite's files, with each source document parsed once per run.
pub struct Files {
    host: Arc<FileHost>,
    options: ParseOptions,
    documents: Mutex<HashMap<(PathBuf, String), Document>>,
}

impl Files {
    pub fn new(root: &Path) -> crate::Result<Self> {
        let host = Arc::new(FileHost::new().grant(root)?.grant_documents(root)?);
        let entities = entity::Options::new().policy(Policy::DeclaredOnly).external(host.clone());
        Ok(Self {
            host,
            options: ParseOptions::new().entities(entities),
            documents: Mutex::default(),
        })
    }

    pub fn options(&self) -> &ParseOptions {
        &self.options
    }

    pub fn document(&self, source: &SourceFile) -> Result<Document, Fault> {
        let key = (source.file.clone(), source.uri.clone());
        let documents = || self.documents.lock().expect("nothing panics under this lock");
        if let Some(document) = documents().get(&key) {
            return Ok(document.clone());
        }
        let options = self.options.clone().base_uri(&source.uri).document_uri(&source.uri);
        let name = source.file.display().to_string();
        let document = Document::load(read(&source.file)?, &name, &options)?;
        Ok(documents().entry(key).or_insert(document).clone())
    }
}

fn read(file: &Path) -> Result<Vec<u8>, Fault> {
    workspace::read_bytes(file).map_err(|error| fault!(FODC0002, "{error}"))
}

pub struct CaseHost {
    pub environment: Arc<Environment>,
    pub files: Arc<Files>,
}

impl CaseHost {
    fn source(&self, uri: &str) -> Option<&SourceFile> {
        let collected = self.environment.collections.iter().flat_map(|c| &c.sources);
        self.environment.sources.iter().chain(collected).find(|source| source.uri == uri)
    }

    fn find_collection(&self, uri: Option<&str>) -> Result<&Collection, Fault> {
        let found = self.environment.collections.iter().find(|c| c.uri == uri.unwrap_or_default());
        found.ok_or_else(|| fault!(FODC0002, "the environment has no such collection"))
    }
}

impl Host for CaseHost {
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        if let Some(file) = self.environment.resources.iter().find(|file| file.uri == uri) {
            let mut resource = Resource::new(read(&file.file)?);
            if let Some(media_type) = &file.media_type {
                resource = resource.media_type(media_type);
            }
            if let Some(encoding) = &file.encoding {
                resource = resource.encoding(encoding);
            }
            return Ok(resource);
        }
        match self.source(uri) {
            Some(source) => Ok(Resource::new(read(&source.file)?)),
            None => self.files.host.read(uri),
        }
    }

    fn document(&self, uri: &str) -> Result<Option<Document>, Fault> {
        self.source(uri).map(|source| self.files.document(source)).transpose()
    }

    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        Ok(self.find_collection(uri)?.sources.iter().map(|source| source.uri.clone()).collect())
    }

    fn collection(&self, uri: Option<&str>) -> Result<Option<Sequence>, Fault> {
        let collection = self.find_collection(uri)?;
        if collection.queries.is_empty() {
            return Ok(None);
        }
        Ok(Some(XPath::compile(&collection.queries.join(", "))?.evaluate(())?))
    }

    fn environment_variables(&self) -> Vec<(String, String)> {
        VARIABLES.map(|(name, value)| (name.to_owned(), value.to_owned())).into()
    }
}
