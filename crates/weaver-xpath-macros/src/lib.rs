//! The procedural macro behind `weaver_xpath::xpath!`, which is the one to use. This crate is
//! unstable.
//!
//! ```
//! let squares = weaver_xpath::xpath!("for $n in 1 to 3 return $n * $n");
//! assert_eq!(squares.evaluate::<Vec<i64>>(())?, [1, 4, 9]);
//! # Ok::<(), weaver_xpath::Diagnostic>(())
//! ```

mod function;
mod input;
mod report;

use input::{Input, Setting};
use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;
use weaver_diag::{Fault, Source};
use weaver_xpath_codegen::Declarations;

/// Takes the name of the facade crate, and then the input of `xpath!`.
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = syn::parse(input).and_then(|input| expression(&input));
    // Several errors are one expression only inside a block.
    let tokens = expansion.unwrap_or_else(syn::Error::into_compile_error);
    quote!({ #tokens }).into()
}

fn expression(Input { facade, text, settings }: &Input) -> syn::Result<TokenStream> {
    let mut declarations = Declarations::default();
    for setting in settings {
        declare(&mut declarations, setting)?;
    }
    let expansion = declarations
        .expand(&Source::new("expression", text.value()))
        .map_err(|errors| report::errors(&errors, text))?;
    let items: TokenStream = expansion.items.parse()?;
    let warnings = expansion.warnings.iter().map(|warning| report::warning(warning, text));
    // The block ends before the user's closures, so that it hides none of their names.
    let code = quote!({
        #(#warnings)*
        #[allow(clippy::all, clippy::pedantic)]
        mod code {
            use #facade::generated::*;
            #items
        }
        &code::CODE
    });
    if !settings.iter().any(|setting| matches!(setting, Setting::Function(_))) {
        return Ok(quote!(#facade::generated::Code::load(#code)));
    }
    let additions = settings.iter().map(|setting| match setting {
        Setting::Namespace(prefix, uri) => quote!(.namespace(#prefix, #uri)),
        Setting::Function(function) => function.addition(),
        _ => TokenStream::new(),
    });
    Ok(quote! {
        #facade::generated::Code::load_with(#code, &#facade::Compiler::new()#(#additions)*)
            .expect("these are the functions that the code was generated with")
    })
}

fn declare(declarations: &mut Declarations, setting: &Setting) -> syn::Result<()> {
    let at = |literal: &LitStr, result: Result<(), Fault>| {
        result.map_err(|fault| report::in_setting(fault, literal))
    };
    match setting {
        Setting::Namespace(prefix, uri) => {
            at(prefix, declarations.namespace(&prefix.value(), &uri.value()))?;
        }
        Setting::Variable(name) => at(name, declarations.variable(&name.value()))?,
        Setting::Function(function) => {
            at(
                &function.name,
                declarations.function(&function.name.value(), &function.parameters),
            )?;
        }
        Setting::BaseUri(uri) => declarations.base_uri(&uri.value()),
        Setting::Compatibility(on) => declarations.xpath_1_0_compatibility(*on),
    }
    Ok(())
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/codegen.md")]
struct Guide;
