//! Gives each variable a slot in the frame of its function, and finds what closures capture.

use weaver_diag::Span;
use weaver_xpath_sema::{self as sema, Variable};

use super::Lowering;
use crate::facts::{Shape, shape_of_type};
use crate::{External, Op, OpId, Slot};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Home {
    /// How many inline functions lie around the binding.
    level: usize,
    slot: Slot,
    shape: Shape,
}

#[derive(Default)]
pub(super) struct Frame {
    pub(super) size: u32,
    pub(super) captures: Vec<Home>,
}

pub(super) struct Scope {
    outermost: Frame,
    functions: Vec<Frame>,
    /// By the number that preparation gave to each binding.
    homes: Vec<Option<Home>>,
    externals: Vec<External>,
}

impl Scope {
    pub(super) fn new(bindings: usize) -> Self {
        Self {
            outermost: Frame::default(),
            functions: Vec::new(),
            homes: vec![None; bindings],
            externals: Vec::new(),
        }
    }

    pub(super) fn bind(&mut self, binding: sema::Slot, shape: Shape) -> Slot {
        let level = self.functions.len();
        let frame = self.functions.last_mut().unwrap_or(&mut self.outermost);
        self.homes[binding as usize] = Some(Home { level, slot: frame.size, shape });
        frame.size += 1;
        frame.size - 1
    }

    pub(super) fn enter_function(&mut self) {
        self.functions.push(Frame::default());
    }

    pub(super) fn leave_function(&mut self) -> Frame {
        self.functions.pop().expect("a function was entered")
    }

    /// The size of the outermost frame, and the external variables that were read.
    pub(super) fn finish(self) -> (u32, Vec<External>) {
        (self.outermost.size, self.externals)
    }

    fn external_slot(&mut self, variable: usize, first_use: Span) -> Slot {
        if let Some(known) = self.externals.iter().find(|known| known.variable == variable) {
            return known.slot;
        }
        self.externals.push(External { variable, slot: self.outermost.size, first_use });
        self.outermost.size += 1;
        self.outermost.size - 1
    }
}

impl Lowering<'_> {
    pub(super) fn variable(&mut self, variable: Variable, span: Span) -> OpId {
        let home = match variable {
            Variable::Local(binding) => {
                self.scope.homes[binding as usize].expect("a binding precedes its uses")
            }
            Variable::External(index) => Home {
                level: 0,
                slot: self.scope.external_slot(index, span),
                shape: shape_of_type(&self.plan.statics.variables[index].declared_type),
            },
        };
        self.read(home, span)
    }

    pub(super) fn read(&mut self, home: Home, span: Span) -> OpId {
        let is_own = home.level == self.scope.functions.len();
        let op = match self.scope.functions.last_mut() {
            Some(Frame { captures, .. }) if !is_own => {
                let index = captures.iter().position(|known| *known == home).unwrap_or_else(|| {
                    captures.push(home);
                    captures.len() - 1
                });
                Op::Captured(index as u32)
            }
            _ => Op::Local { slot: home.slot, is_last_use: false },
        };
        self.plan.push(op, span, Some(home.shape))
    }
}
