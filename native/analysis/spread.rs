use crate::plan::{Place, Rack};

/// A stripe's blocks, shared among racks as evenly as they can be: 14 on 4 are 4+4+3+3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spread {
    blocks: usize,
    racks: usize,
}

impl Spread {
    /// Panics unless there is a rack.
    pub fn new(blocks: usize, racks: usize) -> Self {
        assert!(racks > 0, "blocks need a rack");
        Self { blocks, racks }
    }

    /// The blocks in all racks.
    pub fn blocks(self) -> usize {
        self.blocks
    }

    /// The blocks in each rack, fullest first.
    pub fn shares(self) -> impl Iterator<Item = usize> {
        let (least, fuller) = (self.blocks / self.racks, self.blocks % self.racks);
        (0..self.racks).map(move |rack| least + usize::from(rack < fuller))
    }

    /// How many racks may fail, whichever they are, if `parity_blocks` may be lost.
    pub fn rack_failures(self, parity_blocks: usize) -> usize {
        self.shares()
            .scan(parity_blocks, |left, share| {
                *left = left.checked_sub(share)?;
                Some(())
            })
            .count()
    }

    /// The place of each block, filling one rack after another.
    pub(super) fn places(self) -> Vec<Place> {
        let fill =
            |(rack, share): (Rack, usize)| vec![Place::Held { rack, has_agent: true }; share];
        (0..).zip(self.shares()).flat_map(fill).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fullest_racks_decide_how_many_may_fail() {
        assert_eq!(Vec::from_iter(Spread::new(14, 4).shares()), [4, 4, 3, 3]);
        let failures = [2, 3, 5, 8, 9].map(|racks| Spread::new(9, racks).rack_failures(3));
        assert_eq!(failures, [0, 1, 1, 2, 3]);
    }
}
