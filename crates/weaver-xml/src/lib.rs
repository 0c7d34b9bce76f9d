//! Loads XML into Weaver's tree, streams it by record, and serializes it.
