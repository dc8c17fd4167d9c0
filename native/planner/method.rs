use std::fmt;
use std::str::FromStr;

/// The kind of repair. It changes what travels, never what is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// The code's own plan. For a stripe that is not as its code intends, the cheapest one found.
    #[default]
    Auto,
    /// Each rack adds up its share of the fewest blocks that will do.
    Sums,
    /// The target reads `k` whole blocks, local ones first: the paper's baseline.
    Direct,
}

/// Text that names no [`Method`].
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a kind of repair: write auto, sums or direct")]
pub struct UnknownMethod(String);

impl Method {
    /// Every method.
    pub const ALL: [Self; 3] = [Self::Auto, Self::Sums, Self::Direct];

    fn label(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Sums => "sums",
            Self::Direct => "direct",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.label())
    }
}

/// Letter case and white space do not matter.
impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(text: &str) -> Result<Self, UnknownMethod> {
        let is_named = |method: &Self| method.label().eq_ignore_ascii_case(text.trim());
        Self::ALL.into_iter().find(is_named).ok_or_else(|| UnknownMethod(text.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_come_back_in_any_case() {
        for method in Method::ALL {
            assert_eq!(format!(" {method}\n").to_uppercase().parse(), Ok(method));
        }
        let message = "sum".parse::<Method>().unwrap_err().to_string();
        assert_eq!(message, "\"sum\" is not a kind of repair: write auto, sums or direct");
    }
}
