use weaver_diag::Fault;
use weaver_diag::wording::quote;
use weaver_xdm::Integer;

use super::digits::DigitPattern;
use super::numbering::Numbering;
use super::{Located, invalid_picture, text_of};

/// A picture of `fn:format-integer`.
pub(crate) struct IntegerPicture {
    numbering: Numbering,
    ordinal: bool,
}

impl IntegerPicture {
    pub fn parse(picture: &str) -> Result<Self, Fault> {
        let chars: Vec<Located> = picture.char_indices().collect();
        let (token, modifier) = match chars.iter().rposition(|&(_, c)| c == ';') {
            Some(semicolon) => (&chars[..semicolon], &chars[semicolon + 1..]),
            None => (&chars[..], &[][..]),
        };
        if token.is_empty() {
            return Err(invalid_picture(&chars, "it has no format token")
                .with_hint("start it with one such as `1`, `001`, `#,##0`, `a`, `I` or `Ww`"));
        }
        let numbering =
            Numbering::parse(token).map_err(|fault| match picture.strip_suffix('o') {
                Some(token) if modifier.is_empty() => {
                    let token = quote(&format!("{token};o"));
                    fault.with_hint(format!("for an ordinal, write {token}"))
                }
                _ => fault,
            })?;
        if !is_modifier(&text_of(modifier)) {
            return Err(invalid_picture(modifier, "expected a modifier after the last `;`")
                .with_hint("write `o` for an ordinal or `c` for a cardinal, then `a` or `t` if any")
                .with_hint("to group digits with `;`, end the picture with one more"));
        }
        Ok(Self {
            numbering: numbering.unwrap_or_else(|| Numbering::Digits(DigitPattern::plain(1))),
            ordinal: matches!(modifier, [(_, 'o'), ..]),
        })
    }

    pub fn format(&self, value: &Integer) -> String {
        let text = value.to_string();
        let digits = text.trim_start_matches('-');
        let mut out = text[..text.len() - digits.len()].to_owned();
        self.numbering.write(&mut out, digits, self.ordinal);
        out
    }
}

/// `([co](\(.+\))?)?[at]?`
fn is_modifier(text: &str) -> bool {
    let text = text.strip_suffix(['a', 't']).unwrap_or(text);
    let is_variation = |rest: &str| {
        rest.len() > 2
            && rest.starts_with('(')
            && rest.ends_with(')')
            && !rest.contains(['\n', '\r'])
    };
    text.is_empty()
        || text.strip_prefix(['c', 'o']).is_some_and(|rest| rest.is_empty() || is_variation(rest))
}
