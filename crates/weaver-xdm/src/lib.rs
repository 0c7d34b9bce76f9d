//! The XPath 3.1 data model: trees, atomic values, sequences and types.

mod atomic;
#[doc(hidden)]
pub mod chars;
mod name;
mod text;
mod tree;

pub use atomic::*;
pub use name::{QName, ns};
pub use text::Str;
pub use tree::{Document, Node, NodeKind, NodeRef, Notation, UnparsedEntity};
#[doc(hidden)]
pub use tree::{DocumentInfo, Markup, NodeName, Symbol, TreeBuilder};
