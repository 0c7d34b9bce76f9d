//! The HTML and ISO entity sets.
//!
//! Each is sorted text, searched where it lies: a line holds a name and its code points in
//! hexadecimal, and comment lines sort first. `cargo xtask entity-tables` writes them.

use std::cmp::Ordering;

use crate::Policy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Html,
    Iso,
}

/// What follows `-//W3C//ENTITIES ` in the public identifiers of the W3C's editions of the sets.
const W3C_HTML_SETS: &str = "Latin 1 for XHTML|Symbols for XHTML|Special for XHTML|Latin for HTML|\
    Symbol for HTML|Special for HTML|Latin1|Latin 1|Symbols|Special|HTML MathML Set";
const W3C_ISO_SETS: &str = "Added Latin 1|Added Latin 2|Added Math Symbols: Arrow Relations|\
    Added Math Symbols: Binary Operators|Added Math Symbols: Delimiters|\
    Added Math Symbols: Negated Relations|Added Math Symbols: Ordinary|\
    Added Math Symbols: Relations|Alternative Greek Symbols|Box and Line Drawing|\
    Diacritical Marks|General Technical|Greek Letters|Greek Symbols|Math Alphabets: Fraktur|\
    Math Alphabets: Open Face|Math Alphabets: Script|Monotoniko Greek|Non-Russian Cyrillic|\
    Numeric and Special Graphic|Publishing|Russian Cyrillic";

impl Table {
    pub(crate) const ALL: [Table; 2] = [Table::Html, Table::Iso];

    pub(crate) fn policy(self) -> Policy {
        match self {
            Table::Html => Policy::HtmlCompat,
            Table::Iso => Policy::Iso8879Compat,
        }
    }

    /// The table that stands for the entity set with this public identifier.
    pub(crate) fn for_public_id(id: &str) -> Option<Table> {
        if !cfg!(feature = "tables") {
            return None;
        }
        if id == "web-entities" {
            return Some(Table::Html);
        }
        let (owner, rest) = id.split_once("//ENTITIES ")?;
        // The year follows a colon or, as in S1000D, a hyphen.
        if owner.starts_with("ISO 8879") || owner.starts_with("ISO 9573") {
            return Some(Table::Iso);
        }
        let title = rest.split("//").next()?;
        let title = title.split(" for MathML").next()?;
        let sets = [(W3C_HTML_SETS, Table::Html), (W3C_ISO_SETS, Table::Iso)];
        let found = sets.into_iter().find(|(titles, _)| titles.split('|').any(|set| set == title));
        found.filter(|_| owner == "-//W3C").map(|(_, table)| table)
    }

    #[cfg(feature = "tables")]
    fn text(self) -> &'static str {
        match self {
            Table::Html => include_str!("html.txt"),
            Table::Iso => include_str!("iso.txt"),
        }
    }

    #[cfg(not(feature = "tables"))]
    fn text(self) -> &'static str {
        ""
    }

    pub(crate) fn names(self) -> impl Iterator<Item = &'static str> {
        self.text().lines().filter_map(|line| line.split(' ').next()).filter(|name| *name != "#")
    }

    pub(crate) fn get(self, name: &str) -> Option<String> {
        let mut lines = self.text();
        while !lines.is_empty() {
            let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |at| at + 1);
            let (line, later) = lines[start..].split_once('\n')?;
            let (candidate, codes) = line.split_once(' ')?;
            match name.cmp(candidate) {
                Ordering::Less => lines = &lines[..start],
                Ordering::Greater => lines = later,
                Ordering::Equal => {
                    let decode = |code| char::from_u32(u32::from_str_radix(code, 16).ok()?);
                    return codes.split_whitespace().map(decode).collect();
                }
            }
        }
        None
    }
}

#[cfg(all(test, feature = "tables"))]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_found() {
        for table in Table::ALL {
            assert!(table.names().count() > 1500);
            assert!(table.names().all(|name| table.get(name).is_some_and(|text| !text.is_empty())));
            assert_eq!(table.get("nosuch"), None);
        }
    }
}
