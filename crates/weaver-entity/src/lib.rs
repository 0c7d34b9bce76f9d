//! Decodes XML and expands its entities under an explicit policy.
