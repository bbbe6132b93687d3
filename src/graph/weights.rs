//! A column of weights, with one for each edge. They are whole numbers of one unit, so all sums are exact.

use std::io::Write;

use super::decimal::{Decimal, Numeral};
use crate::error::{Error, Result};
use crate::runtime::{List, memory};

/// The most units that the weights of a column may have together, signs aside. That leaves room for prices.
pub(crate) const MOST_UNITS: u64 = 1 << 59;
/// The most digits after the point.
pub(crate) const MOST_DECIMALS: u32 = 30;
/// The digits that the largest weight keeps where a column is rounded. The LP can tell sums of such apart.
const ROUNDED_DIGITS: i64 = 9;

/// Why a weight cannot be held, and the place of that weight in its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unfit {
    pub(crate) index: usize,
    pub(crate) cause: &'static str,
}

const TOO_LARGE: &str = "is too large: the weights must add up to less than 2^59 of their smallest unit";
const TOO_FINE: &str = "is too fine: in a unit so small, the weights add up to more than 2^59; round them";

/// A weight for each edge of a [`Graph`](super::Graph), under a name that an [`Objective`](super::Objective) can give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    name: String,
    units: List<i64>,
    decimals: u32,
    is_rounded: bool,
}

impl Weights {
    /// Weights that are exactly `units` with so many `decimals`: 250 with 2 is 2.5. Fails if they add up to 2^59 or more,
    /// signs aside.
    pub fn from_units(name: &str, units: &[i64], decimals: u32) -> Result<Self> {
        if decimals > MOST_DECIMALS {
            return Err(Error::InvalidArgument(format!(
                "weights have at most {MOST_DECIMALS} decimals, not {decimals}"
            )));
        }
        if let Some(index) = first_beyond(units.iter().copied().map(Some)) {
            return Err(Unfit { index, cause: TOO_LARGE }.of_edge(name));
        }
        Ok(Self { name: name.into(), units: memory::guard(|| units.into())?, decimals, is_rounded: false })
    }

    /// Each float counts as the shortest decimal that stands for it, so 0.1 is a tenth. If one has a fraction and 15 digits
    /// or more, or they cannot all be held, they are [rounded](Self::is_rounded). Fails for one that is not finite.
    pub fn from_floats(name: &str, values: &[f64]) -> Result<Self> {
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            let cause = format!("the weight {name:?} of edge {index} is {}, which is no finite number", values[index]);
            return Err(Error::InvalidArgument(cause));
        }
        let mut text = Vec::new();
        let numeral = |&value: &f64| {
            if value.fract() == 0.0 && value.abs() < (1u64 << 53) as f64 {
                return Numeral::new(value as i64, 0);
            }
            text.clear();
            write!(text, "{value:e}").ok().and_then(|()| Numeral::parse(&text)).expect("a float prints as a number")
        };
        memory::guard(|| {
            let mut numerals: List<Numeral> = values.iter().map(numeral).collect();
            Self::of(name, numerals.iter().copied()).or_else(|_| {
                numerals.iter_mut().for_each(|numeral| numeral.is_long = numeral.exponent < 0);
                Self::of(name, numerals.iter().copied())
            })
        })?
        .map_err(|unfit| unfit.of_edge(name))
    }

    /// Weights that are whole numbers, with no copy of them.
    pub(crate) fn of_wholes(name: &str, units: List<i64>) -> Result<Self, Unfit> {
        match first_beyond(units.iter().copied().map(Some)) {
            Some(index) => Err(Unfit { index, cause: TOO_LARGE }),
            None => Ok(Self { name: name.into(), units, decimals: 0, is_rounded: false }),
        }
    }

    /// Exact weights, unless one is long. Then all are [rounded](Self::is_rounded).
    pub(crate) fn of(name: &str, numerals: impl Iterator<Item = Numeral> + Clone) -> Result<Self, Unfit> {
        let (mut finest, mut magnitude, mut has_long) = ((0, 0), i64::MIN, false);
        for (index, numeral) in numerals.clone().enumerate().filter(|(_, numeral)| numeral.digits != 0) {
            magnitude = magnitude.max(i64::from(numeral.length()) + i64::from(numeral.exponent));
            has_long |= numeral.is_long;
            if -i64::from(numeral.exponent) > finest.0 && !numeral.is_long {
                finest = (-i64::from(numeral.exponent), index);
            }
        }
        // Among the floats that a program prints, some are short by chance.
        let decimals = if has_long { (ROUNDED_DIGITS - magnitude).clamp(0, MOST_DECIMALS.into()) } else { finest.0 };
        let beyond = |decimals: u32| first_beyond(numerals.clone().map(|numeral| numeral.units(decimals)));
        if decimals > MOST_DECIMALS.into() || beyond(decimals as u32).is_some() {
            let too_fine = Unfit { index: finest.1, cause: TOO_FINE };
            return Err(beyond(0).map_or(too_fine, |index| Unfit { index, cause: TOO_LARGE }));
        }
        let mut units: List<i64> = numerals.filter_map(|numeral| numeral.units(decimals as u32)).collect();
        let mut decimals = decimals as u32;
        while has_long && decimals > 0 && units.iter().all(|unit| unit % 10 == 0) {
            units.iter_mut().for_each(|unit| *unit /= 10);
            decimals -= 1;
        }
        Ok(Self { name: name.into(), units, decimals, is_rounded: has_long })
    }

    /// The name of the column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The weight of each edge, as a whole number of the column's unit.
    pub fn units(&self) -> &[i64] {
        &self.units
    }

    /// That unit is ten to the power of minus this.
    pub fn decimals(&self) -> u32 {
        self.decimals
    }

    /// The weight of `edge`, if it has one.
    pub fn get(&self, edge: super::EdgeId) -> Option<Decimal> {
        self.units.get(edge as usize).map(|&units| Decimal::new(units, self.decimals))
    }

    /// Whether the weights were floats or long decimals. All were then rounded to the unit that leaves the largest nine
    /// digits, or to whole numbers if it has more.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    /// Others in the same unit, which the caller knows to fit.
    pub(crate) fn with_units(&self, name: &str, units: List<i64>) -> Self {
        Self { name: name.into(), units, ..*self }
    }

    /// Those of the given `edges`, in that order.
    pub(crate) fn of_edges(&self, edges: impl Iterator<Item = usize>) -> Self {
        Self { name: self.name.clone(), units: edges.map(|edge| self.units[edge]).collect(), ..*self }
    }
}

impl Unfit {
    fn of_edge(self, name: &str) -> Error {
        Error::TooLarge(format!("the weight {name:?} of edge {} {}", self.index, self.cause))
    }
}

/// The first weight that does not fit, or with which the sum does not.
fn first_beyond(mut units: impl Iterator<Item = Option<i64>>) -> Option<usize> {
    let mut sum = 0u64;
    units.position(|units| {
        sum = sum.saturating_add(units.map_or(u64::MAX, i64::unsigned_abs));
        sum >= MOST_UNITS
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(texts: &str) -> Result<(String, bool), Unfit> {
        let weights = Weights::of("w", texts.split(' ').map(|text| Numeral::parse(text.as_bytes()).unwrap()))?;
        let shown: Vec<_> =
            (0..weights.units.len() as u32).map(|edge| weights.get(edge).unwrap().to_string()).collect();
        Ok((shown.join(" "), weights.is_rounded))
    }

    #[test]
    fn short_decimals_are_exact_and_long_ones_are_rounded() {
        for (texts, expected, is_rounded) in [
            ("1 -2.50 +.125 3. 0 1E3 25e-3", "1 -2.5 0.125 3 0 1000 0.025", false),
            ("9007199254740993 1.000000000000000000000000", "9007199254740993 1", false),
            ("0.000000000001 1000", "0.000000000001 1000", false),
            ("0.30000000000000004 0.1", "0.3 0.1", true),
            ("12.345678901234567 -0.66666666666666666666666667 1e-20", "12.3456789 -0.6666667 0", true),
        ] {
            assert_eq!(read(texts), Ok((expected.into(), is_rounded)));
        }
    }

    #[test]
    fn what_cannot_be_held_is_named() {
        assert_eq!(read("1 1e-25 2"), Err(Unfit { index: 1, cause: TOO_FINE }));
        assert_eq!(read("0.5 1 1e30"), Err(Unfit { index: 2, cause: TOO_LARGE }));
        assert_eq!(read("1 123456789012345678901234"), Err(Unfit { index: 1, cause: TOO_LARGE }));
        for text in ["", ".", "-", "1e", "e3", "1.2.3", "nan", "inf", "0x10", "1,5"] {
            assert_eq!(Numeral::parse(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn floats_are_their_shortest_decimals() {
        let exact = Weights::from_floats("w", &[0.1, 2.0, -0.0]).unwrap();
        assert_eq!((exact.units(), exact.decimals(), exact.is_rounded()), (&[1, 20, 0][..], 1, false));
        let rounded = Weights::from_floats("w", &[1e-40, 2.5]).unwrap();
        assert_eq!((rounded.units(), rounded.decimals(), rounded.is_rounded()), (&[0, 25][..], 1, true));
        assert!(Weights::from_floats("w", &[1.0, f64::NAN]).unwrap_err().to_string().contains("edge 1"));
    }
}
