//! Exponential and trigonometric functions.

use weaver_xdm::{Atomic, Integer};

builtins! { |cx|
    "math:pi"() -> "xs:double" = std::f64::consts::PI;
    "math:exp"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::exp);
    "math:exp10"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, exp10);
    "math:log"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::ln);
    "math:log10"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::log10);
    "math:pow"(x: "xs:double?", y: "xs:numeric") -> "xs:double?" = pow(x, y);
    "math:sqrt"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::sqrt);
    "math:sin"(θ: "xs:double?") -> "xs:double?" = Option::map(θ, f64::sin);
    "math:cos"(θ: "xs:double?") -> "xs:double?" = Option::map(θ, f64::cos);
    "math:tan"(θ: "xs:double?") -> "xs:double?" = Option::map(θ, f64::tan);
    "math:asin"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::asin);
    "math:acos"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::acos);
    "math:atan"(arg: "xs:double?") -> "xs:double?" = Option::map(arg, f64::atan);
    "math:atan2"(y: "xs:double", x: "xs:double") -> "xs:double" = f64::atan2(y, x);
}

fn pow(base: Option<f64>, exponent: &Atomic) -> Option<f64> {
    let (base, nearest) = (base?, exponent.to_f64()?);
    // A long odd integer becomes an even double, which would lose the sign.
    let is_odd = |whole: &Integer| whole.checked_rem(&2.into()).is_some_and(|rest| !rest.is_zero());
    Some(match exponent {
        Atomic::Integer(whole, _) if is_odd(whole) => base.powf(nearest).copysign(base),
        _ => base.powf(nearest),
    })
}

/// A whole power equals its literal, which `powf` can miss in the last digit.
fn exp10(power: f64) -> f64 {
    let literal = (power.fract() == 0.0).then(|| format!("1e{}", power as i32));
    literal.and_then(|text| text.parse().ok()).unwrap_or_else(|| 10_f64.powf(power))
}
