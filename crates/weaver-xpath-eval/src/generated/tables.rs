//! A blueprint's data as the runtime's own values, built once for all evaluations.

use std::sync::Arc;

use weaver_diag::wording::quote;
use weaver_diag::{Diagnostic, Fault, Source, Span, fault};
use weaver_fn::{DynamicContext, Library, Sites, Target};
use weaver_xdm::step::Step;
use weaver_xdm::{
    Atomic, DecimalFormat, Document, Extension, FunctionType, Integer, ItemRef, ItemType, NameTest,
    NodeTest, QName, Sequence, SequenceType, StaticContext, Str, Variable, ns,
};
use weaver_xpath_plan::{Pattern, Program};

use super::{Blueprint, Callee, Literal, Name, Run, Shape, Statics, Steps, Test, Value};
use crate::runtime;
use crate::warnings::{Compiled, about_empty_result, about_namespaces};

const MISMATCH: &str = "generated code comes from this version of Weaver";

/// A generated program, ready to run.
pub struct Tables {
    pub(super) program: Program,
    pub(super) blueprint: &'static Blueprint,
    pub(super) constants: Vec<Sequence>,
    pub(super) steps: Vec<(Step, u32)>,
    /// Each with whether it is exact.
    pub(super) sieves: Vec<(Pattern, bool)>,
    pub(super) types: Vec<SequenceType>,
    pub(super) callees: Vec<Target>,
    pub(super) function_types: Vec<Arc<FunctionType>>,
}

impl Tables {
    /// `added` has the functions and collations that the blueprint names.
    pub fn new(blueprint: &'static Blueprint, added: &StaticContext) -> Result<Self, Diagnostic> {
        let source = Source::new(blueprint.name, blueprint.text);
        let mut types = Vec::with_capacity(blueprint.types.len());
        for (shape, occurrence) in blueprint.types {
            types.push(SequenceType::new(shape.build(&types), *occurrence));
        }
        let statics = blueprint.statics.build(&types, added);
        let statics = statics.map_err(|fault| fault.at(source.locate(0..0)))?;
        let sites = Sites { cursors: blueprint.cursors, caches: blueprint.caches };
        let steps = blueprint.steps.iter();
        let steps: Vec<_> = steps
            .map(|(axis, test, cursor, _)| (Step { axis: *axis, test: test.build() }, *cursor))
            .collect();
        let sieves =
            blueprint.sieves.iter().map(|(pattern, is_exact)| (pattern(&Steps(&steps)), *is_exact));
        let function_types = blueprint.functions.iter().map(|function| {
            let parameters = function.parameters.iter().map(|(_, declared)| *declared);
            function_type(parameters, function.result, &types)
        });
        Ok(Self {
            program: Program::new(source, Arc::new(statics), sites),
            blueprint,
            constants: blueprint.constants.iter().copied().map(constant).collect(),
            sieves: sieves.collect(),
            steps,
            callees: blueprint.callees.iter().map(Callee::build).collect(),
            function_types: function_types.collect(),
            types,
        })
    }

    pub fn source(&self) -> &Source {
        &self.program.source
    }

    pub fn namespace_warnings(&self, document: &Document) -> Vec<Diagnostic> {
        about_namespaces(self, document)
    }

    pub fn empty_result_warnings(&self, document: &Document) -> Vec<Diagnostic> {
        about_empty_result(self, document)
    }

    /// The value of the program, with `item` as its context item.
    pub fn evaluate(
        self: &Arc<Self>,
        context: Option<&Arc<DynamicContext>>,
        item: Option<ItemRef<'_>>,
    ) -> Result<Sequence, Diagnostic> {
        runtime::start(&self.program, context, item, |runtime, focus| {
            let mut run = Run { runtime, tables: self };
            (self.blueprint.main)(&mut run, focus).map(Value::into_sequence)
        })
    }
}

impl Compiled for Tables {
    fn program(&self) -> &Program {
        &self.program
    }

    fn named_steps(&self) -> Vec<(&Step, Span)> {
        let names = self.blueprint.steps.iter().map(|(.., name)| *name);
        let steps = self.steps.iter().zip(names);
        steps.filter_map(|((step, _), name)| Some((step, Span::new(name?.0, name?.1)))).collect()
    }
}

fn constant(parts: &[Literal]) -> Sequence {
    let mut all = Sequence::empty();
    for part in parts {
        all.append(match *part {
            Literal::Integer(value) => value.into(),
            Literal::String(text) => text.into(),
            Literal::QName(name) => name.build().into(),
            Literal::Typed(atomic, text) => Atomic::parse(text, atomic).expect(MISMATCH).into(),
            Literal::Range(first, len) => {
                let first = Integer::parse(first).expect(MISMATCH);
                let last = &first + &Integer::from(len as i64 - 1);
                match first.as_i64().zip(last.as_i64()) {
                    Some((first, last)) => Sequence::range(first, last),
                    None => Sequence::wide_range(&first, len),
                }
            }
        });
    }
    all
}

fn function_type(
    parameters: impl Iterator<Item = usize>,
    result: usize,
    types: &[SequenceType],
) -> Arc<FunctionType> {
    let parameters = parameters.map(|index| types[index].clone()).collect();
    Arc::new(FunctionType { parameters, result: types[result].clone() })
}

impl Name {
    fn build(self) -> QName {
        QName::new(self.0, self.1, self.2)
    }
}

impl Test {
    fn build(&self) -> NodeTest {
        match *self {
            Test::Any => NodeTest::Any,
            Test::Kind(kind) => NodeTest::Kind(kind, NameTest::Any),
            Test::Named(kind, name) => NodeTest::Kind(kind, NameTest::Name(name.build())),
            Test::InNamespace(kind, uri) => NodeTest::Kind(kind, NameTest::Namespace(uri.into())),
            Test::WithLocalName(kind, local) => NodeTest::Kind(kind, NameTest::Local(local.into())),
            Test::Typed(untyped, annotation, nillable) => match untyped.build() {
                NodeTest::Kind(kind, name) => NodeTest::Typed { kind, name, annotation, nillable },
                _ => unreachable!("{MISMATCH}"),
            },
            Test::DocumentElement(element) => NodeTest::DocumentElement(Arc::new(element.build())),
        }
    }
}

impl Shape {
    fn build(&self, types: &[SequenceType]) -> ItemType {
        match *self {
            Shape::Item => ItemType::Item,
            Shape::Atomic(atomic) => ItemType::Atomic(atomic),
            Shape::Node(ref test) => ItemType::Node(test.build()),
            Shape::AnyFunction => ItemType::AnyFunction,
            Shape::Function(parameters, result) => {
                ItemType::Function(function_type(parameters.iter().copied(), result, types))
            }
            Shape::AnyMap => ItemType::AnyMap,
            Shape::Map(key, value) => ItemType::Map(key, Arc::new(types[value].clone())),
            Shape::AnyArray => ItemType::AnyArray,
            Shape::Array(member) => ItemType::Array(Arc::new(types[member].clone())),
        }
    }
}

impl Callee {
    fn build(&self) -> Target {
        match *self {
            Callee::Standard(name, arity) => {
                let builtin = name.split_once(':').and_then(|(prefix, local)| {
                    let (_, uri) = ns::PREDECLARED.iter().find(|(known, _)| *known == prefix)?;
                    Library::builtin(uri, local, arity)
                });
                Target::Builtin(builtin.expect(MISMATCH))
            }
            Callee::Extension(index) => Target::Extension(index),
            Callee::Constructor(target) => Target::Constructor(target),
        }
    }
}

impl Statics {
    fn build(&self, types: &[SequenceType], added: &StaticContext) -> Result<StaticContext, Fault> {
        let variable = |(name, declared): &(Name, usize)| Variable {
            name: name.build(),
            declared_type: types[*declared].clone(),
        };
        let collation = |uri: &&str| {
            let found = added.collations.iter().rfind(|(known, _)| **known == **uri);
            found.cloned().ok_or_else(|| not_added(&format!("the collation {}", quote(uri))))
        };
        let functions = self.functions.iter();
        let formats = self.decimal_formats.iter().map(|(name, characters, infinity, nan)| {
            (name.map(Name::build), decimal_format(characters, infinity, nan))
        });
        Ok(StaticContext {
            namespaces: self.namespaces.iter().map(|&(a, b)| (a.into(), b.into())).collect(),
            only_declared_prefixes: self.only_declared_prefixes,
            default_element_namespace: self.default_element_namespace.into(),
            default_function_namespace: self.default_function_namespace.map(Str::from),
            variables: self.variables.iter().map(variable).collect(),
            functions: functions
                .map(|(name, arity, expected)| extension(added, &name.build(), *arity, *expected))
                .collect::<Result<_, _>>()?,
            base_uri: self.base_uri.map(Str::from),
            default_collation: self.default_collation.map(Str::from),
            collations: self.collations.iter().map(collation).collect::<Result<_, _>>()?,
            default_language: self.default_language.map(Str::from),
            decimal_formats: formats.collect(),
            xpath1_compatibility: self.xpath1_compatibility,
        })
    }
}

fn extension(
    added: &StaticContext,
    name: &QName,
    arity: usize,
    expected: Option<&str>,
) -> Result<Extension, Fault> {
    let index = added.extension(name.namespace(), name.local(), arity);
    let found = &added.functions[index.ok_or_else(|| not_added(&format!("`{name}#{arity}`")))?];
    let actual = &found.signature.function_type;
    match expected.filter(|expected| *expected != actual.to_string()) {
        None => Ok(found.clone()),
        Some(expected) => Err(fault!(
            WEAVER_USAGE_INVALID,
            "this code was generated for `{name}` as a {expected}, but it is a {actual}"
        )
        .with_hint("give the function the same types in both places")),
    }
}

fn not_added(what: &str) -> Fault {
    fault!(WEAVER_USAGE_INVALID, "this code was generated with {what}, which the compiler lacks")
        .with_hint(
            "pass a `Compiler` with the functions and collations of the one that generated it",
        )
}

fn decimal_format(characters: &str, infinity: &str, nan: &str) -> DecimalFormat {
    let characters: Vec<char> = characters.chars().collect();
    DecimalFormat::from_characters(
        characters.try_into().expect(MISMATCH),
        infinity.into(),
        nan.into(),
    )
}
