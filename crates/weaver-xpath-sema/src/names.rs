//! From spelled names to expanded ones.

use std::borrow::Cow;

use weaver_diag::wording::shorten;
use weaver_diag::{Span, fault};
use weaver_xdm::{QName, Str, chars, ns};
use weaver_xpath_syntax::ast::{Name, Qualifier};

use crate::prepared::Variable;
use crate::resolver::Resolver;

/// A name that borrows its parts, so that looking it up allocates nothing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Expanded<'a> {
    pub(crate) namespace: Cow<'a, str>,
    pub(crate) local: &'a str,
}

impl<'a> Resolver<'a> {
    /// `default` is the namespace of a name without a qualifier.
    pub(crate) fn expand(&mut self, name: Name, default: &'a str) -> Option<Expanded<'a>> {
        let namespace = match self.ast.qualifier(name) {
            Qualifier::None => default.into(),
            Qualifier::Prefix(prefix) => match self.context.namespace(prefix) {
                Some(uri) => uri.into(),
                None => return self.unbound_prefix(name, prefix),
            },
            Qualifier::Uri(uri) => match collapse_space(uri) {
                uri if uri == ns::XMLNS => {
                    let fault = fault!(XQST0070, "no name may be in the namespace {uri}");
                    return self.fail(name.span, fault.with_hint(NAMESPACE_NODES));
                }
                uri => uri,
            },
        };
        Some(Expanded { namespace, local: self.ast.local_name(name) })
    }

    /// A prefix is one mistake however often it is used, so only its first use is reported.
    #[cold]
    fn unbound_prefix<T>(&mut self, name: Name, prefix: &'a str) -> Option<T> {
        if !self.reported_prefixes.insert(prefix) {
            return None;
        }
        let span = Span::new(name.span.start, name.span.start + prefix.len() as u32);
        let fault =
            fault!(XPST0081, "the prefix `{}` is not bound to a namespace", shorten(prefix));
        let fault = fault.with_detail("prefix", prefix);
        self.fail_with_advice(span, fault, &|this, fault| this.advise_on_prefix(fault, name, span))
    }

    /// The name as a value, which keeps its prefix.
    pub(crate) fn qname(&mut self, name: Name, default: &'a str) -> Option<QName> {
        let Expanded { namespace, .. } = self.expand(name, default)?;
        let prefix = match self.ast.qualifier(name) {
            Qualifier::Prefix(prefix) => prefix,
            Qualifier::None | Qualifier::Uri(_) => "",
        };
        Some(QName::new(namespace, prefix, self.shared(name.local())))
    }

    /// A piece of the expression's text, without a copy.
    pub(crate) fn shared(&self, span: Span) -> Str {
        Str::shared(self.ast.source().shared_text(), span.range())
    }

    /// `span` is that of the reference, with its `$`.
    pub(crate) fn variable(&mut self, name: Name, span: Span) -> Option<Variable> {
        let expanded = self.expand(name, "")?;
        if let Some(variable) = self.find_variable(&expanded) {
            return Some(variable);
        }
        let spelled = self.ast.text(name.span);
        let fault = fault!(XPST0008, "there is no variable `${}` here", shorten(spelled));
        let fault = fault.with_detail("variable", spelled);
        self.fail_with_advice(span, fault, &|this, fault| {
            this.advise_on_variable(fault, name, span)
        })
    }

    pub(crate) fn find_variable(&self, name: &Expanded<'a>) -> Option<Variable> {
        let is_named =
            |known: &QName| known.local() == name.local && known.namespace() == name.namespace;
        let external = || self.context.variables.iter().rposition(|known| is_named(&known.name));
        self.scope.find(name).map(Variable::Local).or_else(|| external().map(Variable::External))
    }
}

pub(crate) const NAMESPACE_NODES: &str =
    "namespace declarations are not attributes: select them with `namespace::*`";

/// A braced URI is normalized as an `xs:anyURI` is.
fn collapse_space(uri: &str) -> Cow<'_, str> {
    if !uri.contains(chars::is_space) {
        return uri.into();
    }
    let words: Vec<_> = uri.split(chars::is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").into()
}
