use std::{fmt, str::FromStr};

/// A day, written `2026-03-31`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(jiff::civil::Date);

/// Text that is not an ISO date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseDateError;

impl Date {
    /// The current day in UTC.
    pub fn today() -> Self {
        Self(jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date())
    }
}

impl FromStr for Date {
    type Err = ParseDateError;

    /// A time of day may follow, as JavaScript writes it, and is ignored.
    fn from_str(text: &str) -> Result<Self, ParseDateError> {
        text.strip_suffix('Z').unwrap_or(text).parse().map(Self).map_err(|_| ParseDateError)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for ParseDateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected a date such as 2026-03-31")
    }
}

impl std::error::Error for ParseDateError {}
