//! Currencies, by their codes and signs.

/// What a text shows of its currency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Currency {
    /// A code of ISO 4217.
    Code(&'static str),
    /// A bare `$`: US dollars, unless the sheet names another dollar.
    Dollar,
    /// `¥`: yuan or yen.
    Yen,
    /// `kr`: the crown of one of four countries.
    Crown,
    /// `Rs`: Indian rupees, unless the sheet names another rupee.
    Rupee,
    /// `元`: yuan, unless the sheet names the dollar of Taiwan or Hong Kong.
    Yuan,
}

/// The signs that leave no doubt. Each stands before any sign that is part of it.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("US$", "USD"), ("US $", "USD"), ("U$", "USD"), ("HK$", "HKD"), ("NZ$", "NZD"), ("NT$", "TWD"), ("MX$", "MXN"),
    ("CA$", "CAD"), ("CDN$", "CAD"), ("C$", "CAD"), ("AU$", "AUD"), ("AU $", "AUD"), ("A$", "AUD"), ("SG$", "SGD"),
    ("S$", "SGD"), ("AR$", "ARS"), ("R$", "BRL"), ("RD$", "DOP"), ("COL$", "COP"), ("E£", "EGP"),
    ("CN¥", "CNY"), ("JP¥", "JPY"), ("€", "EUR"), ("£", "GBP"),
    ("₹", "INR"), ("₽", "RUB"), ("₩", "KRW"), ("₺", "TRY"), ("₴", "UAH"), ("₪", "ILS"), ("₫", "VND"), ("₱", "PHP"),
    ("฿", "THB"), ("₦", "NGN"), ("日元", "JPY"), ("美元", "USD"), ("欧元", "EUR"), ("円", "JPY"), ("원", "KRW"),
];

/// Words for currencies, in small letters. The codes among them are no other word, and so may be written small.
#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("eur", "EUR"), ("euro", "EUR"), ("euros", "EUR"), ("usd", "USD"), ("gbp", "GBP"), ("chf", "CHF"), ("sfr", "CHF"),
    ("cad", "CAD"), ("aud", "AUD"), ("nzd", "NZD"), ("inr", "INR"), ("jpy", "JPY"), ("yen", "JPY"),
    ("cny", "CNY"), ("rmb", "CNY"), ("yuan", "CNY"), ("sek", "SEK"), ("nok", "NOK"), ("dkk", "DKK"), ("pln", "PLN"),
    ("zł", "PLN"), ("zl", "PLN"), ("brl", "BRL"), ("mxn", "MXN"), ("czk", "CZK"), ("kč", "CZK"), ("huf", "HUF"),
    ("krw", "KRW"), ("hkd", "HKD"), ("руб", "RUB"), ("грн", "UAH"), ("rp", "IDR"), ("rm", "MYR"), ("tl", "TRY"),
];

/// Codes that are English words too, as in `PRICE ALL IN (USD)` and `$1.50/CUP`.
const EVERYDAY_WORDS: &[&str] = &["ALL", "CUP", "GEL", "PEN", "TOP"];

impl Currency {
    /// The code that a sign stands for where nothing settles it. For a crown there is none.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Code(code) => code,
            Self::Dollar => "USD",
            Self::Yen | Self::Yuan => "CNY",
            Self::Rupee => "INR",
            Self::Crown => "kr",
        }
    }

    /// Whether prices have no decimals. The rupiah has them only on paper.
    pub(crate) fn is_whole(self) -> bool {
        let Self::Code(code) = self else { return false };
        code == "IDR" || iso_currency::Currency::from_code(code).is_some_and(|currency| currency.exponent() == Some(0))
    }

    /// The sign, if it leaves a doubt that an order must settle.
    pub(crate) fn doubtful_sign(self) -> Option<&'static str> {
        match self {
            Self::Yen => Some("¥"),
            Self::Crown => Some("kr"),
            Self::Code(_) | Self::Dollar | Self::Rupee | Self::Yuan => None,
        }
    }

    /// The currency that this sign means on a sheet that names `named`.
    pub(crate) fn settled_by(self, named: Option<Self>) -> Self {
        let candidates: &[&str] = match self {
            Self::Code(_) => &[],
            Self::Dollar => &[
                "USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP", "UYU", "DOP", "BRL",
                "JMD", "TTD",
            ],
            Self::Yen => &["CNY", "JPY"],
            Self::Crown => &["SEK", "NOK", "DKK", "ISK"],
            Self::Rupee => &["INR", "PKR", "LKR", "NPR", "MUR"],
            Self::Yuan => &["CNY", "TWD", "HKD"],
        };
        named.filter(|named| matches!(named, Self::Code(code) if candidates.contains(code))).unwrap_or(self)
    }
}

fn code_of_word(word: &str) -> Option<&'static str> {
    let lower = word.to_lowercase();
    let known = WORDS.iter().find(|(known, _)| *known == lower).map(|(_, code)| *code);
    known.or_else(|| Some(iso_currency::Currency::from_code(word)?.code()))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// The currency that a text names or shows the sign of.
pub(crate) fn currency_in(text: &str) -> Option<Currency> {
    if text.bytes().all(|byte| byte.is_ascii_digit() || b"., ".contains(&byte)) {
        return None;
    }
    let is_shown = |sign: &str| {
        let at = text.find(sign);
        // `PARTS$` does not hold `S$`, nor does `单元` speak of yuan.
        let is_letter = |c: char| c.is_alphabetic();
        at.is_some_and(|at| !sign.starts_with(is_letter) || !text[..at].ends_with(is_letter))
    };
    let may_have_sign = !text.is_ascii() || text.contains('$');
    let is_everyday = |word: &&str| EVERYDAY_WORDS.contains(word);
    let code = words(text)
        .filter(|word| !is_everyday(word))
        .find_map(code_of_word)
        .or_else(|| Some(SIGNS.iter().find(|(sign, _)| may_have_sign && is_shown(sign))?.1))
        .or_else(|| words(text.split('/').next()?).filter(is_everyday).find_map(code_of_word));
    match code {
        Some(code) => Some(Currency::Code(code)),
        None if text.contains(['$', '＄']) => Some(Currency::Dollar),
        None if text.contains(['¥', '￥']) => Some(Currency::Yen),
        None if may_have_sign && is_shown("元") => Some(Currency::Yuan),
        None if shows_rupees(text) => Some(Currency::Rupee),
        None => words(text).any(|word| word.eq_ignore_ascii_case("kr")).then_some(Currency::Crown),
    }
}

/// As [`currency_in`], and also a code in small letters at the end of a name such as `unit_price_thb`.
pub(crate) fn currency_in_header(header: &str) -> Option<Currency> {
    let last = header.rsplit_once('_').map(|(_, last)| last.to_uppercase());
    currency_in(header)
        .or_else(|| code_of_word(&last.filter(|last| !EVERYDAY_WORDS.contains(&last.as_str()))?).map(Currency::Code))
}

/// In capitals, alone or before another word, `RS` is the shop.
fn shows_rupees(text: &str) -> bool {
    words(text).any(|word| matches!(word, "Rs" | "rs" | "rupees" | "Rupees"))
        || text != "RS" && words(text).last() == Some("RS")
}

/// Whether a word belongs to the name of a currency, as `HK` does in `HK$`.
pub(crate) fn is_currency_word(word: &str) -> bool {
    let is_in_sign = SIGNS.iter().any(|(sign, _)| sign.trim_end_matches(['$', '¥', ' ']) == word);
    is_in_sign || currency_in(word).is_some()
}
