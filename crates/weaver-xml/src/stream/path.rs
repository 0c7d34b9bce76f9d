//! The pattern that picks the records.

use std::ops::Range;

use weaver_diag::wording::quote;
use weaver_diag::{Diagnostic, Fault, Source, fault};
use weaver_xdm::chars::{is_space, trim_space};
use xmlparser::XmlCharExt;

/// The matcher has a bit for each step, and one for having passed them all.
const MAX_STEPS: usize = 63;

/// Which elements are records: `/a/b`, `//b`, or any mix of such steps.
///
/// A step is a name, `prefix:name`, `Q{uri}name`, `*`, `prefix:*` or `*:name`. A prefix is looked up
/// among those of [`namespace`](Self::namespace), then the standard ones such as `xs`, and then those
/// of the document's root element.
#[derive(Clone, Debug)]
pub struct RecordPath {
    pub(super) source: Source,
    pub(super) steps: Vec<Step>,
    pub(super) bindings: Vec<(String, String)>,
    /// `None` stands for the root element's.
    pub(super) default_namespace: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) at_any_depth: bool,
    pub(super) namespace: Namespace,
    /// `None` for `*`.
    pub(super) local: Option<String>,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Namespace {
    Any,
    Default,
    Prefix(String),
    Uri(String),
}

impl RecordPath {
    /// Parses the path. A name with no prefix is in no namespace.
    pub fn new(path: &str) -> Result<Self, Diagnostic> {
        let source = Source::new("record path", path);
        let at = path.len() - path.trim_start_matches(is_space).len();
        let mut parser = Parser { source: &source, text: &path[..at + trim_space(path).len()], at };
        let mut steps = vec![parser.step()?];
        while parser.at < parser.text.len() {
            steps.push(parser.step()?);
        }
        if let Some(extra) = steps.get(MAX_STEPS) {
            let fault =
                fault!(WEAVER_XML_LIMIT, "a record path can have at most {MAX_STEPS} steps");
            return Err(fault.at(source.locate(extra.span.clone())));
        }
        Ok(Self { source, steps, bindings: Vec::new(), default_namespace: Some(String::new()) })
    }

    /// Binds a prefix.
    pub fn namespace(mut self, prefix: impl Into<String>, uri: impl Into<String>) -> Self {
        self.bindings.push((prefix.into(), uri.into()));
        self
    }

    /// Sets the namespace of names with no prefix.
    pub fn default_namespace(mut self, uri: impl Into<String>) -> Self {
        self.default_namespace = Some(uri.into());
        self
    }

    /// Gives names with no prefix the default namespace of each document's root element.
    pub fn default_namespace_of_root(mut self) -> Self {
        self.default_namespace = None;
        self
    }
}

struct Parser<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
}

impl Parser<'_> {
    /// Step ::= ("/" | "//") NameTest
    fn step(&mut self) -> Result<Step, Diagnostic> {
        if !self.eat("/") {
            return Err(self.unexpected("`/` or `//`"));
        }
        let (at_any_depth, start) = (self.eat("/"), self.at);
        let (namespace, local) = if self.eat("Q{") {
            let length = self.text[self.at..].find('}');
            let uri = &self.text[self.at..][..length.unwrap_or(self.text.len() - self.at)];
            self.at += uri.len();
            if !self.eat("}") {
                return Err(self.unexpected("`}`"));
            }
            (Namespace::Uri(trim_space(uri).to_owned()), self.name()?)
        } else {
            let first = self.name()?;
            match (!self.text[self.at..].starts_with("::") && self.eat(":"), first) {
                (true, prefix) => (prefix.map_or(Namespace::Any, Namespace::Prefix), self.name()?),
                (false, None) => (Namespace::Any, None),
                (false, local) => (Namespace::Default, local),
            }
        };
        Ok(Step { at_any_depth, namespace, local, span: start..self.at })
    }

    /// An `NCName`, or `None` for `*`.
    fn name(&mut self) -> Result<Option<String>, Diagnostic> {
        if self.eat("*") {
            return Ok(None);
        }
        let name = self.peek_name().to_owned();
        if name.is_empty() {
            return Err(self.unexpected("an element's name or `*`"));
        }
        self.at += name.len();
        Ok(Some(name))
    }

    fn peek_name(&self) -> &str {
        let rest = &self.text[self.at..];
        let name = &rest[..rest.find(|c: char| c == ':' || !c.is_xml_name()).unwrap_or(rest.len())];
        if name.starts_with(|c: char| c.is_xml_name_start()) { name } else { "" }
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.text[self.at..].starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let (before, rest) = self.text.split_at(self.at);
        let found = if rest.is_empty() { "its end".to_owned() } else { quote(rest) };
        let fault =
            Fault::new("XPST0003", format!("expected {wanted} in the record path, found {found}"));
        let fault = match rest.bytes().next() {
            _ if trim_space(before).is_empty() && !self.peek_name().is_empty() => fault.with_fix(
                "to match it at any depth, start with `//`",
                self.source.locate(self.at..self.at),
                "//",
            ),
            Some(b'[') => {
                fault.with_hint("put the predicate in the expression instead, as in `.[@id = 1]`")
            }
            Some(b'@') => {
                fault.with_hint("a record is an element: read its attributes in the expression")
            }
            _ => {
                fault.with_hint("a record path is names after `/` or `//`, such as `/a/b` or `//b`")
            }
        };
        fault.at(self.source.locate(self.at..self.text.len()))
    }
}
