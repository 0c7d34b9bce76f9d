//! The pictures of `format-integer`, `format-number` and the date formatting functions.

mod date;
mod date_picture;
mod digits;
mod english;
mod integer;
mod number;
mod number_picture;
mod numbering;
#[cfg(test)]
mod tests;
mod zone;

use std::ops::Range;

use weaver_diag::wording::printable;
use weaver_diag::{Fault, fault};

pub(crate) use self::date::{Calendar, Locale};
pub(crate) use self::date_picture::DatePicture;
pub(crate) use self::integer::IntegerPicture;
pub(crate) use self::number_picture::NumberPicture;

/// A character of a picture, and its offset there.
type Located = (usize, char);

/// The bytes of the picture that these characters cover.
fn span_of(chars: &[Located]) -> Range<usize> {
    match (chars.first(), chars.last()) {
        (Some(&(start, _)), Some(&(end, last))) => start..end + last.len_utf8(),
        _ => 0..0,
    }
}

fn text_of(chars: &[Located]) -> String {
    chars.iter().map(|&(_, c)| c).collect()
}

/// An error at these characters of a picture, or in the whole of it where there are none. The
/// caller, who has the picture, adds it to the message.
fn invalid_picture(blamed: &[Located], problem: impl AsRef<str>) -> Fault {
    let problem = printable(problem.as_ref());
    let fault = fault!(FODF1310, "{problem}");
    if blamed.is_empty() { fault } else { fault.within(span_of(blamed)) }
}
