//! The Rust functions: one for the expression, one for each inline function, and one for each part
//! of a deep plan, so that neither rustc nor the stack meets deep nesting.

use std::mem::{replace, take};

use weaver_xdm::with_stack;
use weaver_xpath_plan::{Op, OpId, Slot};

use super::Emitter;
use crate::code::Code;
use crate::operand::{Kind, Operand};
use crate::text;

const RUN: (&str, &str) = ("run", "&mut Run<'_>");
const FOCUS: (&str, &str) = ("focus", "MaybeFocus<'_>");
const CAPTURES: (&str, &str) = ("captures", "&[Sequence]");

#[derive(Clone)]
pub(super) struct Part {
    name: String,
    reads_focus: bool,
    reads_captures: bool,
    /// Each with whether the part moves it.
    variables: Vec<(Slot, bool)>,
}

impl Emitter<'_> {
    pub(super) fn whole_expression(&mut self) {
        let plan = self.plan;
        self.enter_frame(plan.root, plan.frame_size, FOCUS.0);
        let rest = self.fallible(|this| this.value(plan.root).owned());
        let mut body = Code::default();
        for external in &plan.externals {
            let pattern = rest.pattern(&self.variables[external.slot as usize].code);
            let at = self.blueprint.site(external.first_use, &[]);
            body.line(format!("let {pattern} = run.external({}, {at})?;", external.variable));
        }
        body.append(rest);
        self.add_function(plan.root, "evaluate", &[RUN, FOCUS], "Outcome", body);
    }

    pub(super) fn inline_function(&mut self, index: usize) {
        let function = &self.plan.functions[index];
        let declared = &function.function_type.parameters;
        self.enter_frame(function.body, function.frame_size, "None");
        let rest = self.fallible(|this| {
            for (slot, _) in declared.iter().enumerate().filter(|(_, each)| !each.is_any()) {
                let name = &this.variables[slot].code;
                this.code.line(format!("run.convert_argument({index}, {slot}, {name})?;"));
            }
            let result = this.value(function.body);
            if !function.converts_result {
                return result.owned();
            }
            let at = this.at_whole(function.body);
            let converted = format!("run.convert_result({index}, {}, {at})?", result.moved());
            this.define(function.body, Kind::Owned, converted).code
        });
        // Each is bound to a mutable reference.
        let names = self.variables[..declared.len()].iter().map(|variable| &*variable.code);
        let names: Vec<&str> =
            names.map(|name| if rest.mentions(name) { name } else { "_" }).collect();
        let mut body = Code::default();
        if names.iter().any(|name| *name != "_") {
            let (arity, names) = (names.len(), names.join(", "));
            body.line(format!("let [{names}] = parameters::<{arity}>(arguments);"));
        }
        body.append(rest);
        let parameters = [RUN, CAPTURES, ("arguments", "&mut [Value<'_>]")];
        self.add_function(function.body, &format!("function{index}"), &parameters, "Outcome", body);
    }

    /// Calls the function for the value of `id`, or for its truth.
    pub(super) fn part(&mut self, id: OpId, is_truth: bool) -> Operand {
        let part = match self.parts.get(&(id.index(), is_truth)) {
            Some(known) => known.clone(),
            None => with_stack(|| self.add_part(id, is_truth)),
        };
        let mut arguments = vec![RUN.0.to_owned()];
        arguments.extend(part.reads_focus.then(|| self.focus.clone()));
        arguments.extend(part.reads_captures.then(|| CAPTURES.0.to_owned()));
        for (slot, is_moved) in part.variables {
            let variable = self.read(slot, is_moved);
            let is_unboxed = variable.kind.unboxed().is_some();
            arguments.push(if is_unboxed { variable.code } else { variable.moved() });
        }
        let call = format!("run.descend(&mut |run| {}({}))?", part.name, text::join(arguments));
        self.define(id, if is_truth { Kind::Boolean } else { Kind::Owned }, call)
    }

    pub(super) fn read(&mut self, slot: Slot, is_last_use: bool) -> Operand {
        self.free.insert(slot);
        let Operand { code, kind } = &self.variables[slot as usize];
        Operand::new(code, kind.unboxed().map_or(Kind::Variable { is_last_use }, |_| *kind))
    }

    fn add_part(&mut self, id: OpId, is_truth: bool) -> Part {
        let outer = take(&mut self.free);
        let body = self.with_focus(FOCUS.0, |this| {
            this.fallible(|this| if is_truth { this.truth(id) } else { this.value(id).owned() })
        });
        let free = replace(&mut self.free, outer);
        let variables: Vec<Operand> =
            free.iter().map(|slot| self.variables[*slot as usize].clone()).collect();
        let part = Part {
            name: format!("part{}", self.parts.len()),
            reads_focus: body.mentions(FOCUS.0),
            reads_captures: body.mentions(CAPTURES.0),
            variables: free
                .into_iter()
                .zip(variables.iter().map(|v| body.moves(&v.code)))
                .collect(),
        };
        let mut parameters = vec![RUN];
        parameters.extend(part.reads_focus.then_some(FOCUS));
        parameters.extend(part.reads_captures.then_some(CAPTURES));
        parameters
            .extend(variables.iter().map(|v| (&*v.code, v.kind.unboxed().unwrap_or("Value<'_>"))));
        let result = if is_truth { "Flow" } else { "Outcome" };
        self.add_function(id, &part.name, &parameters, result, body);
        self.parts.insert((id.index(), is_truth), part.clone());
        part
    }

    /// Names each variable of the frame as its reads spell it.
    fn enter_frame(&mut self, body: OpId, size: u32, focus: &str) {
        let mut written = vec![""; size as usize];
        let mut pending = vec![body];
        while let Some(id) = pending.pop() {
            let node = &self.plan[id];
            let spelling = &self.plan.program.source.text()[node.span.range()];
            if let (Op::Local { slot, .. }, true) = (&node.op, spelling.starts_with('$')) {
                written[*slot as usize] = spelling;
            }
            pending.extend(node.op.children());
        }
        let variable = |(slot, written)| Operand::new(text::variable(written, slot), Kind::Owned);
        self.variables = written.into_iter().enumerate().map(variable).collect();
        (self.focus, self.names) = (focus.to_owned(), 0);
    }

    fn add_function(
        &mut self,
        id: OpId,
        name: &str,
        parameters: &[(&str, &str)],
        result: &str,
        body: Code,
    ) {
        let declare = |(name, kind): &(&str, &str)| format!("{}: {kind}", body.pattern(name));
        let parameters = text::join(parameters.iter().map(declare));
        self.items.comment(self.excerpt(id));
        self.items.nest(format!("fn {name}({parameters}) -> {result} {{"), body, "}");
        self.items.line("");
    }
}
