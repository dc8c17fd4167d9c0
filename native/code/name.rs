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
    /// Double regenerating codes: one loss is repaired with the least traffic across racks.
    Drc,
    /// Minimum-storage regenerating codes: one loss is repaired with the least traffic in all.
    Msr,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 4] = [Self::Rs, Self::Xor, Self::Drc, Self::Msr];

    fn label(self) -> &'static str {
        match self {
            Self::Rs => "RS",
            Self::Xor => "XOR",
            Self::Drc => "DRC",
            Self::Msr => "MSR",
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

impl Name {
    /// The blocks in each rack: `u = n / r`. Panics if `r` is zero.
    pub fn rack_size(self) -> usize {
        self.n / self.r
    }

    /// The rack that `block` is meant to lie in. Panics unless `0 < r <= n`.
    pub fn rack_of(self, block: usize) -> usize {
        block / self.rack_size()
    }

    /// The racks that `k` blocks fill: `K = floor(k / u)`. Panics unless `0 < r <= n`.
    pub fn data_racks(self) -> usize {
        self.k / self.rack_size()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}({},{},{})", self.family.label(), self.n, self.k, self.r)
    }
}

/// Letter case, white space and a byte-order mark do not matter.
impl FromStr for Name {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        parse(text).ok_or_else(|| CodeError::Syntax(text.chars().take(80).collect()))
    }
}

fn parse(text: &str) -> Option<Name> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    let (label, parameters) = text.strip_suffix(')')?.split_once('(')?;
    let is_named = |family: &Family| family.label().eq_ignore_ascii_case(label.trim());
    let family = Family::ALL.into_iter().find(is_named)?;
    let numbers = parameters.split(',').map(|number| number.trim().parse().ok());
    let [n, k, r] = numbers.collect::<Option<Vec<usize>>>()?.try_into().ok()?;
    Some(Name { family, n, k, r })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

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

    fn names() -> impl Strategy<Value = Name> {
        let number = || prop_oneof![4 => 0..20usize, 1 => 0..300usize, 1 => any::<usize>()];
        (prop::sample::select(&Family::ALL), number(), number(), number())
            .prop_map(|(family, n, k, r)| Name { family, n, k, r })
    }

    fn padding() -> impl Strategy<Value = &'static str> {
        prop::sample::select(&["", " ", "\t", "\n", "\r\n", "\u{FEFF}", "\u{FEFF} ", "\u{A0}"])
    }

    proptest! {
        #![proptest_config(seeded(10_000))]

        #[test]
        fn what_an_editor_puts_around_a_name_is_harmless(
            name in names(),
            before in padding(),
            after in padding(),
        ) {
            let text = format!("{before}{name}{after}").replace(',', ", ").to_lowercase();
            prop_assert_eq!(text.parse(), Ok(name));
        }

        #[test]
        fn damaged_text_is_refused_or_means_what_it_says(
            name in names(),
            edits in prop::collection::vec(
                (any::<prop::sample::Index>(), prop::option::of(any::<char>())),
                1..4,
            ),
        ) {
            let mut text: Vec<char> = name.to_string().chars().collect();
            for (at, insertion) in edits {
                let at = at.index(text.len());
                text.splice(at..at + usize::from(insertion.is_none()), insertion);
            }
            let text = String::from_iter(text);
            let essence = |text: &str| -> String {
                let matters = |c: &char| !c.is_whitespace() && !"\u{FEFF}+0".contains(*c);
                text.to_ascii_uppercase().chars().filter(matters).collect()
            };
            match text.parse::<Name>() {
                Ok(name) => prop_assert_eq!(essence(&name.to_string()), essence(&text)),
                Err(error) => prop_assert_eq!(error, CodeError::Syntax(text)),
            }
        }

        #[test]
        fn any_numbers_are_refused_or_within_the_limits(name in names()) {
            if let Ok(design) = name.design() {
                prop_assert!(u16::try_from(name.n * design.sub_blocks).is_ok());
                prop_assert!(name.k < name.n && name.rack_size() * name.r == name.n);
            }
        }
    }
}
