//! Evaluation as a careful server would set it up.

use std::time::{Duration, SystemTime};

use weaver_xpath::{Compiler, Context, Diagnostic, FromSequence, Limits, XPath};

use crate::checked;

/// Small limits, a fixed clock, and the default host, which denies every resource.
pub fn sandbox() -> Context {
    let limits =
        Limits::new().call_depth(200).items(10_000).string_bytes(100_000).number_digits(2_000);
    Context::new()
        .limits(limits)
        .timeout(Duration::from_millis(100))
        .current_time(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))
        .implicit_timezone(-300)
}

/// Whether an evaluation was cut short, and so says nothing about the right answer.
pub fn is_limit(error: &Diagnostic) -> bool {
    matches!(error.code(), "WEAVER_EVAL_LIMIT" | "WEAVER_EVAL_TIMEOUT" | "XPDY0130")
}

/// `text` as a string literal of XPath.
pub fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// An expression over `N` strings.
pub struct Query<const N: usize> {
    variables: [&'static str; N],
    xpath: XPath,
}

impl<const N: usize> Query<N> {
    pub fn new(variables: [&'static str; N], expression: &str) -> Self {
        let compiler = variables.into_iter().fold(Compiler::new(), Compiler::variable);
        Self { variables, xpath: compiler.compile(expression).expect("a target's own expression") }
    }

    pub fn run<T: FromSequence>(&self, values: [&str; N]) -> Result<T, Diagnostic> {
        let bindings = self.variables.into_iter().zip(values);
        let context =
            bindings.fold(sandbox(), |context, (name, text)| context.variable(name, text));
        checked(self.xpath.evaluate_with((), &context))
    }

    /// Every item of the result must be true, unless it ends in a limit or one of these errors.
    pub fn assert_holds(&self, values: [&str; N], allowed_errors: &[&str]) {
        match self.run::<Vec<bool>>(values) {
            Ok(laws) => assert!(!laws.contains(&false), "{laws:?} for {values:?}"),
            Err(error) => assert!(
                is_limit(&error) || allowed_errors.contains(&error.code()),
                "{error} for {values:?}"
            ),
        }
    }
}
