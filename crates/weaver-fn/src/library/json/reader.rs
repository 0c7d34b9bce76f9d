//! The JSON grammar of RFC 7159, as a stream of events. Nesting is a stack of our own.

use std::borrow::Cow;
use std::ops::Range;

use weaver_diag::wording::{printable, quote, shorten};
use weaver_diag::{Fault, fault};
use weaver_xdm::Str;
use weaver_xdm::chars::is_xml_char;

use super::escapes::{KNOWN_ESCAPES, bad_escape_length, read_escape, write_escape};

pub(super) enum Event<'a> {
    StartArray,
    StartObject,
    /// The end of the innermost array or object.
    End,
    Key(Cow<'a, str>),
    String(Cow<'a, str>),
    /// As it was written.
    Number(&'a str),
    Boolean(bool),
    Null,
}

/// What becomes of the characters that XML lacks.
#[derive(Clone, Copy)]
pub(super) enum Specials<'a> {
    /// U+FFFD takes their place.
    Replace,
    /// They, the control characters and the backslash are written as escapes.
    Escape,
    /// The function makes text of an escape, given also the length of the string so far.
    Fallback(&'a dyn Fn(&str, usize) -> Result<Str, Fault>),
}

#[derive(Clone, Copy)]
pub(super) struct Dialect<'a> {
    /// Allows comments, a comma after the last member, and control characters in strings.
    pub(super) liberal: bool,
    /// Reads a character that XML lacks as if it were escaped, as `json-doc` must.
    pub(super) from_resource: bool,
    pub(super) specials: Specials<'a>,
    pub(super) max_depth: usize,
}

/// Why reading stopped.
pub(super) enum Failure {
    /// A flaw in the text.
    Text { fault: Fault, range: Range<usize>, opener: Option<usize> },
    /// The fallback function's error, a limit, or cancellation.
    Other(Fault),
}

impl Failure {
    pub(super) fn at(range: Range<usize>, fault: Fault) -> Self {
        Self::Text { fault, range, opener: None }
    }

    pub(super) fn duplicate(key: &str, range: Range<usize>) -> Self {
        let fault = fault!(FOJS0003, "a JSON object has the key {} twice", quote(key))
            .with_hint("set the option `duplicates` to `use-first` to accept it");
        Self::at(range, fault)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Other(fault)
    }
}

/// What the grammar allows next.
#[derive(Clone, Copy)]
enum State {
    Value,
    FirstMember,
    AfterValue,
}

pub(super) struct Reader<'a> {
    text: &'a str,
    dialect: Dialect<'a>,
    at: usize,
    state: State,
    /// The offset of each bracket or brace that is open.
    open: Vec<usize>,
    last_string: Range<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect<'a>) -> Self {
        let at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        Self { text, dialect, at, state: State::Value, open: Vec::new(), last_string: 0..0 }
    }

    /// The place of the latest key or string, with its quotes.
    pub(super) fn last_string(&self) -> Range<usize> {
        self.last_string.clone()
    }

    /// The next event, or none at the end of a whole JSON text.
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Event<'a>>, Failure> {
        let mut next = self.skip_blanks()?;
        if let State::Value = self.state {
            return self.value(next).map(Some);
        }
        let Some(&opener) = self.open.last() else {
            return next.map_or(Ok(None), |_| Err(self.text_after_the_end()));
        };
        let in_object = self.text.as_bytes()[opener] == b'{';
        let closer = Some(if in_object { b'}' } else { b']' });
        if matches!(self.state, State::AfterValue) && next != closer {
            if next != Some(b',') {
                return Err(self.unclosed(if in_object { "`,` or `}`" } else { "`,` or `]`" }));
            }
            let comma = self.at;
            self.at += 1;
            next = self.skip_blanks()?;
            if next == closer && !self.dialect.liberal {
                let fault = fault!(FOJS0001, "JSON allows no comma after the last member");
                return Err(Failure::at(comma..comma + 1, fault.with_hint("remove the comma")));
            }
        }
        if next == closer {
            self.at += 1;
            self.open.pop();
            self.state = State::AfterValue;
            return Ok(Some(Event::End));
        }
        if in_object { self.key(next) } else { self.value(next) }.map(Some)
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    fn eat(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let found = self.peek().is_some_and(wanted);
        self.at += usize::from(found);
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let rest = self.text[self.at..].strip_prefix(word);
        let found = rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
        self.at += if found { word.len() } else { 0 };
        found
    }

    /// Moves to the next token, and gives its first byte.
    #[inline]
    fn skip_blanks(&mut self) -> Result<Option<u8>, Failure> {
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                Some(b'/') if self.dialect.liberal => self.skip_comment()?,
                next => return Ok(next),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<(), Failure> {
        let rest = &self.text[self.at..];
        self.at += if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(length) = rest.strip_prefix("/*").and_then(|body| body.find("*/")) {
            length + "/**/".len()
        } else {
            let fault = fault!(FOJS0001, "`/` starts no whole comment in the JSON text");
            return Err(Failure::at(self.at..self.at + 1, fault));
        };
        Ok(())
    }

    /// member = string ":" value
    fn key(&mut self, next: Option<u8>) -> Result<Event<'a>, Failure> {
        if next != Some(b'"') {
            return Err(self.unexpected("a key in double quotes"));
        }
        let key = self.string()?;
        if self.skip_blanks()? != Some(b':') {
            return Err(self.unexpected("`:` after the key"));
        }
        self.at += 1;
        self.state = State::Value;
        Ok(Event::Key(key))
    }

    /// value = false / null / true / object / array / number / string
    #[inline]
    fn value(&mut self, next: Option<u8>) -> Result<Event<'a>, Failure> {
        self.state = State::AfterValue;
        match next {
            Some(b'"') => self.string().map(Event::String),
            Some(b'-' | b'0'..=b'9') => self.number().map(Event::Number),
            Some(b'[') => self.enter().map(|()| Event::StartArray),
            Some(b'{') => self.enter().map(|()| Event::StartObject),
            Some(b't') if self.eat_word("true") => Ok(Event::Boolean(true)),
            Some(b'f') if self.eat_word("false") => Ok(Event::Boolean(false)),
            Some(b'n') if self.eat_word("null") => Ok(Event::Null),
            _ => Err(self.unexpected("a value")),
        }
    }

    fn enter(&mut self) -> Result<(), Failure> {
        let limit = self.dialect.max_depth;
        if self.open.len() >= limit {
            let fault = fault!(WEAVER_EVAL_LIMIT, "the JSON text is nested more than {limit} deep")
                .with_detail("limit", "json_depth")
                .with_hint_for("flatten it, or raise `Limits::json_depth`", "flatten it");
            return Err(Failure::at(self.at..self.at + 1, fault));
        }
        self.open.push(self.at);
        self.at += 1;
        self.state = State::FirstMember;
        Ok(())
    }

    /// number = [ minus ] int [ frac ] [ exp ]
    fn number(&mut self) -> Result<&'a str, Failure> {
        let start = self.at;
        self.eat(|byte| byte == b'-');
        let whole = self.digits()?;
        if whole.len() > 1 && whole.starts_with('0') {
            let number = shorten(&self.text[start..self.at]);
            let fault = fault!(FOJS0001, "the JSON number `{number}` has a leading zero")
                .with_hint("remove the zero, or put the digits in double quotes to keep it");
            return Err(Failure::at(start..self.at, fault));
        }
        if self.eat(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.eat(|byte| matches!(byte, b'e' | b'E')) {
            self.eat(|byte| matches!(byte, b'+' | b'-'));
            self.digits()?;
        }
        Ok(&self.text[start..self.at])
    }

    fn digits(&mut self) -> Result<&'a str, Failure> {
        let start = self.at;
        while self.eat(|byte| byte.is_ascii_digit()) {}
        if self.at == start {
            Err(self.unexpected("a digit"))
        } else {
            Ok(&self.text[start..self.at])
        }
    }

    /// string = quotation-mark *char quotation-mark
    fn string(&mut self) -> Result<Cow<'a, str>, Failure> {
        let (text, quote) = (self.text, self.at);
        self.at += 1;
        let mut rewritten = String::new();
        // Where the text starts that `rewritten` does not cover yet.
        let mut pending = self.at;
        loop {
            let rest = &text.as_bytes()[self.at..];
            let Some(plain) = rest.iter().position(|&byte| NEEDS_A_LOOK[usize::from(byte)]) else {
                let fault = fault!(FOJS0001, "the JSON text ends inside a string")
                    .with_hint("close the string with `\"`");
                return Err(Failure::at(quote..quote + 1, fault));
            };
            self.at += plain;
            if rest[plain] == b'"' {
                break;
            }
            let (code, length) = self.character(quote)?;
            let is_escape = rest[plain] == b'\\';
            let unchanged = self.unchanged(code);
            if is_escape || unchanged.is_none() {
                rewritten.push_str(&text[pending..self.at]);
                pending = self.at + length;
                let escape = is_escape.then(|| &text[self.at..pending]);
                match unchanged {
                    Some(c) => rewritten.push(c),
                    None => self.write_special(&mut rewritten, code, escape)?,
                }
            }
            self.at += length;
        }
        let rest = &text[pending..self.at];
        self.at += 1;
        self.last_string = quote..self.at;
        Ok(if pending == quote + 1 { rest.into() } else { (rewritten + rest).into() })
    }

    /// The code point of the next character or escape of a string, and its length.
    fn character(&self, quote: usize) -> Result<(u32, usize), Failure> {
        let rest = &self.text[self.at..];
        let c = rest.chars().next().unwrap_or_default();
        if c == '\\' {
            return read_escape(rest).ok_or_else(|| {
                let length = bad_escape_length(rest);
                let fault =
                    fault!(FOJS0001, "`{}` is not a JSON escape", printable(&rest[..length]));
                Failure::at(self.at..self.at + length, fault.with_hint(KNOWN_ESCAPES))
            });
        }
        let Dialect { liberal, from_resource, .. } = self.dialect;
        if c >= ' ' || liberal || (from_resource && !is_xml_char(c)) {
            return Ok((u32::from(c), c.len_utf8()));
        }
        let mut escape = String::new();
        write_escape(&mut escape, u32::from(c));
        let fault = match c {
            '\n' | '\r' => fault!(FOJS0001, "the line ends inside a JSON string")
                .with_hint(format!("close the string with `\"`, or write the break as `{escape}`")),
            _ => fault!(FOJS0001, "a JSON string holds the control character U+{:04X}", c as u32)
                .with_hint(format!("write it as `{escape}`")),
        };
        Err(Failure::Text { fault, range: self.at..self.at + 1, opener: Some(quote) })
    }

    /// The character, if it stands for itself in the result.
    fn unchanged(&self, code: u32) -> Option<char> {
        let escapes = matches!(self.dialect.specials, Specials::Escape);
        char::from_u32(code)
            .filter(|&c| is_xml_char(c) && !(escapes && (c.is_control() || c == '\\')))
    }

    fn write_special(
        &self,
        out: &mut String,
        code: u32,
        escape: Option<&str>,
    ) -> Result<(), Fault> {
        match (self.dialect.specials, escape) {
            (Specials::Replace, _) => out.push(char::REPLACEMENT_CHARACTER),
            (Specials::Escape, _) => write_escape(out, code),
            (Specials::Fallback(fallback), Some(escape)) => {
                out.push_str(&fallback(escape, out.len())?)
            }
            (Specials::Fallback(fallback), None) => {
                let mut escape = String::new();
                write_escape(&mut escape, code);
                out.push_str(&fallback(&escape, out.len())?);
            }
        }
        Ok(())
    }

    /// The word or character that comes next, or nothing at the end.
    fn token(&self) -> &'a str {
        let rest = &self.text[self.at..];
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))]
    }

    #[cold]
    fn unexpected(&self, needed: &str) -> Failure {
        self.mismatch(needed, self.at == self.text.len(), None)
    }

    #[cold]
    fn unclosed(&self, needed: &str) -> Failure {
        self.mismatch(needed, true, None)
    }

    #[cold]
    fn text_after_the_end(&self) -> Failure {
        let hint = "a JSON text is one value: put several in an array, or parse each line alone";
        self.mismatch(
            "nothing more",
            false,
            self.token().starts_with(['{', '[', ',']).then_some(hint),
        )
    }

    fn mismatch(&self, needed: &str, shows_opener: bool, hint: Option<&str>) -> Failure {
        let token = self.token();
        let mut fault = match token {
            "" => fault!(FOJS0001, "expected {needed}, but the JSON text ends"),
            _ => {
                let found = shorten(token);
                fault!(
                    FOJS0001,
                    "expected {needed} in the JSON text, found `{}`",
                    printable(&found)
                )
            }
        };
        if let Some(hint) = hint.or_else(|| hint_for(token)) {
            fault = fault.with_hint(hint);
        }
        let opener = self.open.last().copied().filter(|_| shows_opener);
        Failure::Text { fault, range: self.at..self.at + token.len(), opener }
    }
}

/// The way out for a habit from another language.
fn hint_for(token: &str) -> Option<&'static str> {
    Some(match token {
        "'" | "“" | "”" | "‘" | "’" => "JSON strings take straight double quotes",
        "/" | "#" => "JSON has no comments",
        "<" => "this looks like XML or HTML, not JSON",
        "NaN" | "Infinity" => "JSON has finite numbers only",
        "True" | "TRUE" | "False" | "FALSE" | "None" | "Null" | "NULL" | "nil" | "undefined" => {
            "JSON spells its constants `true`, `false` and `null`"
        }
        _ => return None,
    })
}

/// The bytes that end a string or may start a character that is not simply copied: the C0 and C1
/// controls, U+007F, U+FFFE and U+FFFF.
const NEEDS_A_LOOK: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = matches!(byte as u8, ..0x20 | b'"' | b'\\' | 0x7f | 0xc2 | 0xef);
        byte += 1;
    }
    table
};
