//! Weaver's diagnostics as rustc's.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Error, LitStr};
use weaver_diag::{Diagnostic, Fault, Source};

/// One compile error for each mistake in the expression.
pub(crate) fn errors(errors: &Diagnostic, literal: &LitStr) -> Error {
    let mut all = Error::new(literal.span(), message(errors));
    all.extend(errors.all().skip(1).map(|error| Error::new(literal.span(), message(error))));
    all
}

pub(crate) fn in_setting(fault: Fault, literal: &LitStr) -> Error {
    let setting = Source::new("setting", literal.value());
    errors(&fault.at(setting.locate(0..setting.text().len())), literal)
}

/// The use of a deprecated item is the one warning that a macro can give on stable Rust.
pub(crate) fn warning(warning: &Diagnostic, literal: &LitStr) -> TokenStream {
    let note = message(warning);
    quote_spanned!(literal.span()=> {
        #[deprecated(note = #note)]
        struct XPathWarning;
        let _ = XPathWarning;
    })
}

/// rustc gives the severity itself. A hint's `Compiler` method is the setting of that name.
fn message(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.render();
    for hint in diagnostic.suggestions().iter().map(|suggestion| suggestion.message()) {
        text = text.replace(hint, &hint.replace("`Compiler::", "the setting `"));
    }
    text.trim_start_matches(diagnostic.severity().as_str()).trim_end().to_owned()
}
