use weaver_diag::wording::{closest, quote};
use weaver_xdm as xdm;

use crate::{Fault, fault};

/// The characters that `fn:format-number` reads in a picture and writes in its result.
///
/// ```
/// use weaver_xpath::{Compiler, DecimalFormat};
///
/// let german =
///     DecimalFormat::new().property("decimal-separator", ",").property("grouping-separator", ".");
/// let xpath = Compiler::new().decimal_format("", german).compile("format-number(1234.5, '#.##0,00')")?;
/// assert_eq!(xpath.evaluate::<String>(())?, "1.234,50");
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct DecimalFormat {
    properties: Vec<(String, String)>,
}

impl DecimalFormat {
    /// The format with every property at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets `infinity` or `NaN` to a string, or one of these to a character: `decimal-separator`,
    /// `grouping-separator`, `exponent-separator`, `minus-sign`, `percent`, `per-mille`,
    /// `zero-digit`, `digit`, `pattern-separator`.
    pub fn property(mut self, name: &str, value: &str) -> Self {
        self.properties.push((name.to_owned(), value.to_owned()));
        self
    }

    pub(crate) fn build(&self) -> Result<xdm::DecimalFormat, Fault> {
        let mut format = xdm::DecimalFormat::default();
        for (name, value) in &self.properties {
            match name.as_str() {
                "infinity" => format.infinity = value.as_str().into(),
                "NaN" => format.nan = value.as_str().into(),
                _ => *character_named(&mut format, name)? = one_character(name, value)?,
            }
        }
        check(&mut format)?;
        Ok(format)
    }
}

fn characters(format: &mut xdm::DecimalFormat) -> [(&'static str, &mut char); 9] {
    [
        ("decimal-separator", &mut format.decimal_separator),
        ("grouping-separator", &mut format.grouping_separator),
        ("exponent-separator", &mut format.exponent_separator),
        ("percent", &mut format.percent),
        ("per-mille", &mut format.per_mille),
        ("digit", &mut format.digit),
        ("pattern-separator", &mut format.pattern_separator),
        ("zero-digit", &mut format.zero_digit),
        ("minus-sign", &mut format.minus_sign),
    ]
}

fn character_named<'a>(
    format: &'a mut xdm::DecimalFormat,
    name: &str,
) -> Result<&'a mut char, Fault> {
    let names = characters(format).map(|(name, _)| name);
    let found = characters(format).into_iter().find(|(known, _)| *known == name);
    found.map(|(_, character)| character).ok_or_else(|| {
        let fault = fault!(XQST0097, "a decimal format has no property {}", quote(name));
        match closest(name, names.into_iter().chain(["infinity", "NaN"])) {
            Some(known) => fault.with_hint(format!("did you mean `{known}`?")),
            None => fault,
        }
    })
}

fn one_character(name: &str, value: &str) -> Result<char, Fault> {
    value
        .parse()
        .map_err(|_| fault!(XQST0097, "`{name}` must be one character, not {}", quote(value)))
}

/// A picture can be read only if the ten digits exist and its signs all differ.
fn check(format: &mut xdm::DecimalFormat) -> Result<(), Fault> {
    let zero = format.zero_digit;
    if weaver_fn::zero_of(zero) != Some(zero) {
        let found = quote(&zero.to_string());
        return Err(fault!(XQST0097, "`zero-digit` must be a digit zero, not {found}"));
    }
    let [signs @ .., _, _] = characters(format).map(|(name, character)| (name, *character));
    for (index, (name, sign)) in signs.into_iter().enumerate() {
        let is_digit = (zero as u32..zero as u32 + 10).contains(&(sign as u32));
        let twin = signs[..index].iter().find(|(_, other)| *other == sign).map(|(other, _)| *other);
        if let Some(other) = twin.or(is_digit.then_some("zero-digit")) {
            let sign = quote(&sign.to_string());
            return Err(fault!(XQST0098, "`{other}` and `{name}` both take {sign}"));
        }
    }
    Ok(())
}
