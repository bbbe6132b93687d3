//! Arithmetic in 32-bit lanes, modulo 2^32 or a prime.
//!
//! The count is built from sums and products alone, so only the final value has to be told from
//! zero. It is zero exactly if it is so modulo coprime numbers whose product is above its bound.

/// The first few vertices are in or out of a subset by lane, so one pass serves this many subsets.
pub(super) const LANE_VERTICES: usize = 4;
pub(super) const LANES: usize = 1 << LANE_VERTICES;

/// One number for each of the subsets in hand.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Lanes(pub(super) [u32; LANES]);

impl Lanes {
    pub(super) const ZERO: Self = Self([0; LANES]);
    pub(super) const ONE: Self = Self([1; LANES]);

    #[inline(always)]
    pub(super) fn zip(mut self, other: Self, operation: impl Fn(u32, u32) -> u32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(super) fn and(self, mask: Self) -> Self {
        self.zip(mask, |value, mask| value & mask)
    }
}

pub(super) trait Ring: Copy + Sync {
    /// The modulus is at least 2 to this power.
    const BITS: f64;

    fn add(self, a: u32, b: u32) -> u32;

    /// The product, up to a constant factor that has an inverse.
    fn multiply(self, a: u32, b: u32) -> u32;

    #[inline(always)]
    fn sum(self, a: Lanes, b: Lanes) -> Lanes {
        a.zip(b, |a, b| self.add(a, b))
    }

    #[inline(always)]
    fn product(self, a: Lanes, b: Lanes) -> Lanes {
        a.zip(b, |a, b| self.multiply(a, b))
    }
}

/// The integers modulo 2^32.
#[derive(Clone, Copy)]
pub(super) struct Wrapping;

impl Ring for Wrapping {
    const BITS: f64 = 32.0;

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn multiply(self, a: u32, b: u32) -> u32 {
        a.wrapping_mul(b)
    }
}

/// The integers modulo a prime, with Montgomery's product. Every term of the count has k factors,
/// so the constant that this brings in never needs to be taken out.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub(super) modulus: u32,
    negated_inverse: u32,
}

impl Prime {
    /// The largest primes below 2^31: enough for the 65! that bounds any count.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [1, 19, 61, 69, 85, 99, 105, 151, 159, 171].into_iter().map(|offset| {
            let modulus = (1u32 << 31) - offset;
            let refine = |inverse: u32, _| inverse.wrapping_mul(2u32.wrapping_sub(modulus.wrapping_mul(inverse)));
            Self { modulus, negated_inverse: (0..5).fold(1, refine).wrapping_neg() }
        })
    }

    #[inline(always)]
    fn reduce(self, value: u32) -> u32 {
        value.min(value.wrapping_sub(self.modulus))
    }
}

impl Ring for Prime {
    const BITS: f64 = 30.99;

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        self.reduce(a.wrapping_add(b))
    }

    #[inline(always)]
    fn multiply(self, a: u32, b: u32) -> u32 {
        let product = u64::from(a) * u64::from(b);
        let correction = u64::from((product as u32).wrapping_mul(self.negated_inverse)) * u64::from(self.modulus);
        self.reduce((product.wrapping_add(correction) >> 32) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moduli_are_primes_and_cover_every_count() {
        let mut rng = fastrand::Rng::with_seed(8);
        for prime in Prime::all() {
            let modulus = prime.modulus;
            assert!((2..=modulus.isqrt()).all(|divisor| modulus % divisor != 0));
            assert!(libm::log2(modulus.into()) > Prime::BITS);
            for [a, b] in (0..100).map(|_| [rng.u32(..modulus), rng.u32(..modulus)]).chain([[modulus - 1; 2]]) {
                let expected = u64::from(a) * u64::from(b) % u64::from(modulus);
                assert_eq!((u64::from(prime.multiply(a, b)) << 32) % u64::from(modulus), expected);
            }
        }
        let needed: f64 = (1..=65).map(|factor| libm::log2(factor.into())).sum();
        assert!(Wrapping::BITS + Prime::BITS * Prime::all().count() as f64 > needed + 1.0);
    }
}
