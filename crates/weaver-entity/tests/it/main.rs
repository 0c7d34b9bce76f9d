//! Tests of the preprocessor, with roxmltree as the parser behind it.

mod declarations;
mod encodings;
mod expansion;
mod limits;
mod locations;
mod policies;
mod properties;
mod resolver;
mod streams;
mod support;
mod surveys;
