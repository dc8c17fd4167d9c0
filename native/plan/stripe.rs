use crate::code::Code;
use crate::field::Matrix;

/// A rack. The number only tells racks apart.
pub type Rack = u32;

/// Where one block of a stripe is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// It cannot be read.
    Lost,
    /// A data block that a short stripe lacks. It counts as zeros, which cost nothing to know.
    Zero,
    /// A node has it.
    Held {
        /// The node's rack.
        rack: Rack,
        /// Whether the node can run a step. Without an agent it only hands over its block.
        has_agent: bool,
    },
}

impl Place {
    /// The rack that the block can be read from.
    pub fn rack(self) -> Option<Rack> {
        match self {
            Self::Held { rack, .. } => Some(rack),
            Self::Lost | Self::Zero => None,
        }
    }

    /// Whether the block's holder can run a step.
    pub fn has_agent(self) -> bool {
        matches!(self, Self::Held { has_agent: true, .. })
    }
}

/// One stripe as it is now: its code, and the place of each block.
#[derive(Clone, Debug)]
pub struct Stripe<'code> {
    code: &'code Code,
    places: Vec<Place>,
}

impl<'code> Stripe<'code> {
    /// Panics unless there are `n` places, and only data blocks are [`Place::Zero`].
    pub fn new(code: &'code Code, places: Vec<Place>) -> Self {
        assert_eq!(places.len(), code.n(), "{} needs a place for each block", code.name());
        assert!(!places[code.k()..].contains(&Place::Zero), "only data blocks can be absent");
        Self { code, places }
    }

    /// A stripe that lies as its code's name intends, with an agent on every node, and has lost
    /// the given blocks. Block `i` is in rack `i / (n/r)`.
    pub fn in_ideal_racks(code: &'code Code, lost: &[usize]) -> Self {
        let place = |block| match lost.contains(&block) {
            true => Place::Lost,
            false => Place::Held { rack: code.name().rack_of(block) as Rack, has_agent: true },
        };
        Self::new(code, (0..code.n()).map(place).collect())
    }

    /// The stripe's code.
    pub fn code(&self) -> &'code Code {
        self.code
    }

    /// The place of each block.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The blocks that can be read, ascending.
    pub fn survivors(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.places.len()).filter(|&block| self.places[block].rack().is_some())
    }

    /// The blocks that are lost, ascending.
    pub fn lost(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.places.len()).filter(|&block| self.places[block] == Place::Lost)
    }

    /// How many survivors it takes to rebuild the rest: `k`, less the blocks of zeros.
    pub fn survivors_needed(&self) -> usize {
        self.code.k() - self.places.iter().filter(|&&place| place == Place::Zero).count()
    }

    /// The given rows of the generator, without the terms that blocks of zeros cancel.
    pub fn generator_rows(&self, rows: impl IntoIterator<Item = usize>) -> Matrix {
        let generator = self.code.generator();
        let counts = |column: &usize| self.places[column / self.code.sub_blocks()] != Place::Zero;
        let trim =
            |row: usize| generator.rows()[row].remapped(|column| Some(column).filter(counts));
        Matrix::new(generator.width(), rows.into_iter().map(trim))
    }

    /// [`Self::generator_rows`] for all sub-blocks of `blocks`.
    pub fn contents(&self, blocks: &[usize]) -> Matrix {
        self.generator_rows(blocks.iter().flat_map(|&block| self.code.rows_of(block)))
    }
}
