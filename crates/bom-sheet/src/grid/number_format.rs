//! What a number shows under a format code, such as `000000` or `0.0 "m"`.
//!
//! A format is read for its meaning, not its looks: no digit is rounded away or added after the point, thousands are
//! not grouped, a negative number has a minus, and a date is written as in ISO 8601.

use std::{cmp::Ordering, iter::Peekable, str::Chars};

use calamine::{ExcelDateTime, ExcelDateTimeType};

use crate::cells::Cell;

/// Excel allows 255 characters. A longer code is read as no format.
const LONGEST_CODE: usize = 1024;

/// A spreadsheet has 15 digits; beyond them is the noise of binary fractions, or a part number that is lost.
const FIRST_INEXACT: f64 = 1e15;

/// The year 10000, in days.
const END_OF_DATES: f64 = 2_958_466.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;

#[derive(Clone, Default)]
pub(super) struct NumberFormat {
    /// Those that show the number. The first that applies is used.
    sections: Vec<Section>,
    /// What stands before and after a text, as under `"RES-"@`.
    around_text: Option<[String; 2]>,
}

#[derive(Clone)]
struct Section {
    condition: Option<Condition>,
    shape: Shape,
}

#[derive(Clone)]
struct Condition {
    accepted: Vec<Ordering>,
    bound: f64,
}

#[derive(Clone)]
enum Shape {
    Date,
    Time,
    Number(Digits),
}

#[derive(Clone, Default)]
struct Digits {
    before: String,
    after: String,
    fewest: usize,
    /// Text among the digits of a code such as `000-000`, from the right, with the number of digits after it.
    inserts: Vec<(usize, char)>,
    /// 2 for percent, -3 for thousands.
    power_of_ten: i32,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// `0`, `#` or `?`.
    Digit(char),
    /// Quoted or escaped.
    Literal(char),
    /// What it means depends on its neighbours.
    Bare(char),
}

impl NumberFormat {
    pub(super) fn parse(code: &str) -> Self {
        let mut characters = if code.len() <= LONGEST_CODE { code } else { "" }.chars().peekable();
        let mut sections = Vec::new();
        let mut around_text = None;
        while characters.peek().is_some() {
            let (condition, tokens) = section(&mut characters);
            around_text = around_text.or_else(|| literals_around_text(&tokens));
            sections.extend(shape(&tokens).map(|shape| Section { condition, shape }));
        }
        Self { sections, around_text }
    }

    /// A format that XLSX and XLS name by its number alone. The currencies among them show the sign of whoever opens
    /// the file, and so are plain numbers here.
    pub(super) fn builtin(id: u32) -> Self {
        Self::parse(match id {
            9 | 10 => "0%",
            14..=17 | 22 | 27..=31 | 34..=36 | 50..=58 => "yyyy-mm-dd",
            18..=21 | 32 | 33 | 45..=47 => "h:mm:ss",
            _ => "",
        })
    }

    pub(super) fn show_text(&self, cell: Cell) -> Cell {
        match self.around_text.as_ref().filter(|_| !cell.text.is_empty()) {
            Some([before, after]) => Cell { text: format!("{before}{}{after}", cell.text).trim().into(), ..cell },
            None => cell,
        }
    }

    pub(super) fn show(&self, value: f64, counts_from_1904: bool) -> Cell {
        if !value.is_finite() || value.abs() >= FIRST_INEXACT {
            return number(&format!("{value:.5E}").replace('E', "E+"));
        }
        let applies = |section: &&Section| section.condition.as_ref().is_none_or(|when| when.holds(value.abs()));
        let is_in_calendar = (0.0..END_OF_DATES).contains(&value);
        match self.sections.iter().find(applies).map(|section| &section.shape) {
            Some(Shape::Date) if is_in_calendar => Cell::new(&date(value, counts_from_1904)),
            Some(Shape::Time) if is_in_calendar => Cell::new(&clock((value * SECONDS_IN_A_DAY).round() as u64)),
            Some(Shape::Number(digits)) => digits.show(value),
            _ => number(&decimal(value)),
        }
    }
}

fn number(text: &str) -> Cell {
    Cell { text: text.into(), is_number: true, ..Cell::default() }
}

/// To 15 digits.
fn decimal(value: f64) -> String {
    if value.fract() == 0.0 {
        return (value as i64).to_string();
    }
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

fn date(days: f64, counts_from_1904: bool) -> String {
    let seconds = (days * SECONDS_IN_A_DAY).round();
    let midnight =
        ExcelDateTime::new((seconds / SECONDS_IN_A_DAY).floor(), ExcelDateTimeType::DateTime, counts_from_1904);
    let (year, month, day, ..) = midnight.to_ymd_hms_milli();
    match (seconds % SECONDS_IN_A_DAY) as u64 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

pub(super) fn clock(seconds: u64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

impl Condition {
    /// Such as `>=100`.
    fn parse(text: &str) -> Option<Self> {
        let bound = text.trim_start_matches(['<', '=', '>']);
        let signs = [('<', Ordering::Less), ('=', Ordering::Equal), ('>', Ordering::Greater)];
        let accepted: Vec<_> = signs.iter().filter(|(sign, _)| text.contains(*sign)).map(|&(_, order)| order).collect();
        let bound = bound.trim().parse().ok()?;
        (!accepted.is_empty()).then_some(Self { accepted, bound })
    }

    fn holds(&self, value: f64) -> bool {
        value.partial_cmp(&self.bound).is_some_and(|order| self.accepted.contains(&order))
    }
}

/// Reads up to and past the next `;`.
fn section(characters: &mut Peekable<Chars>) -> (Option<Condition>, Vec<Token>) {
    const GENERAL: &str = "general";
    let (mut condition, mut tokens) = (None, Vec::new());
    while let Some(character) = characters.next() {
        match character {
            ';' => break,
            '"' => tokens.extend(characters.by_ref().take_while(|&c| c != '"').map(Token::Literal)),
            '\\' => tokens.extend(characters.next().map(Token::Literal)),
            // Padding, as wide as the next character or filled with it.
            '_' | '*' => {
                characters.next();
            }
            '[' => {
                let inside: String = characters.by_ref().take_while(|&c| c != ']').collect();
                if let Some(currency) = inside.strip_prefix('$') {
                    let (sign, locale) = currency.split_once('-').unwrap_or((currency, ""));
                    tokens.extend(local_sign(sign, locale).chars().map(Token::Literal));
                } else if inside.chars().all(|c| "hmsHMS".contains(c)) {
                    tokens.push(Token::Bare('h'));
                } else {
                    condition = condition.or(Condition::parse(&inside));
                }
            }
            '0' | '#' | '?' => tokens.push(Token::Digit(character)),
            'G' | 'g' if characters.clone().take(6).map(|c| c.to_ascii_lowercase()).eq(GENERAL[1..].chars()) => {
                characters.nth(GENERAL.len() - 2);
                tokens.push(Token::Digit('#'));
            }
            _ => tokens.push(Token::Bare(character)),
        }
    }
    (condition, tokens)
}

/// The sign of a currency, made plain where its locale tells which dollar, yen or crown it is.
fn local_sign<'a>(sign: &'a str, locale: &str) -> &'a str {
    match (sign, locale.trim_start_matches('0').to_ascii_uppercase().as_str()) {
        ("$", "1009" | "C0C" | "EN-CA" | "FR-CA") => "CA$",
        ("$", "C09" | "EN-AU") => "AU$",
        ("$", "1409" | "EN-NZ") => "NZ$",
        ("$", "80A" | "ES-MX") => "MX$",
        ("¥" | "￥", "411" | "JA-JP") => "JP¥",
        ("¥" | "￥", "804" | "ZH-CN") => "CN¥",
        ("kr" | "kr.", "41D" | "SV-SE") => "SEK",
        ("kr" | "kr.", "414" | "NB-NO") => "NOK",
        ("kr" | "kr.", "406" | "DA-DK") => "DKK",
        _ => sign,
    }
}

/// Only words and numbers count. Spaces, dots and bullets are looks.
fn literals_around_text(tokens: &[Token]) -> Option<[String; 2]> {
    let at = tokens.iter().position(|&token| token == Token::Bare('@'))?;
    let character = |(Token::Digit(c) | Token::Literal(c) | Token::Bare(c)): &Token| *c;
    let around = [&tokens[..at], &tokens[at + 1..]].map(|side| side.iter().map(character).collect::<String>());
    around.iter().any(|side| side.contains(char::is_alphanumeric)).then_some(around)
}

/// Nothing if the section hides the number, as the `"-"??` of an accountant's zero does.
fn shape(tokens: &[Token]) -> Option<Shape> {
    let has = |letters: &str| {
        tokens.iter().any(|token| matches!(token, Token::Bare(c) if letters.contains(c.to_ascii_lowercase())))
    };
    let has_digits = tokens.iter().any(|token| matches!(token, Token::Digit('0' | '#')));
    let splits_seconds = tokens.array_windows().any(|pair| matches!(pair, [Token::Bare('s' | 'S'), Token::Bare('.')]));
    if has("ymdhs") && (!has_digits || (splits_seconds && has(":"))) {
        return Some(if has("yd") || !has("hs") { Shape::Date } else { Shape::Time });
    }
    (has_digits || has("/")).then(|| Digits::parse(tokens)).flatten().map(Shape::Number)
}

impl Digits {
    fn parse(tokens: &[Token]) -> Option<Self> {
        let is_digit = |token: &Token| matches!(token, Token::Digit(_));
        let (first, last) = (tokens.iter().position(is_digit)?, tokens.iter().rposition(is_digit)?);
        let start = first - usize::from(tokens[..first].ends_with(&[Token::Bare('.')]));
        let (before, body, after) = (&tokens[..start], &tokens[start..=last], &tokens[last + 1..]);

        // What still belongs to the number: a fixed denominator, a point without decimals, commas that scale it.
        let is_tail = |token: &&Token| matches!(token, Token::Bare('/' | '1'..='9' | '.' | ','));
        let is_fraction = tokens.array_windows().any(|pair| {
            matches!(pair, [Token::Digit('?' | '#'), Token::Bare('/'), Token::Digit(_) | Token::Bare('1'..='9')])
        });
        let tail = after.iter().take_while(is_tail).take_while(|&&token| is_fraction || token != Token::Bare('/'));
        let (tail, after) = after.split_at(tail.count());
        let mut digits = Self { before: text(before), after: text(after), ..Self::default() };

        let thousands = tail.iter().filter(|&&token| token == Token::Bare(',')).count() as i32;
        let suffix = digits.after.trim();
        // An abbreviation such as `k` or `k€` only shortens the number, where `0.0,"kg"` is a change of unit.
        let unabbreviated = [suffix.strip_prefix(['k', 'K', 'M', 'T']), Some(suffix)]
            .into_iter()
            .flatten()
            .find(|rest| rest.is_empty() || crate::money::currency_in(rest).is_some());
        if let Some(currency) = unabbreviated.filter(|_| thousands > 0) {
            digits.after = currency.into();
        } else {
            digits.power_of_ten = if tokens.contains(&Token::Bare('%')) { 2 } else { -3 * thousands };
        }

        let is_scientific = body.iter().any(|token| matches!(token, Token::Bare('E' | 'e')));
        if !is_fraction && !is_scientific {
            digits.lay_out(body.split(|&token| token == Token::Bare('.')).next()?);
        }
        Some(digits)
    }

    /// `whole` is what comes before the point.
    fn lay_out(&mut self, whole: &[Token]) {
        let is_amount = whole.first() != Some(&Token::Digit('0'));
        let mut places = 0;
        for &token in whole.iter().rev() {
            match token {
                Token::Digit(digit) => {
                    places += 1;
                    if digit == '0' {
                        self.fewest = places;
                    }
                }
                Token::Bare(',') => {}
                // Thousands, grouped by hand.
                Token::Bare(c) | Token::Literal(c) if is_amount && (c.is_whitespace() || ".,'’".contains(c)) => {}
                Token::Bare(c) | Token::Literal(c) => self.inserts.push((places, c)),
            }
        }
    }

    fn show(&self, value: f64) -> Cell {
        let scaled = value.abs() * 10f64.powi(self.power_of_ten);
        if scaled >= FIRST_INEXACT {
            return number(&decimal(value));
        }
        let plain = decimal(scaled);
        let (whole, decimals) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
        let mut whole = format!("{whole:0>0$}", self.fewest);
        let length = whole.len();
        let mut is_code = self.before.contains(|c: char| c.is_ascii_digit());
        for &(places, insert) in self.inserts.iter().filter(|&&(places, _)| places < length) {
            whole.insert(length - places, insert);
            is_code = true;
        }
        let sign = if value < 0.0 { "-" } else { "" };
        let shown = format!("{sign}{}{whole}{decimals}{}", self.before.trim_start(), self.after);
        Cell { is_number: !is_code, ..Cell::new(&shown) }
    }
}

fn text(tokens: &[Token]) -> String {
    tokens.iter().map(|&(Token::Digit(c) | Token::Literal(c) | Token::Bare(c))| c).collect()
}
