//! The builder methods of the compiler.

use std::sync::Arc;

use weaver_diag::wording::{closest, quote};
use weaver_xdm::{StaticContext, ns};
use weaver_xpath_plan::Passes;

use super::Compiler;
use crate::extension::extension;
use crate::{Collation, DecimalFormat, Fault, Function, Node, NodeKind, fault};

impl Compiler {
    /// Binds a prefix, in place of any earlier binding. The empty URI unbinds it, and the empty
    /// prefix stands for the [default element namespace](Self::default_element_namespace).
    pub fn namespace(self, prefix: &str, uri: &str) -> Self {
        self.try_with(|context| context.bind_prefix(prefix, uri))
    }

    /// Binds the prefixes that are in scope at a node, or for a document node on its root element.
    /// As in XSLT, the default namespace there is not taken over.
    pub fn namespaces_of(self, node: &Node) -> Self {
        let element = match node.kind() {
            NodeKind::Element => Some(node.clone()),
            NodeKind::Document => node.document().root_element(),
            _ => node.parent(),
        };
        let bindings = element.iter().flat_map(Node::namespaces);
        let prefixed = bindings.filter(|(prefix, _)| !prefix.is_empty());
        self.with(|context| {
            context.namespaces.extend(prefixed.map(|(prefix, uri)| (prefix.into(), uri.into())));
        })
    }

    /// Leaves only `xml` bound beforehand, as it is in an XML file.
    pub fn without_standard_prefixes(self) -> Self {
        self.with(|context| context.only_declared_prefixes = true)
    }

    /// Sets the namespace of element and type names without a prefix. By default there is none.
    pub fn default_element_namespace(self, uri: &str) -> Self {
        self.with(|context| context.default_element_namespace = uri.into())
    }

    /// Declares a variable, named as a [function](Self::function) is. Each evaluation takes its
    /// value from [`Context::variable`](crate::Context::variable).
    pub fn variable(self, name: &str) -> Self {
        self.try_with(|context| context.declare_variable(name))
    }

    /// Adds a function called `name`, `prefix:name` with a prefix that is bound already, or
    /// `Q{uri}name`.
    ///
    /// Its signature follows from the closure's types, as [`FromItem`](crate::FromItem) lists them:
    /// `|name: String, times: Option<i64>| -> Vec<String>` is
    /// `($arg1 as xs:string, $arg2 as xs:integer?) as xs:string*`. Calls are checked against it
    /// when they are compiled, and their arguments are converted as for a standard function.
    pub fn function<Arguments>(self, name: &str, function: impl Function<Arguments>) -> Self {
        self.try_with(|context| {
            let name = context.resolve_name(name, ns::FN)?;
            context.functions.push(extension(name, function));
            Ok(())
        })
    }

    /// Sets what `fn:doc`, `fn:resolve-uri` and their kin resolve relative URIs against. By default
    /// there is none.
    pub fn base_uri(self, uri: &str) -> Self {
        self.with(|context| context.base_uri = Some(uri.into()))
    }

    /// Adds a collation of your own under this URI.
    pub fn collation(self, uri: &str, collation: impl Collation + 'static) -> Self {
        self.with(|context| context.collations.push((uri.into(), Arc::new(collation))))
    }

    /// Sets how strings compare where no collation is named. By default it is by code point.
    pub fn default_collation(self, uri: &str) -> Self {
        self.with(|context| context.default_collation = Some(uri.into()))
    }

    /// Adds a format for `fn:format-number`, named as a [function](Self::function) is. The empty
    /// name replaces the default format.
    pub fn decimal_format(self, name: &str, format: DecimalFormat) -> Self {
        self.try_with(|context| {
            let name = (!name.is_empty()).then(|| context.resolve_name(name, "")).transpose()?;
            context.decimal_formats.push((name, format.build()?));
            Ok(())
        })
    }

    /// Turns on XPath 1.0 compatibility mode, in which `string(//a)` takes the first node and
    /// `"1" + 1` is 2.
    pub fn xpath_1_0_compatibility(self, on: bool) -> Self {
        self.with(|context| context.xpath1_compatibility = on)
    }

    /// Sets how many brackets and clauses may lie around a part of an expression. The default is
    /// 1,000. A chain of operators or steps is not nesting.
    pub fn max_nesting(mut self, levels: usize) -> Self {
        self.syntax = self.syntax.max_nesting(levels);
        self
    }

    /// Turns all the optimizing [passes](Self::passes) on, as they are by default, or off. Results
    /// are the same either way.
    pub fn optimize(mut self, on: bool) -> Self {
        self.passes = if on { Passes::all() } else { Passes::none() };
        self
    }

    /// Turns off one of the [passes](Self::passes).
    pub fn disable_pass(mut self, name: &str) -> Self {
        match self.passes.without(name) {
            Some(passes) => self.passes = passes,
            None => self.mistake = self.mistake.or_else(|| Some(unknown_pass(name))),
        }
        self
    }

    fn with(mut self, change: impl FnOnce(&mut StaticContext)) -> Self {
        change(Arc::make_mut(&mut self.context));
        self
    }

    fn try_with(mut self, change: impl FnOnce(&mut StaticContext) -> Result<(), Fault>) -> Self {
        if let Err(fault) = change(Arc::make_mut(&mut self.context)) {
            self.mistake.get_or_insert(fault);
        }
        self
    }
}

fn unknown_pass(name: &str) -> Fault {
    let names: Vec<&str> = Compiler::passes().map(|(name, _)| name).collect();
    let hint = match closest(name, &names) {
        Some(known) => format!("did you mean `{known}`?"),
        None => format!("the passes are {}", names.join(", ")),
    };
    fault!(WEAVER_USAGE_INVALID, "there is no pass named {}", quote(name)).with_hint(hint)
}
