//! The lexer, parser and syntax tree of XPath 3.1.
