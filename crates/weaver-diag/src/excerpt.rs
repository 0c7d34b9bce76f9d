//! The few lines of a source that a diagnostic shows, cut to width and made safe to print.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Source;
use crate::wording::stand_in;

/// A line up to this many bytes is shown whole.
const MAX_LINE_BYTES: usize = 160;
/// In a longer line, this much is kept on each side of each end of a span.
const WINDOW_BYTES: usize = 40;
const MAX_SPAN_LINES: usize = 6;

pub(crate) struct Excerpt {
    pub(crate) source: Source,
    pub(crate) text: String,
    /// Each line's start in `text`, and its number in the file.
    pub(crate) lines: Vec<(usize, u64)>,
    /// Each end of a span: from its offset in the source to its offset in `text`.
    marks: BTreeMap<usize, usize>,
}

impl Excerpt {
    /// `spans` must come from [`visible_part`].
    pub(crate) fn new(source: &Source, spans: &[Range<usize>]) -> Self {
        let text = source.text();
        let mut shown: BTreeMap<u64, Range<usize>> = BTreeMap::new();
        for span in spans {
            let mut line = line_around(text, span.start);
            loop {
                shown.insert(source.position(line.start).line, line.clone());
                match next_line(text, &line) {
                    Some(next) if next.start <= span.end => line = next,
                    _ => break,
                }
            }
        }
        let marks = spans.iter().flat_map(|span| [(span.start, 0), (span.end, 0)]).collect();
        let mut excerpt =
            Self { source: source.clone(), text: String::new(), lines: Vec::new(), marks };
        let mut previous: Option<(u64, Range<usize>)> = None;
        for (number, line) in shown {
            match previous.map(|(before, range)| (number - before, range)) {
                None | Some((1, _)) => {}
                // The renderer prints a gap of one line, and a break for a longer one.
                Some((2, range)) => {
                    excerpt.push_line(number - 1, next_line(text, &range).unwrap_or(range));
                }
                Some(_) => (0..2).for_each(|_| excerpt.push_gap()),
            }
            excerpt.push_line(number, line.clone());
            previous = Some((number, line));
        }
        excerpt
    }

    pub(crate) fn shown_range(&self, span: &Range<usize>) -> Range<usize> {
        self.marks[&span.start]..self.marks[&span.end]
    }

    pub(crate) fn column(&self, shown_offset: usize) -> u64 {
        let mark = self.marks.iter().find(|(_, shown)| **shown == shown_offset);
        mark.map_or(1, |(offset, _)| self.source.position(*offset).column)
    }

    fn push_gap(&mut self) {
        self.lines.push((self.text.len(), 0));
        self.text.push('\n');
    }

    fn push_line(&mut self, number: u64, line: Range<usize>) {
        let source = self.source.clone();
        self.lines.push((self.text.len(), number));
        let mut copied = line.start;
        for window in self.windows(&line) {
            if window.start > copied {
                self.text.push('…');
            }
            let start = window.start.max(copied);
            for (offset, c) in source.text()[start..window.end].char_indices() {
                self.mark(start + offset);
                self.text.push(if c == '\t' { c } else { stand_in(c) });
            }
            copied = window.end;
        }
        if copied < line.end {
            self.text.push('…');
        }
        self.mark(line.end);
        self.text.push('\n');
    }

    fn mark(&mut self, offset: usize) {
        if let Some(shown) = self.marks.get_mut(&offset) {
            *shown = self.text.len();
        }
    }

    fn windows(&self, line: &Range<usize>) -> Vec<Range<usize>> {
        if line.len() <= MAX_LINE_BYTES {
            return vec![line.clone()];
        }
        let text = self.source.text();
        let around = |centre: usize| {
            let start = centre.saturating_sub(WINDOW_BYTES).max(line.start);
            let end = (centre + WINDOW_BYTES).min(line.end);
            text.floor_char_boundary(start)..text.ceil_char_boundary(end)
        };
        let marks = self.marks.range(line.start..=line.end);
        let windows: Vec<_> = marks.map(|(offset, _)| around(*offset)).collect();
        if windows.is_empty() { vec![around(line.start)] } else { windows }
    }
}

/// The span's first few lines, without a line end at its edges.
pub(crate) fn visible_part(text: &str, span: Range<usize>) -> Range<usize> {
    let mut line = line_around(text, span.start);
    let start = span.start.min(line.end);
    for _ in 1..MAX_SPAN_LINES {
        match next_line(text, &line) {
            Some(next) if next.start < span.end => line = next,
            _ => break,
        }
    }
    start..span.end.min(line.end)
}

/// The line that holds `offset`, without its line end.
fn line_around(text: &str, offset: usize) -> Range<usize> {
    let bytes = text.as_bytes();
    let splits_pair = offset > 0 && bytes[offset - 1..].starts_with(b"\r\n");
    let offset = offset - usize::from(splits_pair);
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..offset]).map_or(0, |at| at + 1);
    let end = memchr::memchr2(b'\n', b'\r', &bytes[offset..]).map_or(bytes.len(), |at| offset + at);
    start..end
}

fn next_line(text: &str, line: &Range<usize>) -> Option<Range<usize>> {
    let rest = &text[line.end..];
    let line_end = if rest.starts_with("\r\n") { 2 } else { 1 };
    (!rest.is_empty()).then(|| line_around(text, line.end + line_end))
}
