//! Character classes and escapes.

use std::sync::LazyLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use weaver_diag::Fault;
use weaver_diag::wording::{closest, quote};

use super::foreign;
use super::parse::{Parser, escape_hint};
use crate::unicode::{self, class_of, range_holding};

/// `NameStartChar` of XML 1.0, fifth edition.
const NAME_START: &[(char, char)] = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{c0}', '\u{d6}'),
    ('\u{d8}', '\u{f6}'),
    ('\u{f8}', '\u{2ff}'),
    ('\u{370}', '\u{37d}'),
    ('\u{37f}', '\u{1fff}'),
    ('\u{200c}', '\u{200d}'),
    ('\u{2070}', '\u{218f}'),
    ('\u{2c00}', '\u{2fef}'),
    ('\u{3001}', '\u{d7ff}'),
    ('\u{f900}', '\u{fdcf}'),
    ('\u{fdf0}', '\u{fffd}'),
    ('\u{10000}', '\u{effff}'),
];

/// What `NameChar` adds to [`NAME_START`].
const NAME_REST: &[(char, char)] = &[
    ('-', '.'),
    ('0', '9'),
    ('\u{b7}', '\u{b7}'),
    ('\u{300}', '\u{36f}'),
    ('\u{203f}', '\u{2040}'),
];

static NON_WORD: LazyLock<ClassUnicode> = LazyLock::new(|| unicode::union_of(&["P", "Z", "C"]));

pub(super) enum Escape {
    Char(char),
    Class(ClassUnicode),
}

/// Adds each character that has the same lower case or upper case as a member.
pub(super) fn add_case_variants(class: &mut ClassUnicode) {
    class.case_fold_simple();
    // Folding leaves the dotless i alone, though its upper case is I.
    if ['i', 'ı'].iter().any(|&c| range_holding(class, c).is_some()) {
        class.union(&class_of(&[('I', 'I'), ('i', 'i'), ('ı', 'ı')]));
    }
}

impl Parser<'_> {
    /// charClassExpr ::= '[' '^'? charGroupPart+ ( '-' charClassExpr )? ']'
    pub fn char_class_expr(&mut self, start: usize) -> Result<ClassUnicode, Fault> {
        let negated = self.eat('^');
        let mut class = self.char_group_parts(start)?;
        if negated {
            class.negate();
        }
        if self.eat('-') {
            let inner = self.next;
            self.next += 1;
            class.difference(&self.nested(inner, |parser| parser.char_class_expr(inner))?);
        }
        let end = self.next;
        match self.bump() {
            Some(']') => Ok(class),
            Some(_) => Err(self.error(end, "expected `]`: a subtraction must end its class")),
            None => Err(self.unclosed(start, '[', ']')),
        }
    }

    /// charGroupPart ::= singleChar | singleChar '-' singleChar | charClassEsc
    fn char_group_parts(&mut self, class_start: usize) -> Result<ClassUnicode, Fault> {
        // Kept apart, since the flag `i` leaves escapes such as `\p{Lu}` as they are.
        let (mut ranges, mut escapes) = (Vec::new(), ClassUnicode::empty());
        let first_part = self.next;
        while !self.at_end_of_group(0) {
            let start = self.next;
            match self.class_member(class_start)? {
                Escape::Class(class) => {
                    escapes.union(&class);
                    self.spend_ranges(class.ranges().len().max(escapes.ranges().len()))?;
                }
                Escape::Char(low) if self.at_range_hyphen() => {
                    ranges.push(self.char_range(low, start, class_start)?);
                }
                Escape::Char(c) => ranges.push(ClassUnicodeRange::new(c, c)),
            }
        }
        if self.next == first_part {
            self.bump();
            let fault = self.error(class_start, "a character class cannot be empty");
            return Err(fault.with_hint("inside a class, write `]` as `\\]` and `[` as `\\[`"));
        }
        let mut class = ClassUnicode::new(ranges);
        if self.flags.ignore_case {
            // Folding visits each character, which costs far less than a range.
            self.spend_ranges(class.ranges().iter().map(|range| range.len() / 64).sum())?;
            add_case_variants(&mut class);
        }
        class.union(&escapes);
        Ok(class)
    }

    fn at_end_of_group(&self, ahead: usize) -> bool {
        matches!((self.peek(ahead), self.peek(ahead + 1)), (Some(']'), _) | (Some('-'), Some('[')))
    }

    fn at_range_hyphen(&self) -> bool {
        self.peek(0) == Some('-') && !self.at_end_of_group(0) && !self.at_end_of_group(1)
    }

    fn char_range(
        &mut self,
        low: char,
        start: usize,
        class_start: usize,
    ) -> Result<ClassUnicodeRange, Fault> {
        let has_bare_hyphen = (low == '-' && self.next == start + 1) || self.peek(1) == Some('-');
        self.next += 1;
        let high = self.class_member(class_start)?;
        let (problem, hint) = match high {
            _ if has_bare_hyphen => ("has an unescaped `-` at one end", escape_hint('-')),
            Escape::Class(_) => ("must end in a single character", escape_hint('-')),
            Escape::Char(high) if high < low => {
                ("runs backwards", "swap its ends, or write a literal `-` as `\\-`".to_owned())
            }
            Escape::Char(high) => return Ok(ClassUnicodeRange::new(low, high)),
        };
        let range = self.read_since(start);
        Err(self.error(start, format!("the range `{range}` {problem}")).with_hint(hint))
    }

    fn class_member(&mut self, class_start: usize) -> Result<Escape, Fault> {
        let start = self.next;
        match self.bump() {
            None => Err(self.unclosed(class_start, '[', ']')),
            Some('\\') => self.escape(start),
            Some('[') => Err(match foreign::posix_class(self.rest()) {
                Some((length, hint)) => {
                    self.next += length;
                    self.error(start, "XPath regexes have no POSIX classes").with_hint(hint)
                }
                None => self
                    .error(start, "a `[` inside a class must be escaped")
                    .with_hint("write `\\[`, or subtract a class as in `[a-z-[aeiou]]`"),
            }),
            Some(c) => Ok(Escape::Char(c)),
        }
    }

    /// SingleCharEsc | MultiCharEsc | catEsc | complEsc, after the backslash at `start`.
    pub fn escape(&mut self, start: usize) -> Result<Escape, Fault> {
        let Some(letter) = self.bump() else {
            return Err(self.error(start, "it ends in a lone `\\`").with_hint(escape_hint('\\')));
        };
        let mut class = match letter {
            'n' => return Ok(Escape::Char('\n')),
            'r' => return Ok(Escape::Char('\r')),
            't' => return Ok(Escape::Char('\t')),
            _ if r"\|.?*+(){}$-[]^".contains(letter) => return Ok(Escape::Char(letter)),
            's' | 'S' => class_of(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
            'i' | 'I' => class_of(NAME_START),
            'c' | 'C' => class_of(&[NAME_START, NAME_REST].concat()),
            'd' | 'D' => unicode::DIGITS.clone(),
            'w' | 'W' => NON_WORD.clone(),
            'p' | 'P' => self.char_prop(start)?,
            _ => {
                let (problem, hint) = foreign::escape(letter);
                let message = format!("`{}` {problem}", self.read_since(start));
                return Err(self.error(start, message).with_hint(hint));
            }
        };
        if matches!(letter, 'S' | 'I' | 'C' | 'D' | 'w' | 'P') {
            class.negate();
        }
        Ok(Escape::Class(class))
    }

    /// '{' ( IsCategory | IsBlock ) '}'
    fn char_prop(&mut self, start: usize) -> Result<ClassUnicode, Fault> {
        let opened = self.eat('{');
        let mut name = String::new();
        while let Some(c) = self.peek(0).filter(|&c| opened && c != '}') {
            name.push(c);
            self.next += 1;
        }
        if !opened || !self.eat('}') {
            let message = "expected a name in braces, as in `\\p{Lu}` or `\\p{IsGreek}`";
            return Err(self.error(start, message));
        }
        let block = name.strip_prefix("Is");
        block.map_or_else(|| unicode::category(&name), unicode::block).ok_or_else(|| {
            let kind = if block.is_some() { "block" } else { "category" };
            self.error(start, format!("{} is not a Unicode {kind}", quote(&name)))
                .with_hint(property_hint(&name))
        })
    }
}

fn property_hint(name: &str) -> String {
    let blocks = unicode::block_names().map(|block| format!("Is{block}"));
    let known: Vec<_> = unicode::CATEGORIES.map(String::from).into_iter().chain(blocks).collect();
    let as_block = format!("Is{}", name.strip_prefix("In").unwrap_or(name));
    let meant = unicode::block(&as_block[2..]).map(|_| &as_block).or_else(|| closest(name, &known));
    match meant {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "name a general category, such as `L`, `Lu` or `Nd`, or a block, such as \
                 `IsBasicLatin`; XPath regexes have no scripts or other properties"
            .to_owned(),
    }
}
