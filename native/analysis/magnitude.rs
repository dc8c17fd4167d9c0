use std::iter::Sum;
use std::ops::{Add, Div, Mul};

/// A number that is not negative, kept as its logarithm. The chance of losing fifty blocks at once
/// is far below the range of an `f64`. There is no subtraction, so no digits are lost to one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude(f64);

impl Magnitude {
    pub(super) const ZERO: Self = Self(f64::NEG_INFINITY);
    pub(super) const ONE: Self = Self(0.0);

    pub(super) fn of(value: f64) -> Self {
        Self(value.ln())
    }

    /// The number itself, or infinity if it is too large.
    pub fn value(self) -> f64 {
        self.0.exp()
    }

    /// Its logarithm to base ten.
    pub fn log10(self) -> f64 {
        self.0 / std::f64::consts::LN_10
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (low, high) = if self < other { (self, other) } else { (other, self) };
        if low == Self::ZERO { high } else { Self(high.0 + (low.0 - high.0).exp().ln_1p()) }
    }
}

#[allow(clippy::suspicious_arithmetic_impl, reason = "these are logarithms")]
impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

#[allow(clippy::suspicious_arithmetic_impl, reason = "these are logarithms")]
impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Self::add)
    }
}
