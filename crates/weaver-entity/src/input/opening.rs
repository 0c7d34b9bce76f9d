//! What a file's first bytes say: its encoding and its declaration.

use encoding_rs::{UTF_16BE, UTF_16LE};
use weaver_diag::wording::quote;
use weaver_diag::{Diagnostic, Fault, Location, Source, fault};

use super::Kind;
use super::declaration::{self, Declaration, starts_declaration};
use super::encoding::{Decoder, Encoding};
use crate::syntax::{is_space, malformed, space_end};
use crate::{Options, Result};

pub(crate) struct Opening {
    pub(crate) mark_length: usize,
    pub(crate) decoder: Decoder,
    pub(crate) declaration: Declaration,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Reads the opening from bytes that reach past the first `>`, or are the whole file.
pub(crate) fn open(bytes: &[u8], name: &str, kind: Kind, options: &Options) -> Result<Opening> {
    let at_start = |fault: Fault| fault.at(Location::named(name));
    let (evident, mark_length) = sniff(bytes).map_err(at_start)?;
    let head = Source::new(name, head(&bytes[mark_length..], evident));
    let mut slips = Slips { lenient: options.lenient, warnings: Vec::new() };

    let start = space_end(head.text().as_bytes(), 0);
    let mut declaration = Declaration::default();
    if starts_declaration(&head.text().as_bytes()[start..]) {
        if start > 0 {
            let fault = malformed("the XML declaration must be the very first thing in the file")
                .with_fix("remove the blank space before it", head.locate(0..start), "");
            slips.note(fault, head.locate(start..start + "<?xml".len()))?;
        }
        declaration = declaration::parse(head.text(), start, kind)
            .map_err(|(fault, range)| fault.at(head.locate(range)))?;
    }

    let encoding = match (&options.encoding, &declaration.encoding, evident) {
        (Some(label), _, _) => match (known(label).map_err(at_start)?, evident) {
            (given, Some(evident)) if mark_length > 0 || given == Encoding::Utf16 => evident,
            (given, _) => given,
        },
        (None, Some(label), _) => labelled(head.locate(label.clone()), evident, &mut slips)?,
        (None, None, evident) => evident.unwrap_or(Encoding::Utf8),
    };
    let decoder = Decoder::new(encoding);
    Ok(Opening { mark_length, decoder, declaration, warnings: slips.warnings })
}

struct Slips {
    lenient: bool,
    warnings: Vec<Diagnostic>,
}

impl Slips {
    fn note(&mut self, fault: Fault, location: Location) -> Result<()> {
        if !self.lenient {
            return Err(fault.at(location));
        }
        self.warnings.push(fault.warning().at(location));
        Ok(())
    }
}

/// The encoding that the bytes show by themselves, and the length of their byte-order mark.
fn sniff(bytes: &[u8]) -> Result<(Option<Encoding>, usize), Fault> {
    let unsupported = |name: &str| {
        fault!(WEAVER_XML_ENCODING, "the file is in {name}, which is not supported")
            .with_hint("save it as UTF-8")
    };
    let packed = |format: &str, command: &str| {
        Err(malformed(format!("the file is packed with {format}, and is not XML as it stands"))
            .with_hint(format!("unpack it first, as with `{command}`")))
    };
    Ok(match bytes {
        [b'P', b'K', 3, 4, ..] => return packed("zip", "unzip -p FILE PART"),
        [0x1F, 0x8B, ..] => return packed("gzip", "gzip -dc FILE"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => {
            return packed("bzip2", "bzip2 -dc FILE");
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => return packed("xz", "xz -dc FILE"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => return packed("Zstandard", "zstd -dc FILE"),
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [b'<', 0, 0, 0, ..]
        | [0, 0, 0, b'<', ..] => {
            return Err(unsupported("UTF-32"));
        }
        [0x4C, 0x6F, 0xA7, 0x94, ..] => return Err(unsupported("EBCDIC")),
        [0xEF, 0xBB, 0xBF, ..] => (Some(Encoding::Utf8), 3),
        [0xFF, 0xFE, ..] => (Some(UTF_16LE.into()), 2),
        [0xFE, 0xFF, ..] => (Some(UTF_16BE.into()), 2),
        [first, 0, ..] if *first == b'<' || is_space(*first) => (Some(UTF_16LE.into()), 0),
        [0, first, ..] if *first == b'<' || is_space(*first) => (Some(UTF_16BE.into()), 0),
        _ => (None, 0),
    })
}

/// The text up to the first `>`. A declaration is ASCII, so its offsets hold in any encoding.
fn head(bytes: &[u8], evident: Option<Encoding>) -> String {
    let end = memchr::memchr(b'>', bytes).map_or(bytes.len(), |at| at + 1);
    match evident {
        Some(Encoding::Other(utf16)) => {
            let units = &bytes[..bytes.len().min(end.next_multiple_of(2))];
            utf16.decode_without_bom_handling(units).0.into_owned()
        }
        _ => String::from_utf8_lossy(&bytes[..end]).into_owned(),
    }
}

fn known(label: &str) -> Result<Encoding, Fault> {
    Encoding::for_label(label).ok_or_else(|| {
        fault!(WEAVER_XML_ENCODING, "{} is not an encoding that is supported", quote(label))
            .with_hint_for(
                "name one such as UTF-8, UTF-16 or windows-1252 with `Options::encoding`",
                "name one such as UTF-8, UTF-16 or windows-1252 with `--encoding`",
            )
    })
}

/// The encoding of a file with this label, which must agree with what its bytes show.
fn labelled(label: Location, evident: Option<Encoding>, slips: &mut Slips) -> Result<Encoding> {
    let named = known(label.text()).map_err(|fault| fault.at(label.clone()))?;
    let actual = match evident {
        None if !named.is_utf16() => return Ok(named),
        Some(evident) if evident == named => return Ok(evident),
        Some(evident) if evident.is_utf16() && named == Encoding::Utf16 => return Ok(evident),
        _ => evident.unwrap_or(Encoding::Utf8),
    };
    let name = actual.name();
    let fault = fault!(
        WEAVER_XML_ENCODING,
        "the file is labelled {}, but its bytes are {name}",
        label.text()
    )
    .with_fix(
        "correct the label",
        label.clone(),
        if actual.is_utf16() { "UTF-16" } else { name },
    );
    if actual == Encoding::Utf8 && named.is_utf16() {
        return slips.note(fault, label).map(|()| actual);
    }
    let library = format!("or override it with `Options::encoding(\"{name}\")`");
    Err(fault.with_hint_for(library, format!("or override it with `--encoding {name}`")).at(label))
}
