//! Vectors for the processor's widest lanes. Every sum is taken in one fixed order and without fused
//! operations, so that all processors get the same numbers.

use std::ops::{Deref, DerefMut};

use crate::runtime::List;

/// Numbers in a cache line.
pub(super) const LANES: usize = 8;

pub(super) type Lanes = [f64; LANES];

/// Numbers that begin at a cache line and fill whole lines.
#[derive(Default)]
pub(super) struct Vector {
    numbers: List<f64>,
    start: usize,
    end: usize,
}

impl Vector {
    /// At least `count` numbers.
    pub(super) fn filled(value: f64, count: usize) -> Self {
        let count = count.next_multiple_of(LANES);
        let numbers = list![value; count + LANES - 1];
        let start = numbers.as_ptr().align_offset(size_of::<Lanes>()) % LANES;
        Self { numbers, start, end: start + count }
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> &[Lanes] {
        self.as_chunks().0
    }

    #[inline(always)]
    pub(super) fn lanes_mut(&mut self) -> &mut [Lanes] {
        self.as_chunks_mut().0
    }
}

impl Clone for Vector {
    fn clone(&self) -> Self {
        let mut copy = Self::filled(0.0, self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Vector {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.numbers[self.start..self.end]
    }
}

impl DerefMut for Vector {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.numbers[self.start..self.end]
    }
}

/// Takes `factor` times `other` off `numbers`.
#[inline(always)]
pub(super) fn subtract(numbers: &mut [f64], factor: f64, other: &[f64]) {
    numbers.iter_mut().zip(other).for_each(|(number, other)| *number -= factor * other);
}

/// The larger of two numbers, in one instruction. It is `second` if either is not a number.
#[inline(always)]
pub(super) fn larger(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// The place and the value of the highest of the `scores`, if that is positive.
#[inline(always)]
pub(super) fn highest(scores: &[f64]) -> Option<(usize, f64)> {
    let (lines, mut most) = (scores.as_chunks::<LANES>().0, [0.0; LANES]);
    for line in lines {
        (0..LANES).for_each(|lane| most[lane] = larger(line[lane], most[lane]));
    }
    let (lane, most) =
        (0..LANES).fold((0, 0.0), |best, lane| if most[lane] > best.1 { (lane, most[lane]) } else { best });
    if most > 0.0 {
        lines.iter().position(|line| line[lane] == most).map(|line| (LANES * line + lane, most))
    } else {
        None
    }
}
