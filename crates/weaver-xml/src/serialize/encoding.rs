//! Output encodings: which characters each can hold, and its bytes.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// The first code points, a byte each: US-ASCII and ISO-8859-1. encoding_rs takes both for
    /// windows-1252.
    Prefix {
        last: char,
    },
    Legacy(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub(super) fn named(name: &str) -> Result<Encoding, Fault> {
        let label = name.to_ascii_lowercase();
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let Some(known) = known else {
            return Err(fault!(SESU0007, "the output encoding {} is not supported", quote(name))
                .with_hint("use `UTF-8`"));
        };
        Ok(match known.name() {
            "UTF-8" => Encoding::Utf8,
            "UTF-16LE" | "UTF-16BE" => Encoding::Utf16 { big_endian: label != "utf-16le" },
            "windows-1252" if label.contains("ascii") || label.starts_with("ansi") => {
                Encoding::Prefix { last: '\x7f' }
            }
            "windows-1252" if !label.contains("1252") => Encoding::Prefix { last: '\u{ff}' },
            // Likewise it takes a few ISO sets for the Windows code pages that extend them.
            // Beyond ASCII, references are right in both.
            wider if wider.starts_with("windows-") && !label.contains(&wider[8..]) => {
                Encoding::Prefix { last: '\x7f' }
            }
            _ => Encoding::Legacy(known),
        })
    }

    pub(super) fn is_unicode(self) -> bool {
        matches!(self, Encoding::Utf8 | Encoding::Utf16 { .. })
    }

    pub(super) fn holds(self, c: char) -> bool {
        match self {
            Encoding::Utf8 | Encoding::Utf16 { .. } => true,
            Encoding::Prefix { last } => c <= last,
            Encoding::Legacy(_) if c.is_ascii() => true,
            Encoding::Legacy(encoding) => {
                // Some encoders put a look-alike for a character, so it must also read back.
                let mut buffer = [0; 4];
                let text = &*c.encode_utf8(&mut buffer);
                encoding.decode_without_bom_handling(&encoding.encode(text).0).0 == text
            }
        }
    }

    /// The bytes of `text`, all of whose characters the encoding holds.
    pub(super) fn encode(self, mut text: String, byte_order_mark: bool) -> Vec<u8> {
        if byte_order_mark && self.is_unicode() {
            text.insert(0, '\u{feff}');
        }
        match self {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(bytes).collect()
            }
            Encoding::Prefix { .. } => text.chars().map(|c| c as u8).collect(),
            Encoding::Legacy(encoding) => encoding.encode(&text).0.into_owned(),
        }
    }
}
