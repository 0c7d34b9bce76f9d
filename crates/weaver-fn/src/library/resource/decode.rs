//! Choosing a text's encoding, and decoding it.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, Position, fault};
use weaver_xdm::Str;
use weaver_xml::plain_text;

use crate::Resource;

/// A resource that may be read in several encodings.
pub(super) struct Undecoded {
    /// As a string where they are UTF-8, so that the usual reading needs no copy.
    bytes: Result<Str, Vec<u8>>,
    encoding: Option<String>,
    is_xml: bool,
}

impl From<Resource> for Undecoded {
    fn from(Resource { bytes, encoding, media_type }: Resource) -> Self {
        let media_type = media_type.unwrap_or_default().to_ascii_lowercase();
        let essence = media_type.split(';').next().unwrap_or_default().trim();
        Self {
            bytes: String::from_utf8(bytes).map(Str::from).map_err(|error| error.into_bytes()),
            encoding,
            is_xml: essence.ends_with("/xml") || essence.ends_with("+xml"),
        }
    }
}

impl Undecoded {
    /// The text, without a byte-order mark. The encoding is the first that is known of the host's,
    /// an XML file's own, the one asked for, and the one that the first bytes show; else UTF-8.
    pub(super) fn decode(&self, name: &str, asked: Option<&str>) -> Result<Str, Fault> {
        let bytes = self.bytes.as_ref().map_or_else(Vec::as_slice, |text| text.as_bytes());
        let asked =
            asked.map(|label| known(label).map_err(|fault| fault.in_operand(1))).transpose()?;
        let given = match &self.encoding {
            Some(label) => Some(known(label)?),
            None if self.is_xml => Some(plain_text::encoding_of_xml(bytes).map_err(|error| {
                fault!(FOUT1190, "cannot decode {}: {}", quote(name), error.message()).in_operand(0)
            })?),
            None => asked,
        };
        let encoding = match (given, evident(bytes)) {
            (Some(whole @ ("UTF-16" | "UTF-32")), Some(ordered)) if ordered.starts_with(whole) => {
                ordered
            }
            (Some("UTF-16"), _) => "UTF-16BE",
            (Some("UTF-32"), _) => "UTF-32BE",
            (given, evident) => given.or(evident).unwrap_or("UTF-8"),
        };
        let decoded = match (encoding, &self.bytes) {
            ("UTF-8", Ok(text)) => Ok(text.clone()),
            ("UTF-32BE", _) => decode_utf32(bytes, u32::from_be_bytes).map(Str::from),
            ("UTF-32LE", _) => decode_utf32(bytes, u32::from_le_bytes).map(Str::from),
            _ => plain_text::decode(bytes, encoding).map(Str::from),
        };
        let text = decoded.map_err(|before| {
            let Position { line, column, .. } = Position::START.after(&before);
            let is_guess = given.or(evident(bytes)).is_none();
            let message =
                format!("{} is not valid {encoding} at line {line}, column {column}", quote(name));
            Fault::new(if is_guess { "FOUT1200" } else { "FOUT1190" }, message)
                .with_hint("name its encoding, as in `unparsed-text($uri, 'windows-1252')`")
                .in_operand(0)
        })?;
        Ok(text.slice_of(text.strip_prefix('\u{feff}').unwrap_or(&text)))
    }
}

/// The usual name of an encoding.
fn known(label: &str) -> Result<&'static str, Fault> {
    let utf32 = ["UTF-32", "UTF-32BE", "UTF-32LE"]
        .into_iter()
        .find(|name| name.eq_ignore_ascii_case(label));
    utf32.or_else(|| plain_text::encoding_name(label)).ok_or_else(|| {
        fault!(FOUT1190, "{} is not an encoding that is supported", quote(label))
            .with_hint("name one such as UTF-8, UTF-16 or windows-1252")
    })
}

/// What a byte-order mark shows, or the zero bytes of a first character that is ASCII.
fn evident(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [0xEF, 0xBB, 0xBF, ..] => "UTF-8",
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => "UTF-32LE",
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => "UTF-32BE",
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] if bytes.len().is_multiple_of(2) => "UTF-16LE",
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] if bytes.len().is_multiple_of(2) => "UTF-16BE",
        _ => return None,
    })
}

/// The text, or as much of it as comes before a flaw.
fn decode_utf32(bytes: &[u8], code_of: fn([u8; 4]) -> u32) -> Result<String, String> {
    let mut text = String::with_capacity(bytes.len() / 4);
    for unit in bytes.chunks(4) {
        match unit.try_into().ok().map(code_of).and_then(char::from_u32) {
            Some(c) => text.push(c),
            None => return Err(text),
        }
    }
    Ok(text)
}
