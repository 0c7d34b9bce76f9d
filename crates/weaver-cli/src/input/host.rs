//! What expressions reach at the shell: local files, the environment and standard error.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use flate2::read::MultiGzDecoder;
use weaver_xpath::serialize::{Method, Parameters};
use weaver_xpath::{Document, Fault, Host, Resource, Sequence, Severity, fault};

use super::{Files, GZIP_MAGIC, Input, Loader, read_within_limit, reason};
use crate::console::lock;

/// Once the kept documents have this much text, they make way for the next.
const MAX_KEPT_BYTES: usize = 32 << 20;
const MAX_KEPT_DOCUMENTS: usize = 256;
const MAX_TRACED_ITEMS: usize = 100;

thread_local! {
    /// The input that this thread is querying, which `doc()` must not load as other nodes. A lock
    /// here would be taken twice for each of many small files.
    static IN_USE: RefCell<Option<(PathBuf, Document)>> = const { RefCell::new(None) };
}

/// The file host, with gzip, a default collection and `trace`.
pub struct CommandHost {
    loader: Loader,
    inputs: Option<Files>,
    /// So that a document for look-ups is not parsed again for each file or record.
    kept: Mutex<HashMap<String, Document>>,
}

impl CommandHost {
    /// `inputs` are the files of one run. Without them, each evaluation reads files anew.
    pub fn new(loader: &Loader, inputs: Option<&Files>) -> Self {
        Self { loader: loader.clone(), inputs: inputs.cloned(), kept: Mutex::default() }
    }

    /// While `work` runs, `doc()` and `collection()` give this very document for its file.
    pub fn lending(path: &Path, document: &Document, work: impl FnOnce()) {
        IN_USE.set(Some((path.to_owned(), document.clone())));
        work();
        IN_USE.set(None);
    }

    fn keep(&self, uri: &str, document: Document) -> Document {
        let mut kept = lock(&self.kept);
        let bytes: usize = kept.values().map(|document| document.source().text().len()).sum();
        if bytes > MAX_KEPT_BYTES || kept.len() >= MAX_KEPT_DOCUMENTS {
            kept.clear();
        }
        kept.entry(uri.to_owned()).or_insert(document).clone()
    }
}

impl Host for CommandHost {
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        let bytes = self.loader.file_host().read(uri)?.into_bytes();
        if !bytes.starts_with(&GZIP_MAGIC) {
            return Ok(Resource::new(bytes));
        }
        let unpacked = read_within_limit(MultiGzDecoder::new(&bytes[..]), 0).map(Resource::new);
        unpacked.map_err(|error| fault!(FODC0002, "cannot unpack `{uri}`: {}", reason(&error)))
    }

    fn document(&self, uri: &str) -> Result<Option<Document>, Fault> {
        let in_use = IN_USE.with_borrow(Clone::clone);
        if let Some((_, document)) = in_use.filter(|(path, _)| self.loader.uri(path) == uri) {
            return Ok(Some(document));
        }
        if let Some(document) = lock(&self.kept).get(uri) {
            return Ok(Some(document.clone()));
        }
        let folder = self.loader.uri(Path::new(""));
        let name = uri.strip_prefix(&folder).filter(|name| !name.contains('%')).unwrap_or(uri);
        let options = self.loader.source_options().clone().document_uri(uri);
        // Where it is malformed, the engine loads it again and reports that as `fn:doc` must.
        let document = Document::load(self.read(uri)?.into_bytes(), name, &options).ok();
        Ok(document.map(
            |document| if self.inputs.is_some() { self.keep(uri, document) } else { document },
        ))
    }

    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        let inputs =
            self.inputs.as_ref().filter(|inputs| uri.is_none() && !inputs.paths().is_empty());
        let Some(inputs) = inputs else { return self.loader.file_host().uri_collection(uri) };
        let mut uris = Vec::new();
        for input in inputs.iter() {
            match input {
                Ok(Input::File(path)) => uris.push(self.loader.uri(&path)),
                Ok(Input::Stdin) => {
                    return Err(fault!(FODC0002, "standard input cannot be part of a collection"));
                }
                Err(problem) if problem.severity() == Severity::Warning => {}
                Err(problem) => return Err(fault!(FODC0002, "{}", problem.message())),
            }
        }
        Ok(uris)
    }

    fn environment_variables(&self) -> Vec<(String, String)> {
        self.loader.file_host().environment_variables()
    }

    fn trace(&self, label: &str, value: &Sequence) {
        let parameters = Parameters::new().method(Method::Adaptive).item_separator(", ");
        let shown: Sequence = value.iter().take(MAX_TRACED_ITEMS).collect();
        let text = match (shown.serialize(&parameters), value.len()) {
            (Err(fault), _) => fault.message().to_owned(),
            (Ok(text), 1) => text,
            (Ok(text), ..=MAX_TRACED_ITEMS) => format!("({text})"),
            (Ok(text), count) => format!("({text}, … {count} items in all)"),
        };
        let label = if label.is_empty() { "trace" } else { label.trim_end_matches([':', ' ']) };
        _ = io::stderr().write_all(format!("{label}: {text}\n").as_bytes());
    }
}
