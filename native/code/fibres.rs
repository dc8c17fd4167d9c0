//! Fibres: sets of `u` field elements on each of which one polynomial `g` of degree `u` is constant.
//!
//! When a rack's nodes take their points from one fibre, a parity check made of powers of `g`
//! treats the whole rack as one node.

use crate::field::{mul, pow};

/// One set of points.
#[derive(Clone, Debug)]
pub struct Fibre {
    /// In the order in which a rack's nodes take them.
    pub points: Vec<u8>,
    /// What `g` is on all of them.
    pub value: u8,
}

/// How many fibres there are of `size` points.
pub fn count(size: usize) -> usize {
    match size {
        6 => 21,
        _ if size.is_power_of_two() => 256 / size,
        _ if 255usize.is_multiple_of(size) => 255 / size,
        _ => 0,
    }
}

/// The fibres of `size` points, in their permanent order. Panics if there are none.
pub fn all(size: usize) -> Vec<Fibre> {
    assert_ne!(count(size), 0, "there are no fibres of {size} points");
    if size == 6 {
        grouped(size, |x| pow(mul(x, x) ^ x, 3))
    } else if size.is_power_of_two() {
        let subspace = |start: usize| (start..start + size).map(|x| x as u8);
        let fibre = |start| Fibre {
            points: subspace(start).collect(),
            value: subspace(start).fold(1, mul),
        };
        (0..256).step_by(size).map(fibre).collect()
    } else {
        let coset = |f: usize| (f..255).step_by(255 / size).map(|log| pow(2, log)).collect();
        (0..count(size)).map(|f| Fibre { points: coset(f), value: pow(2, f * size) }).collect()
    }
}

/// The groups of `size` elements with one value of `g`, ordered by their least element.
fn grouped(size: usize, g: impl Fn(u8) -> u8) -> Vec<Fibre> {
    let mut fibres: Vec<Fibre> = Vec::new();
    for point in 0..=255 {
        let value = g(point);
        match fibres.iter_mut().find(|fibre| fibre.value == value) {
            Some(fibre) => fibre.points.push(point),
            None => fibres.push(Fibre { points: vec![point], value }),
        }
    }
    fibres.retain(|fibre| fibre.points.len() == size);
    fibres
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// `g + value` is the monic polynomial whose roots are the fibre.
    #[test]
    fn fibres_are_disjoint_and_share_one_polynomial() {
        for size in (1..128).filter(|&size| count(size) > 0) {
            let fibres = all(size);
            assert_eq!(fibres.len(), count(size));
            let points: BTreeSet<_> = fibres.iter().flat_map(|fibre| &fibre.points).collect();
            assert_eq!(points.len(), size * fibres.len());
            let g = |fibre: &Fibre, x: u8| {
                fibre.points.iter().map(|point| point ^ x).fold(1, mul) ^ fibre.value
            };
            for fibre in &fibres {
                assert!((0..=255).all(|x| g(fibre, x) == g(&fibres[0], x)), "{fibre:?}");
            }
        }
    }
}
