//! What calls need of the nodes that they are given, and which they give back.

use weaver_diag::Span;
use weaver_xdm::{ItemType, SequenceType, Signature, ns};
use weaver_xpath_sema::Target;
use weaver_xpath_syntax::ast::{Argument, ArrowCall, Expr, ExprId, InlineFunction};

use super::reach::Reach;
use super::refusal::{Need, Refusal};
use super::{Analysis, Verdict};

/// The functions in `fn` that never look below a node. Any other is taken to read all of it.
const SHALLOW: &str = "apply base-uri boolean count document-uri empty exactly-one exists filter \
    fold-left fold-right for-each for-each-pair function-arity function-name has-children head \
    in-scope-prefixes innermost insert-before lang local-name name namespace-uri \
    namespace-uri-for-prefix nilled node-name not one-or-more outermost remove resolve-QName \
    reverse root subsequence tail unordered zero-or-one";

#[derive(Clone, Copy)]
pub(super) struct Operand {
    reach: Reach,
    span: Span,
    /// It is to come from whoever calls the function item that this call makes.
    is_placeholder: bool,
}

impl Operand {
    fn given(reach: Reach, span: Span) -> Self {
        Self { reach, span, is_placeholder: false }
    }

    fn read(&self) -> Verdict<()> {
        self.reach.whole(Need::Value, self.span)
    }
}

fn joined(operands: &[Operand]) -> Reach {
    operands.iter().fold(Reach::NOTHING, |all, operand| all | operand.reach)
}

fn is_atomic(declared: &SequenceType) -> bool {
    matches!(declared.item, ItemType::Atomic(_))
}

impl Analysis<'_> {
    fn placeholder(&self, span: Span) -> Operand {
        Operand { reach: self.passed, span, is_placeholder: true }
    }

    pub(super) fn arguments(
        &mut self,
        input: Option<Operand>,
        arguments: &[Argument],
        focus: Reach,
    ) -> Verdict<Vec<Operand>> {
        let written = arguments.iter().map(|argument| match *argument {
            Argument::Expr(id) => Ok(Operand::given(self.visit(id, focus)?, self.ast.span(id))),
            Argument::Placeholder(span) => Ok(self.placeholder(span)),
        });
        input.map(Ok).into_iter().chain(written).collect()
    }

    pub(super) fn arrow(&mut self, input: ExprId, calls: &[ArrowCall], focus: Reach) -> Verdict {
        let mut value = Operand::given(self.visit(input, focus)?, self.ast.span(input));
        for call in calls {
            let operands = self.arguments(Some(value), &call.arguments, focus)?;
            let result = if let Expr::FunctionName(_) = self.ast[call.function] {
                self.static_call(call.function, &operands, focus)?
            } else {
                let function = self.visit(call.function, focus)?;
                self.dynamic_call(function, &operands)?
            };
            value = Operand::given(result, call.span);
        }
        Ok(value.reach)
    }

    pub(super) fn function_ref(&mut self, id: ExprId, focus: Reach) -> Verdict {
        // Only `concat` takes more, and it treats them all alike.
        const MAX_ARITY: usize = 64;
        let operands =
            vec![self.placeholder(self.ast.span(id)); self.prepared.arity(id).min(MAX_ARITY)];
        let result = self.named(id, &operands, focus)?;
        Ok(self.function_giving(result))
    }

    pub(super) fn inline_function(&mut self, id: ExprId, function: &InlineFunction) -> Verdict {
        let declared = self.prepared.function_type(id);
        for (index, parameter) in function.parameters.iter().enumerate() {
            let value = self.coerce(self.passed, &declared.parameters[index], parameter.span)?;
            self.variables[self.prepared.slot(id, index) as usize] = value;
        }
        let body = self.visit(function.body, Reach::NOTHING)?;
        let result = self.coerce(body, &declared.result, self.ast.span(function.body))?;
        Ok(self.function_giving(result))
    }

    fn function_giving(&mut self, result: Reach) -> Reach {
        self.returned = self.returned | result;
        Reach::NOTHING
    }

    /// Applies the function conversion rules, which may atomize a value, or wrap a function so that
    /// what goes in or comes out of it is atomized.
    fn coerce(&self, value: Reach, declared: &SequenceType, span: Span) -> Verdict {
        let converts = |inner: &SequenceType| {
            matches!(inner.item, ItemType::Atomic(_) | ItemType::Function(_))
        };
        match &declared.item {
            ItemType::Atomic(_) => return value.whole(Need::Value, span).map(|()| Reach::NOTHING),
            ItemType::Function(wrapper) => {
                let takes_functions =
                    |inner: &SequenceType| matches!(inner.item, ItemType::Function(_));
                let is_nested = takes_functions(&wrapper.result)
                    || wrapper.parameters.iter().any(takes_functions);
                if is_nested || wrapper.parameters.iter().any(converts) {
                    self.passed.whole(Need::Value, span)?;
                }
                if is_nested || converts(&wrapper.result) {
                    (self.returned | value).whole(Need::Value, span)?;
                }
            }
            _ => {}
        }
        Ok(value)
    }

    pub(super) fn dynamic_call(&mut self, function: Reach, operands: &[Operand]) -> Verdict {
        self.passed = self.passed | joined(operands);
        if !function.collections {
            return Ok(self.returned);
        }
        operands.iter().try_for_each(Operand::read)?;
        Ok(self.returned | function | joined(operands))
    }

    pub(super) fn static_call(
        &mut self,
        id: ExprId,
        operands: &[Operand],
        focus: Reach,
    ) -> Verdict {
        let result = self.named(id, operands, focus)?;
        let is_partial = operands.iter().any(|operand| operand.is_placeholder);
        Ok(if is_partial { self.function_giving(result) } else { result })
    }

    fn named(&mut self, id: ExprId, operands: &[Operand], focus: Reach) -> Verdict {
        let span = self.ast.span(id);
        match self.prepared.target(id) {
            Target::Standard(signature) => {
                self.standard(signature, operands, Operand::given(focus, span))
            }
            Target::Constructor(_) => {
                operands.iter().try_for_each(Operand::read).map(|()| Reach::NOTHING)
            }
            // The host's code is trusted to stay within the record, but may hand back any node.
            Target::Extension(index) => {
                let signature = &self.context.functions[*index].signature;
                let mut nodes = if signature.focus.item { focus } else { Reach::NOTHING };
                for (index, operand) in operands.iter().enumerate() {
                    nodes = nodes
                        | self.coerce(operand.reach, signature.parameter(index).1, operand.span)?;
                }
                nodes.whole(Need::Value, span)?;
                let is_atomic = is_atomic(&signature.function_type.result);
                Ok(if is_atomic {
                    Reach::NOTHING
                } else {
                    nodes.anywhere(span) | Reach::COLLECTION
                })
            }
        }
    }

    fn standard(&mut self, signature: &Signature, operands: &[Operand], focus: Operand) -> Verdict {
        let (name, span) = (signature.name.local(), focus.span);
        let mut kept = Vec::from_iter(signature.focus.item.then_some(focus));
        let mut callback = None;
        for (index, operand) in operands.iter().enumerate() {
            let declared = signature.parameter(index).1;
            let reach = self.coerce(operand.reach, declared, operand.span)?;
            if matches!(declared.item, ItemType::Function(_)) || (name, index) == ("apply", 0) {
                callback = Some(reach);
            } else {
                kept.push(Operand { reach, ..*operand });
            }
        }
        let mut nodes = joined(&kept);
        let is_shallow = match name {
            "sort" => callback.is_some(),
            _ => {
                matches!(signature.name.namespace(), ns::MAP | ns::ARRAY)
                    || SHALLOW.split(' ').any(|known| known == name)
            }
        };
        match name {
            "root" => return Ok(nodes.root(span)),
            "generate-id" => nodes.unshared(span)?,
            "path" if nodes.has_nodes() => return Err(Refusal::new(Need::Path, span)),
            "id" | "idref" | "element-with-id" if nodes.has_nodes() => {
                return Err(Refusal::new(Need::Ids, span));
            }
            "function-lookup" if (focus.reach | self.passed).has_nodes() => {
                return Err(Refusal::new(Need::Unknown, span));
            }
            _ if is_shallow => {}
            _ => kept.iter().try_for_each(Operand::read)?,
        }
        if let Some(function) = callback {
            if name.starts_with("fold-") {
                kept.push(Operand::given(self.returned, span));
            }
            let results = self.dynamic_call(function, &kept)?;
            nodes = match name {
                "sort" | "filter" => nodes,
                "fold-left" | "fold-right" => nodes | results,
                _ => results,
            };
        }
        Ok(match signature.function_type.result.item {
            ItemType::Atomic(_) => Reach::NOTHING,
            ItemType::Node(_) => nodes,
            _ => nodes | Reach::COLLECTION,
        })
    }
}
