//! Names that the grammar fixes: axes, kind tests, item types and reserved words.

use weaver_diag::Span;
use weaver_diag::wording::{closest, shorten};

use super::SyntaxError;
use crate::ast::Axis;
use crate::grammar::KIND_TESTS;
use crate::parser::Parser;
use crate::token::Kind;

const AXIS_SYNONYMS: [(&str, Axis); 11] = [
    ("children", Axis::Child),
    ("attr", Axis::Attribute),
    ("sibling", Axis::FollowingSibling),
    ("siblings", Axis::FollowingSibling),
    ("next", Axis::FollowingSibling),
    ("next-sibling", Axis::FollowingSibling),
    ("prev", Axis::PrecedingSibling),
    ("previous", Axis::PrecedingSibling),
    ("prev-sibling", Axis::PrecedingSibling),
    ("previous-sibling", Axis::PrecedingSibling),
    ("closest", Axis::AncestorOrSelf),
];

impl Parser<'_> {
    /// `name` has been taken, and `::` is next.
    #[cold]
    pub(crate) fn unknown_axis(&self, name: Span) -> SyntaxError {
        let (word, axes) = (self.text_of(name), Axis::ALL.map(Axis::as_str));
        let error = SyntaxError::new(name, format!("there is no axis named {}", self.shown(name)));
        let synonym = AXIS_SYNONYMS.iter().find(|(other, _)| *other == word);
        if let Some(axis) = synonym.map(|(_, axis)| axis.as_str()).or_else(|| closest(word, axes)) {
            return error.fix(format!("did you mean `{axis}`?"), name, axis);
        }
        let (colons, next) = (self.token.span, self.after(self.token).span);
        match self.text_of(next) {
            "text" => error.guess("for the text, add a step", colons.to(next), "/text()"),
            "attr" => error.hint("for an attribute, add a step such as `/@href`"),
            _ => error.note(format!("the axes are {}", axes.join(", "))).guess(
                format!("if `{word}` is a prefix, it takes a single `:`"),
                colons,
                ":",
            ),
        }
    }

    /// A name with a `(` after an axis.
    #[cold]
    pub(crate) fn unknown_kind_test(&self, name: Span) -> SyntaxError {
        let error =
            SyntaxError::new(name, format!("there is no node test named {}", self.shown(name)));
        match closest(self.text_of(name), KIND_TESTS) {
            Some(test) => error.fix(format!("did you mean `{test}`?"), name, test),
            None => error
                .note("a function call cannot follow an axis or `@`")
                .hint("select the nodes, then call it in a step of its own, as in `@*/name()`"),
        }
    }

    /// A name with a `(` where a type belongs.
    #[cold]
    pub(crate) fn unknown_item_type(&self, name: Span) -> SyntaxError {
        let error =
            SyntaxError::new(name, format!("there is no type `{}()`", shorten(self.text_of(name))));
        let types =
            KIND_TESTS.into_iter().chain(["item", "function", "map", "array", "empty-sequence"]);
        let word = self.text_of(name);
        match closest(word, types).or((word == "document").then_some("document-node")) {
            Some(known) => error.fix(format!("did you mean `{known}`?"), name, known),
            None => {
                let parentheses = self.token.span.to(self.after(self.token).span);
                error.guess("an atomic type has no parentheses: remove them", parentheses, "")
            }
        }
    }

    /// `name` has been taken, and `(` or `#` is next.
    #[cold]
    pub(crate) fn reserved_name(&self, name: Span) -> SyntaxError {
        let advice = match self.text_of(name) {
            "if" if self.at(Kind::OpenParen) => return self.clause_as_operand(name),
            "map" => {
                "make a map with `map { 'key': 1 }`; to apply an expression to each item, write `items ! expression`"
            }
            "array" => "make an array with `[1, 2]` or `array { 1 to 3 }`",
            "switch" | "typeswitch" => {
                "it belongs to XQuery: write `if (…) then … else if (…) then … else …`"
            }
            "empty-sequence" => "the empty sequence is written `()`",
            "item" => {
                "`item()` is a type: to select any node, write `node()`, and to pick by position, `[1]`"
            }
            _ => "to pass it as a function, wrap it: `function($node) { … }`",
        };
        SyntaxError::new(name, format!("{} cannot be the name of a function", self.shown(name)))
            .hint(advice)
    }
}
