//! The functions that take a regex.

use std::ops::Range;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Item, Node, QName, Sequence, Str, TreeBuilder, ns};

use super::string_rewrite::words;
use crate::Cx;
use crate::regex::{Flags, Groups, Regex, Replacement, nested_past};
use crate::str_builder::StrBuilder;

builtins! { |cx|
    "fn:matches"(input: "xs:string?", pattern: "xs:string") -> "xs:boolean" =
        matches(cx, input, pattern, "");
    "fn:matches"(input: "xs:string?", pattern: "xs:string", flags: "xs:string") -> "xs:boolean" =
        matches(cx, input, pattern, flags);
    "fn:replace"(input: "xs:string?", pattern: "xs:string", replacement: "xs:string") -> "xs:string" =
        replace(cx, input, pattern, replacement, "");
    "fn:replace"(input: "xs:string?", pattern: "xs:string", replacement: "xs:string", flags: "xs:string") -> "xs:string" =
        replace(cx, input, pattern, replacement, flags);
    "fn:tokenize"(input: "xs:string?") -> "xs:string*" = tokenize_at_blanks(cx, input);
    "fn:tokenize"(input: "xs:string?", pattern: "xs:string") -> "xs:string*" =
        tokenize(cx, input, pattern, "");
    "fn:tokenize"(input: "xs:string?", pattern: "xs:string", flags: "xs:string") -> "xs:string*" =
        tokenize(cx, input, pattern, flags);
    #[impure]
    "fn:analyze-string"(input: "xs:string?", pattern: "xs:string") -> "element(fn:analyze-string-result)" =
        analyze_string(cx, input, pattern, "");
    #[impure]
    "fn:analyze-string"(input: "xs:string?", pattern: "xs:string", flags: "xs:string") -> "element(fn:analyze-string-result)" =
        analyze_string(cx, input, pattern, flags);
}

/// The regex of a call whose flags are the argument at `flags_position`.
#[inline]
fn compile(
    cx: &Cx<'_>,
    pattern: &str,
    flags: &str,
    flags_position: usize,
) -> Result<Rc<Regex>, Fault> {
    let regex = cx.compiled(&[pattern, flags], || {
        let flags = Flags::parse(flags).map_err(|fault| fault.in_operand(flags_position))?;
        Regex::new(pattern, flags).map_err(|fault| fault.in_operand(1))
    })?;
    // The cache serves evaluations with other limits too.
    let limit = cx.limits().regex_depth;
    if regex.depth() <= limit { Ok(regex) } else { Err(nested_past(limit).in_operand(1)) }
}

/// As [`compile`], for the functions that go from match to match.
#[inline]
fn compile_advancing(
    cx: &Cx<'_>,
    pattern: &str,
    flags: &str,
    flags_position: usize,
) -> Result<Rc<Regex>, Fault> {
    let regex = compile(cx, pattern, flags, flags_position)?;
    if regex.matches_empty() { Err(matches_empty(pattern)) } else { Ok(regex) }
}

#[cold]
fn matches_empty(pattern: &str) -> Fault {
    let hint = match pattern {
        "" => {
            "for single characters, write `string-to-codepoints($text) ! codepoints-to-string(.)`"
                .to_owned()
        }
        "|" | "||" | "^" | "$" => {
            format!(
                "to match `{pattern}` itself, put `\\` before each character or pass the flag `q`"
            )
        }
        _ => "make it take at least one character, as with `+` in place of `*`".to_owned(),
    };
    fault!(
        FORX0003,
        "the regex {} matches the empty string, which only `matches` allows",
        quote(pattern)
    )
    .with_hint(hint)
    .in_operand(1)
}

fn matches(cx: &mut Cx<'_>, input: &str, pattern: &str, flags: &str) -> Result<bool, Fault> {
    let regex = compile(cx, pattern, flags, 2)?;
    cx.spend(regex.work_for(input))?;
    regex.is_match(input)
}

fn replace(
    cx: &mut Cx<'_>,
    input: &Str,
    pattern: &str,
    replacement: &str,
    flags: &str,
) -> Result<Str, Fault> {
    let regex = compile_advancing(cx, pattern, flags, 3)?;
    let replacement =
        Replacement::parse(replacement, &regex).map_err(|fault| fault.in_operand(2))?;
    let mut groups: SmallVec<[_; 4]> = smallvec![None; replacement.groups_needed()];
    let text = input.as_str();
    let (mut matcher, work) = (regex.matcher(text)?, regex.work_for(text));
    let (mut replaced, mut copied) = (StrBuilder::default(), 0);
    while let Some(found) = cx.spend(work).and_then(|()| matcher.next(&mut groups))? {
        cx.append_text(&mut replaced, &text[copied..found.start])?;
        for piece in replacement.expand(text, &found, &groups) {
            cx.append_text(&mut replaced, piece)?;
        }
        copied = found.end;
    }
    if copied == 0 {
        return Ok(input.clone());
    }
    cx.append_text(&mut replaced, &text[copied..])?;
    Ok(replaced.finish())
}

fn tokenize_at_blanks(cx: &mut Cx<'_>, input: &Str) -> Result<Vec<Item>, Fault> {
    /// A guess that spares most texts a second allocation, and wastes little on one long word.
    const BYTES_PER_WORD: usize = 5;
    const MAX_GUESS: usize = 1024;
    cx.spend_on_text(input.len())?;
    let mut tokens = Vec::with_capacity((input.len() / BYTES_PER_WORD).min(MAX_GUESS));
    for word in words(input) {
        cx.check_items(tokens.len() + 1)?;
        tokens.push(input.slice_of(word).into());
    }
    Ok(tokens)
}

fn tokenize(cx: &mut Cx<'_>, input: &Str, pattern: &str, flags: &str) -> Result<Sequence, Fault> {
    let regex = compile_advancing(cx, pattern, flags, 2)?;
    if input.is_empty() {
        return Ok(Sequence::empty());
    }
    let (mut matcher, work) = (regex.matcher(input)?, regex.work_for(input));
    let (mut tokens, mut start) = (Vec::<Item>::new(), 0);
    while let Some(found) = cx.spend(work).and_then(|()| matcher.next(&mut []))? {
        cx.check_items(tokens.len() + 2)?;
        tokens.push(input.slice(start..found.start).into());
        start = found.end;
    }
    if tokens.is_empty() {
        return Ok(input.clone().into());
    }
    tokens.push(input.slice(start..input.len()).into());
    Ok(tokens.into())
}

fn analyze_string(cx: &mut Cx<'_>, input: &str, pattern: &str, flags: &str) -> Result<Node, Fault> {
    let regex = compile_advancing(cx, pattern, flags, 2)?;
    let mut analysis = Analysis::new(input);
    let mut groups = vec![None; regex.group_count()];
    let (mut matcher, work) = (regex.matcher(input)?, regex.work_for(input));
    while let Some(found) = cx.spend(work).and_then(|()| matcher.next(&mut groups))? {
        analysis.non_match(found.start);
        analysis.matched(found, &groups, &regex);
        cx.check_items(analysis.tree.len() as usize)?;
    }
    analysis.non_match(input.len());
    Ok(analysis.tree.finish().root().to_node())
}

/// The result of `fn:analyze-string` under construction.
struct Analysis<'a> {
    tree: TreeBuilder,
    input: &'a str,
    /// How much of the input the tree holds.
    written: usize,
    match_name: QName,
    non_match_name: QName,
    group_name: QName,
    number_name: QName,
}

impl<'a> Analysis<'a> {
    fn new(input: &'a str) -> Self {
        let name = |local| QName::new(ns::FN, "fn", local);
        let mut tree = TreeBuilder::parentless();
        tree.start_element(&name("analyze-string-result"));
        Self {
            tree,
            input,
            written: 0,
            match_name: name("match"),
            non_match_name: name("non-match"),
            group_name: name("group"),
            number_name: QName::new("", "", "nr"),
        }
    }

    fn non_match(&mut self, end: usize) {
        if self.written < end {
            self.tree.start_element(&self.non_match_name);
            self.close_at(end);
        }
    }

    fn matched(&mut self, found: Range<usize>, groups: &Groups, regex: &Regex) {
        // In a repetition a group can keep what it took in an earlier turn. Where that lies
        // outside the group around it, it has no place in the tree.
        let mut children = vec![Vec::new(); groups.len() + 1];
        for (range, number) in groups.iter().zip(1..) {
            children[regex.parent_of(number)].extend(range.clone().map(|range| (range, number)));
        }
        for siblings in &mut children {
            siblings.sort_by_key(|(range, number)| {
                std::cmp::Reverse((range.start, range.end, *number))
            });
        }
        self.tree.start_element(&self.match_name);
        let mut open = vec![(0, found.end)];
        while let Some(&(parent, end)) = open.last() {
            match children[parent].pop() {
                Some((range, number)) if range.start >= self.written && range.end <= end => {
                    self.write_to(range.start);
                    self.tree.start_element(&self.group_name);
                    self.tree.attribute(&self.number_name, &number.to_string());
                    open.push((number, range.end));
                }
                Some(_) => {}
                None => {
                    self.close_at(end);
                    open.pop();
                }
            }
        }
    }

    fn write_to(&mut self, end: usize) {
        self.tree.text(&self.input[self.written..end]);
        self.written = end;
    }

    fn close_at(&mut self, end: usize) {
        self.write_to(end);
        self.tree.end_element();
    }
}
