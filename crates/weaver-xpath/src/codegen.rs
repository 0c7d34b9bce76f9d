//! The ways to turn an expression into Rust.

#[cfg(feature = "codegen")]
impl crate::XPath {
    /// The expression as the Rust source of a function called `name`, for a build script to write
    /// and `include!` to read. It needs the feature `codegen`; the source needs no feature.
    ///
    /// The function is `pub fn name() -> XPath`. Where the compiler had functions or collations of
    /// your own, it is `pub fn name(compiler: &Compiler) -> Result<XPath, Diagnostic>`, and takes
    /// just those from its argument.
    ///
    /// ```
    /// let rust = weaver_xpath::XPath::compile("sum(//@price)")?.to_rust("total")?;
    /// assert!(rust.contains("pub fn total()"));
    /// # Ok::<(), weaver_xpath::Diagnostic>(())
    /// ```
    pub fn to_rust(&self, name: &str) -> Result<String, crate::Diagnostic> {
        let plan = self.plan().ok_or_else(|| {
            crate::fault!(WEAVER_USAGE_INVALID, "this expression is generated code already")
                .with_hint("compile its text with a `Compiler` first")
                .at(self.source().locate(0..0))
        })?;
        weaver_xpath_codegen::function(plan, name)
    }
}

/// Compiles an expression to Rust as your crate is built, and gives an [`XPath`](crate::XPath).
/// A static error is a compile error. It needs the feature `macros`.
///
/// Settings follow the expression, and do what the [`Compiler`](crate::Compiler) methods of
/// their names do: `namespace`, `default_element_namespace`, `variable`, `function`, `base_uri` and
/// `xpath_1_0_compatibility`. They take literals, but for the body of a function. Where that is not
/// written as a closure, its name ends in its arity, as in `function("shout#1", shout)`.
///
/// ```
/// use weaver_xpath::{Context, Document, xpath};
///
/// let xpath = xpath!(
///     "//atom:title[contains(., $word)] ! shout(.)",
///     namespace("atom", "http://www.w3.org/2005/Atom"),
///     variable("word"),
///     function("shout", |text: String| text.to_uppercase() + "!"),
/// );
///
/// let feed = Document::parse("<feed xmlns='http://www.w3.org/2005/Atom'><title>Big news</title></feed>")?;
/// let found: String = xpath.evaluate_with(&feed, &Context::new().variable("word", "news"))?;
/// assert_eq!(found, "BIG NEWS!");
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! xpath {
    ($($input:tt)*) => {
        $crate::generated::expand!($crate, $($input)*)
    };
}
