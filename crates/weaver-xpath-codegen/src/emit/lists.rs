//! Operations with any number of operands. A long list is written in chunks, each a closure, so
//! that no Rust function or stack frame is huge.

use weaver_xpath_plan::{OpId, Plan};

use super::{Emitter, closure};
use crate::operand::Kind::Owned;
use crate::operand::Operand;
use crate::text;

/// A list is long if it has more elements than this and more operations than a chunk.
const SHORT_LIST: usize = 8;
const OPERATIONS_PER_CHUNK: usize = 96;

/// How many operations each one consists of.
pub(super) fn sizes(plan: &Plan) -> Vec<usize> {
    let mut sizes = vec![1; plan.nodes.len()];
    for id in plan.ids().collect::<Vec<_>>().into_iter().rev() {
        let children = plan[id].op.children();
        sizes[id.index()] += children.iter().map(|child| sizes[child.index()]).sum::<usize>();
    }
    sizes
}

impl Emitter<'_> {
    /// An expression for the operands of `id` as a `&mut [Sequence]`.
    pub(super) fn sequences(&mut self, id: OpId, elements: &[OpId]) -> String {
        if !self.is_long(id, elements.len()) {
            let operands = self.operands(elements);
            return format!("&mut [{}]", text::join(operands.iter().map(Operand::sequence)));
        }
        let list = self.fresh("list");
        self.code.line(format!("let mut {list} = Vec::with_capacity({});", elements.len()));
        self.each_element(id, 1, |this, index| {
            let element = this.value(elements[index]).sequence();
            this.code.line(format!("{list}.push({element});"));
        });
        format!("&mut {list}")
    }

    pub(super) fn append(&mut self, id: OpId, parts: &[OpId]) -> Operand {
        let (all, at) = (self.fresh("all"), self.at(id));
        self.comment(id);
        self.code.line(format!("let mut {all} = Sequence::empty();"));
        self.each_element(id, 1, |this, index| {
            let part = this.value(parts[index]).moved();
            this.code.line(format!("run.append(&mut {all}, {part}, {at})?;"));
        });
        self.define(id, Owned, format!("Value::new({all})"))
    }

    pub(super) fn map_of(&mut self, id: OpId, entries: &[(OpId, OpId)]) -> Operand {
        let empty = format!("Map::with_capacity({})", entries.len());
        if entries.is_empty() {
            return self.define(id, Owned, format!("Value::map({empty})"));
        }
        let map = self.fresh("map");
        self.comment(id);
        self.code.line(format!("let mut {map} = {empty};"));
        self.each_element(id, 2, |this, index| {
            let (key, value) = this.pair(entries[index].0, entries[index].1);
            let (key, value, at) = (key.moved(), value.moved(), this.at_whole(entries[index].0));
            this.code.line(format!("run.add_entry(&mut {map}, {key}, {value}, {at})?;"));
        });
        self.define(id, Owned, format!("Value::map({map})"))
    }

    fn is_long(&self, id: OpId, elements: usize) -> bool {
        elements > SHORT_LIST && self.sizes[id.index()] > OPERATIONS_PER_CHUNK
    }

    /// Writes each element of `id` by its index. An element is `width` operands.
    fn each_element(&mut self, id: OpId, width: usize, write: impl Fn(&mut Self, usize)) {
        let operands = self.plan[id].op.children();
        let size = |element: &[OpId]| element.iter().map(|id| self.sizes[id.index()]).sum();
        let sizes: Vec<usize> = operands.chunks(width).map(size).collect();
        if !self.is_long(id, sizes.len()) {
            return (0..sizes.len()).for_each(|index| write(self, index));
        }
        let mut next = 0;
        while next < sizes.len() {
            self.comment(operands[next * width]);
            let body = self.fallible(|this| {
                let mut written = 0;
                while next < sizes.len() && written < OPERATIONS_PER_CHUNK {
                    write(this, next);
                    written += sizes[next];
                    next += 1;
                }
                "()".to_owned()
            });
            self.code.nest(format!("run.descend({}", closure(&[], &body)), body, "})?;");
        }
    }
}
