//! The standard functions and operators of XPath 3.1.
