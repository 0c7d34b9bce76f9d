//! The XML, XHTML and HTML output methods.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::trim_space;
use weaver_xdm::{NodeKind, NodeRef, QName, ns};

use super::bindings::Bindings;
use super::characters::{Output, Place};
use super::prolog::{self, Dialect};
use super::result_tree::Child;
use super::{Method, Parameters, html, write_node};

pub(super) fn write_document(
    children: &[Child],
    parameters: &Parameters,
    method: Method,
    output: &mut Output<'_>,
) -> Result<(), Fault> {
    let dialect = Dialect::new(parameters, method)?;
    output.grammar = dialect.grammar;
    // Whether a line end may go here, if markup follows.
    let mut may_break = false;
    if method != Method::Html {
        prolog::check_xml(children, parameters, dialect.grammar)?;
        if !parameters.omit_xml_declaration {
            prolog::write_xml_declaration(parameters, output);
            may_break = true;
        }
    }
    let mut writer =
        Writer { parameters, dialect, output, bindings: Bindings::default(), open: Vec::new() };
    let (mut follows_text, mut follows_element) = (false, false);
    for child in children {
        let node = match child {
            Child::Markup(node) => node.as_ref(),
            Child::Text(text) => {
                writer.text(text)?;
                follows_text |= !is_blank(text);
                may_break = false;
                continue;
            }
        };
        let is_inline = writer.is_inline(node);
        if parameters.indent && may_break && !is_inline {
            writer.output.new_line(0);
        }
        may_break = !is_inline;
        if node.kind() == NodeKind::Element
            && !std::mem::replace(&mut follows_element, true)
            && let Some(doctype) = prolog::doctype(node, follows_text, parameters, dialect)
        {
            writer.output.literal(&doctype)?;
            if parameters.indent {
                writer.output.new_line(0);
            }
        }
        writer.tree(node)?;
        writer.output.step(0)?;
    }
    Ok(())
}

pub(super) fn write_name(prefix: &str, local: &str, output: &mut Output<'_>) -> Result<(), Fault> {
    if !prefix.is_empty() {
        output.literal(prefix)?;
        output.push(":");
    }
    output.literal(local)
}

struct Writer<'a, 'o, 'p> {
    parameters: &'a Parameters,
    dialect: Dialect,
    output: &'o mut Output<'p>,
    bindings: Bindings<'a>,
    open: Vec<Open<'a>>,
}

/// An element whose end tag is still to come.
struct Open<'a> {
    element: NodeRef<'a>,
    outer_bindings: usize,
    /// Whether its children go on lines of their own.
    is_indented: bool,
    /// Whether it is, or lies in, a `script` or `style`.
    is_raw: bool,
    is_cdata: bool,
    has_added_meta: bool,
    /// White space that is written only if no line end takes its place.
    held_space: &'a str,
    follows_inline: bool,
}

impl<'a> Writer<'a, '_, '_> {
    fn tree(&mut self, top: NodeRef<'a>) -> Result<(), Fault> {
        let Parameters { indent, cdata_section_elements, .. } = self.parameters;
        if self.dialect.method == Method::Xml
            && !indent
            && cdata_section_elements.is_empty()
            && self.output.is_plain_xml()
        {
            write_node(top, self.output.buffer()).expect("writing to a string cannot fail");
            return Ok(());
        }
        let document = top.document();
        let (mut id, last) = (top.id(), document.end(top.id()));
        while id < last {
            let node = document.node(id);
            id = match node.kind() {
                NodeKind::Element if self.is_replaced_meta(node) => document.end(id),
                NodeKind::Element => {
                    self.start_element(node)?;
                    document.first_child(id)
                }
                NodeKind::Text => {
                    match self.open.last_mut() {
                        Some(parent) if parent.is_indented => {
                            parent.held_space = document.leaf_text(id);
                        }
                        _ => self.text(document.leaf_text(id))?,
                    }
                    id + 1
                }
                _ => {
                    self.comment_or_instruction(node, document.leaf_text(id))?;
                    id + 1
                }
            };
            while self.open.last().is_some_and(|open| document.end(open.element.id()) == id) {
                self.end_element()?;
            }
        }
        Ok(())
    }

    fn start_element(&mut self, element: NodeRef<'a>) -> Result<(), Fault> {
        self.gap(self.is_inline(element), self.open.len())?;
        let (Dialect { method, .. }, local) = (self.dialect, element.local_name());
        let is_html = self.dialect.is_html(element);
        let outer_bindings = self.bindings.mark();
        self.output.push("<");
        write_name(self.dialect.prefix_of(element), local, self.output)?;
        self.namespaces(element)?;
        for attribute in element.attributes() {
            self.attribute(element, attribute)?;
        }
        let adds_meta =
            self.parameters.include_content_type && self.dialect.is_html_named(element, "head");
        if element.children().next().is_none() && !adds_meta {
            self.bindings.restore(outer_bindings);
            return self.close_empty(element, local);
        }
        self.output.push(">");
        let is_html_markup = method == Method::Html && is_html;
        let is_listed = |name: &QName| is_named(element, name);
        self.open.push(Open {
            element,
            outer_bindings,
            is_indented: self.indents(element, adds_meta),
            is_raw: self.is_raw() || (is_html_markup && html::is_raw_text(local)),
            is_cdata: !is_html_markup
                && self.parameters.cdata_section_elements.iter().any(is_listed),
            has_added_meta: adds_meta,
            held_space: "",
            follows_inline: false,
        });
        if adds_meta { self.content_type(element) } else { Ok(()) }
    }

    /// Ends the start tag of an element with no children, called `local` in `element`'s namespace.
    fn close_empty(&mut self, element: NodeRef<'_>, local: &str) -> Result<(), Fault> {
        let Dialect { method, html5, .. } = self.dialect;
        let is_html = self.dialect.is_html(element);
        let is_void = is_html && html::is_void(local, html5);
        match method {
            Method::Html if is_void => self.output.push(">"),
            Method::Xhtml if is_void => self.output.push(if html5 { "/>" } else { " />" }),
            _ if is_html || method == Method::Xhtml => {
                self.output.push(">");
                self.end_tag(element)?;
            }
            _ => self.output.push("/>"),
        }
        Ok(())
    }

    fn end_element(&mut self) -> Result<(), Fault> {
        self.gap(false, self.open.len() - 1)?;
        let Some(open) = self.open.pop() else { return Ok(()) };
        self.bindings.restore(open.outer_bindings);
        self.end_tag(open.element)
    }

    fn end_tag(&mut self, element: NodeRef<'_>) -> Result<(), Fault> {
        self.output.push("</");
        write_name(self.dialect.prefix_of(element), element.local_name(), self.output)?;
        self.output.push(">");
        Ok(())
    }

    fn namespaces(&mut self, element: NodeRef<'a>) -> Result<(), Fault> {
        let declared: Vec<_> = if self.open.is_empty() {
            element.in_scope_namespaces().collect()
        } else {
            element.declared_namespaces().collect()
        };
        let own = (self.dialect.prefix_of(element), element.namespace_uri());
        let may_undeclare =
            self.parameters.undeclare_prefixes && self.dialect.method != Method::Html;
        for (prefix, uri) in declared {
            let is_wanted = if prefix == own.0 {
                uri == own.1
            } else {
                !self.dialect.drops_prefixes_of(uri)
                    && (may_undeclare || prefix.is_empty() || !uri.is_empty())
            };
            if is_wanted {
                self.declare(prefix, uri)?;
            }
        }
        // Prefix normalization may have taken away what the names need.
        self.declare(own.0, own.1)?;
        let mut prefixed = element.attributes().filter(|attribute| !attribute.prefix().is_empty());
        prefixed
            .try_for_each(|attribute| self.declare(attribute.prefix(), attribute.namespace_uri()))
    }

    fn declare(&mut self, prefix: &'a str, uri: &'a str) -> Result<(), Fault> {
        if self.bindings.bind(prefix, uri) {
            self.output.push(if prefix.is_empty() { " xmlns" } else { " xmlns:" });
            self.output.literal(prefix)?;
            self.output.push("=\"");
            self.output.escape(uri, Place::Attribute)?;
            self.output.push("\"");
        }
        Ok(())
    }

    fn attribute(&mut self, element: NodeRef<'_>, attribute: NodeRef<'_>) -> Result<(), Fault> {
        let (owner, name, value) =
            (element.local_name(), attribute.local_name(), attribute.string_value());
        let is_html = self.dialect.is_html(element) && attribute.namespace_uri().is_empty();
        let is_html_markup = is_html && self.dialect.method == Method::Html;
        self.output.push(" ");
        write_name(attribute.prefix(), name, self.output)?;
        if is_html_markup
            && value.eq_ignore_ascii_case(name)
            && html::is_boolean_attribute(owner, name)
        {
            return Ok(());
        }
        let place = match (self.is_raw(), is_html_markup) {
            (true, _) => Place::Plain,
            (false, true) => Place::HtmlAttribute,
            (false, false) => Place::Attribute,
        };
        let quote = if place == Place::Plain && value.contains('"') { "'" } else { "\"" };
        self.output.push("=");
        self.output.push(quote);
        if is_html && self.parameters.escape_uri_attributes && html::is_uri_attribute(owner, name) {
            self.output.uri(&value, place)?;
        } else {
            self.output.expand(&value, place)?;
        }
        self.output.push(quote);
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<(), Fault> {
        match self.open.last() {
            Some(parent) if parent.is_raw => self.output.expand(text, Place::Plain),
            Some(parent) if parent.is_cdata => self.output.cdata(text),
            _ if self.dialect.method == Method::Html => self.output.expand(text, Place::HtmlText),
            _ => self.output.expand(text, Place::Text),
        }
    }

    fn comment_or_instruction(&mut self, node: NodeRef<'_>, text: &str) -> Result<(), Fault> {
        self.gap(self.is_inline(node), self.open.len())?;
        if node.kind() == NodeKind::Comment {
            self.output.push("<!--");
            self.output.literal(text)?;
            self.output.push("-->");
            return Ok(());
        }
        let is_html = self.dialect.method == Method::Html;
        if is_html && text.contains('>') {
            let text = quote(text);
            return Err(fault!(
                SERE0015,
                "in HTML, `>` would end the processing instruction {text}"
            ));
        }
        self.output.push("<?");
        self.output.literal(node.local_name())?;
        self.output.push(if text.is_empty() { "" } else { " " });
        self.output.literal(text)?;
        self.output.push(if is_html { ">" } else { "?>" });
        Ok(())
    }

    /// Adds the `meta` element that names the encoding, as the first child of `head`.
    fn content_type(&mut self, head: NodeRef<'_>) -> Result<(), Fault> {
        self.gap(false, self.open.len())?;
        let media_type = self.parameters.media_type.as_deref().unwrap_or("text/html");
        let content = format!("{media_type}; charset={}", self.parameters.encoding);
        self.output.push("<");
        write_name(self.dialect.prefix_of(head), "meta", self.output)?;
        self.output.push(" http-equiv=\"Content-Type\" content=\"");
        self.output.escape(&content, Place::Attribute)?;
        self.output.push("\"");
        self.close_empty(head, "meta")
    }

    fn is_replaced_meta(&self, element: NodeRef<'_>) -> bool {
        let names_content_type = |attribute: NodeRef<'_>| {
            attribute.local_name().eq_ignore_ascii_case("http-equiv")
                && trim_space(&attribute.string_value()).eq_ignore_ascii_case("Content-Type")
        };
        self.open.last().is_some_and(|parent| parent.has_added_meta)
            && self.dialect.is_html_named(element, "meta")
            && element.attributes().any(names_content_type)
    }

    fn is_raw(&self) -> bool {
        self.open.last().is_some_and(|parent| parent.is_raw)
    }

    /// Writes what goes before the next child or the end tag of an indented element.
    fn gap(&mut self, before_inline: bool, level: usize) -> Result<(), Fault> {
        let Some(parent) = self.open.last_mut().filter(|parent| parent.is_indented) else {
            return Ok(());
        };
        let held_space = std::mem::take(&mut parent.held_space);
        if std::mem::replace(&mut parent.follows_inline, before_inline) || before_inline {
            return self.text(held_space);
        }
        self.output.new_line(level);
        Ok(())
    }

    /// Whether a browser could show white space beside this node.
    fn is_inline(&self, node: NodeRef<'_>) -> bool {
        match node.kind() {
            _ if self.dialect.method == Method::Xml => false,
            NodeKind::Element if self.dialect.is_html(node) => !html::is_block(node.local_name()),
            NodeKind::Element => matches!(node.local_name(), "svg" | "math"),
            _ => true,
        }
    }

    /// Whether the children of `element` may be laid out anew. Below one that may not, none may.
    fn indents(&self, element: NodeRef<'_>, adds_meta: bool) -> bool {
        let is_text =
            |child: NodeRef<'_>| child.kind() == NodeKind::Text && !is_blank(&child.string_value());
        self.open.last().map_or(self.parameters.indent, |parent| parent.is_indented)
            && !self.is_inline(element)
            && !(self.dialect.is_html(element) && html::is_formatted(element.local_name()))
            && element.attribute(ns::XML, "space").map(trim_space) != Some("preserve")
            && !self.parameters.suppress_indentation.iter().any(|name| self.matches(element, name))
            && (adds_meta || element.children().any(|child| child.kind() == NodeKind::Element))
            && !element.children().any(is_text)
    }

    fn matches(&self, element: NodeRef<'_>, name: &QName) -> bool {
        let is_html_pair = match (element.namespace_uri(), name.namespace()) {
            ("", "") => self.dialect.method != Method::Xml,
            ("", html::XHTML) | (html::XHTML, "") => self.dialect.html5,
            _ => false,
        };
        is_named(element, name)
            || (is_html_pair && element.local_name().eq_ignore_ascii_case(name.local()))
    }
}

fn is_named(element: NodeRef<'_>, name: &QName) -> bool {
    element.local_name() == name.local() && element.namespace_uri() == name.namespace()
}

fn is_blank(text: &str) -> bool {
    trim_space(text).is_empty()
}
