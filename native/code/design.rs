//! Which construction a name stands for. The choice fixes the stored bytes, so it never changes.

use super::{Family, Name, Refusal, fibres};

/// The most blocks in a stripe: Hadoop's limit for its `rs` coder.
pub const MAX_BLOCKS: usize = 255;

/// The most sub-blocks in a block. Those of a whole stripe can then be counted in 16 bits.
pub const MAX_SUB_BLOCKS: usize = 256;

/// The largest `k` of a MISER code. Decoding several losses takes up to `k^4` coefficients.
pub const MAX_MISER_DATA_BLOCKS: usize = 16;

/// A way to build a code and to repair it. `K` is [`Name::data_racks`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Construction {
    /// Any `RS` name.
    ReedSolomon,
    /// `XOR(k+1,k,k+1)`.
    Xor,
    /// `DRC(6,4,3)`, `DRC(8,6,4)` and `DRC(9,6,3)`.
    Family1Aligned,
    /// Any other `DRC(n,k,n/(n-k))`, which is to say `K = r - 1`.
    Family1Chained,
    /// `DRC(3z,2z-1,3)` for `z >= 2`.
    Family2,
    /// Any other `DRC` with `K = 1`.
    OneRemoteRack,
    /// `DRC` with `r = 4` and `K = 2`.
    FourRacks,
    /// Any other `DRC` with `1 < K < r - 1`.
    AnyRacks,
    /// `MSR` with `n = k + 2`, `MSR(4,2,r)` included.
    Butterfly,
    /// Any other `MSR` with `n = 2k`.
    Miser,
}

impl Construction {
    /// A few words for people.
    pub fn description(self) -> &'static str {
        match self {
            Self::ReedSolomon => "Hadoop's Reed-Solomon",
            Self::Xor => "Hadoop's XOR",
            Self::Family1Aligned => "Family 1, with interference alignment",
            Self::Family1Chained => "Family 1, with chained partial sums",
            Self::Family2 => "Family 2, half a block from each remote rack",
            Self::OneRemoteRack => "chained partial sums, shared among the remote racks",
            Self::FourRacks => "general DRC, on four racks",
            Self::AnyRacks => "general DRC",
            Self::Butterfly => "Butterfly",
            Self::Miser => "MISER",
        }
    }

    /// Whether a parity sub-block depends on data sub-blocks of other indexes than its own.
    pub fn mixes_sub_blocks(self) -> bool {
        matches!(self, Self::Butterfly | Self::Miser)
    }
}

/// What a valid name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Design {
    /// How the code is built and repaired.
    pub construction: Construction,
    /// The number of sub-blocks in a block: the paper's `l`.
    pub sub_blocks: usize,
}

impl Name {
    /// Checks the name, in constant time and for any numbers, without building the code.
    pub fn design(self) -> Result<Design, Refusal> {
        let Self { family, n, k, r } = self;
        if k == 0 || k >= n {
            return Err(Refusal::DataBlocks);
        }
        if n > MAX_BLOCKS {
            return Err(Refusal::TooManyBlocks);
        }
        if !n.is_multiple_of(r) {
            return Err(Refusal::UnevenRacks);
        }
        if self.rack_size() > n - k {
            return Err(Refusal::RackLoss { rack_size: self.rack_size(), parity_blocks: n - k });
        }
        match family {
            Family::Rs => scalar(Construction::ReedSolomon),
            Family::Xor if n == k + 1 => scalar(Construction::Xor),
            Family::Xor => Err(Refusal::XorParity),
            Family::Drc => drc(self),
            Family::Msr => msr(n, k),
        }
    }
}

fn drc(name: Name) -> Result<Design, Refusal> {
    let Name { n, k, r, .. } = name;
    let rack_size = name.rack_size();
    match name.data_racks() {
        _ if matches!((n, k, r), (6, 4, 3) | (8, 6, 4) | (9, 6, 3)) => {
            Ok(Design { construction: Construction::Family1Aligned, sub_blocks: n - k })
        }
        0 => Err(Refusal::NothingCrossesRacks),
        full if full == r - 1 => scalar(Construction::Family1Chained),
        1 if r == 3 && rack_size >= 2 && k == 2 * rack_size - 1 => scalar(Construction::Family2),
        1 => scalar(Construction::OneRemoteRack),
        2 if r == 4 => {
            require_fibres(rack_size, 5)?;
            Ok(Design { construction: Construction::FourRacks, sub_blocks: 2 })
        }
        full => {
            let sub_blocks = power_within_limit(r - full, r)?;
            require_fibres(rack_size, r * (r - full))?;
            Ok(Design { construction: Construction::AnyRacks, sub_blocks })
        }
    }
}

fn msr(n: usize, k: usize) -> Result<Design, Refusal> {
    if k >= 2 && n == k + 2 {
        let sub_blocks = power_within_limit(2, k - 1)?;
        Ok(Design { construction: Construction::Butterfly, sub_blocks })
    } else if k < 2 || n != 2 * k {
        Err(Refusal::NoMsr)
    } else if k > MAX_MISER_DATA_BLOCKS {
        Err(Refusal::MiserTooWide)
    } else {
        Ok(Design { construction: Construction::Miser, sub_blocks: k })
    }
}

fn scalar(construction: Construction) -> Result<Design, Refusal> {
    Ok(Design { construction, sub_blocks: 1 })
}

fn power_within_limit(base: usize, exponent: usize) -> Result<usize, Refusal> {
    let power = base.checked_pow(exponent as u32).filter(|&power| power <= MAX_SUB_BLOCKS);
    power.ok_or(Refusal::TooManySubBlocks { base, exponent })
}

fn require_fibres(rack_size: usize, needed: usize) -> Result<(), Refusal> {
    match fibres::count(rack_size) {
        0 => Err(Refusal::RackSize { rack_size }),
        found if found < needed => Err(Refusal::FieldTooSmall { rack_size, needed, found }),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::Construction::*;
    use super::*;

    #[test]
    fn each_name_has_its_construction() {
        for (name, construction, sub_blocks) in [
            ("RS(9,6,3)", ReedSolomon, 1),
            ("DRC(9,6,3)", Family1Aligned, 3),
            ("DRC(12,8,3)", Family1Chained, 1),
            ("DRC(6,3,2)", Family1Chained, 1),
            ("DRC(5,4,5)", Family1Chained, 1),
            ("DRC(6,3,3)", Family2, 1),
            ("DRC(9,4,3)", OneRemoteRack, 1),
            ("DRC(12,5,4)", OneRemoteRack, 1),
            ("DRC(12,8,4)", FourRacks, 2),
            ("DRC(15,10,5)", AnyRacks, 32),
            ("DRC(10,5,5)", AnyRacks, 243),
            ("MSR(4,2,4)", Butterfly, 2),
            ("MSR(8,6,4)", Butterfly, 32),
            ("MSR(8,4,4)", Miser, 4),
        ] {
            let design = name.parse::<Name>().unwrap().design();
            assert_eq!(design, Ok(Design { construction, sub_blocks }), "{name}");
        }
    }

    #[test]
    fn every_policy_that_hadoop_allows_is_valid() {
        for n in 2..=MAX_BLOCKS {
            assert_eq!(Name { family: Family::Xor, n, k: n - 1, r: n }.design(), scalar(Xor));
            for k in 1..n {
                assert_eq!(Name { family: Family::Rs, n, k, r: n }.design(), scalar(ReedSolomon));
            }
        }
    }
}
