//! A walk over the plan that writes statements. As in the interpreter, an operation is asked for
//! its value, for its truth, or to stream its items, and its operands run in the same order.

mod bodies;
mod caches;
mod calls;
mod lists;
mod loops;
mod streams;
mod truth;
mod values;

use std::collections::{BTreeSet, HashMap};
use std::mem::{replace, take};

use bodies::Part;
use weaver_xpath_plan::{OpId, Plan, Slot};

use crate::blueprint::{Blueprint, Signatures};
use crate::code::Code;
use crate::operand::{Kind, Operand};
use crate::text;

/// The functions of a plan, and its data.
pub(crate) fn program(plan: &Plan, signatures: Signatures) -> Code {
    let mut emitter = Emitter {
        plan,
        blueprint: Blueprint::new(plan, signatures),
        sizes: lists::sizes(plan),
        items: Code::default(),
        parts: HashMap::new(),
        code: Code::default(),
        focus: String::new(),
        variables: Vec::new(),
        free: BTreeSet::new(),
        names: 0,
    };
    emitter.whole_expression();
    (0..plan.functions.len()).for_each(|index| emitter.inline_function(index));
    let Emitter { mut items, blueprint, .. } = emitter;
    items.line(blueprint.finish());
    items
}

struct Emitter<'p> {
    plan: &'p Plan,
    blueprint: Blueprint<'p>,
    /// How many operations each one consists of.
    sizes: Vec<usize>,
    /// The Rust functions so far.
    items: Code,
    /// By operation, and by whether they give its truth.
    parts: HashMap<(usize, bool), Part>,
    /// The block being written.
    code: Code,
    /// The Rust expression for the focus.
    focus: String,
    /// By slot.
    variables: Vec<Operand>,
    /// The slots that the Rust function being written has read and not bound.
    free: BTreeSet<Slot>,
    /// How many names have been made up for the frame being written.
    names: usize,
}

impl Emitter<'_> {
    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Where the faults of an operation are placed.
    fn at(&mut self, id: OpId) -> String {
        self.blueprint.site(self.plan[id].span, &self.plan.operand_spans(id))
    }

    /// As [`at`](Self::at), for faults that are about its whole value.
    fn at_whole(&mut self, id: OpId) -> String {
        self.blueprint.site(self.plan[id].span, &[])
    }

    fn excerpt(&self, id: OpId) -> String {
        text::excerpt(&self.plan.program.source.text()[self.plan[id].span.range()])
    }

    fn comment(&mut self, id: OpId) {
        self.code.comment(self.excerpt(id));
    }

    /// Binds the result of an operation.
    fn define(&mut self, id: OpId, kind: Kind, expression: String) -> Operand {
        self.comment(id);
        let name = self.fresh("t");
        self.code.line(format!("let {name} = {expression};"));
        Operand::new(name, kind)
    }

    /// As [`define`](Self::define), for an expression with a block in it.
    fn define_nested(&mut self, id: OpId, head: &str, body: Code, tail: &str) -> String {
        self.comment(id);
        let name = self.fresh("t");
        self.code.nest(format!("let {name} = {head}"), body, tail);
        name
    }

    /// Calls a method of the runtime whose last argument is the place of its faults.
    fn run(&mut self, id: OpId, kind: Kind, method: &str, arguments: &[&str]) -> Operand {
        let call = format!("run.{method}({}, {})?", arguments.join(", "), self.at(id));
        self.define(id, kind, call)
    }

    /// What `write` writes, as a block of its own.
    fn block<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Code, T) {
        let outer = take(&mut self.code);
        let result = write(self);
        (replace(&mut self.code, outer), result)
    }

    /// A block that ends in `Ok` of the expression that `write` gives.
    fn fallible(&mut self, write: impl FnOnce(&mut Self) -> String) -> Code {
        let (mut body, result) = self.block(write);
        body.end_with_ok(result);
        body
    }

    fn with_focus<T>(&mut self, focus: &str, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.focus, focus.to_owned());
        let result = write(self);
        self.focus = outer;
        result
    }

    /// Writes the scope of a variable, and gives it with the pattern that binds the variable.
    fn scope<T>(&mut self, slot: Slot, write: impl FnOnce(&mut Self) -> T) -> (String, Code, T) {
        let (code, result) = self.block(write);
        self.free.remove(&slot);
        (code.pattern(&self.variables[slot as usize].code), code, result)
    }

    /// Operands that are evaluated in this order and then used in one statement.
    fn operands(&mut self, ids: &[OpId]) -> Vec<Operand> {
        let (mut blocks, mut operands): (Vec<Code>, Vec<Operand>) =
            ids.iter().map(|id| self.block(|this| this.value(*id))).unzip();
        for index in 0..operands.len() {
            let Some(variable) = operands[index].as_variable() else { continue };
            if blocks[index + 1..].iter().any(|later| later.moves(variable)) {
                let copy = self.fresh("t");
                blocks[index].line(format!("let {copy} = {};", operands[index].owned()));
                operands[index] = Operand::new(copy, Kind::Owned);
            } else if operands[..index].iter().any(|other| other.as_variable() == Some(variable)) {
                operands[index].kind = Kind::Variable { is_last_use: false };
            }
        }
        blocks.into_iter().for_each(|block| self.code.append(block));
        operands
    }

    fn pair(&mut self, first: OpId, second: OpId) -> (Operand, Operand) {
        let operands = self.operands(&[first, second]);
        (operands[0].clone(), operands[1].clone())
    }
}

/// The opening of a closure for the runtime to call.
fn closure(parameters: &[&str], body: &Code) -> String {
    let names = ["run"].iter().chain(parameters);
    format!("&mut |{}| {{", text::join(names.map(|name| body.pattern(name))))
}
