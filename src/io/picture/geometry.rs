//! Points and boxes in the plane.

use std::fmt;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point(pub f64, pub f64);

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// As coordinates in an SVG path.
impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.1} {:.1}", self.0, self.1)
    }
}

impl Point {
    pub fn at_angle(angle: f64) -> Self {
        Self(angle.cos(), angle.sin())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    /// Never zero, so that it can be divided by.
    pub fn length(self) -> f64 {
        self.dot(self).sqrt().max(1e-9)
    }

    /// Turned by a right angle.
    pub fn turned(self) -> Self {
        Self(-self.1, self.0)
    }

    /// The point of the segment from `start` to `end` that is nearest to this one.
    pub fn nearest_on(self, [start, end]: [Self; 2]) -> Self {
        let along = end - start;
        start + along * ((self - start).dot(along) / along.length().powi(2)).clamp(0.0, 1.0)
    }
}

/// Whether two segments cross within both.
pub fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[start, end]: [Point; 2], [one, other]: [Point; 2]| {
        let normal = (end - start).turned();
        normal.dot(one - start) * normal.dot(other - start) < -1e-9
    };
    parts(first, second) && parts(second, first)
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub low: Point,
    pub high: Point,
}

impl Frame {
    /// The smallest frame around `points`; with none, the origin.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(Self { low: first, high: first }, |Self { low, high }, point| Self {
            low: Point(low.0.min(point.0), low.1.min(point.1)),
            high: Point(high.0.max(point.0), high.1.max(point.1)),
        })
    }

    pub fn padded(self, margin: f64) -> Self {
        Self { low: self.low - Point(margin, margin), high: self.high + Point(margin, margin) }
    }

    pub fn size(self) -> Point {
        self.high - self.low
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.low.0 < other.high.0 && other.low.0 < self.high.0 && self.low.1 < other.high.1 && other.low.1 < self.high.1
    }

    pub fn is_crossed_by(self, segment: [Point; 2]) -> bool {
        let diagonals = [[self.low, self.high], [Point(self.low.0, self.high.1), Point(self.high.0, self.low.1)]];
        diagonals.into_iter().any(|diagonal| cross(diagonal, segment))
    }
}
