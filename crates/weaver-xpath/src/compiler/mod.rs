mod settings;

use std::fmt;
use std::sync::Arc;

use weaver_fn::Library;
use weaver_xdm::{FunctionCatalog, StaticContext};
use weaver_xpath_plan::{PASSES, Passes};
use weaver_xpath_sema::Prepared;
use weaver_xpath_syntax::{self as syntax, Ast};

use crate::{Diagnostic, Fault, Signature, Source, XPath};

/// Compiles expressions with the prefixes, variables and functions that you declare.
///
/// A setting that is not valid is reported when an expression is compiled.
///
/// ```
/// use weaver_xpath::{Compiler, Context, Document};
///
/// let xpath = Compiler::new()
///     .namespace("atom", "http://www.w3.org/2005/Atom")
///     .variable("word")
///     .function("shout", |text: String| text.to_uppercase() + "!")
///     .compile("//atom:title[contains(., $word)] ! shout(.)")?;
///
/// let feed = Document::parse("<feed xmlns='http://www.w3.org/2005/Atom'><title>Big news</title></feed>")?;
/// let found: String = xpath.evaluate_with(&feed, &Context::new().variable("word", "news"))?;
/// assert_eq!(found, "BIG NEWS!");
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Compiler {
    pub(crate) context: Arc<StaticContext>,
    syntax: syntax::Options,
    passes: Passes,
    mistake: Option<Fault>,
}

/// How far [`Compiler::explain`] takes an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The syntax tree, as the text has it.
    Ast,
    /// The syntax tree with its names resolved.
    Prepared,
    /// The plan that runs, and what each pass did to it.
    Plan,
}

impl Compiler {
    /// A compiler with the standard functions, and the prefixes `fn`, `xs`, `xsi`, `xml`, `map`,
    /// `array`, `math` and `err`.
    pub fn new() -> Self {
        Self {
            context: Arc::default(),
            syntax: syntax::Options::new(),
            passes: Passes::all(),
            mistake: None,
        }
    }

    /// Compiles an expression. The error lists every mistake found, through [`Diagnostic::all`].
    pub fn compile(&self, expression: &str) -> Result<XPath, Diagnostic> {
        self.compile_source(&Source::new("expression", expression))
    }

    /// Compiles an expression that has a name of its own, or lies inside another file, as one from
    /// [`Node::value_source`](crate::Node::value_source) does. Diagnostics point into that file,
    /// at run time too.
    pub fn compile_source(&self, expression: &Source) -> Result<XPath, Diagnostic> {
        self.finish(expression, &self.syntax.parse(expression)?)
    }

    /// Compiles an expression for the records of a [`stream`](crate::stream), and refuses one that
    /// could need more of the document than a record has. An added function is trusted to keep
    /// within the nodes that it is given.
    pub fn compile_for_records(&self, expression: &Source) -> Result<XPath, Diagnostic> {
        let ast = self.syntax.parse(expression)?;
        let prepared = self.prepare(expression, &ast)?;
        weaver_xpath_plan::check_streamable(&ast, &prepared, &self.context)?;
        Ok(self.lower(expression, &ast, &prepared))
    }

    /// Compiles an attribute value template, such as `fig-{@id}.png`, which evaluates to a string.
    pub fn compile_template(&self, template: &Source) -> Result<XPath, Diagnostic> {
        self.finish(template, &self.syntax.parse_template(template)?)
    }

    /// The syntax errors and unbound prefixes of an expression whose variables, functions and types
    /// are not known, as in a stylesheet.
    pub fn check_syntax(&self, expression: &Source) -> Vec<Diagnostic> {
        self.check(self.syntax.parse(expression), expression)
    }

    /// Like [`check_syntax`](Self::check_syntax), for an attribute value template.
    pub fn check_template_syntax(&self, template: &Source) -> Vec<Diagnostic> {
        self.check(self.syntax.parse_template(template), template)
    }

    /// Shows, for people to read, what an expression has become at a stage of compiling. The
    /// wording may change from release to release.
    pub fn explain(&self, expression: &Source, stage: Stage) -> Result<String, Diagnostic> {
        let ast = self.syntax.parse(expression)?;
        if stage == Stage::Ast {
            return Ok(ast.to_string());
        }
        let prepared = self.prepare(expression, &ast)?;
        Ok(match stage {
            Stage::Prepared => prepared.explain(&ast),
            _ => weaver_xpath_plan::explain(&ast, &prepared, &self.context, &self.passes),
        })
    }

    /// The standard functions and those that were added, by name and arity.
    pub fn functions(&self) -> Vec<Signature> {
        let added = self.context.functions.iter().map(|function| function.signature.clone());
        let mut all: Vec<_> = Library.all().into_iter().chain(added).map(Signature::new).collect();
        all.sort_by(|a, b| (a.name(), a.arity()).cmp(&(b.name(), b.arity())));
        all
    }

    /// The name of each optimizing pass, with what it does.
    pub fn passes() -> impl Iterator<Item = (&'static str, &'static str)> {
        PASSES.iter().copied()
    }

    fn finish(&self, source: &Source, ast: &Ast) -> Result<XPath, Diagnostic> {
        Ok(self.lower(source, ast, &self.prepare(source, ast)?))
    }

    fn lower(&self, source: &Source, ast: &Ast, prepared: &Prepared) -> XPath {
        let plan = weaver_xpath_plan::compile(ast, prepared, &self.context, &self.passes);
        XPath::from_plan(source.clone(), prepared.warnings().to_vec(), plan)
    }

    fn prepare(&self, source: &Source, ast: &Ast) -> Result<Prepared, Diagnostic> {
        self.check_settings(source)?;
        weaver_xpath_sema::prepare(ast, &self.context, &Library)
    }

    fn check(&self, parsed: Result<Ast, Diagnostic>, source: &Source) -> Vec<Diagnostic> {
        match self.check_settings(source).and(parsed) {
            Ok(ast) => weaver_xpath_sema::unbound_prefixes(&ast, &self.context),
            Err(errors) => errors.split(),
        }
    }

    pub(crate) fn check_settings(&self, source: &Source) -> Result<(), Diagnostic> {
        self.mistake.clone().map_or(Ok(()), |fault| Err(fault.at(source.locate(0..0))))
    }
}

impl Default for Compiler {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler")
            .field("namespaces", &self.context.namespaces)
            .field("variables", &self.context.variables)
            .finish_non_exhaustive()
    }
}
