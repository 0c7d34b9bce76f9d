//! From a file's bytes to checked text.

mod characters;
mod declaration;
mod encoding;
mod opening;
pub mod plain_text;

use std::sync::Arc;

use weaver_diag::{Diagnostic, Position, Source, fault};

pub(crate) use characters::check;
pub(crate) use declaration::{Declaration, starts_declaration};
pub(crate) use encoding::Decoder;
use encoding::Encoding;
pub(crate) use opening::open;

use crate::syntax::malformed;
use crate::{Options, Result};

/// How much of the text after a bad byte a message may show.
const EXCERPT_BYTES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Document,
    /// An external entity or DTD, or a fragment.
    Entity,
}

pub(crate) struct Decoded {
    pub(crate) source: Source,
    pub(crate) declaration: Declaration,
    /// The last `&` that the expander must look at.
    pub(crate) last_reference: Option<usize>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) fn decode(bytes: Vec<u8>, name: &str, kind: Kind, options: &Options) -> Result<Decoded> {
    let mut opening = open(&bytes, name, kind, options)?;
    let checked = check(opening.decoder.decode_all(bytes, opening.mark_length))
        .map_err(|(bytes, at)| opening.decoder.blame(&bytes, at, name, Position::START))?;
    Ok(Decoded {
        source: Source::new(name, checked.text),
        declaration: opening.declaration,
        last_reference: checked.last_reference,
        warnings: opening.warnings,
    })
}

impl Decoder {
    /// Says what is wrong at `at` in decoded bytes that failed the check, and start at `first`.
    #[cold]
    pub(crate) fn blame(&self, bytes: &[u8], at: usize, name: &str, first: Position) -> Diagnostic {
        let shown = &bytes[..bytes.len().min(at + EXCERPT_BYTES)];
        let character = shown[at..].utf8_chunks().next().and_then(|c| c.valid().chars().next());
        let fault = match character {
            Some(c) => {
                let message = format!("U+{:04X} is not a character that XML allows", u32::from(c));
                malformed(message).with_hint(match c {
                    '\0' => "the file may be binary, damaged, or in another encoding",
                    _ => "remove it: XML 1.0 cannot hold it, even as a character reference",
                })
            }
            None => {
                let (what, likely) = match self.encoding {
                    Encoding::Utf8 => (format!("byte 0x{:02X} is", bytes[at]), "windows-1252"),
                    _ => ("the bytes here are".to_owned(), "UTF-8"),
                };
                let advice = "if the file is in another encoding, name it, as in";
                fault!(WEAVER_XML_ENCODING, "{what} not valid {}", self.encoding.name())
                    .with_hint_for(
                        format!("{advice} `Options::encoding(\"{likely}\")`"),
                        format!("{advice} `--encoding {likely}`"),
                    )
            }
        };
        let text = Arc::new(String::from_utf8_lossy(shown).into_owned());
        fault.at(Source::window(name, text, first).locate(at..at + 1))
    }
}
