//! Arguments that would mean something else in another language.

use weaver_diag::fault;
use weaver_xpath_syntax::ast::{Argument, Expr, ExprId};

use crate::prepared::{Meaning, Target};
use crate::resolver::Resolver;

impl Resolver<'_> {
    /// `skipped` arguments stand before those given, as the input of `=>` does.
    pub(crate) fn lint_arguments(&mut self, call: ExprId, skipped: usize, arguments: &[Argument]) {
        let Meaning::Function { target: Target::Standard(signature), .. } =
            self.prepared.meaning(call)
        else {
            return;
        };
        let (signature, arity) = (signature.clone(), skipped + arguments.len());
        for (argument, position) in arguments.iter().zip(skipped..) {
            let Some(id) = argument.expr() else { continue };
            match (signature.name.local(), position, arity) {
                ("format-date" | "format-dateTime" | "format-time", 1, _) => self.lint_picture(id),
                ("concat", ..) | ("string-join", 1, _) => self.lint_escape(id),
                ("string-join", 0, 1) => self.lint_lone_separator(id),
                ("sort", 1, 2) | ("sort", 2, 3) => self.lint_sort_key(id, position),
                ("tokenize", 1, 2) => self.lint_dot_as_separator(id),
                ("substring" | "subsequence", 1, 3) => self.lint_start(id),
                _ => {}
            }
        }
    }

    /// `'yyyy-MM-dd'` and `'%Y'`
    fn lint_picture(&mut self, id: ExprId) {
        if self.string(id).is_some_and(|picture| !picture.is_empty() && !picture.contains('[')) {
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "this picture names no part of the value, so it is printed as it stands"
            )
            .with_hint("put each part in brackets, as in `[Y0001]-[M01]-[D01] [H01]:[m01]:[s01]`");
            self.warn(self.ast.span(id), fault);
        }
    }

    /// `'\n'`
    pub(super) fn lint_escape(&mut self, id: ExprId) {
        let (meant, code_points) = match self.string(id) {
            Some("\\n") => ("a line feed", "10"),
            Some("\\t") => ("a tab", "9"),
            Some("\\r\\n") => ("CR LF", "(13, 10)"),
            _ => return,
        };
        let span = self.ast.span(id);
        let fault = fault!(WEAVER_XPATH_LIKELY_MISTAKE, "a backslash escapes nothing in a string")
            .with_fix(
                format!("for {meant}, call a function"),
                self.ast.locate(span),
                format!("codepoints-to-string({code_points})"),
            );
        self.warn(span, fault);
    }

    /// `title/string-join(', ')`
    fn lint_lone_separator(&mut self, id: ExprId) {
        if self.string(id).is_some() {
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "this is taken as the strings to join, not as their separator"
            )
            .with_hint("pass them first, as in `string-join(title, ', ')`");
            self.warn(self.ast.span(id), fault);
        }
    }

    /// `sort(book, price)` takes `price` for a collation.
    fn lint_sort_key(&mut self, id: ExprId, position: usize) {
        if matches!(self.ast[id], Expr::Step(_)) {
            let span = self.ast.span(id);
            let collation = if position == 1 { "(), " } else { "" };
            let key = format!("{collation}function($item) {{ $item/{} }}", self.ast.text(span));
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "this step is evaluated once, and is no key for each item"
            )
            .with_fix(
                "pass a collation or `()`, then a function",
                self.ast.locate(span),
                key,
            );
            self.warn(span, fault);
        }
    }

    /// `tokenize($version, '.')`
    fn lint_dot_as_separator(&mut self, id: ExprId) {
        if self.string(id) == Some(".") {
            let span = self.ast.span(id);
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "this is a regex, and `.` matches any character"
            )
            .with_fix("for a dot, escape it", self.ast.locate(span), "'\\.'");
            self.warn(span, fault);
        }
    }

    /// `substring($text, 0, 2)` has one character.
    fn lint_start(&mut self, id: ExprId) {
        if self.integer(id) == Some(0) {
            let span = self.ast.span(id);
            let fault = fault!(
                WEAVER_XPATH_NO_SUCH_POSITION,
                "positions start at 1, so a start of 0 gives one less than the length"
            )
            .with_fix("to start at the first, write `1`", self.ast.locate(span), "1");
            self.warn(span, fault);
        }
    }
}
