//! The standard functions and operators of XPath 3.1.
//!
//! Most programs use this crate through `weaver-xpath`. On its own it gives the [`Host`] trait,
//! through which an expression reaches whatever lies outside it, and the [`Limits`] of a run.
//!
//! ```
//! use weaver_fn::Host;
//!
//! struct Staging;
//!
//! impl Host for Staging {
//!     fn environment_variable(&self, name: &str) -> Option<String> {
//!         (name == "STAGE").then(|| "test".to_owned())
//!     }
//! }
//!
//! assert_eq!(Staging.environment_variable("STAGE").as_deref(), Some("test"));
//! assert!(Staging.read("file:///secret.xml").is_err());
//! ```

#![allow(mixed_script_confusables, reason = "the trigonometric functions name their parameter θ")]

#[macro_use]
mod builtin;

mod argument;
mod call;
mod collation;
mod compiled;
#[doc(hidden)]
pub mod convert;
mod cx;
mod dynamic;
mod evaluation;
mod format;
mod host;
mod library;
mod limits;
mod normalization;
#[doc(hidden)]
pub mod operators;
mod regex;
mod registry;
mod str_builder;
mod type_text;
mod unicode;
#[doc(hidden)]
pub mod uri;

pub use host::{Host, Resource};
pub use limits::Limits;
#[doc(hidden)]
pub use {
    builtin::Builtin,
    call::{call, partially_apply},
    cx::{CollationHandle, Cx, Focus, context_item},
    dynamic::DynamicContext,
    evaluation::{Evaluation, Sites},
    library::aggregate::Sum,
    library::json::parse_json,
    library::text_edit::TextEdit,
    registry::{Library, Target},
    type_text::parse_type,
    unicode::zero_of,
};
