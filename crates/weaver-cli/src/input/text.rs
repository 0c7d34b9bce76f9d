//! Decoding text that has no label of its own: JSON, and the file of an expression.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use weaver_xpath::{Diagnostic, Source, fault};

use crate::args::usage;

/// Decodes by `label`, or else by the byte-order mark, or else as UTF-8.
pub fn decode(mut bytes: Vec<u8>, name: &str, label: Option<&str>) -> Result<Source, Diagnostic> {
    let (marked, mark_length) = Encoding::for_bom(&bytes).unzip();
    let encoding = match (label, &bytes[..]) {
        (Some(label), _) if marked.is_none() || !label.eq_ignore_ascii_case("utf-16") => {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                usage::fault(format!("there is no encoding `{label}`")).at(usage::place(label))
            })?
        }
        // Both JSON and XPath nearly always start with ASCII, which shows UTF-16 with no mark.
        (_, [1..0x80, 0, ..]) => UTF_16LE,
        (_, [0, 1..0x80, ..]) => UTF_16BE,
        _ => marked.unwrap_or(UTF_8),
    };
    if marked == Some(encoding) {
        bytes.drain(..mark_length.unwrap_or(0));
    }
    if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(Source::new(name, text)),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(0));
    match decoder.decode_to_string_without_replacement(&bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(Source::new(name, text)),
        _ => {
            let place = text.len()..text.len() + 1;
            Err(fault!(WEAVER_INPUT_UNREADABLE, "these bytes are not {}", encoding.name())
                .with_hint("save the file as UTF-8, or name an input's encoding with `--encoding`")
                .at(Source::new(name, text + "\u{fffd}").locate(place)))
        }
    }
}
