use std::fmt;
use std::str::FromStr;

use super::CodeError;

/// A kind of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Reed-Solomon, byte for byte as Hadoop's `rs` codec.
    Rs,
    /// One parity block, as Hadoop's `xor` codec.
    Xor,
}

impl Family {
    const ALL: [Self; 2] = [Self::Rs, Self::Xor];

    fn label(self) -> &'static str {
        match self {
            Self::Rs => "RS",
            Self::Xor => "XOR",
        }
    }
}

/// A code's name, such as `RS(9,6,3)`. Hadoop's policy RS-6-3 names no racks, and is `RS(9,6,9)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// The kind of code.
    pub family: Family,
    /// The blocks in a stripe.
    pub n: usize,
    /// The data blocks among them.
    pub k: usize,
    /// The racks that a stripe is meant to lie in.
    pub r: usize,
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}({},{},{})", self.family.label(), self.n, self.k, self.r)
    }
}

/// Letter case and white space do not matter.
impl FromStr for Name {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        parse(text).ok_or_else(|| CodeError::Syntax(text.chars().take(80).collect()))
    }
}

fn parse(text: &str) -> Option<Name> {
    let (label, parameters) = text.trim_end().strip_suffix(')')?.split_once('(')?;
    let is_named = |family: &Family| family.label().eq_ignore_ascii_case(label.trim());
    let family = Family::ALL.into_iter().find(is_named)?;
    let numbers = parameters.split(',').map(|number| number.trim().parse().ok());
    let [n, k, r] = numbers.collect::<Option<Vec<usize>>>()?.try_into().ok()?;
    Some(Name { family, n, k, r })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_spaces_do_not_matter() {
        assert_eq!(" rs ( 9, 6 ,3 )\n".parse::<Name>().unwrap().to_string(), "RS(9,6,3)");
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "RS", "RS(9,6)", "RS(9,6,3,1)", "RS(9,-6,3)", "RS(1 4,10,7)", "LRC(9,6,3)"]
        {
            assert_eq!(text.parse::<Name>(), Err(CodeError::Syntax(text.into())));
        }
    }
}
