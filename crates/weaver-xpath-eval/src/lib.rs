//! Interprets XPath plans, and holds the runtime that generated code shares.
