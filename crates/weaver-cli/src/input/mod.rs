//! Finding, reading and loading the inputs.

mod ahead;
mod entities;
mod files;
mod host;
mod loader;
mod missing;
mod text;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use weaver_xpath::{Diagnostic, Fault, Location, fault};

use ahead::ReadAhead;
pub use files::Files;
pub use host::CommandHost;
pub use loader::{Loaded, Loader};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// No tree holds more text, so there is no use in unpacking or reading on.
const MAX_WHOLE_BYTES: u64 = u32::MAX as u64;

#[derive(Clone, PartialEq)]
pub enum Input {
    Stdin,
    File(PathBuf),
}

impl Input {
    pub fn named(path: &Path) -> Self {
        if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path.to_owned()) }
    }

    pub fn name(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.name_bytes())
    }

    /// The name as the system has it, so that a script can pass it on.
    pub fn name_bytes(&self) -> &[u8] {
        match self {
            Input::Stdin => b"<stdin>",
            Input::File(path) => path.as_os_str().as_encoded_bytes(),
        }
    }

    pub fn place(&self) -> Location {
        Location::named(self.name())
    }

    /// How many bytes it has, where that can be known before they are read.
    pub fn size(&self) -> Option<u64> {
        let Input::File(path) = self else { return None };
        path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
    }

    /// All the bytes, unpacked if they are gzip. A plain file is read once into its final buffer.
    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        let read = || match self {
            Input::Stdin => read_within_limit(unpacked(io::stdin(), false)?, 0),
            Input::File(path) => {
                let file = File::open(path)?;
                let size = file.metadata()?.len();
                let bytes = read_within_limit(file, size)?;
                if bytes.starts_with(&GZIP_MAGIC) {
                    return read_within_limit(MultiGzDecoder::new(&bytes[..]), 0);
                }
                Ok(bytes)
            }
        };
        read().map_err(|error| self.unreadable(&error))
    }

    /// The bytes as they come, unpacked if they are gzip. `count` hears how many each read took.
    pub fn stream(
        &self,
        has_spare_thread: bool,
        count: impl Fn(usize) + Send + 'static,
    ) -> Result<Box<dyn Read + Send>, Diagnostic> {
        let open = || {
            let reader: Box<dyn Read + Send> = match self {
                Input::Stdin => Box::new(io::stdin()),
                Input::File(path) => Box::new(File::open(path)?),
            };
            unpacked(Counted { reader, count }, has_spare_thread)
        };
        open().map_err(|error| self.unreadable(&error))
    }

    pub fn unreadable(&self, error: &io::Error) -> Diagnostic {
        let name = self.name();
        let mut fault = unreadable(&name, &reason(error));
        if error.kind() == io::ErrorKind::FileTooLarge {
            fault = fault.with_hint("stream it with `--each`");
        } else if let (Input::File(path), io::ErrorKind::NotFound) = (self, error.kind()) {
            fault = missing::advice(path).into_iter().fold(fault, Fault::with_hint);
        }
        fault.at(self.place())
    }
}

/// The text of a file that an option names.
pub fn read_text(path: &Path) -> Result<weaver_xpath::Source, Diagnostic> {
    let input = Input::named(path);
    text::decode(input.read()?, &input.name(), None)
}

fn unreadable(name: &str, reason: &str) -> Fault {
    fault!(WEAVER_INPUT_UNREADABLE, "cannot read `{name}`: {reason}")
}

/// An error of the system in the style of our messages: lower case, with no number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let mut text = text.split(" (os error").next().unwrap_or_default().to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}

fn read_within_limit(reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than 4 GiB");
    if expected > MAX_WHOLE_BYTES {
        return Err(too_large());
    }
    let mut bytes = weaver_xpath::input_buffer(expected as usize)?;
    reader.take(MAX_WHOLE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_WHOLE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn unpacked(
    mut reader: impl Read + Send + 'static,
    has_spare_thread: bool,
) -> io::Result<Box<dyn Read + Send>> {
    let mut start = Vec::new();
    reader.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    let is_gzip = start == GZIP_MAGIC;
    let whole = io::Cursor::new(start).chain(reader);
    Ok(match (is_gzip, has_spare_thread) {
        (true, true) => Box::new(ReadAhead::new(MultiGzDecoder::new(whole))?),
        (true, false) => Box::new(MultiGzDecoder::new(whole)),
        (false, _) => Box::new(whole),
    })
}

struct Counted<F> {
    reader: Box<dyn Read + Send>,
    count: F,
}

impl<F: Fn(usize)> Read for Counted<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).inspect(|bytes| (self.count)(*bytes))
    }
}
