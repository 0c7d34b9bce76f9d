//! The functions that format numbers and dates by a picture.

use std::rc::Rc;

use weaver_diag::wording::{closest, quote};
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::{is_ncname, split_qname, trim_space};
use weaver_xdm::{Atomic, AtomicType, DecimalFormat, Integer, QName, StaticContext, Str};

use crate::Cx;
use crate::format::{Calendar, DatePicture, IntegerPicture, Locale, NumberPicture};

builtins! { |cx|
    "fn:default-language"() -> "xs:language" =
        Atomic::String(cx.statics.default_language.clone().unwrap_or_else(|| "en".into()), AtomicType::Language);
    "fn:format-integer"(value: "xs:integer?", picture: "xs:string") -> "xs:string" =
        format_integer(cx, value, picture);
    "fn:format-integer"(value: "xs:integer?", picture: "xs:string", lang: "xs:string?") -> "xs:string" =
        format_integer_in(cx, value, picture, lang);
    "fn:format-number"(value: "xs:numeric?", picture: "xs:string") -> "xs:string" =
        format_number(cx, value, picture, None);
    "fn:format-number"(value: "xs:numeric?", picture: "xs:string", decimal_format_name: "xs:string?") -> "xs:string" =
        format_number(cx, value, picture, decimal_format_name);
    "fn:format-dateTime"(value: "xs:dateTime?", picture: "xs:string") -> "xs:string?" =
        format_date(cx, value, picture, None, None, None);
    "fn:format-dateTime"(
        value: "xs:dateTime?", picture: "xs:string", language: "xs:string?", calendar: "xs:string?", place: "xs:string?"
    ) -> "xs:string?" = format_date(cx, value, picture, language, calendar, place);
    "fn:format-date"(value: "xs:date?", picture: "xs:string") -> "xs:string?" =
        format_date(cx, value, picture, None, None, None);
    "fn:format-date"(
        value: "xs:date?", picture: "xs:string", language: "xs:string?", calendar: "xs:string?", place: "xs:string?"
    ) -> "xs:string?" = format_date(cx, value, picture, language, calendar, place);
    "fn:format-time"(value: "xs:time?", picture: "xs:string") -> "xs:string?" =
        format_date(cx, value, picture, None, None, None);
    "fn:format-time"(
        value: "xs:time?", picture: "xs:string", language: "xs:string?", calendar: "xs:string?", place: "xs:string?"
    ) -> "xs:string?" = format_date(cx, value, picture, language, calendar, place);
}

fn in_picture(fault: Fault, picture: &str) -> Fault {
    let message = format!("invalid picture {}: {}", quote(picture), fault.message());
    fault.with_message(message).in_operand(1)
}

fn format_integer(cx: &mut Cx<'_>, value: Option<&Integer>, picture: &str) -> Result<Str, Fault> {
    let Some(value) = value else { return Ok(Str::new()) };
    let compile = || IntegerPicture::parse(picture).map_err(|fault| in_picture(fault, picture));
    let text = cx.compiled(&[picture], compile)?.format(value);
    cx.built(text)
}

/// Every language falls back to English, and for numbers the result does not say so.
fn format_integer_in(
    cx: &mut Cx<'_>,
    value: Option<&Integer>,
    picture: &str,
    _language: Option<&str>,
) -> Result<Str, Fault> {
    format_integer(cx, value, picture)
}

fn format_number(
    cx: &mut Cx<'_>,
    value: Option<&Atomic>,
    picture: &str,
    name: Option<&str>,
) -> Result<Str, Fault> {
    let format = decimal_format(cx.statics, name).map_err(|fault| fault.in_operand(2))?;
    let text = number_picture(cx, picture, &format)?.format(value);
    cx.built(text)
}

fn number_picture(
    cx: &Cx<'_>,
    picture: &str,
    format: &DecimalFormat,
) -> Result<Rc<NumberPicture>, Fault> {
    let mut signs = arrayvec::ArrayString::<36>::new();
    format.characters().into_iter().for_each(|sign| signs.push(sign));
    cx.compiled(&[picture, &signs, &format.infinity, &format.nan], || {
        NumberPicture::parse(picture, format.clone()).map_err(|fault| in_picture(fault, picture))
    })
}

fn decimal_format(statics: &StaticContext, name: Option<&str>) -> Result<DecimalFormat, Fault> {
    let Some(name) = name else { return Ok(statics.decimal_format(None).unwrap_or_default()) };
    let expanded = expand_name(statics, name, "FODF1280")?;
    statics.decimal_format(Some(&expanded)).ok_or_else(|| {
        let known = statics.decimal_formats.iter().filter_map(|(name, _)| name.as_ref());
        let fault = fault!(FODF1280, "there is no decimal format named {}", quote(name));
        match closest(name, known.map(QName::to_string)) {
            Some(meant) => fault.with_hint(format!("did you mean {}?", quote(&meant))),
            None => fault.with_note("this names a format that the host declares, not a language"),
        }
    })
}

fn format_date(
    cx: &mut Cx<'_>,
    value: Option<&Atomic>,
    picture: &str,
    language: Option<&str>,
    calendar: Option<&str>,
    place: Option<&str>,
) -> Result<Option<Str>, Fault> {
    let Some(Atomic::DateTime(value, kind)) = value else { return Ok(None) };
    let compile = || DatePicture::parse(picture).map_err(|fault| in_picture(fault, picture));
    let compiled = cx.compiled(&[picture], compile)?;
    let calendar =
        calendar.map(|name| Calendar::named(&expand_name(cx.statics, name, "FOFD1340")?));
    let locale = Locale {
        language: language.or(cx.statics.default_language.as_deref()),
        calendar: calendar.transpose().map_err(|fault| fault.in_operand(3))?.unwrap_or_default(),
        place,
    };
    let text =
        compiled.format(*value, kind.primitive(), &locale, |bytes| cx.check_string(bytes))?;
    cx.built(text).map(Some)
}

/// Reads an `EQName`, for which no prefix means no namespace, or fails with `code`.
fn expand_name(statics: &StaticContext, text: &str, code: &'static str) -> Result<QName, Fault> {
    let name = trim_space(text);
    let braced = name.strip_prefix("Q{").and_then(|rest| rest.split_once('}'));
    match (braced, split_qname(name)) {
        (Some((uri, local)), _) if is_ncname(local) && !uri.contains('{') => {
            Ok(QName::new(trim_space(uri), "", local))
        }
        (_, Some(("", local))) => Ok(QName::new("", "", local)),
        (_, Some((prefix, local))) => match statics.namespace(prefix) {
            Some(uri) => Ok(QName::new(uri, prefix, local)),
            None => Err(Fault::new(
                code,
                format!("the prefix of {} is not bound to a namespace", quote(name)),
            )),
        },
        _ => Err(Fault::new(code, format!("expected a name, found {}", quote(text)))),
    }
}
