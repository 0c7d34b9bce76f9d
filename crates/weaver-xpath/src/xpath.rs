use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use weaver_xpath_eval::generated::Tables;
use weaver_xpath_plan::Plan;

use crate::{
    Array, Compiler, Context, Diagnostic, Document, FromSequence, Item, Location, Map, Node,
    Sequence, Source,
};

/// A compiled expression. Compile it once, then evaluate it on any document and from any thread.
///
/// ```
/// use weaver_xpath::{Document, XPath};
///
/// let total = XPath::compile("sum(//@price)")?;
/// let order = Document::parse("<order><line price='2.5'/><line price='4'/></order>")?;
/// assert_eq!(total.evaluate::<f64>(&order)?, 6.5);
///
/// let error = total.evaluate::<i64>(&order).unwrap_err();
/// assert_eq!(error.code(), "WEAVER_RESULT_TYPE");
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct XPath(Arc<Compiled>);

struct Compiled {
    source: Source,
    warnings: Vec<Diagnostic>,
    backend: Backend,
}

enum Backend {
    Interpreter(Arc<Plan>),
    Generated(Arc<Tables>),
}

impl XPath {
    /// Compiles an expression that needs no more than the standard prefixes and functions. For
    /// others, use a [`Compiler`].
    pub fn compile(expression: &str) -> Result<Self, Diagnostic> {
        Compiler::new().compile(expression)
    }

    pub(crate) fn from_plan(source: Source, warnings: Vec<Diagnostic>, plan: Plan) -> Self {
        Self(Arc::new(Compiled { source, warnings, backend: Backend::Interpreter(Arc::new(plan)) }))
    }

    pub(crate) fn from_tables(tables: Tables) -> Self {
        let source = tables.source().clone();
        let backend = Backend::Generated(Arc::new(tables));
        Self(Arc::new(Compiled { source, warnings: Vec::new(), backend }))
    }

    /// Its plan, unless it is generated code. Unstable.
    #[doc(hidden)]
    pub fn plan(&self) -> Option<&Plan> {
        if let Backend::Interpreter(plan) = &self.0.backend { Some(plan) } else { None }
    }

    /// Evaluates it on a `&Document`, a `&Node`, another `&Item`, or `()` for no context item, and
    /// converts the result to `T`.
    pub fn evaluate<T: FromSequence>(&self, input: impl ContextItem) -> Result<T, Diagnostic> {
        self.evaluate_with(input, &Context::new())
    }

    /// Like [`evaluate`](Self::evaluate), with the variables, host and limits of `context`.
    pub fn evaluate_with<T: FromSequence>(
        &self,
        input: impl ContextItem,
        context: &Context,
    ) -> Result<T, Diagnostic> {
        let value = self.run(input.into_context_item(), context)?;
        T::from_sequence_within(value, &|count| context.check_items(count))
            .map_err(|fault| fault.at(self.whole()))
    }

    fn run(&self, item: Option<Item>, context: &Context) -> Result<Sequence, Diagnostic> {
        let context = context.settings().map_err(|fault| fault.at(self.whole()))?;
        let item = item.as_ref().map(|item| item.0.as_item_ref());
        let value = match &self.0.backend {
            Backend::Interpreter(plan) => weaver_xpath_eval::evaluate(plan, context, item),
            Backend::Generated(tables) => tables.evaluate(context, item),
        };
        value.map(Sequence)
    }

    fn whole(&self) -> Location {
        let text = self.source().text();
        self.source().locate(text.len() - text.trim_start().len()..text.trim_end().len())
    }

    /// The expression's text and name.
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// What compiling found legal but probably not meant, such as `[0]`. Generated code has none
    /// left to give, since they were reported when it was made.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// A warning for each name test that can match nothing in `document`, though that local name
    /// occurs there in another namespace.
    pub fn namespace_warnings(&self, document: &Document) -> Vec<Diagnostic> {
        match &self.0.backend {
            Backend::Interpreter(plan) => weaver_xpath_eval::namespace_warnings(plan, &document.0),
            Backend::Generated(tables) => tables.namespace_warnings(&document.0),
        }
    }

    /// Why the expression may have found nothing in `document`: names that occur there only in
    /// another namespace, with another spelling or further down. Ask after an empty result.
    pub fn empty_result_warnings(&self, document: &Document) -> Vec<Diagnostic> {
        match &self.0.backend {
            Backend::Interpreter(plan) => {
                weaver_xpath_eval::empty_result_warnings(plan, &document.0)
            }
            Backend::Generated(tables) => tables.empty_result_warnings(&document.0),
        }
    }
}

impl FromStr for XPath {
    type Err = Diagnostic;

    fn from_str(expression: &str) -> Result<Self, Diagnostic> {
        Self::compile(expression)
    }
}

/// The expression's text.
impl fmt::Display for XPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.source().text())
    }
}

impl fmt::Debug for XPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("XPath").field(&self.source().text()).finish()
    }
}

/// What an expression is evaluated on: the `.` that it starts from.
pub trait ContextItem {
    /// The item, or `None` where there is to be none.
    fn into_context_item(self) -> Option<Item>;
}

impl ContextItem for () {
    fn into_context_item(self) -> Option<Item> {
        None
    }
}

impl<T: ContextItem> ContextItem for Option<T> {
    fn into_context_item(self) -> Option<Item> {
        self?.into_context_item()
    }
}

macro_rules! context_items {
    ($($source:ty),*) => {$(
        impl ContextItem for &$source {
            fn into_context_item(self) -> Option<Item> {
                Some(self.clone().into())
            }
        }
    )*};
}

context_items!(Document, Node, Item, Map, Array);
