//! Tests of the data model through its public interface.

mod atomic;
mod collections;
