//! Lines and columns from offsets. Checkpoints lie at fixed byte distances rather than at line
//! starts, so a look-up stays cheap in a huge file that is all one line.

use crate::Position;

const STRIDE: usize = 4096;

pub(crate) struct LineIndex {
    checkpoints: Vec<Position>,
}

impl LineIndex {
    pub(crate) fn new(text: &str, first: Position) -> Self {
        let mut checkpoints = vec![first];
        let mut position = first;
        for end in (STRIDE..=text.len()).step_by(STRIDE) {
            position = advance(position, text.as_bytes(), end - STRIDE, end);
            checkpoints.push(position);
        }
        Self { checkpoints }
    }

    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let block = offset / STRIDE;
        advance(self.checkpoints[block], text.as_bytes(), block * STRIDE, offset)
    }
}

/// The position of `to`, given that of `from`. CR LF, CR and LF each end one line.
pub(crate) fn advance(start: Position, bytes: &[u8], from: usize, to: usize) -> Position {
    let mut position = start;
    let mut line_start = from;
    // The CR of a pair that `to` splits has not ended its line yet.
    let is_split = to > from && bytes[to - 1..].starts_with(b"\r\n");
    let lines = &bytes[from..to - usize::from(is_split)];
    if let Some(last) = memchr::memrchr2(b'\n', b'\r', lines) {
        // Counting is several times quicker than finding each in turn, and a stream counts them all.
        let mut ends = memchr::memchr_iter(b'\n', lines).count();
        if memchr::memchr(b'\r', lines).is_some() {
            let pairs =
                lines.iter().zip(&lines[1..]).filter(|(a, b)| (**a == b'\r') & (**b == b'\n'));
            ends += memchr::memchr_iter(b'\r', lines).count() - pairs.count();
        }
        position.line += ends as u64;
        position.column = 1;
        line_start = from + last + 1;
    }
    let is_char_start = |byte: &&u8| (**byte as i8) >= -0x40;
    position.column += bytes[line_start..to].iter().filter(is_char_start).count() as u64;
    position.offset += (to - from) as u64;
    position
}
