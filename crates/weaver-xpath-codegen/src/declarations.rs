//! From an expression's text to code in one step, for a macro, which cannot use the facade.

use std::sync::Arc;

use weaver_diag::{Diagnostic, Fault, Source, fault};
use weaver_fn::Library;
use weaver_xdm::{Extension, FunctionType, SequenceType, Signature, StaticContext, ns};
use weaver_xpath_plan::Passes;

use crate::blueprint::Signatures;

/// What an expression may refer to. Each method does what the facade's `Compiler` does by that name.
#[derive(Default)]
pub struct Declarations(StaticContext);

/// The code of an expression.
pub struct Expansion {
    /// The items of a module that imports `weaver_xpath::generated::*`. One is the static `CODE`.
    pub items: String,
    /// What is legal in the expression but probably not meant.
    pub warnings: Vec<Diagnostic>,
}

impl Declarations {
    /// Binds a prefix.
    pub fn namespace(&mut self, prefix: &str, uri: &str) -> Result<(), Fault> {
        self.0.bind_prefix(prefix, uri)
    }

    /// Declares a variable.
    pub fn variable(&mut self, name: &str) -> Result<(), Fault> {
        self.0.declare_variable(name)
    }

    /// Declares a function that is supplied when the code is loaded. The types of its parameters,
    /// such as `xs:string?`, serve only to find mistakes in calls.
    pub fn function(&mut self, name: &str, parameters: &[String]) -> Result<(), Fault> {
        let parameter = |text: &String| weaver_fn::parse_type(text).unwrap_or(SequenceType::ANY);
        let parameters = parameters.iter().map(parameter).collect();
        let function_type = FunctionType { parameters, result: SequenceType::ANY };
        let signature = Signature::of_extension(self.0.resolve_name(name, ns::FN)?, function_type);
        self.0.functions.push(Extension {
            signature: Arc::new(signature),
            body: Arc::new(|_, _| {
                Err(fault!(WEAVER_USAGE_INVALID, "this function is only declared"))
            }),
        });
        Ok(())
    }

    /// Sets the static base URI.
    pub fn base_uri(&mut self, uri: &str) {
        self.0.base_uri = Some(uri.into());
    }

    /// Turns XPath 1.0 compatibility mode on or off.
    pub fn xpath_1_0_compatibility(&mut self, on: bool) {
        self.0.xpath1_compatibility = on;
    }

    /// Compiles an expression with all the passes on.
    pub fn expand(self, expression: &Source) -> Result<Expansion, Diagnostic> {
        let context = Arc::new(self.0);
        let ast = weaver_xpath_syntax::parse(expression)?;
        let prepared = weaver_xpath_sema::prepare(&ast, &context, &Library)?;
        let plan = weaver_xpath_plan::compile(&ast, &prepared, &context, &Passes::all());
        let items = crate::emit::program(&plan, Signatures::Guessed).to_string();
        Ok(Expansion { items, warnings: prepared.warnings().to_vec() })
    }
}
