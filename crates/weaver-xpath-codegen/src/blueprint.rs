//! The constant data that goes with the code, which refers to it by index.

use std::collections::{BTreeSet, HashMap};

use weaver_diag::Span;
use weaver_fn::Target;
use weaver_xdm::step::Step;
use weaver_xdm::{
    Atomic, AtomicType, CastTarget, Item, ItemType, NameTest, NodeKind, NodeTest, SchemaType,
    Sequence, SequenceType, with_stack,
};
use weaver_xpath_plan::{Plan, Sieve};

use crate::text::{self, option, record, slice, string};

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How well the types of the host's functions are known.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Signatures {
    /// The code relies on them, and they are checked when it is loaded.
    Exact,
    /// They only served to find mistakes.
    Guessed,
}

/// Literals, each listed once.
#[derive(Default)]
struct Table {
    rows: Vec<String>,
    indexes: HashMap<String, usize>,
}

impl Table {
    fn add(&mut self, row: String) -> usize {
        *self.indexes.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

pub(crate) struct Blueprint<'p> {
    pub(crate) plan: &'p Plan,
    pub(crate) signatures: Signatures,
    /// The host's functions that the plan names.
    pub(crate) extensions: BTreeSet<usize>,
    constants: Table,
    steps: Table,
    types: Table,
    callees: Table,
    sieves: Table,
    sites: Table,
}

impl<'p> Blueprint<'p> {
    pub(crate) fn new(plan: &'p Plan, signatures: Signatures) -> Self {
        let [constants, steps, types, callees, sieves, sites] = Default::default();
        let extensions = BTreeSet::new();
        Self { plan, signatures, extensions, constants, steps, types, callees, sieves, sites }
    }

    pub(crate) fn constant(&mut self, value: &Sequence) -> usize {
        let parts = match value.get(0) {
            Some(Item::Atomic(first)) if value.is_range() => {
                vec![format!("Literal::Range({}, {})", string(&first.to_str()), value.len())]
            }
            _ => value.iter().map(|item| literal(&item)).collect(),
        };
        self.constants.add(slice(parts))
    }

    pub(crate) fn step(&mut self, step: &Step, cursor: u32) -> usize {
        let name = option(self.plan.test_spans[cursor as usize].map(span));
        self.steps.add(format!("(Axis::{:?}, {}, {cursor}, {name})", step.axis, test(&step.test)))
    }

    pub(crate) fn sequence_type(&mut self, declared: &SequenceType) -> usize {
        let shape = with_stack(|| match &declared.item {
            ItemType::Item => "Item".to_owned(),
            ItemType::Atomic(atomic) => format!("Atomic(AtomicType::{atomic:?})"),
            ItemType::Node(node) => format!("Node({})", test(node)),
            ItemType::AnyFunction => "AnyFunction".to_owned(),
            ItemType::Function(function) => {
                let parameters = function.parameters.iter();
                let parameters = slice(parameters.map(|each| self.sequence_type(each).to_string()));
                format!("Function({parameters}, {})", self.sequence_type(&function.result))
            }
            ItemType::AnyMap => "AnyMap".to_owned(),
            ItemType::Map(key, value) => {
                format!("Map(AtomicType::{key:?}, {})", self.sequence_type(value))
            }
            ItemType::AnyArray => "AnyArray".to_owned(),
            ItemType::Array(member) => format!("Array({})", self.sequence_type(member)),
        });
        self.types.add(format!("(Shape::{shape}, Occurrence::{:?})", declared.occurrence))
    }

    pub(crate) fn callee(&mut self, target: Target, arity: usize) -> usize {
        self.callees.add(match target {
            Target::Builtin(builtin) => format!("Callee::Standard({:?}, {arity})", builtin.name()),
            Target::Extension(index) => {
                self.extensions.insert(index);
                format!("Callee::Extension({index})")
            }
            Target::Constructor(target) => format!("Callee::Constructor({})", cast_target(target)),
        })
    }

    pub(crate) fn sieve(&mut self, sieve: &Sieve) -> usize {
        let pattern = self.pattern(&sieve.pattern);
        let steps = if pattern.contains("steps.") { "steps" } else { "_" };
        self.sieves.add(format!("(|{steps}| {pattern}, {})", sieve.is_exact))
    }

    /// Where a fault is placed: at the operand that it blames, or else at `whole`.
    pub(crate) fn site(&mut self, whole: Span, operands: &[Span]) -> String {
        let operands = slice(operands.iter().copied().map(span));
        format!("At({})", self.sites.add(format!("Site({}, {operands})", span(whole))))
    }

    /// The item that holds it all.
    pub(crate) fn finish(mut self) -> String {
        let Plan { program, functions, .. } = self.plan;
        let functions = slice(functions.iter().enumerate().map(|(index, function)| {
            let declared = &function.function_type;
            let parameters = function.parameter_names.iter().zip(&declared.parameters);
            let parameters =
                slice(parameters.map(|(name, each)| {
                    format!("({}, {})", string(name), self.sequence_type(each))
                }));
            let result = self.sequence_type(&declared.result);
            format!(
                "Function {{ parameters: {parameters}, result: {result}, body: function{index} }}"
            )
        }));
        let statics = self.statics();
        let fields = [
            ("name", string(program.source.name())),
            ("text", string(program.source.text())),
            ("main", "evaluate".to_owned()),
            ("functions", functions),
            ("statics", statics),
            ("constants", slice(self.constants.rows)),
            ("steps", slice(self.steps.rows)),
            ("types", slice(self.types.rows)),
            ("callees", slice(self.callees.rows)),
            ("sieves", slice(self.sieves.rows)),
            ("sites", slice(self.sites.rows)),
            ("cursors", program.sites.cursors.to_string()),
            ("caches", program.sites.caches.to_string()),
        ];
        let blueprint = record("Blueprint", fields);
        format!("pub(super) static CODE: Code = Code::new({VERSION:?}, {blueprint});")
    }
}

fn span(span: Span) -> String {
    format!("({}, {})", span.start, span.end)
}

fn literal(item: &Item) -> String {
    let value = item.as_atomic().expect("a constant holds only atomic values");
    match (value, value.atomic_type(), value.as_i64()) {
        (_, AtomicType::Integer, Some(word)) => format!("Literal::Integer({word})"),
        (_, AtomicType::String, _) => format!("Literal::String({})", string(&value.to_str())),
        (Atomic::QName(name), ..) => format!("Literal::QName({})", text::name(name)),
        (_, atomic, _) => {
            format!("Literal::Typed(AtomicType::{atomic:?}, {})", string(&value.to_str()))
        }
    }
}

pub(crate) fn cast_target(target: CastTarget) -> String {
    match target {
        CastTarget::Atomic(atomic) => format!("CastTarget::Atomic(AtomicType::{atomic:?})"),
        CastTarget::List(member) => format!("CastTarget::List(AtomicType::{member:?})"),
    }
}

fn test(node: &NodeTest) -> String {
    match node {
        NodeTest::Any => "Test::Any".to_owned(),
        NodeTest::Kind(kind, name) => name_test(*kind, name),
        NodeTest::Typed { kind, name, annotation, nillable } => {
            let annotation = match annotation {
                SchemaType::Simple(target) => format!("Simple({})", cast_target(*target)),
                other => format!("{other:?}"),
            };
            let untyped = name_test(*kind, name);
            format!("Test::Typed(&{untyped}, SchemaType::{annotation}, {nillable})")
        }
        NodeTest::DocumentElement(element) => format!("Test::DocumentElement(&{})", test(element)),
    }
}

fn name_test(kind: NodeKind, name: &NameTest) -> String {
    let kind = format!("NodeKind::{kind:?}");
    match name {
        NameTest::Any => format!("Test::Kind({kind})"),
        NameTest::Name(name) => format!("Test::Named({kind}, {})", text::name(name)),
        NameTest::Namespace(uri) => format!("Test::InNamespace({kind}, {})", string(uri)),
        NameTest::Local(local) => format!("Test::WithLocalName({kind}, {})", string(local)),
    }
}
