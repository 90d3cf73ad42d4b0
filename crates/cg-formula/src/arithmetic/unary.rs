//! Functions of one number.

use std::f64::consts::{FRAC_2_SQRT_PI, LOG2_E, LOG10_E};

use super::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Abs,
    Sign,
    Floor,
    Ceil,
    Sqrt,
    Cbrt,
    Exp,
    Expm1,
    Ln,
    Ln1p,
    Log2,
    Log10,
    /// `ln(1 + eˣ)`.
    Softplus,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
}

impl Unary {
    pub(super) fn value(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Abs => x.abs(),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => libm::cbrt(x),
            Self::Exp => libm::exp(x),
            Self::Expm1 => libm::expm1(x),
            Self::Ln => libm::log(x),
            Self::Ln1p => libm::log1p(x),
            Self::Log2 => libm::log2(x),
            Self::Log10 => libm::log10(x),
            Self::Softplus => x.max(0.0) + libm::log1p(libm::exp(-x.abs())),
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
            Self::Tan => libm::tan(x),
            Self::Asin => libm::asin(x),
            Self::Acos => libm::acos(x),
            Self::Atan => libm::atan(x),
            Self::Sinh => libm::sinh(x),
            Self::Cosh => libm::cosh(x),
            Self::Tanh => libm::tanh(x),
            Self::Asinh => libm::asinh(x),
            Self::Acosh if x < 1.0 => f64::NAN,
            Self::Acosh => libm::acosh(x),
            Self::Atanh => libm::atanh(x),
            Self::Erf => libm::erf(x),
            Self::Erfc => libm::erfc(x),
        }
    }

    /// The derivative at `x`, where the function has the given `value`. At a kink or a jump it is zero.
    pub(crate) fn derivative<N: Number>(self, x: N, value: N) -> N {
        let one = N::from(1.0);
        let square = |a: N| a * a;
        let inverse_root = |a: N| one / a.apply(Self::Sqrt);
        match self {
            Self::Negate => -one,
            Self::Abs => x.apply(Self::Sign),
            Self::Sign | Self::Floor | Self::Ceil => N::from(0.0),
            Self::Sqrt => N::from(0.5) / value.apply(Self::Abs),
            Self::Cbrt => one / (N::from(3.0) * square(value)),
            Self::Exp => value,
            Self::Expm1 => x.apply(Self::Exp),
            Self::Ln => one / x,
            Self::Ln1p => one / (one + x),
            Self::Log2 => N::from(LOG2_E) / x,
            Self::Log10 => N::from(LOG10_E) / x,
            Self::Softplus => one / (one + (-x).apply(Self::Exp)),
            Self::Sin => x.apply(Self::Cos),
            Self::Cos => -x.apply(Self::Sin),
            Self::Tan => one + square(value),
            Self::Asin => inverse_root((one - x) * (one + x)),
            Self::Acos => -inverse_root((one - x) * (one + x)),
            Self::Atan => one / (one + square(x)),
            Self::Sinh => x.apply(Self::Cosh),
            Self::Cosh => x.apply(Self::Sinh),
            // `1 − tanh²` would round to zero from |x| = 19.
            Self::Tanh => square(one / x.apply(Self::Cosh)),
            Self::Asinh => inverse_root(square(x) + one),
            Self::Acosh => inverse_root((x - one) * (x + one)),
            Self::Atanh => one / ((one - x) * (one + x)),
            Self::Erf => N::from(FRAC_2_SQRT_PI) * (-square(x)).apply(Self::Exp),
            Self::Erfc => -Self::Erf.derivative(x, value),
        }
    }
}
