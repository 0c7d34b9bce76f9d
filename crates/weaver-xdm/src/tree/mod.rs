//! The tree: parallel columns in document order. Order is an integer comparison, a subtree is a
//! range of ids, and an element's attributes lie between it and its first child.

mod axes;
mod builder;
mod columns;
mod document;
mod dtd;
mod index;
mod kind;
mod names;
mod namespaces;
mod node;
mod pages;
mod place;
mod record;
mod rows;
mod value_index;
mod values;

#[doc(hidden)]
pub use builder::TreeBuilder;
pub use document::Document;
#[doc(hidden)]
pub use document::DocumentInfo;
pub use dtd::{Notation, UnparsedEntity};
pub use kind::NodeKind;
#[doc(hidden)]
pub use names::{NodeName, Symbol};
pub use node::{Node, NodeRef};
#[doc(hidden)]
pub use pages::input_buffer;
#[doc(hidden)]
pub use place::Markup;
#[doc(hidden)]
pub use record::Cutting;
#[doc(hidden)]
pub use rows::Rows;

/// The parent of a root.
const NONE: u32 = u32::MAX;

const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<Node>();
    assert!(size_of::<Option<Node>>() == size_of::<usize>() + 8);
};
pub(crate) use index::NodeList;
