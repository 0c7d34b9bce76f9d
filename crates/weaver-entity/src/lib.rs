//! Decodes XML and expands its entities under an explicit policy.
//!
//! This is a preprocessor: bytes go in, and out comes UTF-8 that needs no DTD, with a map back to
//! what the author wrote. Any XML parser can read the result. No file is opened and no network is
//! used unless the host does so through [`ExternalSource`].
//!
//! ```
//! use weaver_entity::{Options, Policy, preprocess};
//!
//! let xml = "<!DOCTYPE fee [<!ENTITY sum '7 pounds'>]>\n<fee>&sum;</fee>";
//!
//! let refused = preprocess(xml.into(), "fee.xml", None, &Options::new()).unwrap_err();
//! assert_eq!(refused.code(), "WEAVER_XML_ENTITY_DISALLOWED");
//!
//! let options = Options::new().policy(Policy::DeclaredOnly);
//! let expanded = preprocess(xml.into(), "fee.xml", None, &options)?;
//! assert_eq!(expanded.xml(), "\n<fee>7 pounds</fee>");
//! assert_eq!(expanded.locate(8..14).to_string(), "fee.xml:2:6");
//! # Ok::<(), weaver_entity::Diagnostic>(())
//! ```
//!
//! The only references left in the result are character references and the predefined five. The
//! parser that comes next checks the markup of the document itself, and normalizes line ends and
//! attribute values as usual.

mod boundary;
mod document;
mod dtd;
mod expand;
mod host;
mod input;
mod limits;
mod offset_map;
mod options;
mod policy;
mod preprocessed;
mod prolog;
mod search;
mod session;
mod stream;
mod survey;
mod syntax;
mod tables;

pub use document::{preprocess, preprocess_async, preprocess_fragment};
pub use dtd::{Dtd, Notation, UnparsedEntity};
pub use host::{ExternalId, ExternalSource, HostError, Reference, Resource, Unavailable};
#[doc(hidden)]
pub use input::plain_text;
pub use limits::Limits;
pub use options::Options;
pub use policy::{Policy, UnknownPolicy};
pub use preprocessed::Preprocessed;
pub use stream::Stream;
pub use survey::{EntityUse, Supplier, Survey, survey};
pub use weaver_diag::{Diagnostic, Location, Source};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<Options>();
    crosses_threads::<Preprocessed>();
    crosses_threads::<Stream>();
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
