//! What a description says of the part itself, in a form that can be compared.

use std::fmt;

use compact_str::CompactString;

use super::{
    Description,
    names::Name,
    spelling::{letters_and_digits, normalised, number},
};
use crate::{Quantity, Unit, text::quoted};

/// The sizes of chip components, in hundredths of an inch.
const CHIP_SIZES: &[&str] = &["0201", "0402", "0603", "0805", "1206", "1210", "1812", "2010", "2512"];

/// The first words of the attributes in which two pieces of one part cannot differ.
#[rustfmt::skip]
const PROPERTIES: &[&str] = &[
    "size", "length", "width", "height", "thickness", "diameter", "dimension", "dimensions", "thread", "material",
    "colour", "color", "rev", "revision", "lange", "laenge", "abmessung", "abmessungen", "farbe", "longueur", "taille",
];

/// Matters, each with words that exclude one another.
const RIVAL_WORDS: [(&str, &[&str]); 3] = [
    ("colour", &["red", "orange", "yellow", "green", "blue", "purple", "white", "black"]),
    ("gender", &["male", "female"]),
    ("kind", &["screw", "nut", "washer"]),
];

/// The facts of one part.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    manufacturer: Option<String>,
    /// A resistance, capacitance, inductance or frequency, and how it is written.
    value: Option<(Quantity, String)>,
    chip_size: Option<&'static str>,
    /// The numbers of a size such as `M3x10`, and the text that holds them.
    dimensions: Option<(Vec<Quantity>, String)>,
    /// Those of each matter that its value or name has. A red cap on a black body has two.
    rival_words: [Vec<&'static str>; RIVAL_WORDS.len()],
    name: Option<Name>,
    properties: Vec<(String, String)>,
    mpn: Option<CompactString>,
    form: Option<Form>,
}

/// What only an item of a graph has.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub(super) unit: Option<Unit>,
    /// The part, count and size of each line, sorted.
    pub(super) contents: Vec<(usize, Quantity, Option<CompactString>)>,
}

/// Where two descriptions differ.
#[derive(Clone, Debug)]
pub struct Contradiction {
    /// Such as `value` or `size`.
    pub matter: String,
    /// What each says.
    pub sides: [String; 2],
}

impl Contradiction {
    pub(super) fn new(matter: &str, first: &str, second: &str) -> Self {
        Self { matter: matter.into(), sides: [first.into(), second.into()] }
    }
}

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.sides {
            [first, second] if first == second => f.write_str(&self.matter),
            [first, second] => write!(f, "{}: {} and {}", self.matter, quoted(first), quoted(second)),
        }
    }
}

impl Facts {
    /// Reads them from the value, the name, the footprint and so on.
    pub fn of(description: &Description) -> Self {
        let prose = [description.get("value"), Some(description.name), description.get("description")];
        let prose = || prose.into_iter().flatten();
        let footprints = ["footprint", "package"].into_iter().filter_map(|name| description.get(name));
        let chip_size = footprints.chain(prose()).find_map(chip_size_in);
        // Of a resistor or the like, a name such as `100` is its value, unless it is its size.
        let is_component = chip_size.is_some() || description.get("component").is_some();
        let name_of_chip = Some(description.name).filter(|&name| is_component && chip_size != Some(name));
        let bare_value =
            || description.get("value").or(name_of_chip).and_then(|text| Some((decimal(text)?, text.into())));
        // A `revision-id` names a record of the CAD library, and says nothing of the part.
        let is_property =
            |name: &str| !name.ends_with("-id") && PROPERTIES.contains(&name.split('-').next().unwrap_or(name));
        let properties = description.attributes.iter().filter(|(name, _)| is_property(name));
        Self {
            manufacturer: description.get("manufacturer").map(Into::into),
            value: bare_value().or_else(|| prose().find_map(value_in)).or_else(|| prose().find_map(voltage)),
            chip_size,
            rival_words: RIVAL_WORDS
                .map(|(_, words)| words_in(description.get("value").unwrap_or(description.name), words)),
            dimensions: prose().find_map(|text| Some((dimensions_in(text)?, text.into()))),
            name: Name::of(description),
            properties: properties
                .filter_map(|(name, _)| Some((name.to_string(), description.get(name)?.into())))
                .collect(),
            mpn: None,
            form: None,
        }
    }

    /// Adds the manufacturer's number. Within one list it is no fact, since a part number may have several sources.
    pub(super) fn with_mpn_of(self, description: &Description) -> Self {
        Self { mpn: description.get("mpn").and_then(number), ..self }
    }

    pub(super) fn with_form(self, form: Form) -> Self {
        Self { form: Some(form), ..self }
    }

    /// The first matter on which both say something, and not the same.
    pub fn contradiction(&self, other: &Self) -> Option<Contradiction> {
        let differ = |matter: &str, first: &str, second: &str| Some(Contradiction::new(matter, first, second));
        if let (Some(first), Some(second)) = (&self.mpn, &other.mpn)
            && first != second
        {
            return differ("manufacturer's number", first, second);
        }
        if let (Some(first), Some(second)) = (&self.form, &other.form) {
            let units = [&first.unit, &second.unit];
            if !matches!(units, [None, None]) && !matches!(units, [Some(a), Some(b)] if a.converts_to(b)) {
                let [first, second] = units.map(|unit| unit.as_ref().map_or("pieces", Unit::symbol));
                return differ("unit", first, second);
            }
            if first.contents != second.contents {
                return differ("contents", "", "");
            }
        }
        if let (Some(first), Some(second)) = (&self.value, &other.value)
            && first.0 != second.0
        {
            return differ("value", &first.1, &second.1);
        }
        if let (Some(first), Some(second)) = (self.chip_size, other.chip_size)
            && first != second
        {
            return differ("footprint", first, second);
        }
        // `M3` and `M3x10` may be one screw, told in less or more detail.
        if let (Some(first), Some(second)) = (&self.dimensions, &other.dimensions)
            && !first.0.starts_with(&second.0)
            && !second.0.starts_with(&first.0)
        {
            return differ("size", &first.1, &second.1);
        }
        for ((matter, _), (own, others)) in RIVAL_WORDS.iter().zip(self.rival_words.iter().zip(&other.rival_words)) {
            if let (Some(first), Some(second)) = (own.first(), others.first())
                && !own.iter().any(|word| others.contains(word))
            {
                return differ(matter, first, second);
            }
        }
        if let (Some(first), Some(second)) = (&self.name, &other.name)
            && first.excludes(second)
        {
            return differ("name", &first.written, &second.written);
        }
        self.properties.iter().find_map(|(name, first)| {
            let (_, second) = other.properties.iter().find(|(other, _)| other == name)?;
            let spelling = |text: &str| normalised(text).to_lowercase().replace(' ', "");
            differ(name, first, second).filter(|_| spelling(first) != spelling(second))
        })
    }

    /// Whether both give the `value` or the `footprint` in a form that [`contradiction`](Self::contradiction) compares.
    pub(super) fn can_compare(&self, other: &Self, matter: &str) -> bool {
        [self, other].iter().all(|facts| match matter {
            "value" => facts.value.is_some(),
            "footprint" => facts.chip_size.is_some(),
            _ => false,
        })
    }

    /// `TI` and `Texas Instruments` are one manufacturer, as are `Murata` and `Murata Electronics`.
    pub fn has_other_manufacturer_than(&self, other: &Self) -> bool {
        let (Some(first), Some(second)) = (&self.manufacturer, &other.manufacturer) else { return false };
        let is_short_for = |short: &str, long: &str| {
            let initials: String = long.split([' ', '-']).filter_map(|word| word.chars().next()).collect();
            let short = letters_and_digits(short);
            letters_and_digits(long).starts_with(short.as_str()) || letters_and_digits(&initials) == short
        };
        !is_short_for(first, second) && !is_short_for(second, first)
    }

    /// Adds what another description of the same part knows.
    pub(super) fn learn(&mut self, other: Self) {
        self.manufacturer = self.manufacturer.take().or(other.manufacturer);
        self.mpn = self.mpn.take().or(other.mpn);
        self.name = self.name.take().or(other.name);
        self.value = self.value.take().or(other.value);
        self.chip_size = self.chip_size.or(other.chip_size);
        self.dimensions = self.dimensions.take().into_iter().chain(other.dimensions).max_by_key(|size| size.0.len());
        for (own, others) in self.rival_words.iter_mut().zip(other.rival_words).filter(|(own, _)| own.is_empty()) {
            *own = others;
        }
        for (name, text) in other.properties {
            if self.properties.iter().all(|(known, _)| *known != name) {
                self.properties.push((name, text));
            }
        }
    }
}

fn decimal(text: &str) -> Option<Quantity> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    text.replace(',', ".").parse().ok().filter(|_| is_plain)
}

fn split_number(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len()))
}

/// The first value in a text: `10k`, `4u7`, `100 nF` or `47 Ω`.
fn value_in(text: &str) -> Option<(Quantity, String)> {
    let text = normalised(text);
    let words: Vec<_> = text.split([' ', '/', '_', ';', '(', ')']).map(|word| word.trim_end_matches(',')).collect();
    words.iter().enumerate().find_map(|(at, word)| {
        let next = words.get(at + 1).filter(|_| decimal(word).is_some()).copied().unwrap_or_default();
        let written = format!("{word}{next}");
        Some((value(&written)?, written))
    })
}

fn value(word: &str) -> Option<Quantity> {
    let (whole, rest) = split_number(word);
    let power = match rest.chars().next()? {
        'p' | 'P' => Some(-12),
        'n' | 'N' => Some(-9),
        'u' | 'U' | 'μ' => Some(-6),
        'm' => Some(-3),
        'R' | 'r' => Some(0),
        'k' | 'K' => Some(3),
        'M' => Some(6),
        'G' if rest.len() > 1 => Some(9),
        _ => None,
    };
    let rest = if power.is_some() { &rest[rest.ceil_char_boundary(1)..] } else { rest };
    let (decimals, unit) = split_number(rest);
    let is_unit = ["", "f", "h", "r", "ω", "ohm", "ohms", "hz"].contains(&unit.to_lowercase().as_str());
    // `1N4148` is a diode, and `4n7` a value.
    if !is_unit || whole.is_empty() || decimals.len() > 2 {
        return None;
    }
    let point = if decimals.is_empty() { "" } else { "." };
    format!("{}{point}{decimals}e{}", whole.replace(',', "."), power.unwrap_or(0)).parse().ok()
}

/// `6V2`, as the whole of a text. Within one, a voltage is a rating and no value.
fn voltage(text: &str) -> Option<(Quantity, String)> {
    let (whole, decimals) =
        text.split_once('V').filter(|(whole, decimals)| !whole.is_empty() && !decimals.is_empty())?;
    Some((decimal(&format!("{whole}.{decimals}"))?, text.into()))
}

fn words_in(text: &str, sought: &[&'static str]) -> Vec<&'static str> {
    let found =
        |word: &str| sought.iter().copied().find(|known| known.eq_ignore_ascii_case(word.trim_end_matches('s')));
    text.split(|c: char| !c.is_alphabetic()).filter_map(found).collect()
}

fn chip_size_in(text: &str) -> Option<&'static str> {
    text.split(|c: char| !c.is_ascii_digit()).find_map(|digits| CHIP_SIZES.iter().copied().find(|size| *size == digits))
}

/// The numbers of the sizes in a text: `M3x10`, `4 × 40`, `300 mm` or `1/4"`.
fn dimensions_in(text: &str) -> Option<Vec<Quantity>> {
    let lower = normalised(text).to_lowercase().replace(['×', '*'], "x");
    let joined: CompactString = lower.replace(" x ", "x").replace(" mm", "mm").replace(" cm", "cm").into();
    let numbers = |word: &str| {
        if let Some(inches) = ["\"", "”", "′′", "inch", "in"].iter().find_map(|unit| word.strip_suffix(unit)) {
            let millimetres = inches.parse::<Quantity>().ok()?.times(Quantity::fraction(254, 10).ok()?).ok()?;
            return Some(vec![millimetres]);
        }
        let is_thread = word.starts_with('m');
        let factors = word.strip_prefix('m').unwrap_or(word).split('x');
        let sizes = factors.map(|factor| decimal(factor.trim_end_matches("mm").trim_end_matches("cm")));
        let sizes: Vec<_> = sizes.collect::<Option<_>>()?;
        (is_thread || sizes.len() > 1 || word.ends_with('m')).then_some(sizes)
    };
    let words = joined.split([' ', '_', '-', '(', ')', ';']).map(|word| word.trim_end_matches(','));
    Some(words.filter_map(numbers).flatten().collect::<Vec<_>>()).filter(|sizes| !sizes.is_empty())
}
