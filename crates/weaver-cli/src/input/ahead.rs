//! Reading on another thread, so that unpacking and parsing each have a core.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

const PIECE_BYTES: usize = 128 << 10;
const PIECES_AHEAD: usize = 8;

pub struct ReadAhead {
    pieces: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl ReadAhead {
    /// Each read is passed on as it comes, so a slow pipe holds nothing back. The thread ends with
    /// the input, or at its next piece once this is dropped.
    pub fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, pieces) = sync_channel(PIECES_AHEAD);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; PIECE_BYTES];
            loop {
                let piece = match reader.read(&mut buffer) {
                    Ok(0) => break,
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    outcome => outcome.map(|length| buffer[..length].to_vec()),
                };
                let has_failed = piece.is_err();
                if sender.send(piece).is_err() || has_failed {
                    break;
                }
            }
        })?;
        Ok(Self { pieces, current: Cursor::default() })
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            let Ok(piece) = self.pieces.recv() else { return Ok(0) };
            self.current = Cursor::new(piece?);
        }
        self.current.read(buffer)
    }
}
