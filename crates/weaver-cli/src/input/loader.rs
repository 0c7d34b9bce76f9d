use std::path::{Path, PathBuf};
use std::sync::Arc;

use weaver_xpath::file_host::{FileHost, file_uri};
use weaver_xpath::{Diagnostic, Document, Fault, Item, ParseOptions, Sequence, entity};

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

    /// For commands that evaluate nothing.
    pub fn for_checks(options: &InputOptions, is_lenient: bool) -> Result<Self, Diagnostic> {
        Self::new(options, entities::file_host(options)?, is_lenient)
    }

    /// Stylesheets share the granted folders and catalogs, but not the policy, the map or the DTD.
    pub fn for_stylesheets(
        options: &InputOptions,
        policy: entity::Policy,
    ) -> Result<Self, Diagnostic> {
        let own = InputOptions {
            entities: Some(policy),
            encoding: options.encoding.clone(),
            ..InputOptions::default()
        };
        let mut loader = Self::new(&own, entities::file_host(options)?, false)?;
        let entities = loader.sources.entity_options().clone().policy_flag("--stylesheet-entities");
        loader.sources = loader.sources.entities(entities);
        Ok(loader)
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
        let uri = file_uri(self.folder.join(path));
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

    /// Reads an XML input to its end, whatever its references are.
    pub fn survey(&self, input: &Input) -> Result<entity::Survey, Diagnostic> {
        let base_uri = match input {
            Input::Stdin => self.uri(Path::new("")),
            Input::File(path) => self.uri(path),
        };
        entity::survey(input.read()?, &input.name(), Some(&base_uri), self.sources.entity_options())
    }

    /// The tree, with a stand-in for each bad reference.
    pub fn parse_surveyed(
        &self,
        input: &Input,
        survey: &entity::Survey,
    ) -> Result<Document, Diagnostic> {
        Document::from_preprocessed(survey.preprocessed(), &self.options_for(input))
    }

    /// The tree, or else every bad reference and then the first fault in the markup.
    pub fn load_surveyed(
        &self,
        input: &Input,
        survey: &entity::Survey,
    ) -> Result<Document, Diagnostic> {
        let parsed = self.parse_surveyed(input, survey);
        let errors = survey.errors().iter().chain(parsed.as_ref().err());
        Diagnostic::join(errors.cloned()).map_or(parsed, Err)
    }

    pub fn load(&self, input: &Input) -> Result<Loaded, Diagnostic> {
        let (bytes, name) = (input.read()?, input.name());
        match self.format_of(input) {
            InputFormat::Xml => {
                let is_absent = bytes.is_empty() && *input == Input::Stdin;
                match Document::load(bytes, &name, &self.options_for(input)) {
                    Err(error) if is_absent => Err(Fault::from(error)
                        .with_hint("give a file, or add `-n` to evaluate with no input")
                        .at(input.place())),
                    loaded => loaded.map(Loaded::Xml),
                }
            }
            InputFormat::Json => {
                let source = text::decode(bytes, &name, self.encoding.as_deref())?;
                Ok(Loaded::Json(Sequence::parse_json(&source)?.get(0)))
            }
        }
    }
}
