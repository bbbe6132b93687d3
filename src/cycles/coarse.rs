//! Prices in smaller numbers, and as the lines of a proof.

use super::dual::Dual;
use crate::runtime::List;
use crate::verify::{Keyword, Steps};

impl Dual {
    /// About the same prices over another `denominator`. Each is rounded up, unless it is no more than the part `noise` of
    /// the old denominator above a whole number. Multipliers go to the nearest one. Without either, the prices still hold.
    pub(crate) fn over(&self, denominator: u64, noise: f64) -> Self {
        let (old, spared) = (u128::from(self.denominator), (noise * self.denominator as f64) as u64);
        let scaled =
            |price: u64| (u128::from(price.saturating_sub(spared)) * u128::from(denominator)).div_ceil(old) as u64;
        let nearest = |multiplier: u64| ((u128::from(multiplier) * u128::from(denominator) + old / 2) / old) as u64;
        let cuts = self.cuts.iter().map(|(cut, price)| (cut, scaled(*price))).filter(|&(_, price)| price > 0);
        Self {
            denominator,
            prices: self.prices.iter().map(|&price| scaled(price)).collect(),
            cuts: cuts.map(|(cut, price)| (cut.clone(), price)).collect(),
            multipliers: self.multipliers.iter().map(|&own| nearest(own)).collect(),
            scale: self.scale.clone(),
        }
    }

    /// The same prices in small numbers, whose total is less than `room` values higher.
    pub(crate) fn coarse(&self, room: f64) -> Self {
        let rounded = self.prices.len() as f64 + self.cuts.iter().map(|(cut, _)| f64::from(cut.capacity)).sum::<f64>();
        let denominator = ((rounded / room) as u64).saturating_add(1);
        let may_round = room > 0.0 && denominator < self.denominator && self.multipliers.iter().all(|&own| own == 0);
        if may_round { self.over(denominator, 0.0) } else { self.clone() }
    }

    /// The same prices in small numbers, which still refute `goal`.
    pub(crate) fn refuting(&self, goal: i64) -> Self {
        let coarse = self.coarse(-self.allowed_waste(goal) as f64 / self.denominator as f64);
        if coarse.bound() < goal { coarse } else { self.clone() }
    }

    /// The same prices, divided by all that they have in common.
    pub(crate) fn reduced(mut self) -> Self {
        let common = self.numbers().fold(0, |mut common, &mut mut number| {
            while number > 0 {
                (common, number) = (number, common % number);
            }
            common
        });
        self.numbers().for_each(|number| *number /= common);
        self
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut u64> {
        let of_cuts = self.cuts.iter_mut().map(|(_, price)| price);
        std::iter::once(&mut self.denominator).chain(&mut self.multipliers).chain(&mut self.prices).chain(of_cuts)
    }

    pub(crate) fn steps(&self) -> Steps {
        let factors: List<i64> = [self.denominator].iter().chain(&self.multipliers).map(|&own| own as i64).collect();
        let mut steps = Steps::default();
        steps.push(Keyword::Prices, &factors, &[]);
        for (v, &price) in (0..).zip(&self.prices).filter(|&(_, &price)| price > 0) {
            steps.push(Keyword::Price, &[price as i64], &[v]);
        }
        for (cut, price) in self.cuts.iter().filter(|&&(_, price)| price > 0) {
            match cut.members.len() as u32 / cut.divisor {
                _ if cut.offset > 0 => steps.push(Keyword::Any, &[*price as i64], &cut.members),
                capacity if capacity > cut.capacity => steps.push(Keyword::Both, &[*price as i64], &cut.members),
                _ => steps.push(Keyword::Set, &[cut.divisor.into(), *price as i64], &cut.members),
            }
        }
        steps
    }
}
