//! From the expression options to something that can be compiled and evaluated.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};

use weaver_xpath::{
    Compiler, Context, Diagnostic, Document, Fault, Item, Node, Sequence, Source, XPath, fault,
};

use crate::args::{ExpressionOptions, usage};
use crate::input::{self, CommandHost, Loader};

/// These keep their meaning whatever a document binds them to.
const STANDARD_PREFIXES: [&str; 8] = ["fn", "xs", "xsi", "xml", "map", "array", "math", "err"];
/// Documents whose namespaces all differ must not fill the memory with compiled expressions.
const MAX_COMPILED: usize = 256;

/// Prefixes with their URIs. The empty prefix stands for the default element namespace.
pub type Bindings = Vec<(String, String)>;

/// The text of the expression, from its argument or its file.
pub fn source(text: Option<&OsStr>, file: Option<&Path>) -> Result<Source, Diagnostic> {
    match (file, text) {
        (Some(file), _) => input::read_text(file),
        (None, Some(text)) => match text.to_str() {
            Some(text) => Ok(Source::new("expression", text)),
            None => Err(usage::fault("the expression is not UTF-8")
                .at(usage::place(&text.to_string_lossy()))),
        },
        (None, None) => Err(usage::fault("the expression is missing")
            .with_hint("write `weaver EXPR FILE`, or see `weaver --help`")
            .at(usage::place(""))),
    }
}

/// The static and dynamic context that the options give every expression of a run.
#[derive(Clone)]
pub struct Scope {
    compiler: Compiler,
    pub context: Context,
    /// What the user bound, which wins over what documents do.
    bound: Bindings,
}

impl Scope {
    /// `file` is where the expression came from, if not from the command line.
    pub fn new(
        options: &ExpressionOptions,
        file: Option<&Path>,
        loader: &Loader,
        host: Arc<CommandHost>,
    ) -> Result<Self, Diagnostic> {
        let file = file.filter(|file| file.as_os_str() != "-").unwrap_or(Path::new(""));
        Self::from_compiler(Compiler::new().base_uri(&loader.uri(file)), options, loader, host)
    }

    pub fn from_compiler(
        compiler: Compiler,
        options: &ExpressionOptions,
        loader: &Loader,
        host: Arc<CommandHost>,
    ) -> Result<Self, Diagnostic> {
        let compiler = compiler.optimize(!options.no_optimize);
        let compiler =
            options.disable_pass.iter().fold(compiler, |all, pass| all.disable_pass(pass));
        let context = Context::new().host(host).source_options(loader.source_options().clone());
        let mut scope = Self { compiler, context, bound: Bindings::new() };
        match options.default_ns.as_str() {
            "auto" => {}
            "none" => scope.bind("", ""),
            uri => scope.bind("", uri),
        }
        for (prefix, uri) in &options.namespaces {
            scope.bind(prefix, uri);
            scope.check(&format!("{prefix}={uri}"))?;
        }
        for (name, text) in &options.texts {
            scope.set(name, Item::untyped(text.as_str()).into());
            scope.check(&format!("{name}={text}"))?;
        }
        for (name, text) in &options.lets {
            let xpath = scope.compile(&Source::new(format!("--let {name}"), text.as_str()), &[])?;
            let context = scope.context.clone();
            let context = options.timeout.into_iter().fold(context, Context::timeout);
            let value = xpath.evaluate_with((), &context);
            scope.set(name, value.map_err(|error| reword_absent_focus(error, name))?);
            scope.check(&format!("{name}={text}"))?;
        }
        Ok(scope)
    }

    pub fn bind(&mut self, prefix: &str, uri: &str) {
        self.bound.retain(|(known, _)| known != prefix);
        self.bound.push((prefix.to_owned(), uri.to_owned()));
    }

    pub fn set(&mut self, name: &str, value: Sequence) {
        self.compiler = self.compiler.clone().variable(name);
        self.context = self.context.clone().variable(name, value);
    }

    /// What is wrong with the names that have been bound and set, if anything.
    pub fn mistake(&self) -> Option<String> {
        let outcome = self.compiler(&[]).compile("()");
        let outcome = outcome.and_then(|xpath| xpath.evaluate_with::<Sequence>((), &self.context));
        outcome.err().map(|error| error.message().to_owned())
    }

    fn check(&self, argument: &str) -> Result<(), Diagnostic> {
        self.mistake()
            .map_or(Ok(()), |message| Err(usage::fault(message).at(usage::place(argument))))
    }

    /// What the user bound.
    pub fn bound(&self) -> &Bindings {
        &self.bound
    }

    /// What a root element adds to the namespaces.
    pub fn bindings_from(&self, root: Option<&Node>) -> Bindings {
        let is_free = |prefix: &str| {
            !STANDARD_PREFIXES.contains(&prefix)
                && !self.bound.iter().any(|(bound, _)| bound == prefix)
        };
        let added =
            root.into_iter().flat_map(Node::namespaces).filter(|(prefix, _)| is_free(prefix));
        let mut bindings: Bindings =
            added.map(|(prefix, uri)| (prefix.into(), uri.into())).collect();
        bindings.sort_unstable();
        bindings
    }

    pub fn compiler(&self, added: &[(String, String)]) -> Compiler {
        self.bound.iter().chain(added).fold(self.compiler.clone(), |compiler, (prefix, uri)| {
            match prefix.as_str() {
                "" => compiler.default_element_namespace(uri),
                prefix => compiler.namespace(prefix, uri),
            }
        })
    }

    pub fn compile(
        &self,
        source: &Source,
        added: &[(String, String)],
    ) -> Result<XPath, Diagnostic> {
        self.compiler(added).compile_source(source)
    }
}

/// The usual advice, to name a file, does not help a `--let`.
fn reword_absent_focus(error: Diagnostic, name: &str) -> Diagnostic {
    if error.code() != "XPDY0002" || !error.frames().is_empty() {
        return error;
    }
    fault!(XPDY0002, "this needs a context item, and a `--let` has none")
        .in_phase(error.phase())
        .with_hint(format!("for plain text, write `--var {name}=TEXT`"))
        .with_hint("to read a file, start with `doc('FILE')`")
        .at(error.primary().clone())
}

/// One expression, compiled once for each set of bindings that the documents bring.
pub struct Expression {
    pub scope: Scope,
    source: Source,
    /// Whether it runs on records, and so must not look beyond them.
    is_streamed: bool,
    compiled: RwLock<HashMap<Bindings, Result<XPath, Diagnostic>>>,
}

impl Expression {
    /// Fails at once, before any input is read, where no document's namespaces could help.
    pub fn new(scope: Scope, source: Source, is_streamed: bool) -> Result<Self, Diagnostic> {
        let expression = Self { scope, source, is_streamed, compiled: RwLock::default() };
        let namespaces_may_help =
            |error: &Diagnostic| matches!(error.code(), "XPST0081" | "XPST0051");
        match expression.for_root(None) {
            Err(error) if !error.all().any(namespaces_may_help) => Err(error),
            _ => Ok(expression),
        }
    }

    pub fn for_root(&self, root: Option<&Node>) -> Result<XPath, Diagnostic> {
        let bindings = self.scope.bindings_from(root);
        if let Some(known) =
            self.compiled.read().unwrap_or_else(PoisonError::into_inner).get(&bindings)
        {
            return known.clone();
        }
        let mut compiled = self.compiled.write().unwrap_or_else(PoisonError::into_inner);
        if compiled.len() >= MAX_COMPILED {
            compiled.clear();
        }
        let compile = |bindings: &Bindings| {
            let compiler = self.scope.compiler(bindings);
            if self.is_streamed {
                compiler.compile_for_records(&self.source)
            } else {
                compiler.compile_source(&self.source)
            }
        };
        compiled.entry(bindings).or_insert_with_key(compile).clone()
    }
}

/// Adds the URI for an unbound prefix that the document uses below its root element.
pub fn with_namespace_from(document: Option<&Document>, error: Diagnostic) -> Diagnostic {
    let prefix = error.detail("prefix").filter(|_| error.code() == "XPST0081");
    let user = prefix.zip(document).and_then(|(prefix, document)| {
        let has_prefix = |node: &Node| node.prefix() == prefix;
        let root = document.root();
        root.descendants().find_map(|node| node.attributes().chain([node.clone()]).find(has_prefix))
    });
    let Some(user) = user else { return error };
    let place = error.primary().clone();
    Fault::from(error)
        .with_related(user.location(), "the document uses it here, but not on its root element")
        .with_hint(format!(
            "to mean the same, pass `--ns '{}={}'`",
            user.prefix(),
            user.namespace_uri()
        ))
        .at(place)
}

/// Whether the result is empty, or the zero, empty string or `false` that an empty path leads to.
pub fn is_nothing(result: &Sequence) -> bool {
    result.len() <= 1 && matches!(result.effective_boolean(), Ok(false))
}

/// Why names in the expression match nothing in the document. Spelling is doubted only
/// where nothing was found.
pub fn doubts(xpath: &XPath, document: &Document, result: &Sequence) -> Vec<Diagnostic> {
    if is_nothing(result) {
        xpath.empty_result_warnings(document)
    } else {
        xpath.namespace_warnings(document)
    }
}
