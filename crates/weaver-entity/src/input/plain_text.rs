//! The same encodings for text that is not XML, as `fn:unparsed-text` reads it. Unstable.

use super::{Decoder, Encoding, Kind, open};
use crate::{Options, Result};

/// The usual name of the encoding with this label, if it is supported.
pub fn encoding_name(label: &str) -> Option<&'static str> {
    Encoding::for_label(label).map(Encoding::name)
}

/// The name of the encoding that an XML file's first bytes and declaration give.
pub fn encoding_of_xml(bytes: &[u8]) -> Result<&'static str> {
    let opening = open(bytes, "", Kind::Document, &Options::new())
        .or_else(|error| open(bytes, "", Kind::Entity, &Options::new()).map_err(|_| error))?;
    Ok(opening.decoder.encoding.name())
}

/// The text, with any byte-order mark, or else as much of it as comes before a flaw.
pub fn decode(bytes: &[u8], label: &str) -> Result<String, String> {
    let encoding = Encoding::for_label(label).ok_or_else(String::new)?;
    let mut decoded = Vec::with_capacity(bytes.len());
    Decoder::new(encoding).decode(bytes, true, &mut decoded);
    String::from_utf8(decoded).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        String::from_utf8_lossy(valid).into_owned()
    })
}
