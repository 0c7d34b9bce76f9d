//! What a case expects, and whether a result meets it.

use std::fmt;
use std::path::Path;

use weaver_xpath::{Diagnostic, FromSequence, Item, ItemKind, Sequence};

use super::canonical_xml::{canonical, content_of};
use super::catalog::{attribute, content, flag, text_of};
use super::environment::Setup;
use crate::Result;

const SERIALIZE: &str =
    "serialize($result, map { 'method': 'xml', 'omit-xml-declaration': true() })";

/// A case's value, or the error that it raised.
pub type Answer = std::result::Result<Sequence, Diagnostic>;

pub enum Assertion {
    AllOf(Vec<Assertion>),
    AnyOf(Vec<Assertion>),
    Not(Box<Assertion>),
    /// A code, or `*` for any.
    Error(String),
    Value(ValueAssertion),
}

pub enum ValueAssertion {
    Holds(String),
    Boolean(bool),
    Count(usize),
    Equal(String),
    DeepEqual(String),
    Permutation(String),
    Type(String),
    StringValue { text: String, normalize: bool },
    Xml { text: String, ignore_prefixes: bool },
    SerializationMatches { pattern: String, flags: String },
    SerializationError(String),
}

impl Assertion {
    pub fn read(element: roxmltree::Node, folder: &Path) -> Result<Self> {
        use ValueAssertion::*;
        let parts = || -> Result<Vec<Self>> {
            let parts = element.children().filter(roxmltree::Node::is_element);
            parts.map(|part| Self::read(part, folder)).collect()
        };
        let is_set = |name| flag(element, name).unwrap_or(false);
        let text = text_of(element);
        Ok(Self::Value(match element.tag_name().name() {
            "all-of" => return Ok(Self::AllOf(parts()?)),
            "any-of" => return Ok(Self::AnyOf(parts()?)),
            "not" => return Ok(Self::Not(Box::new(parts()?.pop().ok_or("<not> is empty")?))),
            "error" => return Ok(Self::Error(attribute(element, "code")?.to_owned())),
            "assert" => Holds(text),
            "assert-true" => Boolean(true),
            "assert-false" => Boolean(false),
            "assert-empty" => Count(0),
            "assert-count" => Count(text.trim().parse()?),
            "assert-eq" => Equal(text),
            "assert-deep-eq" => DeepEqual(text),
            "assert-permutation" => Permutation(text),
            "assert-type" => Type(text),
            "assert-string-value" => StringValue { text, normalize: is_set("normalize-space") },
            "assert-xml" => {
                Xml { text: content(element, folder)?, ignore_prefixes: is_set("ignore-prefixes") }
            }
            "serialization-matches" => SerializationMatches {
                pattern: content(element, folder)?,
                flags: element.attribute("flags").unwrap_or_default().to_owned(),
            },
            "assert-serialization-error" => SerializationError(attribute(element, "code")?.into()),
            other => return Err(format!("unknown assertion <{other}>").into()),
        }))
    }

    /// `None` where the answer is an error and a value was to be tested. That, like an assertion
    /// that cannot be evaluated, is a failure which `not` cannot turn into a pass.
    pub fn judge(&self, answer: &Answer, setup: &Setup) -> Result<Option<bool>> {
        match self {
            Self::AllOf(parts) => {
                let mut verdicts = parts.iter().map(|part| part.judge(answer, setup));
                verdicts
                    .find(|verdict| !matches!(verdict, Ok(Some(true))))
                    .unwrap_or(Ok(Some(true)))
            }
            Self::AnyOf(parts) => {
                let mut worst = Ok(Some(false));
                for part in parts {
                    match part.judge(answer, setup) {
                        Ok(Some(true)) => return Ok(Some(true)),
                        Ok(Some(false)) => {}
                        undecided => worst = undecided,
                    }
                }
                worst
            }
            Self::Not(inner) => Ok(inner.judge(answer, setup)?.map(|holds| !holds)),
            Self::Error(code) => {
                Ok(Some(answer.as_ref().is_err_and(|error| has_code(error, code))))
            }
            Self::Value(test) => answer
                .as_ref()
                .ok()
                .map(|result| test.holds(&Subject { result, setup }))
                .transpose(),
        }
    }
}

fn has_code(error: &Diagnostic, code: &str) -> bool {
    let code = code.strip_prefix("Q{http://www.w3.org/2005/xqt-errors}").unwrap_or(code);
    code == "*" || code == error.code()
}

/// A result, and the means to ask questions about it.
struct Subject<'a> {
    result: &'a Sequence,
    setup: &'a Setup,
}

impl Subject<'_> {
    fn evaluate<T: FromSequence>(&self, expression: &str) -> std::result::Result<T, Diagnostic> {
        self.evaluate_with(expression, Sequence::empty())
    }

    fn evaluate_with<T: FromSequence>(
        &self,
        expression: &str,
        expected: Sequence,
    ) -> std::result::Result<T, Diagnostic> {
        let Setup { plain_compiler, context, .. } = self.setup;
        let compiler = plain_compiler.clone().variable("result").variable("expected");
        let context =
            context.clone().variable("result", self.result.clone()).variable("expected", expected);
        compiler.compile(expression)?.evaluate_with((), &context)
    }

    fn single(&self) -> Option<Item> {
        self.result.get(0).filter(|_| self.result.len() == 1)
    }

    fn is_deep_equal(&self, expected: Sequence) -> Result<bool> {
        Ok(self.evaluate_with("deep-equal($result, $expected)", expected)?)
    }

    fn is_permutation_of(&self, expected: &Sequence) -> Result<bool> {
        let occurs_as_often = "every $item in $expected satisfies \
            count($result[deep-equal(., $item)]) eq count($expected[deep-equal(., $item)])";
        Ok(self.result.len() == expected.len()
            && self.evaluate_with(occurs_as_often, expected.clone())?)
    }
}

impl ValueAssertion {
    fn holds(&self, subject: &Subject) -> Result<bool> {
        Ok(match self {
            Self::Holds(test) => subject.evaluate::<Sequence>(test)?.effective_boolean()?,
            Self::Boolean(value) => {
                subject.single().and_then(|item| item.as_bool()) == Some(*value)
            }
            Self::Count(count) => subject.result.len() == *count,
            // On two items `=` is `eq`, but lets an untyped result equal a number.
            Self::Equal(expected) => {
                let equal =
                    "$result = $expected or ($result ne $result and $expected ne $expected)";
                subject.single().is_some_and(|item| item.kind() != ItemKind::Array)
                    && subject.evaluate_with(equal, subject.evaluate::<Item>(expected)?.into())?
            }
            Self::DeepEqual(expected) => subject.is_deep_equal(subject.evaluate(expected)?)?,
            Self::Permutation(expected) => {
                subject.is_permutation_of(&subject.evaluate(expected)?)?
            }
            Self::Type(expected) => subject.evaluate(&format!("$result instance of {expected}"))?,
            Self::StringValue { text, normalize } => {
                let strings =
                    subject.result.iter().map(|item| Ok(item.string_value()?.into_owned()));
                let found = strings.collect::<Result<Vec<String>>>()?.join(" ");
                match normalize {
                    true => found.split_ascii_whitespace().eq(text.split_ascii_whitespace()),
                    false => found == *text,
                }
            }
            Self::Xml { text, ignore_prefixes } => {
                let found: String = subject.evaluate(SERIALIZE)?;
                canonical(&found, *ignore_prefixes)?
                    == canonical(content_of(text), *ignore_prefixes)?
            }
            Self::SerializationMatches { pattern, flags } => subject.evaluate_with(
                &format!("matches({SERIALIZE}, $expected[1], $expected[2])"),
                vec![pattern.as_str(), flags.as_str()].into(),
            )?,
            Self::SerializationError(code) => {
                subject.evaluate::<String>(SERIALIZE).is_err_and(|error| has_code(&error, code))
            }
        })
    }
}

impl fmt::Display for Assertion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |parts: &[Self]| parts.iter().map(Self::to_string).collect::<Vec<_>>().join("; ");
        match self {
            Self::AllOf(parts) => write!(f, "all of ({})", list(parts)),
            Self::AnyOf(parts) => write!(f, "any of ({})", list(parts)),
            Self::Not(inner) => write!(f, "not ({inner})"),
            Self::Error(code) => f.write_str(code),
            Self::Value(test) => test.fmt(f),
        }
    }
}

impl fmt::Display for ValueAssertion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Holds(test) => f.write_str(test.trim()),
            Self::Boolean(value) => write!(f, "{value}()"),
            Self::Count(count) => write!(f, "count {count}"),
            Self::Equal(expected) => write!(f, "eq {}", expected.trim()),
            Self::DeepEqual(expected) => write!(f, "deep-equal {}", expected.trim()),
            Self::Permutation(expected) => write!(f, "permutation of {}", expected.trim()),
            Self::Type(expected) => write!(f, "type {}", expected.trim()),
            Self::StringValue { text, .. } => write!(f, "string \"{text}\""),
            Self::Xml { text, .. } => write!(f, "XML {text}"),
            Self::SerializationMatches { pattern, .. } => write!(f, "serialized like {pattern}"),
            Self::SerializationError(code) => write!(f, "{code} when serialized"),
        }
    }
}
