//! Operations on two numbers. A condition is 1 or 0, or NaN if it compares a NaN.

use super::{Number, Unary};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Atan2,
    Min,
    Max,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Binary {
    pub(crate) fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual)
    }

    #[inline]
    pub(crate) fn value<N: Number>(self, a: N, b: N) -> N {
        let truth = |holds: bool| N::from(f64::from(holds));
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // A NaN marks a point outside the domain, so nothing may swallow it but a branch not taken.
            _ if a.is_nan() => a,
            Self::And if a.is_zero() => a,
            Self::Or if !a.is_zero() => a,
            Self::And | Self::Or => b,
            _ if b.is_nan() => b,
            Self::Power => power(a, b),
            Self::Atan2 => N::from(libm::atan2(a.into(), b.into())),
            Self::Min if a <= b => a,
            Self::Max if a >= b => a,
            Self::Min | Self::Max => b,
            Self::Less => truth(a < b),
            Self::LessOrEqual => truth(a <= b),
            Self::Greater => truth(a > b),
            Self::GreaterOrEqual => truth(a >= b),
            Self::Equal => truth(a == b),
            Self::NotEqual => truth(a != b),
        }
    }

    /// The derivative by `a`, where the operation has the given `value`. A tie in `min` or `max` goes to `a`.
    #[inline]
    pub(crate) fn left_derivative<N: Number>(self, a: N, b: N, value: N) -> N {
        match self {
            Self::Add | Self::Subtract => N::from(1.0),
            Self::Multiply => b,
            Self::Divide => N::from(1.0) / b,
            Self::Power if !b.is_zero() => b * power(a, b - N::from(1.0)),
            Self::Atan2 => b / (a * a + b * b),
            Self::Min | Self::Max => N::from(f64::from(value == a)),
            _ => N::from(0.0),
        }
    }

    /// The derivative by `b`.
    #[inline]
    pub(crate) fn right_derivative<N: Number>(self, a: N, b: N, value: N) -> N {
        match self {
            Self::Add => N::from(1.0),
            Self::Subtract => N::from(-1.0),
            Self::Multiply => a,
            Self::Divide => -value / b,
            Self::Power if !value.is_zero() => value * a.apply(Unary::Ln),
            Self::Atan2 => -a / (a * a + b * b),
            Self::Min | Self::Max => N::from(f64::from(value != a)),
            _ => N::from(0.0),
        }
    }
}

/// The commonest powers are products, which are many times faster than `pow`.
fn power<N: Number>(base: N, exponent: N) -> N {
    match exponent.into() {
        1.0 => base,
        2.0 => base * base,
        3.0 => base * base * base,
        4.0 => (base * base) * (base * base),
        _ => base.pow(exponent),
    }
}
