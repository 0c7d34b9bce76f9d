//! The overlay that preparation writes beside the syntax tree.

use std::sync::Arc;

use weaver_diag::Diagnostic;
use weaver_xdm::{
    Atomic, CastTarget, FocusUse, FunctionType, NameTest, NodeTest, SequenceType, Signature,
};
use weaver_xpath_syntax::ast::{Ast, Expr, ExprId};
use weaver_xpath_syntax::print;

/// What the names of one [`Ast`] stand for.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub(crate) entries: Vec<Entry>,
    pub(crate) slot_count: Slot,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) meaning: Meaning,
    pub(crate) facts: Facts,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    None,
    Literal(Atomic),
    Variable(Variable),
    Bindings { first: Slot },
    InlineFunction { first: Slot, function_type: Arc<FunctionType> },
    Function { target: Target, arity: usize },
    NodeTest(NodeTest),
    Type(SequenceType),
    Cast(CastTarget),
}

/// The number of a binding or a parameter, unique in the whole expression.
#[doc(hidden)]
pub type Slot = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Variable {
    Local(Slot),
    /// An index into the static context's `variables`.
    External(usize),
}

/// The function that a name and an arity select.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Target {
    Standard(Arc<Signature>),
    /// An index into the static context's `functions`.
    Extension(usize),
    Constructor(CastTarget),
}

/// What is plainly true of an expression. Where in doubt, it uses the focus and is not pure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Facts {
    /// What it reads of the focus that it is given.
    pub focus: FocusUse,
    /// Whether the same focus and variables give the identical result, with no effect beside it.
    pub pure: bool,
}

impl Facts {
    pub(crate) const CONSTANT: Facts = Facts { focus: FocusUse::NONE, pure: true };
    pub(crate) const READS_ITEM: Facts = Facts { focus: FocusUse::ITEM, pure: true };
    pub(crate) const IMPURE: Facts = Facts { focus: FocusUse::NONE, pure: false };

    pub(crate) fn and(self, other: Facts) -> Facts {
        Facts { focus: self.focus.union(other.focus), pure: self.pure && other.pure }
    }

    /// As seen from outside, where the expression is given a focus of its own.
    pub(crate) fn refocused(self) -> Facts {
        Facts { focus: FocusUse::NONE, ..self }
    }
}

impl Prepared {
    /// Parts of the expression that are valid but unlikely to do what was meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Each accessor panics for an expression of another kind than it names.
#[doc(hidden)]
impl Prepared {
    pub(crate) fn meaning(&self, id: ExprId) -> &Meaning {
        &self.entries[id.index()].meaning
    }

    pub fn facts(&self, id: ExprId) -> Facts {
        self.entries[id.index()].facts
    }

    /// Slots run from 0 up to this.
    pub fn slot_count(&self) -> usize {
        self.slot_count as usize
    }

    /// Of a `Literal`.
    pub fn literal(&self, id: ExprId) -> &Atomic {
        let Meaning::Literal(value) = self.meaning(id) else { wrong_kind("a literal") };
        value
    }

    /// Of a `Variable`.
    pub fn variable(&self, id: ExprId) -> Variable {
        let Meaning::Variable(variable) = self.meaning(id) else { wrong_kind("a variable") };
        *variable
    }

    /// Of the binding of a `Bind`, or the parameter of an `InlineFunction`, at `index`.
    pub fn slot(&self, id: ExprId, index: usize) -> Slot {
        match self.meaning(id) {
            Meaning::Bindings { first } | Meaning::InlineFunction { first, .. } => {
                first + index as Slot
            }
            _ => wrong_kind("a binder"),
        }
    }

    /// Of an `InlineFunction`, with `item()*` for each type that it does not declare.
    pub fn function_type(&self, id: ExprId) -> &Arc<FunctionType> {
        let Meaning::InlineFunction { function_type, .. } = self.meaning(id) else {
            wrong_kind("an inline function")
        };
        function_type
    }

    /// Of a `Call`, a `FunctionRef` or an arrow's `FunctionName`.
    pub fn target(&self, id: ExprId) -> &Target {
        let Meaning::Function { target, .. } = self.meaning(id) else {
            wrong_kind("a named function")
        };
        target
    }

    /// Of a `Call`, a `FunctionRef` or an arrow's `FunctionName`, whose input counts.
    pub fn arity(&self, id: ExprId) -> usize {
        let Meaning::Function { arity, .. } = self.meaning(id) else {
            wrong_kind("a named function")
        };
        *arity
    }

    /// Of a `Step`.
    pub fn node_test(&self, id: ExprId) -> &NodeTest {
        let Meaning::NodeTest(test) = self.meaning(id) else { wrong_kind("a step") };
        test
    }

    /// Of an `InstanceOf` or a `Treat`.
    pub fn sequence_type(&self, id: ExprId) -> &SequenceType {
        let Meaning::Type(target) = self.meaning(id) else { wrong_kind("a type test") };
        target
    }

    /// Of a `Cast` or a `Castable`.
    pub fn cast_target(&self, id: ExprId) -> CastTarget {
        let Meaning::Cast(target) = self.meaning(id) else { wrong_kind("a cast") };
        *target
    }

    /// The tree of `ast`, with what each node stands for and its facts.
    pub fn explain(&self, ast: &Ast) -> String {
        print::tree(ast, &|id| {
            let Facts { focus, pure } = self.facts(id);
            let facts = [
                (focus.item, "reads the context item"),
                (focus.position, "reads the position"),
                (focus.size, "reads the size"),
                (!pure, "not pure"),
            ];
            // That a step reads the context item goes without saying.
            let is_obvious = matches!(ast[id], Expr::Step(_) | Expr::ContextItem);
            let facts = facts.into_iter().skip(usize::from(is_obvious));
            let facts = facts.filter(|(holds, _)| *holds).map(|(_, fact)| fact.to_owned());
            let notes: Vec<_> = self.describe(ast, id).into_iter().chain(facts).collect();
            (!notes.is_empty()).then(|| notes.join("; "))
        })
    }

    fn describe(&self, ast: &Ast, id: ExprId) -> Option<String> {
        let slots = |first: Slot, count: usize| match count {
            0 => "no slot".to_owned(),
            1 => format!("slot {first}"),
            _ => format!("slots {first} to {}", first as usize + count - 1),
        };
        Some(match (self.meaning(id), &ast[id]) {
            (Meaning::Literal(value), _) => value.describe(),
            (Meaning::Variable(Variable::Local(slot)), _) => slots(*slot, 1),
            (Meaning::Variable(Variable::External(index)), _) => {
                format!("external variable {index}")
            }
            (Meaning::Bindings { first }, Expr::Bind { bindings, .. }) => {
                slots(*first, bindings.len())
            }
            (Meaning::InlineFunction { first, function_type }, _) => {
                format!("{function_type}; {}", slots(*first, function_type.parameters.len()))
            }
            (Meaning::Function { target, .. }, _) => match target {
                Target::Standard(signature) => signature.to_string(),
                Target::Extension(index) => format!("extension function {index}"),
                Target::Constructor(target) => format!("constructor of {target}"),
            },
            (Meaning::NodeTest(test), Expr::Step(step)) => {
                let axis = step.axis.as_str();
                match test {
                    NodeTest::Kind(_, NameTest::Name(name)) if !name.prefix().is_empty() => {
                        format!("{axis}::{test} in {}", name.namespace())
                    }
                    _ => format!("{axis}::{test}"),
                }
            }
            (Meaning::Type(target), _) => target.to_string(),
            (Meaning::Cast(target), _) => target.to_string(),
            _ => return None,
        })
    }
}

#[cold]
#[track_caller]
fn wrong_kind(needed: &str) -> ! {
    panic!("the expression is not {needed}")
}
