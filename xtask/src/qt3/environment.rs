//! A case's environment: as the catalog states it, and set up for Weaver.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use roxmltree::Node;
use weaver_xpath::file_host::file_uri;
use weaver_xpath::{Compiler, Context, DecimalFormat, Item, Sequence};

use super::case_blind::{CASE_BLIND, CaseBlind};
use super::catalog::{Case, attribute, children, flag, text_of};
use super::dependency;
use super::host::{CaseHost, Files};
use crate::Result;

#[derive(Default)]
pub struct Environment {
    pub namespaces: Vec<(String, String)>,
    /// `#UNDEFINED` for none. Unset, it is the test set's file.
    pub base_uri: Option<String>,
    pub default_collation: Option<String>,
    /// Each format's name, empty or an EQName, with its properties.
    pub decimal_formats: Vec<(String, Vec<(String, String)>)>,
    /// Each variable's name, and an expression for its value.
    pub params: Vec<(String, String)>,
    pub context_item: Option<String>,
    pub sources: Vec<SourceFile>,
    pub resources: Vec<ResourceFile>,
    pub collections: Vec<Collection>,
    pub has_schema: bool,
}

pub struct SourceFile {
    /// `.` for the context item, or `$name`.
    pub role: Option<String>,
    pub file: PathBuf,
    pub uri: String,
}

pub struct ResourceFile {
    pub file: PathBuf,
    pub uri: String,
    pub media_type: Option<String>,
    pub encoding: Option<String>,
}

pub struct Collection {
    /// Empty for the default collection.
    pub uri: String,
    pub sources: Vec<SourceFile>,
    pub queries: Vec<String>,
}

impl Environment {
    pub fn read(element: Node, folder: &Path) -> Result<Self> {
        let mut this = Self::default();
        for part in element.children() {
            let required = |name| attribute(part, name).map(str::to_owned);
            let optional = |name| part.attribute(name).map(str::to_owned);
            match part.tag_name().name() {
                "namespace" => this.namespaces.push((required("prefix")?, required("uri")?)),
                "static-base-uri" => this.base_uri = Some(required("uri")?),
                "collation" if flag(part, "default") == Some(true) => {
                    this.default_collation = Some(required("uri")?);
                }
                "decimal-format" => this.decimal_formats.push(read_decimal_format(part)?),
                // Only cases for XQuery leave the value to the query.
                "param" => this.params.extend(Some(required("name")?).zip(optional("select"))),
                "context-item" => this.context_item = optional("select"),
                "schema" => this.has_schema = true,
                "source" => this.sources.push(SourceFile::read(part, folder)?),
                "resource" => this.resources.push(ResourceFile {
                    file: folder.join(required("file")?),
                    uri: absolute(&required("uri")?, folder),
                    media_type: optional("media-type"),
                    encoding: optional("encoding"),
                }),
                "collection" => this.collections.push(Collection::read(part, folder)?),
                _ => {}
            }
        }
        Ok(this)
    }
}

impl SourceFile {
    fn read(element: Node, folder: &Path) -> Result<Self> {
        let file = folder.join(attribute(element, "file")?);
        let uri = match element.attribute("uri") {
            Some(uri) => absolute(uri, folder),
            None => file_uri(file.canonicalize().unwrap_or_else(|_| file.clone())),
        };
        Ok(Self { role: element.attribute("role").map(str::to_owned), file, uri })
    }
}

impl Collection {
    fn read(element: Node, folder: &Path) -> Result<Self> {
        let uri = element.attribute("uri").filter(|uri| !uri.is_empty());
        let sources = children(element, "source").map(|source| SourceFile::read(source, folder));
        Ok(Self {
            uri: uri.map(|uri| absolute(uri, folder)).unwrap_or_default(),
            sources: sources.collect::<Result<_>>()?,
            queries: children(element, "query").map(text_of).collect(),
        })
    }
}

fn absolute(uri: &str, folder: &Path) -> String {
    if uri.contains(':') { uri.to_owned() } else { file_uri(folder.join(uri)) }
}

fn read_decimal_format(element: Node) -> Result<(String, Vec<(String, String)>)> {
    let name = element.attribute("name").unwrap_or_default();
    let name = match name.split_once(':').filter(|_| !name.starts_with("Q{")) {
        Some((prefix, local)) => {
            let uri = element.lookup_namespace_uri(Some(prefix));
            format!("Q{{{}}}{local}", uri.ok_or(format!("the prefix of {name} is not bound"))?)
        }
        None => name.to_owned(),
    };
    let properties = element.attributes().filter(|property| property.name() != "name");
    Ok((name, properties.map(|p| (p.name().to_owned(), p.value().to_owned())).collect()))
}

/// All that it takes to compile and evaluate a case.
pub struct Setup {
    pub compiler: Compiler,
    /// For assertions: the case's names, without its collation or compatibility mode.
    pub plain_compiler: Compiler,
    pub context: Context,
    pub item: Option<Item>,
}

impl Setup {
    pub fn new(case: &Case, files: &Arc<Files>) -> Result<Self> {
        let environment = &case.environment;
        let mut plain = static_context(case);
        // A fixed time zone, so that the score does not depend on the machine.
        let mut context = Context::new()
            .implicit_timezone(0)
            .source_options(files.options().clone())
            .host(Arc::new(CaseHost { environment: environment.clone(), files: files.clone() }));

        let evaluate = |select: &str| plain.compile(select)?.evaluate::<Sequence>(());
        let mut item = environment.context_item.as_deref().map(evaluate).transpose()?;
        let mut variables = Vec::new();
        for (name, select) in &environment.params {
            variables.push((name.as_str(), evaluate(select)?));
        }
        for source in &environment.sources {
            let Some(role) = &source.role else { continue };
            let document = Sequence::from(&files.document(source)?);
            match role.strip_prefix('$') {
                Some(name) => variables.push((name, document)),
                None => item = Some(document),
            }
        }
        for (name, value) in variables {
            plain = plain.variable(name);
            context = context.variable(name, value);
        }

        let mut compiler = plain
            .clone()
            .xpath_1_0_compatibility(dependency::ask_for_xpath_1_0_mode(&case.dependencies));
        if let Some(uri) = &environment.default_collation {
            compiler = compiler.default_collation(uri);
        }
        for (name, properties) in &environment.decimal_formats {
            let format = properties.iter().fold(DecimalFormat::new(), |f, (k, v)| f.property(k, v));
            compiler = compiler.decimal_format(name, format);
        }
        let item = item.and_then(|value| value.get(0));
        Ok(Self { compiler, plain_compiler: plain, context, item })
    }
}

fn static_context(case: &Case) -> Compiler {
    let mut compiler = Compiler::new().collation(CASE_BLIND, CaseBlind);
    for (prefix, uri) in &case.environment.namespaces {
        compiler = match prefix.as_str() {
            "" => compiler.default_element_namespace(uri),
            _ => compiler.namespace(prefix, uri),
        };
    }
    match case.environment.base_uri.as_deref() {
        Some("#UNDEFINED") => compiler,
        Some(uri) => compiler.base_uri(uri),
        None => compiler.base_uri(&file_uri(&case.set.file)),
    }
}
