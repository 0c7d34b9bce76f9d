//! The functions from a string to a string, in a form that takes many texts and allocates for none.

use weaver_xdm::{Atomic, Codepoint, Str};

use super::string::window;
use super::string_compare::{after, before};
use super::string_rewrite::{Translation, lower_case, normalize_space, upper_case};
use crate::Evaluation;
use crate::str_builder::StrBuilder;

/// A standard function with all its arguments but the first, under the code point collation.
pub struct TextEdit {
    rule: Rule,
    result: StrBuilder,
}

enum Rule {
    Unchanged,
    NormalizeSpace,
    UpperCase,
    LowerCase,
    Translate(Box<Translation>),
    Before(Str),
    After(Str),
    Window(f64, Option<f64>),
}

impl TextEdit {
    /// Each takes the empty sequence as the empty string.
    pub const FUNCTIONS: [&str; 8] = [
        "fn:string",
        "fn:normalize-space",
        "fn:upper-case",
        "fn:lower-case",
        "fn:translate",
        "fn:substring-before",
        "fn:substring-after",
        "fn:substring",
    ];

    /// `None` where the arguments would need a conversion that can fail, or name a collation.
    pub fn new(function: &str, arguments: &[Atomic]) -> Option<Self> {
        let rule = match (function, arguments) {
            ("fn:string", []) => Rule::Unchanged,
            ("fn:normalize-space", []) => Rule::NormalizeSpace,
            ("fn:upper-case", []) => Rule::UpperCase,
            ("fn:lower-case", []) => Rule::LowerCase,
            ("fn:translate", [from, to]) => {
                Rule::Translate(Box::new(Translation::new(from.as_str()?, to.as_str()?)))
            }
            ("fn:substring-before", [part]) => Rule::Before(part.as_str()?.clone()),
            ("fn:substring-after", [part]) => Rule::After(part.as_str()?.clone()),
            ("fn:substring", [start]) => Rule::Window(start.to_f64()?, None),
            ("fn:substring", [start, length]) => {
                Rule::Window(start.to_f64()?, Some(length.to_f64()?))
            }
            _ => return None,
        };
        Some(Self { rule, result: StrBuilder::default() })
    }

    /// `None` where the function itself would fail, which is at one of the host's limits.
    #[inline]
    pub fn apply<'t>(&'t mut self, evaluation: &mut Evaluation, text: &'t str) -> Option<&'t str> {
        evaluation.spend_on_text(text.len()).ok()?;
        let result = &mut self.result;
        result.clear();
        let kept = match &self.rule {
            Rule::Unchanged => Some(text),
            Rule::NormalizeSpace => normalize_space(text, result),
            Rule::UpperCase => upper_case(text, result),
            Rule::LowerCase => lower_case(text, result),
            Rule::Translate(table) => table.apply(text, result),
            Rule::Before(part) => Some(before(text, part, &Codepoint).ok()?),
            Rule::After(part) => Some(after(text, part, &Codepoint).ok()?),
            Rule::Window(start, length) => Some(window(text, *start, *length)),
        };
        kept.or_else(|| evaluation.check_string(result.len()).ok().map(|()| &*result.as_mut_str()))
    }
}
