//! Text, CDATA sections, comments and processing instructions.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr3};
use weaver_xdm::{NodeKind, NodeName, Symbol};

use super::lexical::{name_at, push_lines, skip_space};
use super::{CDATA_END, CDATA_START, Scan, Scanner, reference};

impl Scanner<'_> {
    /// Reads character data, references and CDATA sections up to other markup, as one text node.
    pub(super) fn characters(&mut self) -> Scan {
        if self.is_outside_root() {
            return self.blank_space();
        }
        let (text, start) = (self.text, self.at);
        // Nearly every text is one piece of the source. It is copied only once there is a second.
        let mut only = start..start;
        self.value.clear();
        loop {
            let rest = &text[self.at..];
            let (piece, next) = match rest.as_bytes() {
                [b'<', b'!', ..] if rest.starts_with(CDATA_START) => {
                    let first = self.at + CDATA_START.len();
                    let end = self
                        .find(first, CDATA_END)
                        .ok_or_else(|| self.unclosed("CDATA section", CDATA_START, CDATA_END))?;
                    if memchr(b'\r', &text.as_bytes()[first..end]).is_some() {
                        self.value.push_str(&text[std::mem::take(&mut only)]);
                        push_lines(&mut self.value, &text[first..end]);
                        (end..end, end + CDATA_END.len())
                    } else {
                        (first..end, end + CDATA_END.len())
                    }
                }
                [] | [b'<', ..] => break,
                [b'\r', b'\n', ..] => (self.at..self.at, self.at + 1),
                [first @ (b'&' | b'\r'), ..] => {
                    let found = if *first == b'&' { reference(rest) } else { Some(('\n', 1)) };
                    let (character, length) = found.ok_or_else(|| self.bad_reference(self.at))?;
                    self.value.push_str(&text[std::mem::take(&mut only)]);
                    self.value.push(character);
                    (self.at..self.at, self.at + length)
                }
                bytes => {
                    let end = self.at + memchr3(b'<', b'&', b'\r', bytes).unwrap_or(bytes.len());
                    self.check_no_cdata_end(self.at..end)?;
                    (self.at..end, end)
                }
            };
            self.at = next;
            if only.is_empty() && self.value.is_empty() {
                only = piece;
            } else if !piece.is_empty() {
                self.value.push_str(&text[std::mem::take(&mut only)]);
                self.value.push_str(&text[piece]);
            }
        }
        if !self.value.is_empty() {
            self.builder.copied_leaf(NodeName::TEXT, start, &self.value);
        } else if !only.is_empty() {
            self.builder.leaf(NodeName::TEXT, text, only);
        }
        Ok(())
    }

    fn check_no_cdata_end(&self, range: Range<usize>) -> Scan {
        let bytes = &self.text.as_bytes()[range.clone()];
        match memchr_iter(b'>', bytes).find(|at| bytes[..*at].ends_with(b"]]")) {
            Some(at) => Err(self.stray_cdata_end(range.start + at - 2)),
            None => Ok(()),
        }
    }

    /// Outside the root element only blank space may stand, and it is no node.
    fn blank_space(&mut self) -> Scan {
        let end = skip_space(self.text.as_bytes(), self.at);
        if end == self.at {
            return Err(self.text_outside_root());
        }
        self.at = end;
        Ok(())
    }

    /// Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
    pub(super) fn comment(&mut self) -> Scan {
        let first = self.at + "<!--".len();
        let end = self.find(first, "--").filter(|end| end + 2 < self.text.len());
        let end = end.ok_or_else(|| self.unclosed("comment", "<!--", "-->"))?;
        if self.byte(end + 2) != Some(b'>') {
            return Err(self.hyphens_in_comment(end));
        }
        self.literal(NodeName::COMMENT, first..end);
        self.at = end + "-->".len();
        Ok(())
    }

    /// PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
    pub(super) fn processing_instruction(&mut self) -> Scan {
        let target_start = self.at + "<?".len();
        let target = name_at(self.text, target_start);
        let target_end = target_start + target.len();
        let first = skip_space(self.text.as_bytes(), target_end);
        let end = self
            .find(first, "?>")
            .ok_or_else(|| self.unclosed("processing instruction", "<?", "?>"))?;
        if target.is_empty() || target.eq_ignore_ascii_case("xml") || target.contains(':') {
            return Err(self.bad_target(target, end + "?>".len()));
        }
        if first == target_end && first != end {
            return Err(self.expected(first, "a space or `?>` after the target"));
        }
        let kind = NodeKind::ProcessingInstruction;
        let name = self.intern(kind, Symbol::EMPTY, Symbol::EMPTY, target)?;
        self.literal(name, first..end);
        self.at = end + "?>".len();
        Ok(())
    }

    /// Adds a leaf whose value holds no references.
    fn literal(&mut self, name: NodeName, range: Range<usize>) {
        if memchr(b'\r', &self.text.as_bytes()[range.clone()]).is_none() {
            return self.builder.leaf(name, self.text, range);
        }
        self.value.clear();
        push_lines(&mut self.value, &self.text[range.clone()]);
        self.builder.copied_leaf(name, range.start, &self.value);
    }

    /// The offset of a short delimiter, by a search for its first byte.
    fn find(&self, from: usize, delimiter: &str) -> Option<usize> {
        let (rest, delimiter) = (&self.text.as_bytes()[from..], delimiter.as_bytes());
        let found = memchr_iter(delimiter[0], rest).find(|at| rest[*at..].starts_with(delimiter));
        found.map(|at| from + at)
    }
}
