//! What the Tab key offers.

use std::collections::BTreeSet;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper};
use weaver_xpath::{Compiler, Document};

use super::session::COMMANDS;

const AXES: [&str; 13] = [
    "ancestor",
    "ancestor-or-self",
    "attribute",
    "child",
    "descendant",
    "descendant-or-self",
    "following",
    "following-sibling",
    "namespace",
    "parent",
    "preceding",
    "preceding-sibling",
    "self",
];
const KIND_TESTS: [&str; 6] =
    ["attribute()", "comment()", "element()", "node()", "processing-instruction()", "text()"];

pub struct Vocabulary {
    elements: BTreeSet<String>,
    attributes: BTreeSet<String>,
    variables: BTreeSet<String>,
    /// Functions, axes and kind tests.
    language: BTreeSet<String>,
}

impl Vocabulary {
    pub fn new<'a>(
        document: Option<&Document>,
        bindings: &[(String, String)],
        variables: impl Iterator<Item = &'a String>,
    ) -> Self {
        let prefix_of = |uri: &str| {
            let named = bindings.iter().find(|(prefix, bound)| bound == uri && !prefix.is_empty());
            let xml = (uri == "http://www.w3.org/XML/1998/namespace").then_some("xml");
            named.map(|(prefix, _)| prefix.as_str()).or(xml)
        };
        // A name as an expression must spell it, where no prefix means the namespace `unprefixed`.
        let spell = |names: Option<Vec<(&str, &str)>>, unprefixed: &str| {
            let spell = |(uri, local)| match prefix_of(uri) {
                _ if uri == unprefixed => String::from(local),
                Some(prefix) => format!("{prefix}:{local}"),
                None => format!("*:{local}"),
            };
            names.into_iter().flatten().map(spell).collect()
        };
        let default = bindings.iter().find(|(prefix, _)| prefix.is_empty());
        let functions = Compiler::new().functions();
        let calls = functions
            .iter()
            .map(|function| format!("{}(", function.name().trim_start_matches("fn:")));
        Self {
            elements: spell(
                document.map(Document::element_names),
                default.map_or("", |(_, uri)| uri),
            ),
            attributes: spell(document.map(Document::attribute_names), ""),
            variables: variables.cloned().collect(),
            language: calls
                .chain(AXES.map(|axis| format!("{axis}::")))
                .chain(KIND_TESTS.map(String::from))
                .collect(),
        }
    }

    /// Where the word that ends `line` starts, and what it may become.
    fn candidates(&self, line: &str) -> (usize, Vec<String>) {
        if line.starts_with(':') && !line.contains(' ') {
            let commands = COMMANDS.iter().filter(|command| command.starts_with(line));
            return (0, commands.map(ToString::to_string).collect());
        }
        let is_in_name = |c: char| c.is_alphanumeric() || "-_.:".contains(c);
        let start = line.trim_end_matches(is_in_name).len();
        let start = line[start..].rfind("::").map_or(start, |at| start + at + 2);
        let (before, word) = line.split_at(start);
        let starting = |names: &BTreeSet<String>| -> Vec<String> {
            let fits = |name: &&String| name.trim_start_matches("*:").starts_with(word);
            names.iter().filter(fits).cloned().collect()
        };
        let names = if before.ends_with('$') {
            starting(&self.variables)
        } else if before.ends_with('@') || before.ends_with("attribute::") {
            starting(&self.attributes)
        } else {
            // In a path the document's own names are the likelier, so they are offered alone.
            let mut names = starting(&self.elements);
            if names.is_empty() || !before.ends_with(['/', ':']) {
                names.extend(starting(&self.language));
            }
            names
        };
        (start, names)
    }
}

impl Completer for Vocabulary {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete(line, at, context);
        }
        let (start, names) = self.candidates(&line[..at]);
        Ok((
            start,
            names
                .into_iter()
                .map(|name| Pair { display: name.clone(), replacement: name })
                .collect(),
        ))
    }
}

impl Helper for Vocabulary {}
impl rustyline::highlight::Highlighter for Vocabulary {}
impl rustyline::validate::Validator for Vocabulary {}
impl rustyline::hint::Hinter for Vocabulary {
    type Hint = String;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completes_each_kind_of_name() {
        let xml =
            "<shop xmlns='urn:s' xmlns:p='urn:p'><stock size='1' p:sku='2'/><tag xmlns=''/></shop>";
        let bindings =
            [("", "urn:s"), ("p", "urn:p")].map(|(prefix, uri)| (prefix.into(), uri.into()));
        let document = Document::parse(xml).unwrap();
        let vocabulary = Vocabulary::new(Some(&document), &bindings, ["total".to_owned()].iter());
        let completed = |line: &str| {
            let (start, names) = vocabulary.candidates(line);
            names.iter().map(|name| format!("{}{name}", &line[..start])).collect::<Vec<_>>()
        };
        assert_eq!(completed("//s"), ["//shop", "//stock"]);
        assert_eq!(completed("//child::ta"), ["//child::*:tag"]);
        assert_eq!(completed("//*[@"), ["//*[@p:sku", "//*[@size"]);
        assert_eq!(completed("//following-s"), ["//following-sibling::"]);
        assert_eq!(completed("1 + string-l"), ["1 + string-length("]);
        assert_eq!(completed("map:ke"), ["map:keys("]);
        assert_eq!(completed("$t"), ["$total"]);
        assert_eq!(completed(":lo"), [":load"]);
    }
}
