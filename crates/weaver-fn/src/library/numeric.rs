//! Functions on one number.

use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, AtomicType, Decimal, Integer, ItemRef, Occurrence, Rounding, Sequence, SequenceType,
    parse_double,
};

use crate::Cx;
use crate::convert::{Role, convert};

builtins! { |cx|
    "fn:abs"(arg: "xs:numeric?") -> "xs:numeric?" = Option::map(arg, abs);
    "fn:ceiling"(arg: "xs:numeric?") -> "xs:numeric?" = round(arg, 0, Rounding::Ceiling);
    "fn:floor"(arg: "xs:numeric?") -> "xs:numeric?" = round(arg, 0, Rounding::Floor);
    "fn:round"(arg: "xs:numeric?") -> "xs:numeric?" = round(arg, 0, Rounding::HalfUp);
    "fn:round"(arg: "xs:numeric?", precision: "xs:integer") -> "xs:numeric?"
        = round(arg, Integer::saturating_i64(precision), Rounding::HalfUp);
    "fn:round-half-to-even"(arg: "xs:numeric?") -> "xs:numeric?" = round(arg, 0, Rounding::HalfEven);
    "fn:round-half-to-even"(arg: "xs:numeric?", precision: "xs:integer") -> "xs:numeric?"
        = round(arg, Integer::saturating_i64(precision), Rounding::HalfEven);
    #[focus] "fn:number"() -> "xs:double" = number_of_context_item(cx);
    "fn:number"(arg: "xs:anyAtomicType?") -> "xs:double" = number(arg);
}

fn abs(value: &Atomic) -> Atomic {
    match value {
        Atomic::Integer(value, _) => value.abs().into(),
        Atomic::Decimal(value) => value.abs().into(),
        Atomic::Float(value) => Atomic::Float(value.abs()),
        _ => number(Some(value)).abs().into(),
    }
}

fn round(value: Option<&Atomic>, places: i64, rounding: Rounding) -> Option<Atomic> {
    Some(match value? {
        Atomic::Integer(value, _) if places >= 0 => value.clone().into(),
        Atomic::Integer(value, _) => {
            Decimal::from(value).round(places, rounding).to_integer(rounding).into()
        }
        Atomic::Decimal(value) => value.round(places, rounding).into(),
        Atomic::Float(value) => {
            let exact = Decimal::from_f64((*value).into());
            Atomic::Float(
                exact.map_or(*value, |exact| {
                    exact.round(places, rounding).to_f32().copysign(*value)
                }),
            )
        }
        _ => round_double(number(value), places, rounding).into(),
    })
}

/// Rounds the double's exact value, so `35.425e0`, which is a little less, goes down.
fn round_double(value: f64, places: i64, rounding: Rounding) -> f64 {
    if places == 0 {
        return round_to_whole(value, rounding);
    }
    if let (1..=18, Rounding::HalfUp | Rounding::HalfEven) = (places, rounding) {
        // The product's own rounding can move it onto a half, but never across one.
        let power = 10_i64.pow(places as u32) as f64;
        let scaled = value * power;
        if scaled.abs() < (1_u64 << 51) as f64 && scaled.fract().abs() != 0.5 {
            return scaled.round() / power;
        }
    }
    Decimal::from_f64(value)
        .map_or(value, |exact| exact.round(places, rounding).to_f64().copysign(value))
}

fn round_to_whole(value: f64, rounding: Rounding) -> f64 {
    match rounding {
        Rounding::Floor => value.floor(),
        Rounding::Ceiling => value.ceil(),
        Rounding::Truncate => value.trunc(),
        Rounding::HalfEven => value.round_ties_even(),
        Rounding::HalfUp if value.fract() == -0.5 => value.trunc(),
        Rounding::HalfUp => value.round(),
    }
}

#[inline]
fn number(value: Option<&Atomic>) -> f64 {
    let number = value.and_then(|value| match value {
        Atomic::Untyped(text) | Atomic::String(text, _) => parse_double(text),
        Atomic::Boolean(truth) => Some(f64::from(*truth)),
        other => other.to_f64(),
    });
    number.unwrap_or(f64::NAN)
}

fn number_of_context_item(cx: &mut Cx<'_>) -> Result<f64, Fault> {
    let mut value = match cx.context_item()? {
        ItemRef::Node(node) => return Ok(parse_double(&node.string_value()).unwrap_or(f64::NAN)),
        ItemRef::Other(item) => Sequence::from(item.clone()),
    };
    let needed = SequenceType::atomic(AtomicType::AnyAtomicType, Occurrence::Optional);
    convert(cx, &mut value, &needed, Role::Other("the context item of `fn:number`"))?;
    Ok(number(value.as_atomic()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_rounding_of_a_double_agrees_with_the_exact_one() {
        for thousandths in -3000..3000 {
            let near = f64::from(thousandths) / 1000.0;
            for value in [near, near.next_up(), near.next_down()] {
                let exact = Decimal::from_f64(value).unwrap();
                for (places, rounding) in
                    [(0, Rounding::HalfUp), (2, Rounding::HalfUp), (2, Rounding::HalfEven)]
                {
                    let expected = exact.round(places, rounding).to_f64().copysign(value);
                    assert_eq!(
                        round_double(value, places, rounding).to_bits(),
                        expected.to_bits(),
                        "{value}"
                    );
                }
            }
        }
    }
}
