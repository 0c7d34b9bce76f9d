//! Operations that run an operand once for each item, and those that count, add or pick items.

use weaver_xpath_plan::{Op, OpId, Place, Slot};

use super::streams::Sink;
use super::{Emitter, closure};
use crate::code::Code;
use crate::operand::Kind::{Owned, Word};
use crate::operand::Operand;
use crate::text::option;

impl Emitter<'_> {
    /// Counts one turn of the loop `id` against the time limit.
    pub(super) fn tick(&mut self, id: OpId) {
        let at = self.at(id);
        self.code.line(format!("run.tick({at})?;"));
    }

    /// A loop with each item of `input` in a variable.
    pub(super) fn for_loop(
        &mut self,
        id: OpId,
        slot: Slot,
        input: &Operand,
        turn: impl FnOnce(&mut Self),
    ) {
        let (items, at) = (self.fresh("items"), self.at(id));
        let (pattern, body, ()) = self.scope(slot, turn);
        self.comment(id);
        self.code.line(format!("let mut {items} = Items::new({});", input.moved()));
        self.code.nest(
            format!("while let Some({pattern}) = {items}.next(run, {at})? {{"),
            body,
            "}",
        );
    }

    /// A loop with each item of `input` as the focus. `turn` gets an expression for the item.
    pub(super) fn walk(&mut self, id: OpId, input: &Operand, turn: impl FnOnce(&mut Self, &str)) {
        let (walk, focus, at) = (self.fresh("walk"), self.fresh("focus"), self.at(id));
        let (body, ()) = self.block(|this| {
            this.with_focus(&format!("Some(&{focus})"), |this| {
                turn(this, &format!("{focus}.item"))
            });
        });
        self.comment(id);
        self.code.line(format!("let mut {walk} = Walk::new({});", input.lent()));
        let focus = body.pattern(&focus);
        self.code.nest(format!("while let Some({focus}) = {walk}.next(run, {at})? {{"), body, "}");
    }

    pub(super) fn for_each(&mut self, id: OpId, slot: Slot, input: OpId, body: OpId) -> Operand {
        let (input, results) = (self.value(input), self.start_gathering());
        self.for_loop(id, slot, &input, |this| this.gather(id, &results, body));
        self.define(id, Owned, format!("Value::new({results}.finish())"))
    }

    pub(super) fn map(&mut self, id: OpId, input: OpId, body: OpId) -> Operand {
        let (input, results) = (self.value(input), self.start_gathering());
        self.walk(id, &input, |this, _| this.gather(id, &results, body));
        self.define(id, Owned, format!("Value::new({results}.finish())"))
    }

    fn start_gathering(&mut self) -> String {
        let results = self.fresh("results");
        self.code.line(format!("let mut {results} = Gather::default();"));
        results
    }

    fn gather(&mut self, id: OpId, results: &str, body: OpId) {
        let (part, at) = (self.value(body).moved(), self.at(id));
        self.code.line(format!("run.gather(&mut {results}, {part}, {at})?;"));
    }

    /// A path or a predicate. The runtime has the rules for its results, and calls `body` back.
    pub(super) fn refocus(
        &mut self,
        id: OpId,
        method: &str,
        input: &Operand,
        how: &[&str],
        body: OpId,
    ) -> Operand {
        let (focus, at) = (self.fresh("focus"), self.at(id));
        let is_test = matches!(self.plan[id].op, Op::Select { .. });
        let body = self.with_focus(&focus, |this| {
            this.fallible(|this| if is_test { this.truth(body) } else { this.value(body).owned() })
        });
        let arguments =
            [&[&*input.lent()], how, &[&at, &closure(&[&focus], &body)]].concat().join(", ");
        let head = format!("run.{method}({arguments}");
        Operand::new(self.define_nested(id, &head, body, "})?;"), Owned)
    }

    pub(super) fn select(&mut self, id: OpId, input: OpId, test: OpId) -> Operand {
        let input = self.value(input);
        let Some(sieve) = &self.plan[id].sieve else {
            return self.refocus(id, "select", &input, &[], test);
        };
        let operands =
            (!sieve.operands.is_empty()).then(|| self.sieve_operands(id, &sieve.operands));
        let how = [&*self.blueprint.sieve(sieve).to_string(), &option(operands)];
        self.refocus(id, "sift", &input, &how, test)
    }

    /// The name of a closure that evaluates any of these by its index.
    fn sieve_operands(&mut self, id: OpId, operands: &[OpId]) -> String {
        let (name, focus) = (self.fresh("operands"), self.fresh("focus"));
        let mut arms = Code::default();
        for (index, operand) in operands.iter().enumerate() {
            let body =
                self.with_focus(&focus, |this| this.fallible(|this| this.value(*operand).owned()));
            let pattern =
                if index + 1 < operands.len() { index.to_string() } else { "_".to_owned() };
            arms.comment(self.excerpt(*operand));
            arms.nest(format!("{pattern} => {{"), body, "}");
        }
        let mut body = Code::default();
        body.nest("match index {", arms, "}");
        self.comment(id);
        let head = format!("let {name}: Operands<'_> = {}", closure(&["index", &focus], &body));
        self.code.nest(head, body, "};");
        name
    }

    pub(super) fn count(&mut self, id: OpId, operand: OpId) -> Operand {
        if !self.plan[operand].streams {
            let items = self.value(operand).lent();
            return self.define(id, Word, format!("{items}.size()"));
        }
        let count = self.fold(id, operand, "count", "0");
        Operand::new(count, Word)
    }

    pub(super) fn sum(&mut self, id: OpId, operand: OpId) -> Operand {
        if !self.plan[operand].streams {
            return self.unary(id, Owned, "sum", &[], operand);
        }
        let total = self.fold(id, operand, "add", "Total::default()");
        self.run(id, Owned, "total", &[&total])
    }

    /// Streams `operand` into a variable by a method of the runtime, and gives its name.
    fn fold(&mut self, id: OpId, operand: OpId, method: &str, start: &str) -> String {
        let (total, at) = (self.fresh("total"), self.at(id));
        self.comment(id);
        self.code.line(format!("let mut {total} = {start};"));
        let (head, tail) = (format!("run.{method}(&mut {total}, "), format!(", {at})?"));
        self.stream(operand, &Sink::Fold { head, tail }, "");
        total
    }

    pub(super) fn pick(&mut self, id: OpId, input: OpId, place: Place, reverse: bool) -> Operand {
        let (node, fixed) = (&self.plan[input], format!("Place::{place:?}"));
        match (&node.op, place) {
            (_, Place::Computed(predicate)) => {
                let input = self.value(input);
                self.refocus(id, "pick_by", &input, &[&reverse.to_string()], predicate)
            }
            _ if !node.streams => {
                let input = self.value(input).lent();
                self.define(id, Owned, format!("{input}.pick({fixed}, {reverse})"))
            }
            (Op::Step { input: None, step, cursor }, Place::At(_) | Place::Last) => {
                let (step, at) = (self.blueprint.step(step, *cursor), self.at(input));
                let call = format!("run.pick_node({step}, {}, {fixed}, {at})?", self.focus);
                self.define(id, Owned, call)
            }
            _ => {
                let (picker, label) = (self.fresh("picker"), self.fresh("'pick"));
                let sink = Sink::Until { head: format!("{picker}.offer("), tail: ")".to_owned() };
                let stop = format!("break {label};");
                let (body, ()) = self.block(|this| this.stream(input, &sink, &stop));
                self.comment(id);
                self.code.line(format!("let mut {picker} = Picker::new({fixed});"));
                self.code.nest(format!("{label}: {{"), body, "}");
                self.define(id, Owned, format!("Value::new({picker}.finish({reverse}))"))
            }
        }
    }
}
