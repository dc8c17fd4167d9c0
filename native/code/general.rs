//! DRC for `1 < K < r - 1`, where partial sums miss the bound.
//!
//! In each set, a rack takes its points from one fibre, on which `g` has the value `y`. With
//! `s = r - K`, the powers `g^w` for `w < s` are parity checks, in which a rack appears only as
//! `y^w` times the XOR of its nodes. So the racks form a small regenerating code of their own.

use super::fibres::{self, Fibre};
use super::{Name, sets};
use crate::field::{Matrix, Row, div, mul, pow};

/// Any number of racks, with `s^r` sets. Digit `h` of a set's number picks rack `h`'s fibre.
pub struct AnyRacks {
    name: Name,
    fibres: Vec<Fibre>,
    /// `s`.
    base: usize,
    sets: usize,
}

impl AnyRacks {
    pub fn new(name: Name) -> Self {
        let base = name.r - name.data_racks();
        Self { name, fibres: fibres::all(name.rack_size()), base, sets: base.pow(name.r as u32) }
    }

    fn weight(&self, rack: usize) -> usize {
        self.base.pow(rack as u32)
    }

    fn digit(&self, rack: usize, set: usize) -> usize {
        set / self.weight(rack) % self.base
    }

    fn fibre(&self, block: usize, set: usize) -> &Fibre {
        let rack = self.name.rack_of(block);
        &self.fibres[rack * self.base + self.digit(rack, set)]
    }

    fn point(&self, block: usize, set: usize) -> u8 {
        self.fibre(block, set).points[block % self.name.rack_size()]
    }

    pub fn parity(&self) -> Matrix {
        sets::parity(self.name, self.sets, |block, set| self.point(block, set))
    }

    /// Sums each check over the `s` sets that differ only in the lost rack's digit. Every other
    /// rack has one fibre in all of those, and so one part in all `s` checks.
    ///
    /// Several losses in one rack take `x^j * g^w` too. `None` if those are not all checks.
    pub fn checks(&self, lost: &[usize]) -> Option<Matrix> {
        let Name { n, k, .. } = self.name;
        let rack = self.name.rack_of(*lost.first()?);
        let in_one_rack = lost.iter().all(|&block| self.name.rack_of(block) == rack);
        if !in_one_rack || (self.base - 1) * self.name.rack_size() + lost.len() > n - k {
            return None;
        }
        let mut checks = Vec::new();
        for first_set in (0..self.sets).filter(|&set| self.digit(rack, set) == 0) {
            let group = || (first_set..).step_by(self.weight(rack)).take(self.base);
            let members = || (0..n).flat_map(|block| group().map(move |set| (block, set)));
            for (j, w) in (0..lost.len()).flat_map(|j| (0..self.base).map(move |w| (j, w))) {
                let term = |(block, set)| {
                    let (x, y) = (self.point(block, set), self.fibre(block, set).value);
                    (block * self.sets + set, mul(pow(x, j), pow(y, w)))
                };
                checks.push(members().map(term).collect());
            }
        }
        Some(Matrix::new(n * self.sets, checks))
    }
}

/// Four racks with `K = 2`, where two sets are enough.
pub struct FourRacks {
    name: Name,
    fibres: Vec<Fibre>,
}

impl FourRacks {
    const SETS: usize = 2;
    const FIBRES: [[usize; 4]; Self::SETS] = [[0, 1, 2, 3], [0, 1, 2, 4]];

    pub fn new(name: Name) -> Self {
        Self { name, fibres: fibres::all(name.rack_size()) }
    }

    fn fibre(&self, rack: usize, set: usize) -> &Fibre {
        &self.fibres[Self::FIBRES[set][rack]]
    }

    pub fn parity(&self) -> Matrix {
        let point = |block: usize, set| {
            self.fibre(self.name.rack_of(block), set).points[block % self.name.rack_size()]
        };
        sets::parity(self.name, Self::SETS, point)
    }

    /// Each check is zero on one helper rack `a`: `(g + y_a) / ((y_a + y_b) * (y_a + y_c))`. That
    /// is `1 / (y_a + y_c)` on rack `b`, whichever of `a` and `c` is left out.
    pub fn checks(&self, lost: usize) -> Matrix {
        let helper = |turn: usize| (self.name.rack_of(lost) + turn) % 4;
        let check = |[a, b, c]: [usize; 3]| -> Row {
            let coefficient = |rack, set| {
                let from_a = |rack| self.fibre(rack, set).value ^ self.fibre(a, set).value;
                div(from_a(rack), mul(from_a(b), from_a(c)))
            };
            let term = |at| (at, coefficient(self.name.rack_of(at / Self::SETS), at % Self::SETS));
            (0..self.name.n * Self::SETS).map(term).collect()
        };
        Matrix::new(self.name.n * Self::SETS, [[1, 2, 3], [2, 1, 3]].map(|t| check(t.map(helper))))
    }
}
