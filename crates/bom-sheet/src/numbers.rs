//! Numbers as people write them.

use bom_core::{Quantity, Unit};

use crate::{cells::Cell, vocabulary::words};

/// A cell, split around its number.
pub(crate) struct Written<'a> {
    pub(crate) before: &'a str,
    digits: &'a str,
    pub(crate) after: &'a str,
    is_exact: bool,
}

pub(crate) enum Unreadable {
    NotANumber,
    Ambiguous,
}

/// Room for a unit or a currency, and not for a name.
const LONGEST_AFFIX: usize = 8;

const GROUPERS: [char; 5] = [' ', '\'', '’', '\u{202f}', '\u{2009}'];

impl<'a> Written<'a> {
    pub(crate) fn split(cell: &'a Cell) -> Option<Self> {
        let text = cell.text.as_str();
        if text.contains(['E', 'e'])
            && text.contains(['+', '-'])
            && text.parse::<Quantity>().is_ok_and(|number| number > Quantity::ZERO)
        {
            return Some(Self { before: "", digits: text, after: "", is_exact: true });
        }
        let first = text.find(|c: char| c.is_ascii_digit())?;
        let start = first
            - usize::from(text[..first].ends_with(['.', ',']) && !text[..first - 1].ends_with(char::is_alphabetic));
        let run = text[start..]
            .split(|c: char| !c.is_ascii_digit() && !GROUPERS.contains(&c) && !matches!(c, '.' | ',' | '/'))
            .next()?;
        let digits = run.trim_end_matches(|c: char| !c.is_ascii_digit());
        Some(Self {
            before: text[..start].trim(),
            digits,
            after: text[start + digits.len()..].trim(),
            is_exact: cell.is_number,
        })
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub(crate) fn has_leading_zero(&self) -> bool {
        self.digits.strip_prefix('0').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// How many decimals it is written with.
    pub(crate) fn places(&self) -> usize {
        self.digits.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len())
    }

    pub(crate) fn last_mark(&self) -> Option<char> {
        self.digits.chars().rfind(|c| matches!(c, '.' | ','))
    }

    /// The decimal mark that this number shows beyond doubt.
    fn evidence(&self) -> Option<char> {
        let (whole, decimals) = self.digits.rsplit_once(['.', ',']).filter(|_| !self.is_exact)?;
        let mark = self.digits[whole.len()..].chars().next()?;
        match () {
            _ if whole.contains(mark) => (decimals.len() == 3).then_some(if mark == '.' { ',' } else { '.' }),
            _ => (decimals.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0')).then_some(mark),
        }
    }

    pub(crate) fn value(&self, column_mark: Option<char>) -> Result<Quantity, Unreadable> {
        if let Ok(whole) = self.digits.parse::<u64>() {
            return Ok(whole.into());
        }
        if self.digits.contains(['E', 'e']) {
            return self.digits.parse().map_err(|_| Unreadable::NotANumber);
        }
        if let Some((above, below)) = self.digits.split_once('/') {
            let (whole, above) = above.trim().rsplit_once(' ').unwrap_or(("0", above.trim()));
            let sum = || {
                Quantity::fraction(above.parse().ok()?, below.trim().parse().ok()?)
                    .ok()?
                    .plus(whole.parse::<u64>().ok()?.into())
                    .ok()
            };
            return sum().ok_or(Unreadable::NotANumber);
        }
        let mark = match self.is_exact || !self.digits.contains(['.', ',']) {
            true => '.',
            false => self.evidence().or(column_mark).ok_or(Unreadable::Ambiguous)?,
        };
        let (whole, decimals) = self.digits.rsplit_once(mark).unwrap_or((self.digits, ""));
        let groups: Vec<_> = whole.split(|c: char| !c.is_ascii_digit() && c != mark).collect();
        let is_grouped =
            |(at, group): (usize, &&str)| at == 0 || group.len() == 3 || (group.len() == 2 && at + 1 < groups.len());
        let number = format!("{}.{decimals}", groups.concat())
            .parse()
            .ok()
            .filter(|_| groups.iter().enumerate().all(is_grouped));
        number.map(|number| if decimals.len() > 9 { simplest(number) } else { number }).ok_or(Unreadable::NotANumber)
    }
}

/// A third, saved by a spreadsheet as 0.333333333333333, is a third again.
fn simplest(number: Quantity) -> Quantity {
    let value = number.to_f64();
    let near = |below: i128| {
        let above = (value * below as f64).round();
        ((above / below as f64 - value).abs() <= value * 6e-15)
            .then(|| Quantity::fraction(above as i128, below).ok())?
    };
    (2..=1000).find_map(near).filter(|_| value < 1e6).unwrap_or(number)
}

/// The decimal mark that all the cells with any evidence agree on.
pub(crate) fn decimal_mark<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<char> {
    let mut marks = cells
        .filter_map(Written::split)
        .filter(|number| number.before.len() < 5)
        .filter_map(|number| number.evidence());
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

/// Whether the cell is a number, perhaps with a unit or a currency.
pub(crate) fn is_numeric(cell: &Cell) -> bool {
    let is_affix = |text: &str| text.chars().count() <= LONGEST_AFFIX && !text.contains(|c: char| c.is_ascii_digit());
    cell.is_number
        || cell.flaw.is_none()
            && Written::split(cell).is_some_and(|n| {
                // `3x Cup` is a name with its count.
                let is_name = n.after.strip_prefix(['x', 'X', '×']).is_some_and(|rest| rest.starts_with(' '));
                let has_letters_before = n.before.contains(|c: char| c.is_alphabetic() && c != 'x');
                !is_name && !has_letters_before && is_affix(n.before) && is_affix(n.after)
            })
}

/// The number in a cell that holds one, as far as it can be told without its column.
pub(crate) fn approximate(cell: &Cell) -> Option<f64> {
    let written = Written::split(cell).filter(|_| cell.flaw.is_none())?;
    let is_affix = |text: &str| text.chars().count() <= LONGEST_AFFIX;
    (is_affix(written.before) && is_affix(written.after)).then_some(())?;
    written.value(Some('.')).ok().map(Quantity::to_f64)
}

/// Units in other languages.
const FOREIGN_UNITS: &[(&str, &[&str])] = &[
    ("m", &["mètre", "mètres", "metro", "metros", "metri", "mtr", "lfm", "м", "米"]),
    ("mm", &["мм", "毫米"]),
    ("cm", &["см", "厘米"]),
    ("g", &["gramm", "gramme", "grammes", "gramos", "grammi", "gr", "г", "克"]),
    ("kg", &["кг", "千克", "公斤"]),
    ("l", &["litro", "litros", "litri", "л", "升"]),
];

/// The unit that a word stands for; a word for pieces is none.
pub(crate) fn unit(word: &str) -> Option<Unit> {
    if !word.contains(char::is_alphabetic) || words::PIECES.is(word) {
        return None;
    }
    let lower = word.trim_end_matches('.').to_lowercase();
    let known = [word, &lower].into_iter().map(Unit::new).find(Unit::is_known);
    let foreign = || FOREIGN_UNITS.iter().find(|(_, words)| words.contains(&lower.as_str()));
    Some(known.or_else(|| Some(Unit::new(foreign()?.0))).unwrap_or_else(|| Unit::new(word)))
}

/// A number and nothing else. Codes such as `0603` and `1/4` are text.
pub(crate) fn plain_number(cell: &Cell, decimal_mark: char) -> Option<Quantity> {
    let is_grouped = decimal_mark == ','
        && !cell.is_number
        && cell.text.split(['.', ',']).nth(1).is_some_and(|group| group.len() == 3);
    let text = if is_grouped { cell.text.replace('.', "") } else { cell.text.to_string() };
    let (whole, decimals) = text.split_once(if cell.is_number { '.' } else { decimal_mark }).unwrap_or((&text, "0"));
    let is_whole = whole.parse::<i64>().is_ok_and(|number| number.to_string() == whole) || whole == "-0";
    (is_whole && decimals.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| format!("{whole}.{decimals}").parse().ok())?
}

/// `$3-5` or `$3 – $5`, as the cells `$3` and `$5`.
pub(crate) fn range(cell: &Cell) -> Option<[Cell; 2]> {
    let low = Written::split(cell).filter(|_| cell.flaw.is_none())?;
    let rest =
        Cell::new(low.after.strip_prefix(['-', '–', '~', '～', '〜']).or_else(|| low.after.strip_prefix("to "))?);
    let high = Written::split(&rest).filter(|high| low.before.ends_with(high.before))?;
    let ends = [low.digits, high.digits].map(|digits| Cell::new(&format!("{}{digits} {}", low.before, high.after)));
    let [least, most] = [&low, &high].map(|end| end.value(Some('.')).ok());
    (least? < most? && !high.after.starts_with(['-', '–'])).then_some(ends)
}

/// `two`, or `三根`: a small count in words, perhaps with a word for pieces.
pub(crate) fn in_words(text: &str) -> Option<u32> {
    const ENGLISH: [&str; 10] = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    const CHINESE: [&str; 10] = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十"];
    let is_chinese = |numeral| text.strip_prefix(numeral).is_some_and(|rest| rest.is_empty() || words::PIECES.is(rest));
    (1..).zip(ENGLISH.into_iter().zip(CHINESE)).find_map(|(number, (english, chinese))| {
        (text.eq_ignore_ascii_case(english) || is_chinese(chinese)).then_some(number)
    })
}
