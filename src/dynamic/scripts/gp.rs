//! Scripts for PARI/GP.

use num_traits::Zero;

use super::ball::{BallParts, relative_precisions};
use crate::dynamic::fields::AnyField;
use crate::dynamic::value::{Value, float, joined};
use crate::enclosure::ball::RealBall;
use crate::field::Field;
use crate::scalars::LongFloat;

/// The coefficients of series that surely fit on GP's default stack of 8 MB: over F_p, and over
/// other fields, where each is an expression.
const RESIDUES_ON_STACK: i64 = 30_000;
const COEFFICIENTS_ON_STACK: i64 = 10_000;

/// Lets GP's stack grow to 4 GB. GP then abandons a `read()`, though not a `\r`, so the user is
/// told. The second time the condition is false.
const GROW_STACK: &str = "if(max(default(parisize), default(parisizemax)) < 2^32, \
    print(\"Raising parisizemax. If this file was given to read(), read it again.\"); \
    default(parisizemax, 2^32));\n";

/// A script that sets `variable` to `answer`.
pub fn script(variable: &str, answer: &Value, field: &AnyField) -> String {
    let value = expression(answer, field);
    let stack = if may_overflow_stack(answer, field) {
        GROW_STACK
    } else {
        ""
    };
    format!("{stack}{}{variable} = {value};", preamble(field))
}

/// GP keeps every coefficient of a series, even those that are zero.
fn may_overflow_stack(answer: &Value, field: &AnyField) -> bool {
    let room = match field.unramified() {
        AnyField::Laurent(_) if field.extension().is_none() => RESIDUES_ON_STACK,
        AnyField::Laurent(_) | AnyField::RationalLaurent(_) => COEFFICIENTS_ON_STACK,
        _ => return false,
    };
    relative_precisions(answer).into_iter().sum::<i64>() > room
}

/// Defines the constants of the field and, in characteristic p, its element `one`.
fn preamble(field: &AnyField) -> String {
    if let Some(polynomial) = field.eisenstein() {
        let base = field.unramified();
        let one = if matches!(base, AnyField::Laurent(_)) {
            "*one"
        } else {
            ""
        };
        // The variable of a modulus must rank above those of its coefficients.
        let root = format!("pi = varhigher(\"pi\", 'x); pi = Mod(pi, ({polynomial}){one});\n");
        return preamble(&base) + &root;
    }
    match (field, field.extension()) {
        (AnyField::Qadic(_), Some(modulus)) => format!("a = 'a; a = Mod(a, {modulus});\n"),
        (AnyField::Laurent(_), Some(modulus)) => {
            let p = modulus.prime();
            format!("t = 't; a = 'a; a = ffgen(Mod(1, {p})*({modulus}), a); one = a^0;\n")
        }
        (AnyField::Laurent(field), None) => {
            format!("t = 't; one = Mod(1, {});\n", field.characteristic())
        }
        (AnyField::Exact(Some(modulus)), _) => format!("a = 'a; a = Mod(a, {modulus});\n"),
        (AnyField::LongReal(field), _) => real_precision(field.bits()),
        (AnyField::LongComplex(field), _) => real_precision(field.reals().bits()),
        (AnyField::RationalLaurent(_), _) => "t = 't;\n".to_owned(),
        _ => String::new(),
    }
}

/// Makes GP read a short decimal with at least so many bits.
fn real_precision(bits: u32) -> String {
    format!("default(realbitprecision, max(default(realbitprecision), {bits}));\n")
}

fn expression(value: &Value, field: &AnyField) -> String {
    match value {
        Value::Real(x) | Value::Number(x) => float(*x),
        Value::Complex(z) => format!("{} + ({})*I", float(z.re), float(z.im)),
        Value::LongReal(x) => long_float(x),
        Value::LongComplex(z) => format!("{} + ({})*I", long_float(z.re()), long_float(z.im())),
        Value::RealBall(x) => interval(x),
        Value::ComplexBall(z) => format!("[{}, {}]", interval(z.re()), interval(z.im())),
        Value::Ball { .. } => ball(&BallParts::of(value, field), field),
        Value::Exact(text) => text.clone(),
        Value::Text(_) | Value::Count(_) | Value::Integer(_) => value.json(),
        Value::Flag(flag) => u8::from(*flag).to_string(),
        Value::List(values) => format!("[{}]", entries(values, field)),
        Value::Doubles(doubles) => expression(&doubles.unpacked(), field),
        Value::Matrix(rows) => match rows.as_slice() {
            [] => "[;]".to_owned(),
            // Without `Mat`, one row would be a vector.
            [row] => format!("Mat([{}])", entries(row, field)),
            _ => format!("[{}]", joined(rows, "; ", |row| entries(row, field))),
        },
        Value::Record(keys) => {
            let rows = joined(keys, "; ", |(key, value)| {
                format!("\"{key}\", {}", expression(value, field))
            });
            format!("Map(Mat([{rows}]))")
        }
    }
}

fn entries(values: &[Value], field: &AnyField) -> String {
    joined(values, ", ", |value| expression(value, field))
}

/// With an exponent, or GP would take a whole number for an exact one. A zero with an
/// exponent would be known to that place only.
fn long_float(x: &LongFloat) -> String {
    if x.is_zero() {
        "0".to_owned()
    } else {
        format!("{x:e}")
    }
}

/// GP has no intervals, and would round decimals. So this is `[midpoint, radius]` in fractions.
fn interval(x: &RealBall) -> String {
    let [midpoint, radius] = x.to_fractions();
    format!("[{midpoint}, {radius}]")
}

fn ball(ball: &BallParts, field: &AnyField) -> String {
    let base = field.unramified();
    if let Some(coordinates) = ball.coordinates {
        let top = coordinates.len() - 1;
        return format!("[{}]*powers(pi, {top})~", entries(coordinates, &base));
    }
    match (&base, base.extension(), ball.precision) {
        // Each coordinate of an element of Q_q needs an O(…) of its own.
        (AnyField::Qadic(_), Some(modulus), Some(digits)) => {
            let (p, top) = (modulus.prime(), modulus.degree() - 1);
            format!("{} + O({p}^{digits})*sum(k = 0, {top}, a^k)", ball.centre)
        }
        (AnyField::Laurent(_), ..) => format!("({})*one", series(ball)),
        _ => series(ball),
    }
}

fn series(ball: &BallParts) -> String {
    match (&ball.series, ball.precision) {
        (Some((valuation, list)), Some(digits)) => {
            format!("(Polrev({list}, t) + O(t^({digits} - ({valuation}))))*t^{valuation}")
        }
        _ => ball.text.to_owned(),
    }
}
