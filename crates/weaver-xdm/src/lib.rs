//! The XPath 3.1 data model: trees, atomic values, sequences and types.

#[doc(hidden)]
pub mod chars;
mod name;
mod text;

pub use name::{QName, ns};
pub use text::Str;
