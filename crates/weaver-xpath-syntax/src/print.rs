//! The tree as text, one node to a line. Unstable: shared between Weaver's crates only.

use std::fmt::Write;

use weaver_diag::Span;
use weaver_diag::wording::printable;

use crate::ast::*;
use crate::with_stack;

/// Deeper levels show their number in place of more blanks, which keeps the output linear.
const MAX_INDENT: usize = 40;

/// Each node with its span, and then whatever `annotate` has to say about it.
pub fn tree(ast: &Ast, annotate: &dyn Fn(ExprId) -> Option<String>) -> String {
    let mut printer = Printer { ast, annotate, out: String::new() };
    printer.expr(ast.root(), 0);
    printer.out
}

struct Printer<'a> {
    ast: &'a Ast,
    annotate: &'a dyn Fn(ExprId) -> Option<String>,
    out: String,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, label: &str, span: Span) {
        self.out.extend(std::iter::repeat_n("  ", depth.min(MAX_INDENT)));
        if depth > MAX_INDENT {
            let _ = write!(self.out, "({depth}) ");
        }
        let _ = writeln!(self.out, "{} {}..{}", printable(label), span.start, span.end);
    }

    /// A line that shows the text of its span.
    fn spelled(&mut self, depth: usize, label: &str, span: Span) {
        self.line(depth, &format!("{label} {}", self.ast.text(span)), span);
    }

    fn expr(&mut self, id: ExprId, depth: usize) {
        self.line(depth, &label(self.ast, id), self.ast.span(id));
        if let Some(note) = (self.annotate)(id) {
            self.out.pop();
            let _ = writeln!(self.out, " -> {}", printable(&note));
        }
        with_stack(depth, || self.children(id, depth + 1));
    }

    fn exprs(&mut self, ids: &[ExprId], depth: usize) {
        ids.iter().for_each(|&id| self.expr(id, depth));
    }

    fn children(&mut self, id: ExprId, depth: usize) {
        let ast = self.ast;
        match &ast[id] {
            Expr::Literal(_)
            | Expr::Variable(_)
            | Expr::ContextItem
            | Expr::Empty
            | Expr::FunctionName(_)
            | Expr::FunctionRef { .. }
            | Expr::UnaryLookup(Key::Name(_) | Key::All) => {}
            Expr::Parenthesized(operand)
            | Expr::CurlyArray(operand)
            | Expr::UnaryLookup(Key::Expr(operand))
            | Expr::Unary { operand, .. }
            | Expr::InstanceOf { operand, .. }
            | Expr::Treat { operand, .. }
            | Expr::Castable { operand, .. }
            | Expr::Cast { operand, .. } => self.expr(*operand, depth),
            Expr::Sequence(items) | Expr::SquareArray(items) => self.exprs(items, depth),
            Expr::If { test, when_true, when_false } => {
                self.exprs(&[*test, *when_true, *when_false], depth);
            }
            Expr::Bind { bindings, body, .. } => {
                for binding in bindings {
                    self.spelled(depth, "bind", binding.span);
                    self.expr(binding.value, depth + 1);
                }
                self.expr(*body, depth);
            }
            Expr::Chain { first, links } => {
                self.expr(*first, depth);
                for link in links {
                    self.spelled(depth, "operator", link.span);
                    self.expr(link.operand, depth);
                }
            }
            Expr::Arrow { input, calls } => {
                self.expr(*input, depth);
                for call in calls {
                    self.line(depth, "apply", call.span);
                    self.expr(call.function, depth + 1);
                    self.arguments(&call.arguments, depth + 1);
                }
            }
            Expr::Path(path) => {
                for step in &path.steps {
                    if step.separator != Separator::None {
                        self.spelled(depth, "separator", step.separator_span);
                    }
                    self.expr(step.expr, depth);
                }
            }
            Expr::Step(step) => {
                for predicate in &step.predicates {
                    self.line(depth, "predicate", predicate.span);
                    self.expr(predicate.expr, depth + 1);
                }
            }
            Expr::Postfix { base, suffixes } => {
                self.expr(*base, depth);
                suffixes.iter().for_each(|suffix| self.suffix(suffix, depth));
            }
            Expr::Call { arguments, .. } => self.arguments(arguments, depth),
            Expr::InlineFunction(function) => self.inline_function(function, depth),
            Expr::Map(entries) => {
                for &(key, value) in entries {
                    self.line(depth, "entry", ast.span(key).to(ast.span(value)));
                    self.exprs(&[key, value], depth + 1);
                }
            }
            Expr::Template(parts) => {
                for part in parts {
                    match *part {
                        TemplatePart::Fixed(span) => {
                            self.line(depth, &format!("fixed \"{}\"", ast.text(span)), span);
                        }
                        TemplatePart::Expr(id) => self.expr(id, depth),
                    }
                }
            }
        }
    }

    fn arguments(&mut self, arguments: &[Argument], depth: usize) {
        for argument in arguments {
            match *argument {
                Argument::Expr(id) => self.expr(id, depth),
                Argument::Placeholder(span) => self.line(depth, "placeholder", span),
            }
        }
    }

    fn suffix(&mut self, suffix: &Suffix, depth: usize) {
        match &suffix.kind {
            SuffixKind::Predicate(id) => {
                self.line(depth, "predicate", suffix.span);
                self.expr(*id, depth + 1);
            }
            SuffixKind::Call(arguments) => {
                self.line(depth, "arguments", suffix.span);
                self.arguments(arguments, depth + 1);
            }
            SuffixKind::Lookup(key) => {
                self.line(depth, &lookup(self.ast, *key), suffix.span);
                if let Key::Expr(id) = key {
                    self.expr(*id, depth + 1);
                }
            }
        }
    }

    fn inline_function(&mut self, function: &InlineFunction, depth: usize) {
        for parameter in &function.parameters {
            self.spelled(depth, "parameter", parameter.span);
            if let Some(declared) = &parameter.declared {
                self.spelled(depth + 1, "type", declared.span);
            }
        }
        if let Some(result) = &function.result {
            self.spelled(depth, "result", result.span);
        }
        self.expr(function.body, depth);
    }
}

fn label(ast: &Ast, id: ExprId) -> String {
    let spelled = |label: &str, span: Span| format!("{label} {}", ast.text(span));
    let single = |label: &str, target: &SingleType| {
        spelled(label, target.name.span) + if target.optional { "?" } else { "" }
    };
    let word = match &ast[id] {
        Expr::Literal(kind) => return spelled(literal(*kind), ast.span(id)),
        Expr::Variable(name) => return format!("variable ${}", ast.text(name.span)),
        Expr::Unary { signs, .. } => return spelled("unary", *signs),
        Expr::InstanceOf { target, .. } => return spelled("instance of", target.span),
        Expr::Treat { target, .. } => return spelled("treat as", target.span),
        Expr::Castable { target, .. } => return single("castable as", target),
        Expr::Cast { target, .. } => return single("cast as", target),
        Expr::FunctionName(name) => return spelled("function", name.span),
        Expr::Call { name, .. } => return spelled("call", name.span),
        Expr::FunctionRef { name, arity } => {
            return format!("reference {}#{}", ast.text(name.span), ast.text(*arity));
        }
        Expr::UnaryLookup(key) => return format!("unary {}", lookup(ast, *key)),
        Expr::Step(step) => {
            let test = ast.text(step.test_span);
            return match step.spelling {
                AxisSpelling::Full => format!("step {}::{test}", step.axis.as_str()),
                AxisSpelling::At => format!("step @{test}"),
                AxisSpelling::Default | AxisSpelling::DotDot => format!("step {test}"),
            };
        }
        Expr::ContextItem => "context item",
        Expr::Empty => "empty",
        Expr::Parenthesized(_) => "parentheses",
        Expr::Sequence(_) => "sequence",
        Expr::Bind { keyword, .. } => keyword.as_str(),
        Expr::If { .. } => "if",
        Expr::Chain { links, .. } => links.first().map_or("chain", |link| family(link.operator)),
        Expr::Arrow { .. } => "arrow",
        Expr::Path(path) if path.steps.is_empty() => "root",
        Expr::Path(_) => "path",
        Expr::Postfix { .. } => "postfix",
        Expr::InlineFunction(_) => "inline function",
        Expr::Map(_) => "map",
        Expr::SquareArray(_) => "square array",
        Expr::CurlyArray(_) => "curly array",
        Expr::Template(_) => "template",
    };
    word.to_owned()
}

fn literal(kind: LiteralKind) -> &'static str {
    match kind {
        LiteralKind::Integer => "integer",
        LiteralKind::Decimal => "decimal",
        LiteralKind::Double => "double",
        LiteralKind::String => "string",
    }
}

fn lookup(ast: &Ast, key: Key) -> String {
    match key {
        Key::Name(span) => format!("lookup {}", ast.text(span)),
        Key::Expr(_) => "lookup".to_owned(),
        Key::All => "lookup *".to_owned(),
    }
}

fn family(operator: Operator) -> &'static str {
    use Operator::*;
    match operator {
        Or | And => "logic",
        General(_) => "general comparison",
        Value(_) => "value comparison",
        Is | Precedes | Follows => "node comparison",
        Concat => "concatenation",
        Range => "range",
        Add | Subtract | Multiply | Divide | IntegerDivide | Modulo => "arithmetic",
        Union | Intersect | Except => "set operation",
        SimpleMap => "simple map",
    }
}
