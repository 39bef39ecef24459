use std::fmt;

/// A part number, perhaps with its dashroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Number {
    /// The seven digits of `NNN-NNNN`.
    pub(crate) base: u32,
    /// 0 where there is none.
    pub(crate) dashroll: u8,
}

impl Number {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = |digits: &[u8]| {
            digits.iter().try_fold(0, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + u32::from(digit - b'0')))
        };
        let [a @ b'1'..=b'9', b, c, b'-', d, e, f, g, ref rest @ ..] = *text.as_bytes() else { return None };
        let dashroll = match *rest {
            [] => 0,
            [b'-', tens, ones] => digits(&[tens, ones]).filter(|&dashroll| dashroll > 0)? as u8,
            _ => return None,
        };
        Some(Self { base: digits(&[a, b, c, d, e, f, g])?, dashroll })
    }

    pub(crate) fn prefix(self) -> u32 {
        self.base / 10_000
    }

    pub(crate) fn is_oem(self) -> bool {
        self.prefix() == 270
    }

    pub(crate) fn at(self, dashroll: u8) -> Self {
        Self { dashroll, ..self }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Formatting three padded integers was a tenth of the time to load a large database.
        let mut text = *b"000-0000-00";
        let mut rest = self.base * 100 + u32::from(self.dashroll);
        for digit in text.iter_mut().rev().filter(|byte| **byte != b'-') {
            *digit = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        f.write_str(str::from_utf8(&text[..if self.dashroll == 0 { 8 } else { 11 }]).unwrap_or_default())
    }
}
