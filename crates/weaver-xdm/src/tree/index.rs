//! Indexes that belong to a document and are built on first use.

#[derive(Default)]
pub(super) struct Indexes {}
