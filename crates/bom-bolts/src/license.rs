/// The licences that BOLTS supports, each with its URL less the scheme.
const LISTED: [(&str, &str); 12] = [
    ("CC0 1.0", "creativecommons.org/publicdomain/zero/1.0"),
    ("Public Domain", "jreinhardt.github.io/BOLTS/public_domain.html"),
    ("MIT", "opensource.org/licenses/MIT"),
    ("BSD 3-clause", "opensource.org/licenses/BSD-3-Clause"),
    ("Apache 2.0", "www.apache.org/licenses/LICENSE-2.0"),
    ("LGPL 2.1", "www.gnu.org/licenses/lgpl-2.1"),
    ("LGPL 2.1+", "www.gnu.org/licenses/lgpl-2.1"),
    ("LGPL 3.0", "www.gnu.org/licenses/lgpl-3.0"),
    ("LGPL 3.0+", "www.gnu.org/licenses/lgpl-3.0"),
    ("GPL 2.0+", "www.gnu.org/licenses/gpl-2.0"),
    ("GPL 3.0", "www.gnu.org/licenses/gpl-3.0"),
    ("GPL 3.0+", "www.gnu.org/licenses/gpl-3.0"),
];

/// A licence, as a file states it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct License {
    /// Such as `LGPL 2.1+`, where `+` allows later versions.
    pub name: String,
    /// Where its text is.
    pub url: String,
}

impl License {
    /// The names of the licences that BOLTS supports.
    pub fn listed() -> impl Iterator<Item = &'static str> {
        LISTED.iter().map(|(name, _)| *name)
    }

    pub(crate) fn listed_url(&self) -> Option<&'static str> {
        LISTED.iter().find(|(name, _)| *name == self.name).map(|(_, url)| *url)
    }

    pub(crate) fn is_public_domain(&self) -> bool {
        Self::listed().take(2).any(|name| name == self.name)
    }
}
