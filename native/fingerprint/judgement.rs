//! Whether the fingerprints of a stripe's blocks agree, and if not, which are wrong.

use super::BYTES;
use crate::code::Code;
use crate::field::{Matrix, Row, Span, mul};
use crate::operation::ShapeError;

/// The search for several wrong blocks stops short of a size that has more sets than this.
const MAX_SETS: usize = 2000;

/// What is known of one block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Nothing.
    Missing,
    /// A short stripe lacks it. It counts as zeros, and cannot be wrong.
    Zero,
    /// The fingerprint of each of its sub-blocks.
    Found(Vec<[u8; BYTES]>),
}

/// What the fingerprints show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// No more than `k` blocks are known, and any `k` agree.
    Unchecked,
    /// All the known blocks are of one stripe.
    Consistent,
    /// The others agree, and no other set as small would make them.
    Wrong(Vec<usize>),
    /// Some block is wrong, and too few are to spare to say which.
    Inconsistent,
}

/// Judges a stripe from the evidence on each of its blocks. Naming `e` wrong blocks takes at least
/// `e + 1` beyond the `k` that any stripe needs, and `2e` always do.
pub fn judge(code: &Code, evidence: &[Evidence]) -> Result<Judgement, ShapeError> {
    let misfits = |e: &Evidence| matches!(e, Evidence::Found(f) if f.len() != code.sub_blocks());
    if evidence.len() != code.n() || evidence.iter().any(misfits) {
        return Err(ShapeError(format!(
            "{} needs evidence on {} blocks of {} sub-blocks",
            code.name(),
            code.n(),
            code.sub_blocks()
        )));
    }
    let blocks_where = |test: fn(&Evidence) -> bool| {
        Vec::from_iter((0..code.n()).filter(|&block| test(&evidence[block])))
    };
    let missing = blocks_where(|e| *e == Evidence::Missing);
    let spare = (code.n() - code.k()).saturating_sub(missing.len());
    if spare == 0 {
        return Ok(Judgement::Unchecked);
    }
    let checks = Checks::new(code, evidence);
    let known = checks.without(&Span::default(), &missing);
    if checks.pass(&known) {
        return Ok(Judgement::Consistent);
    }
    let suspects = blocks_where(|e| matches!(e, Evidence::Found(_)));
    let mut sets = vec![Vec::new()];
    for _size in 1..spare {
        sets = grown(&sets, &suspects);
        if sets.len() > MAX_SETS {
            break;
        }
        let mut explaining = sets.iter().filter(|set| checks.pass(&checks.without(&known, set)));
        match (explaining.next(), explaining.next()) {
            (None, _) => {}
            (Some(only), None) => return Ok(Judgement::Wrong(only.clone())),
            (Some(_), Some(_)) => break,
        }
    }
    Ok(Judgement::Inconsistent)
}

/// Each ascending set, with each later block.
fn grown(sets: &[Vec<usize>], blocks: &[usize]) -> Vec<Vec<usize>> {
    let mut grown = Vec::new();
    for set in sets {
        let later = blocks.iter().filter(|&block| set.last() < Some(block));
        grown.extend(later.map(|&block| [set.as_slice(), &[block]].concat()));
    }
    grown
}

/// The code's parity checks, and by how much the fingerprints fail them.
struct Checks<'code> {
    code: &'code Code,
    /// For each stored sub-block, its coefficient in each check.
    columns: Matrix,
    /// For each byte of a fingerprint, the value of each check.
    syndromes: [Row; BYTES],
}

impl<'code> Checks<'code> {
    fn new(code: &'code Code, evidence: &[Evidence]) -> Self {
        let mut columns = code.parity().transposed();
        columns.stack(Matrix::identity(columns.width()));
        let mut syndromes = vec![[0; BYTES]; columns.width()];
        for (block, evidence) in evidence.iter().enumerate() {
            let Evidence::Found(fingerprints) = evidence else { continue };
            for (column, fingerprint) in
                columns.rows()[code.rows_of(block)].iter().zip(fingerprints)
            {
                for &(check, coefficient) in column.entries() {
                    for (sum, &byte) in syndromes[check].iter_mut().zip(fingerprint) {
                        *sum ^= mul(coefficient, byte);
                    }
                }
            }
        }
        let syndromes =
            std::array::from_fn(|i| syndromes.iter().map(|sums| sums[i]).enumerate().collect());
        Self { code, columns, syndromes }
    }

    /// Widens `excused` by every failure that other bytes in `blocks` could cause.
    fn without(&self, excused: &Span, blocks: &[usize]) -> Span {
        let mut excused = excused.clone();
        for sub_block in blocks.iter().flat_map(|&block| self.code.rows_of(block)) {
            excused.insert(&self.columns.rows()[sub_block]);
        }
        excused
    }

    fn pass(&self, excused: &Span) -> bool {
        self.syndromes.iter().all(|syndrome| excused.express(syndrome).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fingerprint::Fingerprinter;
    use crate::kernel::Kernel;
    use crate::testing::{bytes, rng};

    const SUB_BLOCK_BYTES: usize = 192;

    /// Every stored sub-block, from random data whose first `zero_blocks` are zeros.
    fn encoded(code: &Code, zero_blocks: usize) -> Vec<Vec<u8>> {
        let mut data = bytes(&mut rng(), code.generator().width() * SUB_BLOCK_BYTES);
        data[..zero_blocks * code.sub_blocks() * SUB_BLOCK_BYTES].fill(0);
        let mut stored = vec![vec![0; SUB_BLOCK_BYTES]; code.generator().height()];
        Kernel::chosen().prepare(code.generator()).apply(
            &Vec::from_iter(data.chunks(SUB_BLOCK_BYTES)),
            &mut Vec::from_iter(stored.iter_mut().map(Vec::as_mut_slice)),
        );
        stored
    }

    fn evidence(code: &Code, stored: &[Vec<u8>], missing: &[usize]) -> Vec<Evidence> {
        let fingerprinter = Fingerprinter::new(5);
        let found = |block| {
            let sub_blocks = stored[code.rows_of(block)].iter();
            Evidence::Found(sub_blocks.map(|s| fingerprinter.of_segment(0, s).unwrap()).collect())
        };
        (0..code.n())
            .map(|b| if missing.contains(&b) { Evidence::Missing } else { found(b) })
            .collect()
    }

    /// Each wrong block has one bit flipped, in a place of its own.
    fn judged(code: &Code, wrong: &[usize], missing: &[usize]) -> Judgement {
        let mut stored = encoded(code, 0);
        for &block in wrong {
            stored[code.rows_of(block).start + block % code.sub_blocks()][block] ^= 1;
        }
        judge(code, &evidence(code, &stored, missing)).unwrap()
    }

    #[test]
    fn one_wrong_block_is_found_with_one_to_spare_and_named_with_two() {
        for name in [
            "XOR(3,2,3)",
            "RS(5,3,5)",
            "RS(14,10,14)",
            "DRC(9,6,3)",
            "DRC(9,5,3)",
            "DRC(12,8,4)",
            "MSR(6,3,3)",
            "MSR(8,6,4)",
        ] {
            let code: Code = name.parse().unwrap();
            let parity = code.n() - code.k();
            for block in 0..code.n() {
                for lost in 0..=parity + 1 {
                    let missing = Vec::from_iter((1..=lost).map(|i| (block + i) % code.n()));
                    let (sound, damaged) = match parity.saturating_sub(lost) {
                        0 => (Judgement::Unchecked, Judgement::Unchecked),
                        1 => (Judgement::Consistent, Judgement::Inconsistent),
                        _ => (Judgement::Consistent, Judgement::Wrong(vec![block])),
                    };
                    assert_eq!(judged(&code, &[], &missing), sound, "{name} {missing:?}");
                    assert_eq!(judged(&code, &[block], &missing), damaged, "{name} {missing:?}");
                }
            }
        }
    }

    #[test]
    fn with_three_to_spare_two_are_named_and_three_only_found() {
        for name in ["RS(9,6,9)", "DRC(9,6,3)"] {
            let code: Code = name.parse().unwrap();
            for pair in grown(&grown(&[vec![]], &Vec::from_iter(0..9)), &Vec::from_iter(0..9)) {
                assert_eq!(judged(&code, &pair, &[]), Judgement::Wrong(pair));
            }
        }
        assert_eq!(judged(&"RS(9,6,9)".parse().unwrap(), &[0, 4, 8], &[]), Judgement::Inconsistent);
    }

    /// Blocks 0 to 6 then agree with each other, so 7 and 8 may as well be the wrong ones.
    #[test]
    fn damage_that_a_repair_has_spread_is_not_laid_to_innocent_blocks() {
        let code: Code = "RS(9,6,9)".parse().unwrap();
        let mut stored = encoded(&code, 0);
        stored[0][9] ^= 1;
        stored[6][9] ^= code.generator().rows()[6].get(0);
        assert_eq!(judge(&code, &evidence(&code, &stored, &[])), Ok(Judgement::Inconsistent));
    }

    #[test]
    fn blocks_that_a_short_stripe_lacks_count_as_right() {
        let code: Code = "RS(5,3,5)".parse().unwrap();
        let mut stored = encoded(&code, 2);
        stored[2][0] ^= 1;
        let mut found = evidence(&code, &stored, &[]);
        found[..2].fill(Evidence::Zero);
        assert_eq!(judge(&code, &found), Ok(Judgement::Wrong(vec![2])));
    }

    #[test]
    fn evidence_of_another_shape_is_refused() {
        let code: Code = "DRC(9,6,3)".parse().unwrap();
        assert!(judge(&code, &vec![Evidence::Missing; 8]).is_err());
        assert!(judge(&code, &vec![Evidence::Found(vec![[0; BYTES]]); 9]).is_err());
    }
}
