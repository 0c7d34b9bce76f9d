//! Text that is joined from parts of other texts, and still locates itself in them.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::{Location, Origin, Source};

struct Piece {
    /// Where it starts in the joined text.
    start: usize,
    /// Always a window of the input, never an earlier joined text, so that no chain builds up.
    window: Source,
    range: Range<usize>,
}

#[derive(Default)]
pub(super) struct Pieces(Vec<Piece>);

impl Pieces {
    pub(super) fn len(&self) -> usize {
        self.0.last().map_or(0, |last| last.start + last.range.len())
    }

    pub(super) fn push(&mut self, window: Source, range: Range<usize>) {
        self.0.push(Piece { start: self.len(), window, range });
    }

    /// Adds these bytes of another joined text.
    pub(super) fn push_from(&mut self, other: &Pieces, range: Range<usize>) {
        for piece in other.0[other.index_at(range.start)..]
            .iter()
            .take_while(|piece| piece.start < range.end)
        {
            self.push(piece.window.clone(), piece.part(&range));
        }
    }

    fn index_at(&self, offset: usize) -> usize {
        self.0.partition_point(|piece| piece.start <= offset).saturating_sub(1)
    }

    pub(super) fn join(self: &Arc<Self>, name: &Arc<str>) -> Source {
        if self.0.is_empty() {
            return Source::new(Arc::clone(name), String::new());
        }
        let mut text = String::with_capacity(self.len());
        text.extend(self.0.iter().map(|piece| &piece.window.text()[piece.range.clone()]));
        Source::derived(Arc::clone(name), Arc::new(text), Arc::clone(self) as Arc<dyn Origin>)
    }
}

impl Piece {
    /// The bytes of the window that lie within this range of the joined text.
    fn part(&self, range: &Range<usize>) -> Range<usize> {
        let inside = |offset: usize| {
            self.range.start + offset.saturating_sub(self.start).min(self.range.len())
        };
        inside(range.start)..inside(range.end)
    }
}

impl Origin for Pieces {
    /// A range that runs over several pieces is cut short at the end of its first.
    fn locate(&self, range: Range<usize>) -> Location {
        let piece = &self.0[self.index_at(range.start)];
        piece.window.locate(piece.part(&range))
    }
}
