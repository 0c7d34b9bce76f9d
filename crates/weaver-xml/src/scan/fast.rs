//! The hot loop: plain text, end tags, and start tags whose names have been seen and whose values
//! need no rewriting. `None` anywhere in here means "leave this construct to the careful way".

use weaver_xdm::{NodeKind, Rows};

use super::Scanner;
use super::cache::NameCache;
use super::lexical::skip_space;
use super::marks::Marks;
use super::vector::{Vector, WIDTH};

/// Past this many, looking for a duplicate among an element's attributes needs a table.
const MAX_ATTRIBUTES: usize = 32;

impl Scanner<'_> {
    /// Stays inside the outermost element.
    pub(super) fn run_fast(&mut self, marks: &mut Marks) {
        while marks.advance(self.text.as_bytes(), self.at) {
            let before = self.at;
            let rows = self.builder.rows(self.max_len);
            let (at, depth, max_depth) = (self.at, self.depth, self.max_depth);
            let mut run =
                Run { bytes: self.text.as_bytes(), at, depth, max_depth, rows, cache: self.cache };
            let (offsets, mut next) = (marks.offsets(), marks.next);
            while offsets
                .get(next)
                .is_some_and(|offset| run.mark(marks.base + usize::from(*offset)).is_some())
            {
                next += 1;
            }
            (self.at, self.depth) = (run.at, run.depth);
            let is_full = run.rows.is_full() && self.at > before;
            run.rows.commit();
            let has_stopped = next < offsets.len() && !is_full;
            marks.next = next;
            if has_stopped {
                return;
            }
        }
    }
}

struct Run<'a> {
    bytes: &'a [u8],
    /// The end of the last construct that was taken.
    at: usize,
    depth: usize,
    max_depth: usize,
    rows: Rows<'a>,
    cache: &'a NameCache,
}

impl Run<'_> {
    /// Takes the text up to a mark, and the tag that starts there.
    #[inline(always)]
    fn mark(&mut self, mark: usize) -> Option<()> {
        if mark < self.at {
            return Some(());
        }
        let [first, second] = *self.bytes.get(mark..mark + 2)? else { return None };
        if first != b'<' {
            return match [first, second] {
                // Text that starts with CR LF is still a slice of the source, from the LF on.
                [b'\r', b'\n'] if mark == self.at => {
                    self.at += 1;
                    Some(())
                }
                [b']', next] if next != b']' => Some(()),
                _ => None,
            };
        }
        // It may be a CDATA section, which belongs to the text before it.
        if second == b'!' {
            return None;
        }
        if mark > self.at {
            self.rows.text(self.at, mark)?;
            self.at = mark;
        }
        self.at = if second == b'/' { self.end_tag(mark)? } else { self.start_tag(mark)? };
        Some(())
    }

    /// Compares the name with that in the start tag.
    #[inline(always)]
    fn end_tag(&mut self, start: usize) -> Option<usize> {
        let (mut open, mut at) = (self.rows.open_start()? + 1, start + 2);
        loop {
            let wanted = Vector::load(self.bytes, open)?;
            let ends = wanted.up_to_or_any_of(b' ', [b'>']);
            let length = (ends | 1 << WIDTH).trailing_zeros();
            if wanted.same(Vector::load(self.bytes, at)?).trailing_ones() < length {
                return None;
            }
            (open, at) = (open + WIDTH, at + length as usize);
            if ends != 0 {
                break;
            }
        }
        if *self.bytes.get(at)? != b'>' || self.depth == 1 {
            return None;
        }
        self.rows.close()?;
        self.depth -= 1;
        Some(at + 1)
    }

    #[inline(always)]
    fn start_tag(&mut self, start: usize) -> Option<usize> {
        if self.depth >= self.max_depth {
            return None;
        }
        let (tag, name_end) = self.name(start + 1, NodeKind::Element, *b">/")?;
        let element = self.rows.len();
        self.rows.element(tag, start)?;
        let end = self.rest_of_start_tag(element, name_end);
        if end.is_none() {
            self.rows.take_back(element);
        }
        end
    }

    #[inline(always)]
    fn rest_of_start_tag(&mut self, element: usize, mut at: usize) -> Option<usize> {
        loop {
            match *self.bytes.get(at..at + 2)? {
                [b'>', _] => {
                    self.rows.enter(element);
                    self.depth += 1;
                    return Some(at + 1);
                }
                [b' ', b'A'..=u8::MAX] => at = self.attribute(element, at + 1)?,
                [b'/', b'>'] => {
                    self.rows.leave_empty(element);
                    return Some(at + 2);
                }
                // The entity stage lets no other control character through.
                [0..=b' ', _] => {
                    at = skip_space(self.bytes, at + 1);
                    if !matches!(*self.bytes.get(at)?, b'>' | b'/') {
                        at = self.attribute(element, at)?;
                    }
                }
                _ => return None,
            }
        }
    }

    #[inline(always)]
    fn attribute(&mut self, element: usize, start: usize) -> Option<usize> {
        let (tag, name_end) = self.name(start, NodeKind::Attribute, [b'='])?;
        let [b'=', quote @ (b'"' | b'\'')] = *self.bytes.get(name_end..name_end + 2)? else {
            return None;
        };
        let mut end = name_end + 2;
        loop {
            let stops =
                Vector::load(self.bytes, end)?.up_to_or_any_of(b' ' - 1, [quote, b'<', b'&']);
            if stops != 0 {
                end += stops.trailing_zeros() as usize;
                break;
            }
            end += WIDTH;
        }
        let others = self.rows.attribute_tags(element);
        if *self.bytes.get(end)? != quote || others.len() >= MAX_ATTRIBUTES {
            return None;
        }
        for other in others {
            if *other == tag {
                return None;
            }
        }
        self.rows.attribute(element, tag, name_end + 2, end)?;
        Some(end + 1)
    }

    /// The tag and the end of a known name, which blank space or one of `stops` follows.
    #[inline(always)]
    fn name<const N: usize>(
        &self,
        start: usize,
        kind: NodeKind,
        stops: [u8; N],
    ) -> Option<(u32, usize)> {
        let mut ends = Vector::load(self.bytes, start)?.up_to_or_any_of(b' ', stops);
        if ends == 0 {
            ends = Vector::load(self.bytes, start + WIDTH)?.up_to_or_any_of(b' ', stops) << WIDTH;
            if ends == 0 {
                return None;
            }
        }
        let length = ends.trailing_zeros() as usize;
        Some((self.cache.get(self.bytes, start, length, kind, &self.rows)?, start + length))
    }
}
