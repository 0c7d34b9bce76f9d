//! An extension function, as far as its text tells of it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Expr, GenericArgument, LitStr, Pat, PathArguments, Result, Type};

/// As for `Compiler::function`.
const MAX_ARITY: usize = 8;
const ANY: &str = "item()*";

pub(crate) struct Function {
    /// Without its arity.
    pub(crate) name: LitStr,
    /// The XPath type of each.
    pub(crate) parameters: Vec<String>,
    body: Expr,
}

impl Function {
    pub(crate) fn new(written: LitStr, body: Expr) -> Result<Self> {
        let text = written.value();
        let stated =
            text.rsplit_once('#').and_then(|(name, arity)| Some((name, arity.parse().ok()?)));
        let (name, arity) = match (stated, &body) {
            (Some(stated), _) => stated,
            (None, Expr::Closure(closure)) => (&*text, closure.inputs.len()),
            (None, _) => {
                let message = format!(
                    "the number of this function's parameters is not known; \
                     write a closure, or add it to the name, as in \"{text}#1\""
                );
                return Err(Error::new(written.span(), message));
            }
        };
        if arity > MAX_ARITY {
            let message = format!("a function may have up to {MAX_ARITY} parameters, not {arity}");
            return Err(Error::new(written.span(), message));
        }
        let parameter = |index: usize| {
            let Expr::Closure(closure) = &body else { return None };
            let Pat::Type(typed) = closure.inputs.iter().nth(index)? else { return None };
            sequence_type(&typed.ty)
        };
        let parameters = (0..arity).map(|index| parameter(index).unwrap_or(ANY.into())).collect();
        Ok(Self { name: LitStr::new(name, written.span()), parameters, body })
    }

    /// The call of `Compiler::function`, which does not compile unless the arity is right.
    pub(crate) fn addition(&self) -> TokenStream {
        let Self { name, parameters, body } = self;
        let inferred = parameters.iter().map(|_| quote!(_));
        quote_spanned!(name.span()=> .function::<(#(#inferred,)*)>(#name, #body))
    }
}

/// What `FromSequence` makes of a type that is known by its name. Any other is checked at run time.
fn sequence_type(rust: &Type) -> Option<String> {
    let Type::Path(path) = rust else { return None };
    let last = path.path.segments.last()?;
    let of_element = |occurrence: &str| {
        let PathArguments::AngleBracketed(generics) = &last.arguments else { return None };
        let GenericArgument::Type(element) = generics.args.first()? else { return None };
        Some(sequence_type(element)? + occurrence)
    };
    let item = match last.ident.to_string().as_str() {
        "Option" => return of_element("?"),
        "Vec" => return of_element("*"),
        "String" => "xs:string",
        "bool" => "xs:boolean",
        "i32" | "i64" | "u32" | "u64" | "usize" => "xs:integer",
        "f64" => "xs:double",
        "Node" => "node()",
        "Map" => "map(*)",
        "Array" => "array(*)",
        "Item" => "item()",
        _ => return None,
    };
    Some(item.to_owned())
}
