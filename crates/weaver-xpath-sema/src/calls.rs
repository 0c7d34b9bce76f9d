//! Selecting a function by its name and arity.

use weaver_diag::wording::{count_of, shorten};
use weaver_diag::{Span, fault};
use weaver_xdm::{AtomicType, CastTarget, ItemType, Signature, ns};
use weaver_xpath_syntax::ast::{Argument, ArrowCall, Expr, ExprId, Name};

use crate::advice::Call;
use crate::names::Expanded;
use crate::prepared::{Facts, Meaning, Target};
use crate::resolver::Resolver;

/// A reference to a variadic function holds a type for each parameter.
const MAX_ARITY: usize = 1_000_000;

impl Resolver<'_> {
    pub(crate) fn arguments(&mut self, arguments: &[Argument]) -> Facts {
        self.exprs(arguments.iter().filter_map(|argument| argument.expr()))
    }

    /// A static call. `arrow` is the span of the call that follows a `=>`.
    pub(crate) fn call(
        &mut self,
        id: ExprId,
        name: Name,
        arrow: Option<Span>,
        arguments: &[Argument],
    ) -> Facts {
        let (span, skipped) = (arrow.unwrap_or(self.ast.span(id)), usize::from(arrow.is_some()));
        let call =
            Call { name, span, arity: skipped + arguments.len(), has_input: arrow.is_some() };
        let own = self.select(id, call);
        let facts = own.and(self.arguments(arguments));
        self.lint_arguments(id, skipped, arguments);
        if let Meaning::Function { target: Target::Extension(index), .. } =
            *self.prepared.meaning(id)
        {
            let signature = &self.context.functions[index].signature;
            for (argument, position) in arguments.iter().zip(skipped..) {
                argument.expr().and_then(|id| self.check_literal(id, signature, position));
            }
        }
        facts
    }

    pub(crate) fn arrow(&mut self, input: ExprId, calls: &[ArrowCall]) -> Facts {
        calls.iter().fold(self.expr(input), |facts, call| {
            facts.and(match self.ast[call.function] {
                Expr::FunctionName(name) => {
                    self.call(call.function, name, Some(call.span), &call.arguments)
                }
                _ => {
                    self.expr(call.function).and(self.arguments(&call.arguments)).and(Facts::IMPURE)
                }
            })
        })
    }

    pub(crate) fn function_ref(&mut self, id: ExprId, name: Name, digits: Span) -> Facts {
        let fault = match self.ast.text(digits).parse::<u64>() {
            Ok(arity) if arity <= MAX_ARITY as u64 => {
                let call =
                    Call { name, span: self.ast.span(id), arity: arity as usize, has_input: false };
                // The function item keeps the focus, and has no effect until it is called.
                return Facts { pure: true, ..self.select(id, call) };
            }
            Ok(_) => fault!(XPDY0130, "a function may have at most {MAX_ARITY} parameters"),
            Err(_) => fault!(
                FOAR0002,
                "the arity {} does not fit in 64 bits",
                shorten(self.ast.text(digits))
            ),
        };
        self.fail::<()>(digits, fault);
        Facts::CONSTANT
    }

    /// Records the function that `call` names, and gives the facts of calling it.
    fn select(&mut self, id: ExprId, call: Call) -> Facts {
        let Some(target) = self.target(call) else { return Facts::CONSTANT };
        let facts = match &target {
            Target::Standard(signature) => facts_of(signature),
            Target::Extension(index) => facts_of(&self.context.functions[*index].signature),
            Target::Constructor(_) => Facts::CONSTANT,
        };
        self.record(id, Some(Meaning::Function { target, arity: call.arity }));
        facts
    }

    fn target(&mut self, call: Call) -> Option<Target> {
        let name = self.expand(call.name, self.context.function_namespace())?;
        if let Some(target) = self.find_function(&name, call.arity) {
            return Some(target);
        }
        let spelled = self.ast.text(call.name.span);
        let arguments = count_of(call.arity, "argument");
        let fault =
            fault!(XPST0017, "there is no function `{}` that takes {arguments}", shorten(spelled));
        let fault = fault.with_detail("function", spelled).with_detail("arity", call.arity);
        self.fail_with_advice(call.name.span, fault, &|this, fault| {
            this.advise_on_function(fault, &name, call)
        })
    }

    pub(crate) fn find_function(&self, name: &Expanded<'_>, arity: usize) -> Option<Target> {
        let (namespace, local) = (&*name.namespace, name.local);
        let extension = self.context.extension(namespace, local, arity).map(Target::Extension);
        extension
            .or_else(|| constructor(name).filter(|_| arity == 1).map(Target::Constructor))
            .or_else(|| self.catalog.find(namespace, local, arity).map(Target::Standard))
    }

    /// A host learns at once of a literal that no conversion can make fit its function.
    fn check_literal(&mut self, id: ExprId, signature: &Signature, position: usize) -> Option<()> {
        let Meaning::Literal(value) = self.prepared.meaning(id) else { return None };
        let ((parameter, needed), found) = (signature.parameter(position), value.atomic_type());
        let fits = match needed.item {
            ItemType::Item => true,
            ItemType::Atomic(AtomicType::Double) => found.is_numeric(),
            ItemType::Atomic(AtomicType::Float) => found.is_subtype_of(AtomicType::Decimal),
            ItemType::Atomic(needed) => found.is_subtype_of(needed),
            _ => false,
        };
        if fits || self.context.xpath1_compatibility {
            return Some(());
        }
        let (number, function, found) = (position + 1, &signature.name, value.describe());
        let fault = fault!(
            XPTY0004,
            "argument {number} (`${parameter}`) of `{function}` must be {needed}, but is {found}"
        );
        self.fail(self.ast.span(id), fault.with_note(signature.to_string()))
    }
}

pub(crate) fn constructor(name: &Expanded<'_>) -> Option<CastTarget> {
    let target = (name.namespace == ns::XS).then(|| CastTarget::from_local_name(name.local))?;
    target.filter(|target| !target.is_abstract())
}

fn facts_of(signature: &Signature) -> Facts {
    let mut parameters = signature.function_type.parameters.iter();
    let calls_back = parameters
        .any(|parameter| matches!(parameter.item, ItemType::AnyFunction | ItemType::Function(_)));
    Facts { focus: signature.focus, pure: signature.pure && !calls_back }
}
