//! Operations that hand over their items one by one. The producer is a nest of loops, with the
//! consumer's statements in the innermost, and a `break` once the consumer has had enough.

use weaver_xpath_plan::{Op, OpId, Slot};

use super::{Emitter, closure};
use crate::code::Code;
use crate::operand::Kind::Boolean;

/// What is done with each item.
pub(super) enum Sink<'s> {
    /// Stop at the first.
    Any,
    /// Stop where the expression is true that has the item between `head` and `tail`.
    Until { head: String, tail: String },
    /// Count them, or add them up, by a call that has a whole value between `head` and `tail`.
    Fold { head: String, tail: String },
    /// Stop at one that settles the quantifier `id`, which has this focus.
    Test { id: OpId, every: bool, slot: Slot, test: OpId, focus: String },
    /// Go on with the nodes that the step `id` finds from it.
    Step { id: OpId, step: usize, then: &'s Sink<'s> },
    /// Go on with it if it passes the predicate of `id`.
    Select { id: OpId, test: OpId, then: &'s Sink<'s> },
}

impl Emitter<'_> {
    /// Streams `input` for the operation `id`, and gives whether `sink` stopped it.
    pub(super) fn search(&mut self, id: OpId, input: OpId, sink: &Sink<'_>) -> String {
        if let (Sink::Any, false) = (sink, self.plan[input].streams) {
            let value = self.value(input).lent();
            return self.define(id, Boolean, format!("{value}.size() != 0")).code;
        }
        let label = self.fresh("'search");
        let stop = format!("break {label} true;");
        let (mut body, ()) = self.block(|this| this.stream(input, sink, &stop));
        body.line("false");
        self.define_nested(id, &format!("{label}: {{"), body, "};")
    }

    /// The body of a closure that says whether it was stopped. `write` gets the statement for that.
    pub(super) fn flow(&mut self, write: impl FnOnce(&mut Self, &str)) -> Code {
        self.fallible(|this| {
            write(this, "return Ok(true);");
            "false".to_owned()
        })
    }

    pub(super) fn stream(&mut self, id: OpId, sink: &Sink<'_>, stop: &str) {
        let node = &self.plan[id];
        match node.op {
            _ if !node.streams => self.stream_value(id, sink, stop),
            Op::Step { input, ref step, cursor } => {
                let step = self.blueprint.step(step, cursor);
                let Some(input) = input else {
                    let from = format!("nodes_from_focus({step}, {}", self.focus);
                    return self.each_node(id, &from, sink, stop);
                };
                self.stream(input, &Sink::Step { id, step, then: sink }, stop);
            }
            Op::Select { input, test } => {
                self.stream(input, &Sink::Select { id, test, then: sink }, stop);
            }
            Op::Set(_, left, right) => {
                let shared = self.share(id, sink);
                for side in [left, right] {
                    self.stream(side, shared.as_ref().unwrap_or(sink), stop);
                }
            }
            Op::Map { input, body } => {
                let input = self.value(input);
                self.walk(id, &input, |this, _| this.stream(body, sink, stop));
            }
            Op::For { slot, input, body } => {
                let input = self.value(input);
                self.for_loop(id, slot, &input, |this| this.stream(body, sink, stop));
            }
            _ => self.stream_value(id, sink, stop),
        }
    }

    /// Makes a closure of a consumer that is too large to write out for each of its producers.
    fn share(&mut self, id: OpId, sink: &Sink<'_>) -> Option<Sink<'static>> {
        if matches!(sink, Sink::Any | Sink::Until { .. } | Sink::Fold { .. }) {
            return None;
        }
        let (name, item) = (self.fresh("sink"), self.fresh("item"));
        let body = self.flow(|this, stop| this.consume(&item, sink, stop));
        self.comment(id);
        self.code.nest(format!("let {name}: Sink<'_> = {}", closure(&[&item], &body)), body, "};");
        Some(Sink::Until { head: format!("{name}(run, "), tail: ")?".to_owned() })
    }

    fn stream_value(&mut self, id: OpId, sink: &Sink<'_>, stop: &str) {
        let value = self.value(id);
        match *sink {
            Sink::Any => self.stop_if(&format!("{}.size() != 0", value.lent()), stop),
            Sink::Fold { ref head, ref tail } => {
                self.code.line(format!("{head}{}{tail};", value.lent()));
            }
            Sink::Test { id, every, slot, test, ref focus } => {
                self.for_loop(id, slot, &value, |this| this.settle(every, test, focus, stop));
            }
            _ => self.walk(id, &value, |this, item| this.consume(item, sink, stop)),
        }
    }

    /// `from` is the start of a call that finds the nodes of the step `id`.
    fn each_node(&mut self, id: OpId, from: &str, sink: &Sink<'_>, stop: &str) {
        let (node, at) = (self.fresh("node"), self.at(id));
        let item = format!("ItemRef::Node({node})");
        let (body, ()) = self.block(|this| this.consume(&item, sink, stop));
        self.comment(id);
        self.code.nest(format!("for {} in run.{from}, {at})? {{", body.pattern(&node)), body, "}");
    }

    /// `item` is an expression for an `ItemRef`.
    fn consume(&mut self, item: &str, sink: &Sink<'_>, stop: &str) {
        match *sink {
            Sink::Any => self.code.line(stop),
            Sink::Until { ref head, ref tail } => {
                self.stop_if(&format!("{head}{item}{tail}"), stop)
            }
            Sink::Fold { ref head, ref tail } => {
                self.code.line(format!("{head}Value::item({item}){tail};"));
            }
            Sink::Test { id, every, slot, test, ref focus } => {
                self.tick(id);
                let (pattern, scope, ()) =
                    self.scope(slot, |this| this.settle(every, test, focus, stop));
                self.code.line(format!("let {pattern} = Value::item({item});"));
                self.code.append(scope);
            }
            Sink::Step { id, step, then } => {
                self.each_node(id, &format!("nodes_from({step}, {item}"), then, stop);
            }
            Sink::Select { id, test, then } => {
                self.tick(id);
                let focus = self.fresh("focus");
                let (code, holds) = self.block(|this| {
                    this.with_focus(&format!("Some(&{focus})"), |this| this.truth(test))
                });
                if code.mentions(&focus) {
                    self.code.line(format!("let {focus} = Focus::on({item});"));
                }
                self.code.append(code);
                let (body, ()) = self.block(|this| this.consume(item, then, stop));
                self.comment(id);
                self.code.nest(format!("if {holds} {{"), body, "}");
            }
        }
    }

    fn settle(&mut self, every: bool, test: OpId, focus: &str, stop: &str) {
        let holds = self.with_focus(focus, |this| this.truth(test));
        self.stop_if(&format!("{}{holds}", if every { "!" } else { "" }), stop);
    }

    fn stop_if(&mut self, condition: &str, stop: &str) {
        self.code.nest(format!("if {condition} {{"), Code::of(stop), "}");
    }
}
