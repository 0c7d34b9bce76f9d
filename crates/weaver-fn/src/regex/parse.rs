//! The grammar of XSD 1.1's regexes with XPath's additions. Classes and escapes are in `class`.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;
use weaver_diag::wording::{count_of, printable, quote, shorten};
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::is_space;

use super::ast::{Node, Pattern, Quantifier};
use super::class::{Escape, add_case_variants};
use super::{Flags, foreign, with_stack};
use crate::unicode::class_of;

const MAX_DEPTH: usize = 1000;
/// Two characters of a pattern can stand for 800 ranges, so their total needs a bound.
const MAX_CLASS_RANGES: usize = 4_000_000;
const WIDE_CLASS_RANGES: usize = 8;

pub(super) fn parse(text: &str, flags: Flags) -> Result<Pattern, Fault> {
    let mut parser = Parser {
        text,
        chars: significant_chars(text, flags.ignore_space && !flags.literal),
        next: 0,
        flags,
        depth: 0,
        class_ranges: 0,
        open_groups: Vec::new(),
        pattern: Pattern {
            root: Node::Sequence(Vec::new()),
            parents: Vec::new(),
            depth: 0,
            has_anchors: false,
            has_back_references: false,
            has_wide_classes: false,
        },
    };
    parser.pattern.root = if flags.literal {
        Node::Sequence(text.chars().map(|c| parser.literal(c)).collect())
    } else {
        parser.reg_exp()?
    };
    let start = parser.next;
    if !flags.literal && parser.eat(')') {
        return Err(parser.error(start, "this `)` closes no group").with_hint(escape_hint(')')));
    }
    Ok(parser.pattern)
}

/// The characters and their offsets, less the blanks that the flag `x` removes.
fn significant_chars(text: &str, ignore_space: bool) -> Vec<(usize, char)> {
    let (mut class_depth, mut escaped) = (0usize, false);
    let is_significant = |&(_, c): &(usize, char)| {
        if ignore_space && class_depth == 0 && is_space(c) {
            return false;
        }
        match c {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '[' => class_depth += 1,
            ']' => class_depth = class_depth.saturating_sub(1),
            _ => {}
        }
        true
    };
    text.char_indices().filter(is_significant).collect()
}

pub(super) fn escape_hint(c: char) -> String {
    format!("to match the character itself, write `\\{c}`")
}

pub(super) struct Parser<'a> {
    text: &'a str,
    chars: Vec<(usize, char)>,
    /// An index into `chars`, as is every `start` in this module.
    pub next: usize,
    pub flags: Flags,
    depth: usize,
    class_ranges: usize,
    open_groups: Vec<usize>,
    pattern: Pattern,
}

impl Parser<'_> {
    /// regExp ::= branch ( '|' branch )*
    fn reg_exp(&mut self) -> Result<Node, Fault> {
        let first = self.branch()?;
        if self.peek(0) != Some('|') {
            return Ok(first);
        }
        let mut branches = vec![first];
        while self.eat('|') {
            branches.push(self.branch()?);
        }
        Ok(Node::Choice(branches))
    }

    /// branch ::= piece*
    fn branch(&mut self) -> Result<Node, Fault> {
        let mut pieces = Vec::new();
        while let Some(first) = self.peek(0).filter(|c| !matches!(c, '|' | ')')) {
            pieces.push(self.piece(first)?);
        }
        Ok(if pieces.len() == 1 { pieces.remove(0) } else { Node::Sequence(pieces) })
    }

    /// piece ::= atom quantifier?
    fn piece(&mut self, first: char) -> Result<Node, Fault> {
        let atom = self.atom(first)?;
        let start = self.next;
        let Some(quantifier) = self.quantifier()? else { return Ok(atom) };
        if self.eat('+') {
            return Err(self
                .error(start, "XPath regexes have no possessive quantifiers")
                .with_hint("leave out the last `+`"));
        }
        if self.quantifier()?.is_some() {
            return Err(self
                .error(start, "a quantifier cannot follow another")
                .with_hint("to repeat a repetition, put it in a group, as in `(?:a{2})*`"));
        }
        Ok(Node::Repeat(quantifier, Box::new(atom)))
    }

    /// quantifier ::= ( [?*+] | '{' quantity '}' ) '?'?
    fn quantifier(&mut self) -> Result<Option<Quantifier>, Fault> {
        let (min, max) = match self.peek(0) {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('{') => self.quantity()?,
            _ => return Ok(None),
        };
        self.next += 1;
        Ok(Some(Quantifier { min, max, greedy: !self.eat('?') }))
    }

    /// quantity ::= [0-9]+ ( ',' [0-9]* )?
    ///
    /// Takes the opening brace too, and stops at the closing one.
    fn quantity(&mut self) -> Result<(u32, Option<u32>), Fault> {
        let start = self.next;
        self.next += 1;
        let min = self.number();
        let max = if self.eat(',') { self.number() } else { min };
        let (Some(min), Some('}')) = (min, self.peek(0)) else {
            self.bump();
            let hint = match (min, max) {
                (None, Some(max)) => format!("for at most {max}, write `{{0,{max}}}`"),
                _ => escape_hint('{'),
            };
            let message = "expected a count such as `{2}`, `{2,}` or `{2,5}`";
            return Err(self.error(start, message).with_hint(hint));
        };
        if let Some(max) = max.filter(|&max| max < min) {
            self.bump();
            let message = format!("the count's minimum, {min}, is more than its maximum, {max}");
            return Err(self.error(start, message));
        }
        // No match is long enough to tell larger counts apart.
        Ok((min.try_into().unwrap_or(u32::MAX), max.and_then(|max| max.try_into().ok())))
    }

    fn number(&mut self) -> Option<u128> {
        let mut number: Option<u128> = None;
        while let Some(digit) = self.peek(0).and_then(|c| c.to_digit(10)) {
            self.next += 1;
            number = Some(number.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
        }
        number
    }

    /// atom ::= NormalChar | charClass | '(' '?:'? regExp ')' | backReference
    fn atom(&mut self, first: char) -> Result<Node, Fault> {
        let start = self.next;
        self.next += 1;
        match first {
            '(' => self.nested(start, |parser| parser.group(start)),
            '[' => self.char_class_expr(start).and_then(|class| self.class(class)),
            '.' if self.flags.dot_all => self.class(class_of(&[('\0', char::MAX)])),
            '.' => self.class(class_of(&[('\0', '\t'), ('\x0b', '\x0c'), ('\x0e', char::MAX)])),
            '^' | '$' => {
                self.pattern.has_anchors = true;
                Ok(if first == '^' { Node::Start } else { Node::End })
            }
            '\\' if matches!(self.peek(0), Some('1'..='9')) => self.back_reference(start),
            '\\' => match self.escape(start)? {
                Escape::Char(c) => Ok(self.literal(c)),
                Escape::Class(class) => self.class(class),
            },
            '?' | '*' | '+' | '{' => {
                let fault = self.error(start, format!("this `{first}` has nothing to repeat"));
                Err(match first {
                    '*' => fault.with_hint("to match any text, write `.*`"),
                    _ => fault,
                }
                .with_hint(escape_hint(first)))
            }
            ']' | '}' => Err(self
                .error(start, format!("this `{first}` closes nothing"))
                .with_hint(escape_hint(first))),
            _ => Ok(self.literal(first)),
        }
    }

    fn group(&mut self, start: usize) -> Result<Node, Fault> {
        let captures = !self.eat('?');
        if !captures && !self.eat(':') {
            let (length, message, hint) = foreign::group(self.rest());
            self.next += length;
            return Err(self.error(start, message).with_hint(hint));
        }
        let number = self.pattern.parents.len() + 1;
        if captures {
            self.pattern.parents.push(self.open_groups.last().copied().unwrap_or(0));
            self.open_groups.push(number);
        }
        let inner = self.reg_exp()?;
        if !self.eat(')') {
            return Err(self.unclosed(start, '(', ')'));
        }
        if !captures {
            return Ok(inner);
        }
        self.open_groups.pop();
        Ok(Node::Capture(number, Box::new(inner)))
    }

    /// backReference ::= '\' [1-9][0-9]*
    fn back_reference(&mut self, start: usize) -> Result<Node, Fault> {
        let groups = self.pattern.parents.len();
        let mut number = 0;
        while let Some(digit) = self.peek(0).and_then(|c| c.to_digit(10)) {
            let longer = number * 10 + digit as usize;
            if number > 0 && longer > groups {
                break;
            }
            number = longer;
            self.next += 1;
        }
        if number > groups {
            let groups = count_of(groups, "capturing group");
            let message = format!("`\\{number}` refers to group {number}, but follows {groups}");
            return Err(self.error(start, message));
        }
        if self.open_groups.contains(&number) {
            let message = format!("`\\{number}` stands inside the group that it refers to");
            return Err(self.error(start, message));
        }
        self.pattern.has_back_references = true;
        Ok(Node::BackReference(number))
    }

    fn literal(&self, c: char) -> Node {
        if self.flags.ignore_case {
            let mut class = class_of(&[(c, c)]);
            add_case_variants(&mut class);
            if class.literal().is_none() {
                return Node::Class(class);
            }
        }
        Node::Char(c)
    }

    fn class(&mut self, class: ClassUnicode) -> Result<Node, Fault> {
        self.pattern.has_wide_classes |= class.ranges().len() > WIDE_CLASS_RANGES;
        self.spend_ranges(class.ranges().len())?;
        Ok(Node::Class(class))
    }

    /// Counts the memory or the time that this many ranges of characters take.
    pub fn spend_ranges(&mut self, ranges: usize) -> Result<(), Fault> {
        self.class_ranges += ranges;
        if self.class_ranges > MAX_CLASS_RANGES { Err(super::too_large()) } else { Ok(()) }
    }

    /// Runs a production that was opened at `start`, one level deeper.
    pub fn nested<T>(
        &mut self,
        start: usize,
        production: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.depth += 1;
        self.pattern.depth = self.pattern.depth.max(self.depth);
        if self.depth > MAX_DEPTH {
            return Err(super::nested_past(MAX_DEPTH).within(self.bytes(start..start + 1)));
        }
        let result = with_stack(|| production(self));
        self.depth -= 1;
        result
    }

    pub fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.next + ahead).map(|&(_, c)| c)
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek(0).inspect(|_| self.next += 1)
    }

    pub fn eat(&mut self, c: char) -> bool {
        let found = self.peek(0) == Some(c);
        self.next += usize::from(found);
        found
    }

    /// The text that has not been read.
    pub fn rest(&self) -> &str {
        self.chars.get(self.next).map_or("", |&(at, _)| &self.text[at..])
    }

    /// What was read since `start`, fit for a message.
    pub fn read_since(&self, start: usize) -> String {
        printable(&shorten(&self.text[self.bytes(start..self.next)])).into_owned()
    }

    /// An error in what was read since `start`.
    pub fn error(&self, start: usize, message: impl AsRef<str>) -> Fault {
        fault!(FORX0002, "invalid regex {}: {}", quote(self.text), message.as_ref())
            .within(self.bytes(start..self.next))
    }

    pub fn unclosed(&mut self, start: usize, opener: char, closer: char) -> Fault {
        self.next = start + 1;
        self.error(start, format!("this `{opener}` has no `{closer}` to close it"))
            .with_hint(escape_hint(opener))
    }

    fn bytes(&self, chars: Range<usize>) -> Range<usize> {
        match &self.chars[chars.start..chars.end.min(self.chars.len())] {
            [] => self.text.len()..self.text.len(),
            [(start, last)] => *start..start + last.len_utf8(),
            [(start, _), .., (end, last)] => *start..end + last.len_utf8(),
        }
    }
}
