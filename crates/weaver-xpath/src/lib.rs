//! XPath 3.1 for Rust: conformant, fast, with located diagnostics and a safe entity policy.

mod convert;
mod document;
#[cfg(feature = "file-host")]
pub mod file_host;
mod host;
#[cfg(feature = "serde_json")]
mod json;
mod node;
#[cfg(feature = "roxmltree")]
pub mod roxmltree;
mod value;

pub use convert::{FromItem, FromSequence};
pub use document::Document;
pub use host::Host;
pub use node::Node;
pub use value::{Array, Item, ItemKind, Items, Map, Sequence};
pub use weaver_diag::{
    Diagnostic, Fault, Label, Location, Origin, Phase, Position, Severity, Source, Suggestion,
    fault,
};
pub use weaver_entity as entity;
pub use weaver_fn::{Limits, Resource};
pub use weaver_xdm::{Collation, NodeKind, QName};
pub use weaver_xml::ParseOptions;

/// The settings of [`Sequence::serialize`].
pub mod serialize {
    pub use weaver_xml::serialize::{Method, Parameters};
}
