//! Node tests, sequence types and the targets of casts.

use std::sync::Arc;

use weaver_diag::wording::{quote, shorten};
use weaver_diag::{Fault, fault};
use weaver_xdm::{
    AtomicType, CastTarget, FunctionType, ItemType, NameTest, NodeKind, NodeTest, Occurrence,
    QName, SchemaType, SequenceType, chars, ns,
};
use weaver_xpath_syntax::ast::{self, Axis, KindTest, Name, NameAndType, Step};
use weaver_xpath_syntax::with_stack;

use crate::resolver::Resolver;

impl<'a> Resolver<'a> {
    pub(crate) fn node_test(&mut self, step: &Step) -> Option<NodeTest> {
        let kind = match step.axis {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        let name = match &step.test {
            ast::NodeTest::Kind(test) => return self.kind_test(test),
            ast::NodeTest::AnyName => NameTest::Any,
            ast::NodeTest::Name(name) => {
                NameTest::Name(self.qname(*name, self.default_namespace(kind))?)
            }
            ast::NodeTest::AnyLocal(name) => {
                NameTest::Namespace(self.expand(*name, "")?.namespace.into())
            }
            ast::NodeTest::AnyNamespace(local) => NameTest::Local(self.shared(*local)),
        };
        Some(NodeTest::Kind(kind, name))
    }

    fn default_namespace(&self, kind: NodeKind) -> &'a str {
        if kind == NodeKind::Element { &self.context.default_element_namespace } else { "" }
    }

    fn kind_test(&mut self, test: &KindTest) -> Option<NodeTest> {
        let kind = match test {
            KindTest::Any => return Some(NodeTest::Any),
            KindTest::Element(test) => return self.name_and_type(NodeKind::Element, test),
            KindTest::Attribute(test) => return self.name_and_type(NodeKind::Attribute, test),
            KindTest::SchemaElement(name) => return self.schema_test("element", *name),
            KindTest::SchemaAttribute(name) => return self.schema_test("attribute", *name),
            KindTest::ProcessingInstruction(Some(target)) => return self.instruction_test(*target),
            KindTest::Document(Some(element)) => {
                return self.kind_test(element).map(Arc::new).map(NodeTest::DocumentElement);
            }
            KindTest::ProcessingInstruction(None) => NodeKind::ProcessingInstruction,
            KindTest::Document(None) => NodeKind::Document,
            KindTest::Comment => NodeKind::Comment,
            KindTest::Text => NodeKind::Text,
            KindTest::Namespace => NodeKind::Namespace,
        };
        Some(NodeTest::Kind(kind, NameTest::Any))
    }

    fn name_and_type(&mut self, kind: NodeKind, test: &NameAndType) -> Option<NodeTest> {
        let name = match test.name {
            Some(name) => self.qname(name, self.default_namespace(kind)).map(NameTest::Name),
            None => Some(NameTest::Any),
        };
        let Some(annotation) = test.annotation else { return Some(NodeTest::Kind(kind, name?)) };
        let annotation = self.schema_type(annotation, "XPST0008")?;
        Some(NodeTest::Typed { kind, name: name?, annotation, nillable: test.nillable })
    }

    fn schema_test(&mut self, kind: &str, name: Name) -> Option<NodeTest> {
        self.expand(name, "")?;
        let spelled = shorten(self.ast.text(name.span));
        let fault = fault!(XPST0008, "no schema declares the {kind} `{spelled}`")
            .with_note("Weaver does not read schemas")
            .with_hint(format!("to test the name alone, write `{kind}({spelled})`"));
        self.fail(name.span, fault)
    }

    fn instruction_test(&mut self, target: ast::Target) -> Option<NodeTest> {
        let name = match target {
            ast::Target::Name(span) => QName::new("", "", self.shared(span)),
            ast::Target::Literal(span) => {
                let value = self.ast.string_value(span);
                let local = chars::trim_space(&value);
                if !chars::is_ncname(local) {
                    let fault = fault!(
                        XPTY0004,
                        "{} cannot be the name of a processing instruction",
                        quote(&value)
                    );
                    return self
                        .fail(span, fault.with_note("such a name is an XML name without a colon"));
                }
                QName::new("", "", local)
            }
        };
        Some(NodeTest::Kind(NodeKind::ProcessingInstruction, NameTest::Name(name)))
    }

    /// The built-in type with this name. Each place that names a type has its own `code`.
    fn schema_type(&mut self, name: Name, code: &'static str) -> Option<SchemaType> {
        let expanded = self.expand(name, &self.context.default_element_namespace)?;
        if expanded.namespace == ns::XS
            && let Some(known) = SchemaType::from_local_name(expanded.local)
        {
            return Some(known);
        }
        let fault = Fault::new(
            code,
            format!("there is no type named `{}`", shorten(self.ast.text(name.span))),
        );
        self.fail_with_advice(name.span, fault, &|this, fault| {
            this.advise_on_type(fault, name, code == "XPST0051")
        })
    }

    fn atomic_type(&mut self, name: Name) -> Option<AtomicType> {
        let fault = match self.schema_type(name, "XPST0051")? {
            SchemaType::Simple(CastTarget::Atomic(atomic)) => return Some(atomic),
            list @ SchemaType::Simple(CastTarget::List(member)) => {
                fault!(XPST0051, "`{list}` is a list type, and an atomic type is needed")
                    .with_hint(format!("its value is a sequence of the type `{member}*`"))
            }
            other => fault!(XPST0051, "`{other}` is not an atomic type")
                .with_hint("`item()` matches any item, and `xs:anyAtomicType` any atomic value"),
        };
        self.fail(name.span, fault)
    }

    pub(crate) fn cast_target(&mut self, name: Name) -> Option<CastTarget> {
        let fault = match self.schema_type(name, "XQST0052")? {
            SchemaType::Simple(target) if !target.is_abstract() => return Some(target),
            target @ (SchemaType::Simple(_) | SchemaType::AnySimpleType) => {
                fault!(XPST0080, "nothing can be cast to `{target}`, which is abstract")
            }
            target => {
                fault!(XQST0052, "nothing can be cast to `{target}`, which is not a simple type")
            }
        };
        self.fail(
            name.span,
            fault.with_hint("name a type such as `xs:string` or `xs:untypedAtomic`"),
        )
    }

    pub(crate) fn sequence_type(&mut self, spelled: &ast::SequenceType) -> Option<SequenceType> {
        let Some(item) = &spelled.item else { return Some(SequenceType::EMPTY) };
        let occurrence = match spelled.occurrence {
            ast::Occurrence::One => Occurrence::One,
            ast::Occurrence::Optional => Occurrence::Optional,
            ast::Occurrence::Any => Occurrence::Any,
            ast::Occurrence::OneOrMore => Occurrence::OneOrMore,
        };
        Some(SequenceType::new(self.item_type(item)?, occurrence))
    }

    fn item_type(&mut self, spelled: &ast::ItemType) -> Option<ItemType> {
        self.depth += 1;
        let item = with_stack(self.depth, || self.item_type_here(spelled));
        self.depth -= 1;
        item
    }

    fn item_type_here(&mut self, spelled: &ast::ItemType) -> Option<ItemType> {
        Some(match spelled {
            ast::ItemType::Item => ItemType::Item,
            ast::ItemType::Named(name) => ItemType::Atomic(self.atomic_type(*name)?),
            ast::ItemType::Kind(test) => ItemType::Node(self.kind_test(test)?),
            ast::ItemType::AnyFunction => ItemType::AnyFunction,
            ast::ItemType::AnyMap => ItemType::AnyMap,
            ast::ItemType::AnyArray => ItemType::AnyArray,
            ast::ItemType::Parenthesized(inner) => self.item_type(inner)?,
            ast::ItemType::Array(member) => ItemType::Array(Arc::new(self.sequence_type(member)?)),
            ast::ItemType::Map { key, value } => {
                let (key, value) = (self.atomic_type(*key), self.sequence_type(value));
                ItemType::Map(key?, Arc::new(value?))
            }
            ast::ItemType::Function { parameters, result } => {
                // Each is resolved before any failure counts, so that all are reported.
                let parameters: Vec<_> =
                    parameters.iter().map(|each| self.sequence_type(each)).collect();
                let result = self.sequence_type(result)?;
                let parameters = parameters.into_iter().collect::<Option<_>>()?;
                ItemType::Function(Arc::new(FunctionType { parameters, result }))
            }
        })
    }
}
