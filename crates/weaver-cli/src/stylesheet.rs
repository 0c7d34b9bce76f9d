//! Finds the XPath in an XSLT stylesheet, and reports its syntax errors and unbound prefixes.

use weaver_xpath::{Compiler, Diagnostic, Document, Node, NodeKind, Phase, fault};

const XSLT: &str = "http://www.w3.org/1999/XSL/Transform";

/// Attributes of XSLT elements that hold an expression or a pattern, which parses as one.
const EXPRESSIONS: &str = "context-item count for-each-item for-each-source from group-adjacent \
    group-by group-ending-with group-starting-with initial-value key match namespace-context \
    select test use use-when value with-params xpath";

/// XSLT elements, and those of their attributes that are value templates.
const TEMPLATES: [(&str, &str); 15] = [
    ("analyze-string", "regex flags"),
    ("assert", "error-code"),
    ("attribute", "name namespace separator"),
    ("element", "name namespace"),
    ("evaluate", "base-uri schema-aware"),
    ("for-each-group", "collation"),
    ("merge-key", "lang order collation case-order data-type"),
    ("message", "terminate error-code"),
    ("namespace", "name"),
    ("number", "format lang letter-value ordinal start-at grouping-separator grouping-size"),
    ("processing-instruction", "name"),
    (
        "result-document",
        "format href method allow-duplicate-names build-tree byte-order-mark \
         cdata-section-elements doctype-public doctype-system encoding escape-uri-attributes \
         html-version include-content-type indent item-separator json-node-output-method \
         media-type normalization-form omit-xml-declaration parameter-document standalone \
         suppress-indentation undeclare-prefixes output-version",
    ),
    ("sort", "lang order collation stable case-order data-type"),
    ("source-document", "href"),
    ("value-of", "separator"),
];

#[derive(Clone, Copy)]
enum Syntax {
    Expression,
    Template,
}

/// What an element inherits from those around it.
#[derive(Clone, Default)]
struct Scope {
    expand_text: bool,
    extension_namespaces: Vec<String>,
}

/// The problems in document order. Functions and variables are the XSLT processor's to resolve,
/// so unknown ones pass.
pub fn check(document: &Document) -> Vec<Diagnostic> {
    let Some(root) = document.root_element() else { return Vec::new() };
    if root.namespace_uri() != XSLT && root.attribute_in(XSLT, "version").is_none() {
        let fault = fault!(XTSE0150, "found <{}> where a stylesheet was needed", root.name())
            .with_hint(format!("a stylesheet's outermost element is in the namespace {XSLT}"));
        return vec![fault.in_phase(Phase::Load).at(root.location())];
    }
    let mut problems = Vec::new();
    let mut pending = vec![(root, Scope::default())];
    while let Some((node, scope)) = pending.pop() {
        if node.kind() == NodeKind::Text && scope.expand_text {
            problems.extend(problems_in(&node, Syntax::Template));
        }
        if node.kind() != NodeKind::Element {
            continue;
        }
        let scope = scope.inside(&node);
        let is_extension = scope.extension_namespaces.iter().any(|uri| uri == node.namespace_uri());
        if !is_extension && is_top_level_data(&node) {
            continue;
        }
        // What the attributes of an extension instruction mean is up to its implementation.
        for attribute in node.attributes().filter(|_| !is_extension) {
            if let Some(syntax) = syntax_of(&node, &attribute) {
                problems.extend(problems_in(&attribute, syntax));
            }
        }
        let first_child = pending.len();
        pending.extend(node.children().map(|child| (child, scope.clone())));
        pending[first_child..].reverse();
    }
    problems
}

impl Scope {
    fn inside(mut self, element: &Node) -> Self {
        let namespace = if element.namespace_uri() == XSLT { "" } else { XSLT };
        if let Some(value) = element.attribute_in(namespace, "expand-text") {
            self.expand_text = matches!(value.trim(), "yes" | "true" | "1");
        }
        let prefixes = element.attribute_in(namespace, "extension-element-prefixes");
        for prefix in prefixes.unwrap_or_default().split_whitespace() {
            let prefix = if prefix == "#default" { "" } else { prefix };
            let bound = element.namespaces().find(|(known, _)| *known == prefix);
            if let Some((_, uri)) = bound
                && !self.extension_namespaces.iter().any(|known| known == uri)
            {
                self.extension_namespaces.push(uri.to_owned());
            }
        }
        self
    }
}

/// Other vocabularies among the declarations are documentation or data, and are never run.
fn is_top_level_data(element: &Node) -> bool {
    let holds_declarations = |parent: Node| {
        parent.namespace_uri() == XSLT
            && matches!(
                parent.local_name(),
                "stylesheet" | "transform" | "package" | "import-schema"
            )
    };
    element.namespace_uri() != XSLT && element.parent().is_some_and(holds_declarations)
}

fn syntax_of(element: &Node, attribute: &Node) -> Option<Syntax> {
    let name = attribute.local_name();
    let is_among = |names: &str| names.split(' ').any(|known| known == name);
    let is_template =
        || TEMPLATES.iter().any(|(e, names)| *e == element.local_name() && is_among(names));
    match (element.namespace_uri() == XSLT, attribute.namespace_uri()) {
        (true, "") if is_among(EXPRESSIONS) => Some(Syntax::Expression),
        // A name that starts with `_` is a shadow attribute.
        (true, "") if name.starts_with('_') || is_template() => Some(Syntax::Template),
        (true, _) => None,
        (false, XSLT) => (name == "use-when").then_some(Syntax::Expression),
        (false, _) => Some(Syntax::Template),
    }
}

fn problems_in(holder: &Node, syntax: Syntax) -> Vec<Diagnostic> {
    let compiler = || Compiler::new().without_standard_prefixes().namespaces_of(holder);
    match syntax {
        Syntax::Expression => compiler().check_syntax(&holder.value_source()),
        Syntax::Template if !holder.text().contains(['{', '}']) => Vec::new(),
        Syntax::Template => compiler().check_template_syntax(&holder.value_source()),
    }
}
