//! The documents, made on first use.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Bench, target_folder};
use crate::{Result, workspace};

const KANJIDIC: &str = "/usr/share/edict/kanjidic2.xml.gz";
const LISTS: &str = "africa asia australia europe namerica samerica categories catgraph people \
                     open_auctions closed_auctions";
const ID_PREFIXES: [&str; 4] = ["category", "item", "open_auction", "person"];
/// More than any id of the original.
const IDS_PER_COPY: usize = 10_000;

impl Bench {
    pub(super) fn document(&self, name: &str) -> Result<PathBuf> {
        document(&self.suite, name)
    }
}

/// `kanjidic2`, or `auction-N`: the XMark auction with each list N times as long.
pub fn document(suite: &Path, name: &str) -> Result<PathBuf> {
    let path = target_folder()?.join(format!("bench/{name}.xml"));
    if !path.exists() {
        let text = match name.strip_prefix("auction-") {
            Some(scale) => {
                let auction = workspace::read(&suite.join("app/XMark/XMarkAuction.xml"))?;
                scaled(auction.replace("\r\n", "\n"), scale.parse()?)
            }
            None => workspace::output(Command::new("gzip").args(["-dc", KANJIDIC]))?,
        };
        workspace::write(&path, &text)?;
    }
    Ok(path)
}

fn scaled(mut auction: String, scale: usize) -> String {
    for list in LISTS.split_whitespace() {
        let (open, close) = (format!("<{list}>"), format!("</{list}>"));
        if let Some((start, end)) = auction.find(&open).zip(auction.find(&close)) {
            let body = start + open.len()..end;
            let copies = (0..scale).map(|copy| renumbered(&auction[body.clone()], copy));
            let copies: String = copies.collect();
            auction.replace_range(body, &copies);
        }
    }
    auction
}

/// Gives a copy ids of its own, so that it joins only with itself.
fn renumbered(body: &str, copy: usize) -> String {
    let shifted = |part: &str| {
        let (value, rest) = part.split_once('"')?;
        let (prefix, number) = value.split_at(value.find(|c: char| c.is_ascii_digit())?);
        let number = number.parse::<usize>().ok()? + copy * IDS_PER_COPY;
        ID_PREFIXES.contains(&prefix).then(|| format!("{prefix}{number}\"{rest}"))
    };
    let parts = body.split("=\"").map(|part| shifted(part).unwrap_or_else(|| part.to_owned()));
    parts.collect::<Vec<_>>().join("=\"")
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_copy_has_its_own_ids() {
        let auction = r#"<site><people><p id="person7" zip="z7"/></people><x a="item1"/></site>"#;
        assert_eq!(
            super::scaled(auction.to_owned(), 2),
            r#"<site><people><p id="person7" zip="z7"/><p id="person10007" zip="z7"/></people><x a="item1"/></site>"#
        );
    }
}
