//! The XPath 3.1 data model: trees, atomic values, sequences and types.
