//! The hot loop: plain text, end tags, and start tags whose names have been seen and whose values
//! need no rewriting. `None` anywhere in here means "leave this construct to the careful way".

use weaver_xdm::{NodeKind, Rows};

use super::Scanner;
use super::cache::{Lookup, MAX_NAME};
use super::lexical::skip_space;
use super::marks::Marks;
use super::vector::{Vector, WIDTH};

/// Past this many, looking for a duplicate among an element's attributes needs a table.
const MAX_ATTRIBUTES: usize = 32;

/// The bytes from the start of a tag or an attribute, taken with one check of the bounds: enough
/// for the longest name and two bytes on each side.
type Near = [u8; MAX_NAME + 4];

impl Scanner<'_> {
    /// Stays inside the outermost element.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, marks: &mut Marks) {
        let bytes = self.text.as_bytes();
        while marks.advance(bytes, self.at) {
            let (at, depth, max_depth) = (self.at, self.depth, self.max_depth);
            let names = self.cache.lookup(self.builder.scope_changes());
            let mut run =
                Run { bytes, at, depth, max_depth, rows: self.builder.rows(self.max_len), names };
            let (base, mut offsets) = (marks.base(), marks.offsets());
            while let [offset, later @ ..] = offsets
                && run.mark(base + usize::from(*offset)).is_some()
            {
                offsets = later;
            }
            (self.at, self.depth) = (run.at, run.depth);
            let wants_room = run.rows.is_full() && self.at > at;
            run.rows.commit();
            let left = offsets.len();
            marks.keep_last(left);
            if left > 0 && !wants_room {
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
    names: Lookup<'a>,
}

impl<'a> Run<'a> {
    /// Offsets fit in `u32`, and saying so spares a check for overflow.
    #[inline(always)]
    fn chunk<const N: usize>(&self, at: usize) -> Option<&'a [u8; N]> {
        let at = at as u32 as usize;
        self.bytes.get(at..at.wrapping_add(N))?.try_into().ok()
    }

    /// Takes the text up to a mark, and the tag that starts there.
    #[inline(always)]
    fn mark(&mut self, mark: usize) -> Option<()> {
        if mark < self.at {
            return Some(());
        }
        let near: &Near = self.chunk(mark)?;
        if near[0] != b'<' {
            std::hint::cold_path();
            return match near {
                // Text that starts with CR LF is still a slice of the source, from the LF on.
                [b'\r', b'\n', ..] if mark == self.at => {
                    self.at += 1;
                    Some(())
                }
                [b']', next, ..] if *next != b']' => Some(()),
                _ => None,
            };
        }
        // It may be a CDATA section, which belongs to the text before it.
        if near[1] == b'!' {
            return None;
        }
        if mark > self.at {
            self.rows.text(self.at, mark)?;
            self.at = mark;
        }
        self.at =
            if near[1] == b'/' { self.end_tag(mark, near)? } else { self.start_tag(mark, near)? };
        Some(())
    }

    /// Compares the name with that in the start tag.
    #[inline(always)]
    fn end_tag(&mut self, start: usize, near: &Near) -> Option<usize> {
        let (open, length) = self.rows.open_markup()?;
        let (open, name): (&[u8; 1 + MAX_NAME], _) = (self.chunk(open)?, &near[2..]);
        let same =
            |from: usize| Some(Vector::load(open, 1 + from)?.same(Vector::load(name, from)?));
        let same = if length <= WIDTH { same(0)? } else { same(0)? | same(WIDTH)? << WIDTH };
        if (same.trailing_ones() as usize) < length || *name.get(length)? != b'>' || self.depth == 1
        {
            return None;
        }
        self.rows.close()?;
        self.depth -= 1;
        Some(start + "</>".len() + length)
    }

    #[inline(always)]
    fn start_tag(&mut self, start: usize, near: &Near) -> Option<usize> {
        if self.depth >= self.max_depth {
            return None;
        }
        let (tag, length) = self.name(near[1..].first_chunk()?, NodeKind::Element, *b">/")?;
        let (element, name_end) = (self.rows.len(), start + 1 + length);
        self.rows.element(tag, start, length)?;
        if near[1 + length] == b'>' {
            self.enter(element);
            return Some(name_end + 1);
        }
        let end = self.rest_of_start_tag(element, name_end);
        if end.is_none() {
            self.rows.take_back(element);
        }
        end
    }

    #[inline(always)]
    fn enter(&mut self, element: usize) {
        self.rows.enter(element);
        self.depth += 1;
    }

    #[inline(always)]
    fn rest_of_start_tag(&mut self, element: usize, mut at: usize) -> Option<usize> {
        loop {
            let name = match *self.chunk(at)? {
                [b'>', _] => {
                    self.enter(element);
                    return Some(at + 1);
                }
                [b' ', b'A'..=u8::MAX] => at + 1,
                [b'/', b'>'] => {
                    self.rows.leave_empty(element);
                    return Some(at + 2);
                }
                // The entity stage lets no other control character through.
                [0..=b' ', _] => {
                    at = skip_space(self.bytes, at + 1);
                    if matches!(*self.bytes.get(at)?, b'>' | b'/') {
                        continue;
                    }
                    at
                }
                _ => return None,
            };
            at = self.attribute(element, name)?;
        }
    }

    #[inline(always)]
    fn attribute(&mut self, element: usize, start: usize) -> Option<usize> {
        let near: &Near = self.chunk(start)?;
        let (tag, length) = self.name(near.first_chunk()?, NodeKind::Attribute, [b'='])?;
        let (b'=', quote @ (b'"' | b'\'')) = (near[length], near[length + 1]) else {
            return None;
        };
        let value = start + length + 2;
        let mut end = value;
        loop {
            let part = self.chunk(end)?;
            let stops = Vector::new(part).up_to_or_any_of(b' ' - 1, [quote, b'<', b'&']) as u16;
            end += stops.trailing_zeros() as usize;
            match part.get(stops.trailing_zeros() as usize) {
                Some(stop) if *stop == quote => break,
                Some(_) => return None,
                None => {}
            }
        }
        let others = self.rows.attribute_tags(element);
        if others.len() >= MAX_ATTRIBUTES {
            return None;
        }
        for other in others {
            if *other == tag {
                return None;
            }
        }
        self.rows.attribute(element, tag, value, end)?;
        Some(end + 1)
    }

    /// The tag and the length of a known name, which blank space or one of `stops` follows.
    #[inline(always)]
    fn name<const N: usize>(
        &mut self,
        from: &[u8; MAX_NAME],
        kind: NodeKind,
        stops: [u8; N],
    ) -> Option<(u32, usize)> {
        let [head, rest] = from.as_chunks().0 else { return None };
        let ends = Vector::new(head).up_to_or_any_of(b' ', stops) as u16;
        let mut length = ends.trailing_zeros() as usize;
        if ends == 0 {
            length +=
                (Vector::new(rest).up_to_or_any_of(b' ', stops) as u16).trailing_zeros() as usize;
        } else if let Some(tag) = self.names.get(head, length, kind) {
            return Some((tag, length));
        }
        std::hint::cold_path();
        Some((self.names.search(from, length, kind, self.rows.bindings())?, length))
    }
}
