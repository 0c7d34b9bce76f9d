//! Gives faults their place in the expression.

use std::ops::Range;

use weaver_diag::{Fault, Span};
use weaver_xdm::Item;

use super::Runtime;

impl Runtime<'_> {
    /// Places a fault at the operand that it blames, or else at `whole`.
    #[cold]
    pub fn locate(&self, fault: Fault, whole: Span, operands: &[Span]) -> Fault {
        if fault.is_located() {
            return fault;
        }
        let source = &self.program.source;
        let range = match fault.operand().and_then(|index| operands.get(index)) {
            Some(operand) => {
                let inside = fault
                    .blamed_range()
                    .and_then(|part| inside_literal(&source.text()[operand.range()], part));
                let start = operand.start as usize;
                inside.map_or(operand.range(), |part| start + part.start..start + part.end)
            }
            None => whole.range(),
        };
        fault.at(source.locate(range)).into()
    }

    /// As [`locate`](Self::locate), for a call. A fault that has its place came from the body of a
    /// function, so the call is a frame on the way to it.
    #[cold]
    pub(super) fn locate_call(
        &self,
        fault: Fault,
        name: impl FnOnce() -> String,
        call: Span,
        arguments: &[Span],
    ) -> Fault {
        if fault.is_located() {
            fault.with_frame(self.program.source.locate(call), name())
        } else {
            self.locate(fault, call, arguments)
        }
    }

    /// What a frame calls the function that the expression at `callee` gave.
    pub(super) fn callee_name(&self, function: &Item, callee: Span) -> String {
        let written = &self.program.source.text()[callee.range()];
        match function {
            _ if written.starts_with('$') && weaver_xdm::chars::is_name(&written[1..]) => {
                written.to_owned()
            }
            Item::Function(function) if let Some(name) = function.name() => name.to_string(),
            _ => "an inline function".to_owned(),
        }
    }
}

/// Where these bytes of a string's value lie in `written`, if that is a string literal.
fn inside_literal(written: &str, part: Range<usize>) -> Option<Range<usize>> {
    let quote = *written.as_bytes().first().filter(|first| matches!(first, b'"' | b'\''))?;
    let inner = written.as_bytes()[1..].strip_suffix(&[quote])?;
    let mut offsets = Vec::with_capacity(inner.len() + 1);
    let mut bytes = inner.iter().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        offsets.push(offset + 1);
        // A lone quote means that this is more than one literal, as in `'a' || 'b'`.
        if *byte == quote && *bytes.next()?.1 != quote {
            return None;
        }
    }
    offsets.push(inner.len() + 1);
    Some(*offsets.get(part.start)?..*offsets.get(part.end)?)
}
