//! Lowers a prepared XPath expression to a plan and optimizes it.
