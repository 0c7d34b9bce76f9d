//! The standard functions, one family to a module.

use crate::Builtin;

macro_rules! families {
    ($($family:ident,)*) => {
        pub(crate) static FAMILIES: &[&[Builtin]] = &[$(&$family::BUILTINS),*];
    };
}

mod lookup;

families! {
    lookup,
}
