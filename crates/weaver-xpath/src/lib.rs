//! XPath 3.1 for Rust: conformant, fast, with located diagnostics and a safe entity policy.
//!
//! ```
//! use weaver_xpath::{Document, XPath};
//!
//! let document = Document::parse("<shelf><book year='1965'>Dune</book></shelf>")?;
//! let xpath = XPath::compile("//book[@year < 1970]")?;
//! let titles: Vec<String> = xpath.evaluate(&document)?;
//! assert_eq!(titles, ["Dune"]);
//! # Ok::<(), weaver_xpath::Diagnostic>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | load XML, with entities or another encoding | [`Document::load`], [`ParseOptions`], [`entity`] |
//! | bind prefixes, declare variables, add functions | [`Compiler`] |
//! | give variables values, set limits, allow `fn:doc` | [`Context`], [`Limits`], [`Host`] |
//! | take results as Rust values | [`FromSequence`], [`Node`], [`Sequence`] |
//! | read a file of any size, record by record | [`stream`] |
//! | show what went wrong | [`Diagnostic`] |
//!
//! Documents, compiled expressions and results own their data, are cheap to clone, and are `Send`
//! and `Sync`. Nothing reads a file, the network or the environment unless a [`Host`] does.
//!
//! # Features
//!
//! | feature | default | adds |
//! | --- | --- | --- |
//! | `entity-tables` | yes | the HTML and ISO entity sets |
//! | `icu` | yes | UCA collations and Unicode normalization |
//! | `time-zones` | yes | named time zones in `fn:format-dateTime` |
//! | `macros` | no | `xpath!`, which compiles an expression to Rust as your crate is built |
//! | `codegen` | no | `XPath::to_rust`, which does so for a build script |
//! | `file-host` | no | a host that reads files from granted folders |
//! | `roxmltree` | no | queries on a roxmltree document |
//! | `serde_json` | no | conversions between values and `serde_json::Value` |

mod codegen;
mod compiler;
mod context;
mod convert;
mod decimal_format;
mod document;
mod extension;
#[cfg(feature = "file-host")]
pub mod file_host;
#[doc(hidden)]
pub mod generated;
mod host;
#[cfg(feature = "serde_json")]
mod json;
mod node;
#[cfg(feature = "roxmltree")]
pub mod roxmltree;
mod signature;
pub mod stream;
mod value;
mod xpath;

pub use compiler::{Compiler, Stage};
pub use context::{Cancellation, Context};
pub use convert::{FromItem, FromSequence};
pub use decimal_format::DecimalFormat;
pub use document::Document;
pub use extension::{Function, FunctionResult};
pub use host::Host;
pub use node::Node;
pub use signature::Signature;
pub use value::{Array, Item, ItemKind, Items, Map, Sequence};
pub use weaver_diag::{
    Diagnostic, Fault, Label, Location, Origin, Phase, Severity, Source, Suggestion, fault,
};
pub use weaver_entity as entity;
pub use weaver_fn::{Limits, Resource};
#[doc(hidden)]
pub use weaver_xdm::input_buffer;
pub use weaver_xdm::{Collation, NodeKind, QName};
pub use weaver_xml::ParseOptions;
pub use xpath::{ContextItem, XPath};

/// The settings of [`Sequence::serialize`].
pub mod serialize {
    pub use weaver_xml::serialize::{Method, Parameters};
}

const _: () = {
    const fn crosses_threads<T: Clone + Send + Sync>() {}
    crosses_threads::<(Compiler, Context, Diagnostic, Document, Item, Node, Sequence, XPath)>();
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../../../docs/library.md")]
#[doc = include_str!("../../../docs/errors.md")]
struct Guides;
