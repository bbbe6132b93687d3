//! Exact numbers with a decimal point: weights as they are written, and the values of packings.

use std::fmt;

/// A text with a fraction and so many significant digits is taken for a float that a program has printed.
const LONG_DIGITS: u32 = 15;

/// `units` times ten to the power of minus `decimals`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    units: i64,
    decimals: u32,
}

impl Decimal {
    /// The number with these digits, of which the last `decimals` stand after the point.
    pub const fn new(units: i64, decimals: u32) -> Self {
        Self { units, decimals }
    }

    /// Its digits, as a whole number.
    pub const fn units(self) -> i64 {
        self.units
    }

    /// How many of those stand after the point.
    pub const fn decimals(self) -> u32 {
        self.decimals
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        format!("{}e-{}", self.units, self.decimals).parse().expect("it is a number")
    }
}

/// All its digits, without zeros at the end of a fraction.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{:01$}", self.units.unsigned_abs(), self.decimals as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals as usize);
        let (sign, fraction) = (if self.units < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
        formatter.pad(&format!("{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." }))
    }
}

/// A number as it was written: `digits` times ten to the `exponent`. The digits do not end in a zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numeral {
    pub(crate) digits: i64,
    pub(crate) exponent: i32,
    /// Whether it has more digits than anyone means.
    pub(crate) is_long: bool,
}

impl Numeral {
    /// Reads such as `7`, `-0.25` or `1e-3`. Digits that do not fit in 64 bits are cut off.
    pub(crate) fn parse(text: &[u8]) -> Option<Self> {
        let (body, power) = match text.iter().position(|byte| matches!(byte, b'e' | b'E')) {
            Some(at) => (&text[..at], i32::from(str::from_utf8(&text[at + 1..]).ok()?.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let unsigned = body.strip_prefix(b"-").or(body.strip_prefix(b"+")).unwrap_or(body);
        let (whole, fraction) = unsigned.split_at(unsigned.iter().position(|&b| b == b'.').unwrap_or(unsigned.len()));
        let fraction = fraction.get(1..).unwrap_or_default();
        let (mut digits, mut dropped) = (0i64, 0i32);
        for &byte in whole.iter().chain(fraction) {
            let digit = i64::from(char::from(byte).to_digit(10)?);
            match digits.checked_mul(10).and_then(|tens| tens.checked_add(digit)).filter(|_| dropped == 0) {
                Some(more) => digits = more,
                None => dropped = dropped.checked_add(1)?,
            }
        }
        let exponent = power.checked_add(dropped)?.checked_sub(fraction.len().try_into().ok()?)?;
        let mut numeral = Self::new(if body.starts_with(b"-") { -digits } else { digits }, exponent);
        let is_cut = whole.iter().chain(fraction).rev().take(dropped as usize).any(|&byte| byte != b'0');
        numeral.is_long = is_cut || numeral.exponent < 0 && numeral.length() >= LONG_DIGITS;
        (whole.len() + fraction.len() > 0).then_some(numeral)
    }

    pub(crate) fn new(mut digits: i64, mut exponent: i32) -> Self {
        while digits != 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent.saturating_add(1));
        }
        Self { digits, exponent: if digits == 0 { 0 } else { exponent }, is_long: false }
    }

    /// The number of its significant digits.
    pub(crate) fn length(self) -> u32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1)
    }

    /// The nearest number of units of so many `decimals`, with halves away from zero, if that fits.
    pub(crate) fn units(self, decimals: u32) -> Option<i64> {
        let shift = i64::from(self.exponent) + i64::from(decimals);
        if (0..=18).contains(&shift) {
            return self.digits.checked_mul(10i64.pow(shift as u32));
        }
        let factor = 10i128.pow(shift.unsigned_abs().min(20) as u32);
        let digits = i128::from(self.digits);
        let scaled =
            if shift >= 0 { digits.checked_mul(factor)? } else { (digits + digits.signum() * factor / 2) / factor };
        scaled.try_into().ok()
    }
}
