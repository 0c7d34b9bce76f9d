//! The XPath 3.1 data model: trees, atomic values, sequences and types.
//!
//! ```
//! use weaver_xdm::{Atomic, AtomicType, Sequence};
//!
//! let price = Atomic::from("012.50").cast(AtomicType::Decimal)?;
//! assert_eq!(price.to_string(), "12.5");
//!
//! let mut values = Sequence::from(price);
//! values.push("EUR".into());
//! assert_eq!(values.len(), 2);
//! # Ok::<(), weaver_diag::Fault>(())
//! ```

mod array;
mod atomic;
#[doc(hidden)]
pub mod chars;
#[doc(hidden)]
pub mod context;
mod declarations;
mod function;
mod item;
mod map;
mod name;
mod release;
mod sequence;
#[doc(hidden)]
pub mod step;
mod text;
mod tree;
#[doc(hidden)]
pub mod types;

pub use array::{Array, ArrayMembers};
pub use atomic::*;
#[doc(hidden)]
pub use context::*;
#[doc(hidden)]
pub use declarations::unprefixed_name;
pub use function::FunctionItem;
#[doc(hidden)]
pub use function::{Callable, Inline, with_stack};
pub use item::Item;
#[doc(hidden)]
pub use item::{ItemRef, typed_value};
pub use map::{Map, MapEntries};
pub use name::{QName, ns};
pub use sequence::{Items, Sequence};
pub use text::Str;
#[doc(hidden)]
pub use tree::{Cutting, DocumentInfo, Markup, NodeName, Rows, Symbol, TreeBuilder, input_buffer};
pub use tree::{Document, Node, NodeKind, NodeRef, Notation, UnparsedEntity};
#[doc(hidden)]
pub use types::*;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
