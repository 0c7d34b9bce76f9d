use std::path::{Path, PathBuf};
use std::sync::Arc;

use weaver_xpath::file_host::{FileHost, file_uri};
use weaver_xpath::{Diagnostic, Document, Item, ParseOptions, Sequence, entity};

use super::{Input, entities, text};
use crate::args::{ExpressionOptions, InputFormat, InputOptions};

/// Loads inputs as the input options say.
#[derive(Clone)]
pub struct Loader {
    host: Arc<FileHost>,
    sources: ParseOptions,
    format: Option<InputFormat>,
    encoding: Option<String>,
    folder: PathBuf,
}

pub enum Loaded {
    Xml(Document),
    /// JSON's `null` is no item.
    Json(Option<Item>),
}

impl Loaded {
    pub fn document(&self) -> Option<&Document> {
        match self {
            Loaded::Xml(document) => Some(document),
            Loaded::Json(_) => None,
        }
    }

    pub fn item(&self) -> Option<Item> {
        match self {
            Loaded::Xml(document) => Some(document.root().into()),
            Loaded::Json(item) => item.clone(),
        }
    }
}

impl Loader {
    /// Reads through the two common slips of the prolog, and lets expressions reach the system.
    pub fn for_queries(
        options: &InputOptions,
        expression: &ExpressionOptions,
    ) -> Result<Self, Diagnostic> {
        let host = entities::file_host(options)?.documents(!expression.no_files).environment(true);
        Self::new(options, host, true)
    }

    fn new(options: &InputOptions, host: FileHost, is_lenient: bool) -> Result<Self, Diagnostic> {
        let host = Arc::new(host);
        let mut shared = entity::Options::new().external(host.clone()).lenient(is_lenient);
        if let Some(encoding) = &options.encoding {
            shared = shared.encoding(encoding.as_str());
        }
        Ok(Self {
            host,
            sources: ParseOptions::new().entities(entities::for_sources(shared, options)?),
            format: options.input_format,
            encoding: options.encoding.clone(),
            folder: std::env::current_dir().unwrap_or_default(),
        })
    }

    pub fn file_host(&self) -> &FileHost {
        &self.host
    }

    /// The options for any source document.
    pub fn source_options(&self) -> &ParseOptions {
        &self.sources
    }

    /// The options for one input, which give it its URI.
    pub fn options_for(&self, input: &Input) -> ParseOptions {
        match input {
            Input::Stdin => self.sources.clone().base_uri(self.uri(Path::new(""))),
            Input::File(path) => self.sources.clone().document_uri(self.uri(path)),
        }
    }

    /// The URI of a path. The empty path gives that of the working folder.
    pub fn uri(&self, path: &Path) -> String {
        let uri = file_uri(&self.folder.join(path));
        if path.as_os_str().is_empty() && !uri.ends_with('/') { uri + "/" } else { uri }
    }

    pub fn format_of(&self, input: &Input) -> InputFormat {
        self.format.unwrap_or_else(|| {
            let name = input.name_bytes();
            let name = name.strip_suffix(b".gz").unwrap_or(name);
            let is_json =
                name.last_chunk::<5>().is_some_and(|end| end.eq_ignore_ascii_case(b".json"));
            if is_json { InputFormat::Json } else { InputFormat::Xml }
        })
    }

    pub fn load(&self, input: &Input) -> Result<Loaded, Diagnostic> {
        let (bytes, name) = (input.read()?, input.name());
        match self.format_of(input) {
            InputFormat::Xml => {
                let first = bytes.trim_ascii_start().first().copied();
                let loaded = Document::load(bytes, &name, &self.options_for(input));
                loaded.map(Loaded::Xml).map_err(|error| match first {
                    Some(b'{' | b'[') => with_hint(error, "if this is JSON, add `--input json`"),
                    None if *input == Input::Stdin => {
                        with_hint(error, "to evaluate an expression with no input, add `-n`")
                    }
                    _ => error,
                })
            }
            InputFormat::Json => {
                let source = text::decode(bytes, &name, self.encoding.as_deref())?;
                Ok(Loaded::Json(Sequence::parse_json(&source)?.get(0)))
            }
        }
    }
}

fn with_hint(error: Diagnostic, hint: &str) -> Diagnostic {
    let place = error.primary().clone();
    weaver_xpath::Fault::from(error).with_hint(hint).at(place)
}
