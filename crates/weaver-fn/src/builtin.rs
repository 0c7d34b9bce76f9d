//! How a standard function is declared.

use std::sync::{Arc, OnceLock};

use weaver_diag::Fault;
use weaver_xdm::{FocusUse, FunctionType, QName, Sequence, SequenceType, Signature, ns};

use crate::{Cx, parse_type};

/// Declares a module's functions as its `BUILTINS`, one row for each signature:
///
/// ```text
/// builtins! { |cx|
///     "fn:upper-case"(arg: "xs:string?") -> "xs:string" = upper_case(arg);
///     #[focus] "fn:name"() -> "xs:string" = name(Some(cx.context_node()?));
/// }
/// ```
///
/// Each argument arrives converted to its declared type, and becomes whatever `FromArgument` type
/// the body asks for. The body gives anything that is `Into<Sequence>`, or a `Result` of it. An
/// underscore in a parameter's name stands for a hyphen.
///
/// A row is marked `#[focus]`, `#[position]` or `#[size]` where it reads the context item,
/// position or size, and `#[impure]` where two calls can be told apart: it makes nodes or has an
/// effect. With `#[atomizes]` its first argument, an `xs:anyAtomicType*`, arrives as it is, for the
/// body to atomize. A variadic row ends its parameters with `; ..rest`.
macro_rules! builtins {
    (|$cx:ident| $(
        $(#[$mark:ident])*
        $name:literal ($($parameter:ident: $declared:literal),* $(,)? $(; ..$rest:ident)?)
        -> $result:literal = $body:expr;
    )*) => {
        // Parameters are spelled as the specification has them.
        #[allow(non_snake_case)]
        pub(crate) static BUILTINS: [$crate::Builtin; [$($name),*].len()] = [$(
            $crate::Builtin::new(
                $name,
                &[$((stringify!($parameter), $declared)),*],
                $result,
                |#[allow(unused_variables)] $cx, arguments| {
                    let [$($parameter,)* $($rest @ ..)?] = arguments else {
                        unreachable!("the arity selects the signature")
                    };
                    $(let $parameter = $crate::argument::FromArgument::from_argument($parameter);)*
                    $crate::argument::IntoResult::into_result($body)
                },
            )$(.$mark())* $(.variadic(stringify!($rest)))?
        ),*];
    };
}

type Body = fn(&mut Cx<'_>, &mut [Sequence]) -> Result<Sequence, Fault>;

/// One signature of a standard function, with its body. Unstable.
#[doc(hidden)]
pub struct Builtin {
    name: &'static str,
    parameters: &'static [(&'static str, &'static str)],
    result: &'static str,
    variadic: bool,
    focus: FocusUse,
    pure: bool,
    /// One bit for each argument that the body converts itself.
    pub(crate) unconverted: u32,
    body: Body,
    /// Read from the text above on first use, so that the library costs nothing at start-up.
    signature: OnceLock<Arc<Signature>>,
}

impl Builtin {
    pub(crate) const fn new(
        name: &'static str,
        parameters: &'static [(&'static str, &'static str)],
        result: &'static str,
        body: Body,
    ) -> Self {
        let focus = FocusUse::NONE;
        let signature = OnceLock::new();
        Self {
            name,
            parameters,
            result,
            variadic: false,
            focus,
            pure: true,
            unconverted: 0,
            body,
            signature,
        }
    }

    pub(crate) const fn focus(mut self) -> Self {
        self.focus.item = true;
        self
    }

    pub(crate) const fn position(mut self) -> Self {
        self.focus.position = true;
        self
    }

    pub(crate) const fn size(mut self) -> Self {
        self.focus.size = true;
        self
    }

    pub(crate) const fn impure(mut self) -> Self {
        self.pure = false;
        self
    }

    pub(crate) const fn atomizes(mut self) -> Self {
        self.unconverted = 1;
        self
    }

    pub(crate) const fn variadic(mut self, _rest: &str) -> Self {
        self.variadic = true;
        self
    }

    /// The name with its usual prefix, such as `fn:contains`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn accepts(&self, arity: usize) -> bool {
        arity == self.parameters.len() || (self.variadic && arity > self.parameters.len())
    }

    #[inline]
    pub fn signature(&self) -> &Arc<Signature> {
        self.signature.get_or_init(|| Arc::new(self.read_signature()))
    }

    /// Runs the body on arguments that are of the signature's types.
    #[inline]
    pub fn run(&self, cx: &mut Cx<'_>, arguments: &mut [Sequence]) -> Result<Sequence, Fault> {
        (self.body)(cx, arguments)
    }

    fn read_signature(&self) -> Signature {
        let read = |text: &str| -> SequenceType {
            parse_type(text).unwrap_or_else(|| panic!("{} declares `{text}`", self.name))
        };
        let (prefix, local) = self.name.split_once(':').expect("a row's name has a prefix");
        let binding = ns::PREDECLARED.iter().find(|(known, _)| *known == prefix);
        let (_, namespace) = binding.expect("a row's prefix is predeclared");
        let spelled = |name: &str| name.trim_start_matches("r#").replace('_', "-").into();
        let parameters = self.parameters.iter().map(|(_, declared)| read(declared)).collect();
        Signature {
            name: QName::new(*namespace, prefix, local),
            parameter_names: self.parameters.iter().map(|(name, _)| spelled(name)).collect(),
            function_type: Arc::new(FunctionType { parameters, result: read(self.result) }),
            variadic: self.variadic,
            focus: self.focus,
            pure: self.pure,
        }
    }
}
