//! Reads the suite's catalog and test sets into plain data.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use roxmltree::Node;

use super::assertion::Assertion;
use super::dependency::{self, Dependency};
use super::environment::Environment;
use crate::{Result, workspace};

pub struct TestSet {
    pub name: String,
    pub file: PathBuf,
}

pub struct Case {
    pub name: String,
    pub set: Arc<TestSet>,
    pub description: String,
    pub expression: String,
    pub environment: Arc<Environment>,
    /// Its own, then those of its test set.
    pub dependencies: Vec<Dependency>,
    pub expected: Assertion,
}

/// Patterns of names, in which `*` stands for any text. No pattern means every name.
#[derive(Default)]
pub struct Slice {
    pub sets: Vec<String>,
    pub cases: Vec<String>,
}

impl Slice {
    pub fn is_whole(&self) -> bool {
        self.sets.is_empty() && self.cases.is_empty()
    }

    /// Saves parsing a test set whose text cannot hold any of the cases.
    fn may_have_cases_in(&self, text: &str) -> bool {
        let occurs = |pattern: &String| pattern.split('*').all(|piece| text.contains(piece));
        self.cases.is_empty() || self.cases.iter().any(occurs)
    }
}

type Environments = HashMap<String, Arc<Environment>>;

/// The slice's XPath 3.1 cases, in the catalog's order.
pub fn load(root: &Path, slice: &Slice) -> Result<Vec<Arc<Case>>> {
    let text = workspace::read(&root.join("catalog.xml"))?;
    let catalog = roxmltree::Document::parse(&text).map_err(|e| format!("catalog.xml: {e}"))?;
    let mut shared = Environments::new();
    add_environments(catalog.root_element(), root, &mut shared)?;

    let mut sets = Vec::new();
    for set in children(catalog.root_element(), "test-set") {
        let (name, file) = (attribute(set, "name")?, attribute(set, "file")?);
        if selects(&slice.sets, name) {
            sets.push(Arc::new(TestSet { name: name.to_owned(), file: root.join(file) }));
        }
    }
    let load = |set: &Arc<TestSet>| {
        load_set(set, &shared, slice).map_err(|error| format!("test set {}: {error}", set.name))
    };
    let cases = sets.par_iter().map(load).collect::<std::result::Result<Vec<_>, _>>()?.concat();

    let unused = |pattern: &&String, name: fn(&Case) -> &str| {
        !cases.iter().any(|case| matches(pattern, name(case)))
    };
    if let Some(pattern) = slice.cases.iter().find(|pattern| unused(pattern, |case| &case.name)) {
        return Err(format!("no case matches \"{pattern}\"").into());
    }
    if let Some(pattern) = slice.sets.iter().find(|pattern| unused(pattern, |case| &case.set.name))
    {
        return Err(format!("no test set matches \"{pattern}\"; name a case with `--case`").into());
    }
    Ok(cases)
}

fn load_set(set: &Arc<TestSet>, shared: &Environments, slice: &Slice) -> Result<Vec<Arc<Case>>> {
    let text = workspace::read(&set.file)?;
    if !slice.may_have_cases_in(&text) {
        return Ok(Vec::new());
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&text, options)?;
    let top = document.root_element();
    let folder = set.file.parent().ok_or("its file has no folder")?;
    let mut environments = shared.clone();
    add_environments(top, folder, &mut environments)?;

    let set_dependencies: Vec<Node> = children(top, "dependency").collect();
    let mut cases = Vec::new();
    for case in children(top, "test-case") {
        let name = attribute(case, "name")?;
        let dependencies = children(case, "dependency").chain(set_dependencies.iter().copied());
        let dependencies = dependencies.map(Dependency::read).collect::<Result<Vec<_>>>()?;
        if !selects(&slice.cases, name) || !dependency::admit_xpath_31(&dependencies) {
            continue;
        }
        let result = child(case, "result")?.first_element_child().ok_or("a result is empty")?;
        cases.push(Arc::new(Case {
            name: name.to_owned(),
            set: set.clone(),
            description: children(case, "description").map(text_of).collect(),
            expression: content(child(case, "test")?, folder)?,
            environment: environment_of(case, folder, &environments)?,
            dependencies,
            expected: Assertion::read(result, folder)?,
        }));
    }
    Ok(cases)
}

fn add_environments(parent: Node, folder: &Path, named: &mut Environments) -> Result {
    for element in children(parent, "environment") {
        let environment = Arc::new(Environment::read(element, folder)?);
        named.insert(attribute(element, "name")?.to_owned(), environment);
    }
    Ok(())
}

fn environment_of(case: Node, folder: &Path, named: &Environments) -> Result<Arc<Environment>> {
    let Some(element) = children(case, "environment").next() else { return Ok(Arc::default()) };
    match element.attribute("ref") {
        Some(name) => Ok(named.get(name).ok_or(format!("no environment is named {name}"))?.clone()),
        None => Ok(Arc::new(Environment::read(element, folder)?)),
    }
}

fn selects(patterns: &[String], name: &str) -> bool {
    patterns.is_empty() || patterns.iter().any(|pattern| matches(pattern, name))
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == name };
    name.strip_prefix(head).is_some_and(|rest| {
        (0..=rest.len()).any(|skip| rest.get(skip..).is_some_and(|rest| matches(tail, rest)))
    })
}

pub(super) fn children<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |node| node.tag_name().name() == name)
}

fn child<'a, 'input>(parent: Node<'a, 'input>, name: &'static str) -> Result<Node<'a, 'input>> {
    children(parent, name).next().ok_or_else(|| lacks(parent, name).into())
}

pub(super) fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Result<&'a str> {
    element.attribute(name).ok_or_else(|| lacks(element, name).into())
}

fn lacks(element: Node, name: &str) -> String {
    let line = element.document().text_pos_at(element.range().start).row;
    format!("<{}> on line {line} has no `{name}`", element.tag_name().name())
}

/// An `xs:boolean` attribute.
pub(super) fn flag(element: Node, name: &str) -> Option<bool> {
    element.attribute(name).map(|value| matches!(value, "true" | "1"))
}

pub(super) fn text_of(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

/// The element's text, or that of the file which it names.
pub(super) fn content(element: Node, folder: &Path) -> Result<String> {
    match element.attribute("file") {
        Some(file) => workspace::read(&folder.join(file)),
        None => Ok(text_of(element)),
    }
}
