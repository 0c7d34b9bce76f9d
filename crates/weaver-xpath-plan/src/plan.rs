use std::ops::Index;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use weaver_diag::{Source, Span};
use weaver_fn::Sites;
use weaver_xdm::{FunctionType, StaticContext, Str};

use crate::{Facts, Op, OpId, Sieve, Slot};

/// An expression, ready to run. `Display` gives its outline.
pub struct Plan {
    #[doc(hidden)]
    pub program: Program,
    /// Passes leave some behind that nothing refers to, so a walk starts from a root.
    #[doc(hidden)]
    pub nodes: Vec<Node>,
    #[doc(hidden)]
    pub root: OpId,
    #[doc(hidden)]
    pub frame_size: u32,
    #[doc(hidden)]
    pub functions: Vec<Function>,
    #[doc(hidden)]
    pub externals: Vec<External>,
    /// By cursor, where each step that has a plain name test spells it.
    #[doc(hidden)]
    pub test_spans: Vec<Option<Span>>,
}

#[doc(hidden)]
#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub span: Span,
    pub facts: Facts,
    /// Whether it hands its items over one by one, for its parent to stop when it has enough.
    pub streams: bool,
    /// Only a `Select` that does not stream has one.
    pub sieve: Option<Box<Sieve>>,
}

/// An inline function. Its parameters are the first slots of its frame.
#[doc(hidden)]
pub struct Function {
    pub function_type: Arc<FunctionType>,
    pub parameter_names: Vec<Str>,
    pub body: OpId,
    pub frame_size: u32,
    /// Whether a parameter has a type to convert its argument to.
    pub converts_arguments: bool,
    pub converts_result: bool,
}

/// A variable of the static context that the expression reads.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct External {
    /// Its index in the static context.
    pub variable: usize,
    pub slot: Slot,
    pub first_use: Span,
}

/// What either backend needs at run time beside the operations themselves.
#[doc(hidden)]
pub struct Program {
    /// No other program of this process has it.
    pub id: u64,
    pub source: Source,
    pub statics: Arc<StaticContext>,
    /// How many of each it has.
    pub sites: Sites,
}

impl Program {
    pub fn new(source: Source, statics: Arc<StaticContext>, sites: Sites) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), source, statics, sites }
    }
}

#[doc(hidden)]
impl Index<OpId> for Plan {
    type Output = Node;

    #[inline]
    fn index(&self, id: OpId) -> &Node {
        &self.nodes[id.index()]
    }
}

#[doc(hidden)]
impl Plan {
    /// The span of each operand that a fault of this operation can blame, by its index.
    pub fn operand_spans(&self, id: OpId) -> Vec<Span> {
        let span = |operand: &OpId| self[*operand].span;
        match &self[id].op {
            Op::DynamicCall { arguments, .. } => arguments.iter().map(span).collect(),
            Op::Partial { arguments, .. } => arguments
                .iter()
                .map(|argument| argument.as_ref().map_or(self[id].span, span))
                .collect(),
            op => op.children().iter().map(span).collect(),
        }
    }

    /// Every operation in use, those of inline functions too, parents first.
    pub fn ids(&self) -> impl Iterator<Item = OpId> {
        let bodies = self.functions.iter().map(|function| function.body);
        let mut pending: Vec<OpId> = bodies.chain([self.root]).collect();
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self[id].op.children().into_iter().rev());
            Some(id)
        })
    }
}
