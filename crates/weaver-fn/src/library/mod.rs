//! The standard functions, one family to a module.

use crate::Builtin;

macro_rules! families {
    ($($family:ident,)*) => {
        pub(crate) static FAMILIES: &[&[Builtin]] = &[$(&$family::BUILTINS),*];
    };
}

pub(crate) mod aggregate;
mod array;
mod boolean;
mod dates;
mod deep_equal;
mod equality;
mod errors;
mod focus;
mod format;
mod higher_order;
mod ietf_date;
pub(crate) mod json;
mod lookup;
mod map;
mod math;
mod node;
mod node_path;
mod node_set;
mod numeric;
mod options;
mod other_languages;
mod qnames;
mod random;
mod regex;
mod resource;
mod sequence;
mod serialize;
mod sort;
mod string;
mod string_compare;
mod string_rewrite;
pub(crate) mod text_edit;
mod uri;

families! {
    aggregate,
    array,
    boolean,
    dates,
    deep_equal,
    equality,
    errors,
    focus,
    format,
    higher_order,
    ietf_date,
    json,
    lookup,
    map,
    math,
    node,
    node_path,
    node_set,
    numeric,
    other_languages,
    qnames,
    random,
    regex,
    resource,
    sequence,
    serialize,
    sort,
    string,
    string_compare,
    string_rewrite,
    uri,
}
