//! From what a construction says of a repair to its terms: a row for each lost sub-block, with a
//! column for each stored one.

use super::Code;
use crate::field::Matrix;

/// Solves parity checks for the `lost` blocks.
pub fn from_checks(code: &Code, lost: &[usize], checks: &Matrix) -> Option<Matrix> {
    let on_lost = checks.select_columns(lost.iter().flat_map(|&block| code.rows_of(block)));
    let isolated = &on_lost.solve(&Matrix::identity(on_lost.width()))? * checks;
    let kept = |column: usize| (!lost.contains(&(column / code.sub_blocks()))).then_some(column);
    Some(Matrix::new(checks.width(), isolated.rows().iter().map(|row| row.remapped(kept))))
}

/// Makes the `lost` block out of what the helpers send.
pub fn from_sent(code: &Code, lost: usize, sent: &Matrix) -> Option<Matrix> {
    let wanted = code.generator().select_rows(code.rows_of(lost));
    Some(&(sent * code.generator()).solve(&wanted)? * sent)
}
