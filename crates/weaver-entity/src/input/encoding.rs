//! Encodings by name, and decoding to UTF-8 in pieces.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

/// Stands in the decoded bytes for what could not be decoded. No UTF-8 holds this byte, so the
/// check of the characters finds the place, as it does for input that was UTF-8 to begin with.
const UNDECODABLE: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    /// UTF-16 whose name gives no byte order.
    Utf16,
    Ascii,
    /// An ISO set that encoding_rs would read as this Windows code page, which has letters where
    /// ISO has the controls 0x80 to 0x9F.
    Iso(&'static str, &'static encoding_rs::Encoding),
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub(crate) fn for_label(label: &str) -> Option<Self> {
        let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
        Some(match bare.as_str() {
            "utf8" | "utf8sig" => Self::Utf8,
            "utf16" | "ucs2" | "iso10646ucs2" | "unicode" | "csunicode" => Self::Utf16,
            "utf16le" => Self::Other(UTF_16LE),
            "utf16be" => Self::Other(UTF_16BE),
            "ascii" | "usascii" | "us" | "csascii" | "iso646us" | "ansix3.41968" => Self::Ascii,
            "iso88591" | "iso88591:1987" | "latin1" | "isolatin1" | "l1" | "csisolatin1"
            | "isoir100" | "cp819" | "ibm819" => Self::Iso("ISO-8859-1", encoding_rs::WINDOWS_1252),
            "iso88599" | "iso88599:1989" | "latin5" | "l5" | "csisolatin5" | "isoir148" => {
                Self::Iso("ISO-8859-9", encoding_rs::WINDOWS_1254)
            }
            "iso885911" | "tis620" => Self::Iso("ISO-8859-11", encoding_rs::WINDOWS_874),
            "cp932" => Self::Other(encoding_rs::SHIFT_JIS),
            "cp936" => Self::Other(encoding_rs::GBK),
            "cp949" => Self::Other(encoding_rs::EUC_KR),
            "cp950" => Self::Other(encoding_rs::BIG5),
            "maccyrillic" => Self::Other(encoding_rs::X_MAC_CYRILLIC),
            "macroman" => Self::Other(encoding_rs::MACINTOSH),
            _ => {
                let known =
                    |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
                let code_page = || bare.strip_prefix("windows").or(bare.strip_prefix("win"));
                let respelled = || known(&label.replace('_', "-"));
                Self::from(
                    known(label)
                        .or_else(respelled)
                        .or_else(|| known(&format!("windows-{}", code_page()?)))?,
                )
            }
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 => "UTF-16",
            Self::Ascii => "US-ASCII",
            Self::Iso(name, _) => name,
            Self::Other(encoding) => encoding.name(),
        }
    }

    pub(crate) fn is_utf16(self) -> bool {
        [Self::Utf16, Self::Other(UTF_16LE), Self::Other(UTF_16BE)].contains(&self)
    }
}

impl From<&'static encoding_rs::Encoding> for Encoding {
    fn from(encoding: &'static encoding_rs::Encoding) -> Self {
        if encoding == UTF_8 { Self::Utf8 } else { Self::Other(encoding) }
    }
}

pub(crate) struct Decoder {
    pub(super) encoding: Encoding,
    state: Option<encoding_rs::Decoder>,
}

impl Decoder {
    pub(super) fn new(encoding: Encoding) -> Self {
        let inner = match encoding {
            Encoding::Utf8 | Encoding::Ascii => None,
            Encoding::Utf16 => Some(UTF_16LE),
            Encoding::Iso(_, inner) | Encoding::Other(inner) => Some(inner),
        };
        Self { encoding, state: inner.map(|inner| inner.new_decoder_without_bom_handling()) }
    }

    /// Decodes a whole file, in place where its bytes are UTF-8 already.
    pub(super) fn decode_all(&mut self, mut bytes: Vec<u8>, mark_length: usize) -> Vec<u8> {
        if self.encoding == Encoding::Utf8 || (self.is_ascii_compatible() && bytes.is_ascii()) {
            bytes.drain(..mark_length);
            return bytes;
        }
        let mut decoded = Vec::with_capacity(bytes.len() + bytes.len() / 16);
        self.decode(&bytes[mark_length..], true, &mut decoded);
        decoded
    }

    fn is_ascii_compatible(&self) -> bool {
        self.state.as_ref().is_none_or(|state| state.encoding().is_ascii_compatible())
    }

    /// Appends the next piece to `out` as UTF-8 that is still to be checked.
    pub(crate) fn decode(&mut self, bytes: &[u8], last: bool, out: &mut Vec<u8>) {
        match (&mut self.state, self.encoding) {
            (None, Encoding::Ascii) => {
                out.extend(bytes.iter().map(|&b| if b.is_ascii() { b } else { UNDECODABLE }));
            }
            (None, _) => out.extend_from_slice(bytes),
            (Some(state), Encoding::Iso(..)) => {
                let is_control = |byte: &u8| (0x80..0xA0).contains(byte);
                for run in bytes.split_inclusive(is_control) {
                    match run.split_last() {
                        Some((control, letters)) if is_control(control) => {
                            convert(state, letters, false, out);
                            out.extend([0xC2, *control]);
                        }
                        _ => convert(state, run, false, out),
                    }
                }
            }
            (Some(state), _) => convert(state, bytes, last, out),
        }
    }
}

fn convert(state: &mut encoding_rs::Decoder, mut bytes: &[u8], last: bool, out: &mut Vec<u8>) {
    let mut buffer = [0; 4096];
    loop {
        let (result, read, written) =
            state.decode_to_utf8_without_replacement(bytes, &mut buffer, last);
        out.extend_from_slice(&buffer[..written]);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => out.push(UNDECODABLE),
        }
    }
}
