//! Loads XML into Weaver's tree, streams it by record, and serializes it.
//!
//! The loader checks all of XML 1.0 and Namespaces in XML 1.0 that a processor must which does not
//! validate. Encodings, DTDs and entities are the job of [`weaver_entity`], which it calls.
//!
//! ```
//! use weaver_xml::{ParseOptions, parse};
//!
//! let xml = "<menu><dish cost='7'>Fish &amp; chips</dish></menu>";
//! let document = parse(xml.into(), "menu.xml", &ParseOptions::new())?;
//! let dish = document.root().descendants().find(|node| node.local_name() == "dish").unwrap();
//!
//! assert_eq!(dish.attribute("", "cost"), Some("7"));
//! assert_eq!(dish.string_value(), "Fish & chips");
//! assert_eq!(dish.location().to_string(), "menu.xml:1:7");
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

mod load;
mod markup;
mod options;
#[cfg(feature = "roxmltree")]
pub mod roxmltree;
mod scan;
pub mod serialize;
mod sizing;
pub mod stream;

pub use load::{parse, parse_fragment, parse_preprocessed};
pub use options::ParseOptions;
#[doc(hidden)]
pub use weaver_entity::plain_text;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
