//! Tests of the public API.

mod serialize;
