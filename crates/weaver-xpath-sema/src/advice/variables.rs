//! Hints for a variable that is not in scope.

use weaver_diag::wording::{closest, shorten};
use weaver_diag::{Fault, Span};
use weaver_xpath_syntax::ast::{Expr, Name};

use crate::resolver::Resolver;

impl Resolver<'_> {
    /// `span` is that of the reference, with its `$`.
    pub(crate) fn advise_on_variable(&self, fault: Fault, name: Name, span: Span) -> Fault {
        let spelled = self.ast.text(name.span);
        let locals = self
            .scope
            .visible()
            .map(|bound| self.ast.text(bound.span)[1..].trim_start().to_owned());
        let externals = self
            .context
            .variables
            .iter()
            .map(|known| self.spell(known.name.namespace(), known.name.local(), ""));
        let known: Vec<_> = locals.chain(externals).collect();
        let heads =
            known.iter().filter_map(|head| Some((head, spelled.strip_prefix(head.as_str())?)));
        if let Some((head, tail)) =
            heads.filter(|(_, tail)| tail.len() > 1 && tail.starts_with(['-', '.'])).max()
        {
            return self.advise_on_joined_name(fault, span, head, tail);
        }
        if let Some(fault) = self.bound_elsewhere(&fault, spelled, span) {
            return fault;
        }
        if let Some(meant) = closest(spelled, &known) {
            return self.did_you_mean(fault, span, &format!("${meant}"));
        }
        let name = shorten(spelled);
        fault.with_hint_for(
            format!("bind it with `let ${name} := … return …`, or declare it with `Compiler::variable(\"{name}\")`"),
            format!("bind it with `let ${name} := … return …`, `--var {name}=TEXT` or `--let {name}=EXPR`"),
        )
    }

    /// `$a-1` and `$a.b`, where `$a` is in scope.
    fn advise_on_joined_name(&self, fault: Fault, span: Span, head: &str, tail: &str) -> Fault {
        let (place, (sign, rest)) = (self.ast.locate(span), tail.split_at(1));
        let fault =
            fault.with_note(format!("a name may have a `{sign}` in it, so this is one name"));
        let is_name = |text: &str| weaver_xdm::chars::is_ncname(text);
        if sign == "-" && (is_name(rest) || rest.parse::<f64>().is_ok()) {
            fault.with_fix(
                "to subtract, put blanks around the `-`",
                place,
                format!("${head} - {rest}"),
            )
        } else if tail == ".length" {
            fault
                .with_fix(
                    "for the number of items, call `count`",
                    place.clone(),
                    format!("count(${head})"),
                )
                .with_fix(
                    "for that of characters, call `string-length`",
                    place,
                    format!("string-length(${head})"),
                )
        } else if self.ast.source().text()[span.end as usize..].starts_with('(') {
            fault.with_hint(format!(
                "XPath has no methods: write `${head} => name(…)` to pass it to a function"
            ))
        } else if sign == "." && rest.split('.').all(is_name) {
            fault
                .with_fix(
                    "for a child element, write `/`",
                    place.clone(),
                    format!("${head}{}", tail.replace('.', "/")),
                )
                .with_fix(
                    "for a key of a map, write `?`",
                    place,
                    format!("${head}{}", tail.replace('.', "?")),
                )
        } else {
            fault
        }
    }

    /// The advice where the expression does bind the name, but not for this place.
    fn bound_elsewhere(&self, fault: &Fault, spelled: &str, span: Span) -> Option<Fault> {
        let ast = self.ast;
        let holds = |outer: Span| outer.to(span) == outer;
        let (binder, label, hint) = ast.ids().find_map(|id| match &ast[id] {
            Expr::Bind { keyword, bindings, .. } => {
                let binding =
                    bindings.iter().find(|binding| ast.text(binding.name.span) == spelled)?;
                let value = ast.without_parentheses(binding.value);
                Some(if !holds(ast.span(value)) {
                    let keyword = keyword.as_str();
                    let is_after = span.start >= ast.span(id).end;
                    let cut_off = is_after
                        && ast.source().text()[ast.span(id).end as usize..]
                            .trim_start()
                            .starts_with(',');
                    let hint = cut_off.then_some(
                        "a `,` ends the scope: put a result of several parts in parentheses",
                    );
                    (
                        binding.span,
                        format!("this binds it only for the rest of its `{keyword}`"),
                        hint,
                    )
                } else {
                    let is_recursion = matches!(ast[value], Expr::InlineFunction(_));
                    let hint = is_recursion
                        .then_some("for recursion, pass the function to itself: `$f($f, …)`");
                    (binding.span, "a variable is not in scope in its own value".to_owned(), hint)
                })
            }
            Expr::InlineFunction(function) => {
                let parameter = function
                    .parameters
                    .iter()
                    .find(|known| ast.text(known.name.span) == spelled)?;
                Some((parameter.span, "this binds it only in its function's body".to_owned(), None))
            }
            _ => None,
        })?;
        let fault = fault.clone().with_related(ast.locate(binder), label);
        Some(hint.into_iter().fold(fault, Fault::with_hint))
    }
}
