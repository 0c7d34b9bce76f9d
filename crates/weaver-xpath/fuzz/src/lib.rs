//! What the fuzz targets share. A target panics where Weaver breaks one of its promises.

mod diagnostics;
mod queries;
mod trees;

pub use diagnostics::{check, check_location, checked};
pub use queries::{Query, is_limit, literal, sandbox};
pub use trees::{check_against_roxmltree, check_round_trip, check_streaming};
