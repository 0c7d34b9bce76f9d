//! The standard functions, one family to a module.

use crate::Builtin;

macro_rules! families {
    ($($family:ident,)*) => {
        pub(crate) static FAMILIES: &[&[Builtin]] = &[$(&$family::BUILTINS),*];
    };
}

pub(crate) mod aggregate;
mod dates;
mod format;
mod ietf_date;
mod lookup;
mod math;
mod numeric;
mod qnames;
mod random;
mod regex;
mod string;
mod string_compare;
mod string_rewrite;
mod uri;

families! {
    aggregate,
    dates,
    format,
    ietf_date,
    lookup,
    math,
    numeric,
    qnames,
    random,
    regex,
    string,
    string_compare,
    string_rewrite,
    uri,
}
