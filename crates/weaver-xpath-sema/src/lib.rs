//! Resolves the names in an XPath 3.1 expression and finds its static errors.
