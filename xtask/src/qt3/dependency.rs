//! Which of the suite's optional features Weaver claims.

use std::fmt;

use super::catalog::{attribute, flag};
use crate::Result;

pub struct Dependency {
    kind: String,
    /// Alternatives, with spaces between.
    value: String,
    /// False for a case that is about lacking the feature.
    wanted: bool,
}

impl Dependency {
    pub fn read(element: roxmltree::Node) -> Result<Self> {
        Ok(Self {
            kind: attribute(element, "type")?.to_owned(),
            value: attribute(element, "value")?.to_owned(),
            wanted: flag(element, "satisfied").unwrap_or(true),
        })
    }

    fn is_met(&self) -> bool {
        self.value.split_whitespace().any(|value| is_claimed(&self.kind, value)) == self.wanted
    }
}

impl fmt::Display for Dependency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let absence = if self.wanted { "" } else { "absence of " };
        write!(f, "{absence}{} {}", self.kind, self.value)
    }
}

/// The first `spec` dependency decides, so that a case's own overrides its test set's.
pub fn admit_xpath_31(dependencies: &[Dependency]) -> bool {
    dependencies.iter().find(|dependency| dependency.kind == "spec").is_none_or(Dependency::is_met)
}

pub fn first_unmet(dependencies: &[Dependency]) -> Option<&Dependency> {
    dependencies.iter().find(|dependency| dependency.kind != "spec" && !dependency.is_met())
}

pub fn ask_for_xpath_1_0_mode(dependencies: &[Dependency]) -> bool {
    dependencies.iter().any(|d| d.wanted && d.value == "xpath-1.0-compatibility")
}

fn is_claimed(kind: &str, value: &str) -> bool {
    let claimed: &[&str] = match kind {
        "spec" => &["XP20+", "XP30+", "XP31", "XP31+"],
        "feature" => &[
            "advanced-uca-fallback",
            "arbitraryPrecisionDecimal",
            "collection-stability",
            "higherOrderFunctions",
            "infoset-dtd",
            "namespace-axis",
            "non_empty_sequence_collection",
            "non_unicode_codepoint_collation",
            "olson-timezone",
            "serialization",
            "simple-uca-fallback",
            "xpath-1.0-compatibility",
        ],
        "calendar" => &["AD", "ISO"],
        "default-language" | "language" => &["en"],
        "format-integer-sequence" => &["Α", "α", "١", "①", "⑴", "⒈", "一"],
        "limits" => &["year_lt_0"],
        "unicode-normalization-form" => &["NFC", "NFD", "NFKC", "NFKD", "FULLY-NORMALIZED"],
        "xml-version" => &["1.0", "1.0:5+"],
        "xsd-version" => &["1.1"],
        _ => &[],
    };
    claimed.contains(&value)
}
