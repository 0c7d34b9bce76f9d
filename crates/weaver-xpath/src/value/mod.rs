//! XPath's values. They wrap those of the data model, whose layout stays free to change.

mod array;
mod item;
mod map;
mod sequence;

pub use array::Array;
pub use item::{Item, ItemKind};
pub use map::Map;
pub use sequence::{Items, Sequence};
