//! The normalization forms of Unicode.

use std::borrow::Cow;

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::trim_space;

#[derive(Clone, Copy)]
enum Form {
    Nfc,
    Nfd,
    Nfkc,
    Nfkd,
    Full,
}

const FORMS: [(&str, Form); 5] = [
    ("NFC", Form::Nfc),
    ("NFD", Form::Nfd),
    ("NFKC", Form::Nfkc),
    ("NFKD", Form::Nfkd),
    ("FULLY-NORMALIZED", Form::Full),
];

/// The text in the form that the second argument of `fn:normalize-unicode` names.
pub(crate) fn normalize<'a>(text: &'a str, form: &str) -> Result<Cow<'a, str>, Fault> {
    let name = trim_space(form);
    match FORMS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        None if name.is_empty() => Ok(text.into()),
        None => Err(fault!(FOCH0003, "{} is not a normalization form", quote(form))
            .with_hint("the forms are `NFC`, `NFD`, `NFKC`, `NFKD` and `FULLY-NORMALIZED`")
            .in_operand(1)),
        Some(_) if text.is_ascii() => Ok(text.into()),
        Some(&(_, form)) => apply(form, text),
    }
}

#[cfg(feature = "icu")]
fn apply(form: Form, text: &str) -> Result<Cow<'_, str>, Fault> {
    use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
    let nfc = ComposingNormalizerBorrowed::new_nfc();
    Ok(match form {
        Form::Full if text.starts_with(is_composing) => {
            nfc.normalize(&format!(" {text}")).into_owned().into()
        }
        Form::Nfc | Form::Full => nfc.normalize(text),
        Form::Nfkc => ComposingNormalizerBorrowed::new_nfkc().normalize(text),
        Form::Nfd => DecomposingNormalizerBorrowed::new_nfd().normalize(text),
        Form::Nfkd => DecomposingNormalizerBorrowed::new_nfkd().normalize(text),
    })
}

#[cfg(not(feature = "icu"))]
fn apply(_: Form, _: &str) -> Result<Cow<'_, str>, Fault> {
    Err(fault!(FOCH0003, "this build of Weaver can normalize ASCII text only")
        .with_hint("turn on the Cargo feature `icu`"))
}

/// Whether `c` could combine with a character before it.
#[cfg(feature = "icu")]
fn is_composing(c: char) -> bool {
    use std::collections::BTreeSet;
    use std::sync::LazyLock;

    use icu_normalizer::properties::{
        CanonicalCombiningClassMapBorrowed, CanonicalCompositionBorrowed,
        CanonicalDecompositionBorrowed, Decomposed,
    };

    static SECOND_OF_A_PAIR: LazyLock<BTreeSet<char>> = LazyLock::new(|| {
        let second_of = |whole| match CanonicalDecompositionBorrowed::new().decompose(whole) {
            Decomposed::Expansion(first, second) => {
                CanonicalCompositionBorrowed::new().compose(first, second).map(|_| second)
            }
            _ => None,
        };
        // Past the first two planes there are only ideographs, tags and private use.
        ('\0'..'\u{20000}').filter_map(second_of).collect()
    });
    CanonicalCombiningClassMapBorrowed::new().get_u8(c) != 0 || SECOND_OF_A_PAIR.contains(&c)
}
