//! GF(2^8) with the polynomial 0x11D, and linear algebra over it. Addition is `^`.

mod matrix;
mod row;
mod span;

pub use matrix::Matrix;
pub use row::Row;
pub use span::Span;

include!(concat!(env!("OUT_DIR"), "/field_tables.rs"));

fn log(a: u8) -> usize {
    usize::from(LOG[usize::from(a)])
}

/// The product `a * b`.
pub fn mul(a: u8, b: u8) -> u8 {
    if a == 0 || b == 0 { 0 } else { EXP[log(a) + log(b)] }
}

/// The inverse `1 / a`. Panics if `a` is zero.
pub fn inv(a: u8) -> u8 {
    assert_ne!(a, 0, "zero has no inverse");
    EXP[255 - log(a)]
}

/// The quotient `a / b`. Panics if `b` is zero.
pub fn div(a: u8, b: u8) -> u8 {
    mul(a, inv(b))
}

/// The power `a ^ exponent`, with `0 ^ 0 = 1`.
pub fn pow(a: u8, exponent: usize) -> u8 {
    match (a, exponent) {
        (_, 0) => 1,
        (0, _) => 0,
        _ => EXP[log(a) * (exponent % 255) % 255],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shift_and_add(mut a: u8, b: u8) -> u8 {
        let mut product = 0;
        for bit in 0..8 {
            if b >> bit & 1 == 1 {
                product ^= a;
            }
            a = (a << 1) ^ if a & 0x80 == 0 { 0 } else { 0x1D };
        }
        product
    }

    #[test]
    fn tables_agree_with_polynomial_multiplication() {
        for a in 0..=255 {
            for b in 0..=255 {
                assert_eq!(mul(a, b), shift_and_add(a, b));
                if b != 0 {
                    assert_eq!(div(mul(a, b), b), a);
                }
            }
        }
    }

    #[test]
    fn powers_are_repeated_products() {
        for a in 0..=255 {
            let mut expected = 1;
            for exponent in 0..600 {
                assert_eq!(pow(a, exponent), expected);
                expected = mul(expected, a);
            }
        }
    }
}
