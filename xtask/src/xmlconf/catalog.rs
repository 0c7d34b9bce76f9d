//! The suite's list of cases.

use std::path::{Path, PathBuf};

use weaver_xpath::entity::{Options, preprocess};
use weaver_xpath::file_host::file_uri;

use crate::{Result, workspace};

pub struct Case {
    pub name: String,
    pub group: String,
    pub input: PathBuf,
    pub expectation: Expectation,
}

pub enum Expectation {
    /// Valid or not, it is well-formed.
    Accept {
        output: Option<PathBuf>,
    },
    Refuse,
    NotApplicable(&'static str),
}

/// The list is spread over external entities. A case's paths start from the file that lists it,
/// since one `xml:base` in the top file is wrong.
pub fn read(path: &Path, options: &Options) -> Result<Vec<Case>> {
    let name = path.to_string_lossy();
    let list = preprocess(workspace::read_bytes(path)?, &name, Some(&file_uri(path)), options)?;
    let tree = roxmltree::Document::parse(list.xml())?;
    let case = |test: roxmltree::Node<'_, '_>| {
        let required = |name| test.attribute(name).ok_or_else(|| format!("a case has no {name}"));
        let file = std::path::absolute(list.locate(test.range()).source().name())?;
        let folder = file.parent().ok_or("a list has no folder")?;
        let kind = required("TYPE")?;
        let expectation = match unmet_condition(test) {
            Some(why) => Expectation::NotApplicable(why),
            None if kind == "not-wf" => Expectation::Refuse,
            None => {
                Expectation::Accept { output: test.attribute("OUTPUT").map(|o| folder.join(o)) }
            }
        };
        let suite = path.parent().ok_or("the suite has no folder")?;
        let group = format!("{} {kind}", folder.strip_prefix(suite)?.display()).replace('\\', "/");
        let input = folder.join(required("URI")?);
        Ok(Case { name: required("ID")?.to_owned(), group, input, expectation })
    };
    tree.descendants().filter(|node| node.has_tag_name("TEST")).map(case).collect()
}

fn unmet_condition(test: roxmltree::Node<'_, '_>) -> Option<&'static str> {
    let excludes = |name, value| {
        test.attribute(name).is_some_and(|values| !values.split(' ').any(|v| v == value))
    };
    if excludes("VERSION", "1.0") {
        Some("XML 1.1")
    } else if excludes("EDITION", "5") {
        Some("an earlier edition of XML 1.0")
    } else if test.attribute("NAMESPACE") == Some("no") {
        Some("a processor without namespaces")
    } else if test.attribute("TYPE") == Some("error") {
        Some("an error that need not be reported")
    } else {
        None
    }
}
