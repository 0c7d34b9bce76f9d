//! Between URIs and paths.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use iri_string::types::{UriAbsoluteStr, UriReferenceStr};

/// The `file:` URI of a path, which is taken from the working folder if it is relative. A document
/// needs one as its base URI for the files that it names to be found.
pub fn file_uri(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // A URI drops `..` with the name before it, which leads elsewhere if that name is a link.
    let absolute = resolve_parents(&absolute).unwrap_or(absolute);
    let mut bytes = absolute.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        bytes = bytes.strip_prefix(br"\\?\").unwrap_or(&bytes).to_vec();
        bytes.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    let mut uri = String::from(if bytes.starts_with(b"/") { "file://" } else { "file:///" });
    for byte in bytes {
        push_escaped(byte, b"", &mut uri);
    }
    uri
}

/// The path with all up to its last `..` made real, if it has one.
fn resolve_parents(path: &Path) -> Option<PathBuf> {
    let head = path.ancestors().find(|head| head.ends_with(Component::ParentDir))?;
    Some(head.canonicalize().ok()?.join(path.strip_prefix(head).ok()?))
}

fn push_escaped(byte: u8, also_kept: &[u8], uri: &mut String) {
    if byte.is_ascii_alphanumeric()
        || b"-._~!$&'()*+,;=:@/".contains(&byte)
        || also_kept.contains(&byte)
    {
        uri.push(char::from(byte));
    } else {
        let _ = write!(uri, "%{byte:02X}");
    }
}

/// Escapes what a system identifier may hold and a URI may not, such as a space.
pub(super) fn escape(reference: &str) -> String {
    let bytes = reference.as_bytes();
    let mut uri = String::with_capacity(bytes.len());
    for (at, &byte) in bytes.iter().enumerate() {
        let kept: &[u8] = if escaped_byte(&bytes[at..]).is_some() { b"%" } else { b"?#" };
        push_escaped(byte, kept, &mut uri);
    }
    uri
}

fn escaped_byte(bytes: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *bytes else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    u8::try_from(digit(high)? * 16 + digit(low)?).ok()
}

pub(super) fn unescape(text: &str) -> Vec<u8> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::with_capacity(text.len()));
    while let Some(&first) = rest.first() {
        let (byte, length) = escaped_byte(rest).map_or((first, 1), |byte| (byte, 3));
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

/// The absolute URI, with no fragment. A base that is missing or relative is taken from the
/// working folder.
pub(super) fn resolve(reference: &str, base: Option<&str>) -> Option<String> {
    let join = |reference: &str, base: &str| {
        let reference = escape(reference.split('#').next()?);
        let base = UriAbsoluteStr::new(base).ok()?;
        let resolved = UriReferenceStr::new(&reference).ok()?.resolve_against(base);
        Some(resolved.to_string())
    };
    let base = base.unwrap_or_default();
    join(reference, base).or_else(|| {
        let working_folder = format!("{}/", file_uri(".").trim_end_matches('/'));
        join(reference, &join(base, &working_folder)?)
    })
}

/// The path of a `file:` URI on this machine.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let path = match rest.strip_prefix("//") {
        Some(rest) => rest.strip_prefix("localhost").unwrap_or(rest),
        None => rest,
    };
    let bytes = unescape(path);
    // Two separators would name another machine on Windows.
    if !bytes.starts_with(b"/") || (cfg!(windows) && matches!(bytes.get(1), Some(b'/' | b'\\'))) {
        return None;
    }
    // Escaped dots and slashes have only now come to light.
    let mut path = PathBuf::new();
    for component in from_bytes(bytes)?.components() {
        match component {
            Component::ParentDir => drop(path.pop()),
            _ => path.push(component),
        }
    }
    Some(path)
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?;
    let has_drive = path.as_bytes().get(2) == Some(&b':');
    Some(path[usize::from(has_drive)..].into())
}
