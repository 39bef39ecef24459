//! The attributes that have a meaning in the language.

use bom_core::{
    Diagnostic, Diagnostics, Quantity, Span, Unit, Value,
    codes::INVALID_NUMBER,
    formula::{Formula, Slot},
    text::quoted,
};

use super::sizes::{Amount, Size};
use crate::{Setting, codes};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Feature,
    Arc,
    Procurable,
    Supplier,
    Offer,
    /// An offer that names a feature, and so describes its own pack.
    ShortOffer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Whole,
    Positive,
    NotNegative,
    Text,
    Flag,
}

const MEANINGS: &[(&str, Kind, &[Place])] = {
    use Place::{Arc, Feature, Offer, Procurable, ShortOffer, Supplier};
    &[
        ("count", Kind::Whole, &[Arc, Procurable, ShortOffer]),
        ("quantity", Kind::Positive, &[Feature, Arc, Procurable, ShortOffer]),
        ("factor", Kind::Positive, &[Feature, Arc, Procurable, ShortOffer]),
        ("unit", Kind::Text, &[Feature, Arc, Procurable, ShortOffer]),
        ("diy", Kind::Flag, &[Feature, Arc, Procurable]),
        ("spare-percent", Kind::NotNegative, &[Feature]),
        ("spare-count", Kind::NotNegative, &[Feature]),
        ("kerf-mm", Kind::NotNegative, &[Procurable, ShortOffer]),
        ("currency", Kind::Text, &[Supplier]),
        ("shipping", Kind::NotNegative, &[Supplier]),
        ("free-shipping-from", Kind::NotNegative, &[Supplier]),
        ("min-order", Kind::NotNegative, &[Supplier]),
        ("price", Kind::NotNegative, &[Offer, ShortOffer]),
        // The graph's own checks require whole packs of all that is not sold in any amount.
        ("min", Kind::Positive, &[Offer, ShortOffer]),
    ]
};

/// Numbers that an order honours. Stored files may have other values under these names, which stay plain attributes.
const TERMS: &[(&str, &[Place])] = {
    use Place::{Offer, ShortOffer, Supplier};
    &[
        ("multiple", &[Offer, ShortOffer]),
        ("available", &[Offer, ShortOffer]),
        ("lead-days", &[Offer, ShortOffer]),
        ("rate", &[Supplier]),
    ]
};

/// What people write in place of an attribute that has a meaning.
const SYNONYMS: [(&str, &[&str]); 7] = [
    ("count", &["qty", "pack", "pack-size", "per-pack"]),
    ("min", &["moq", "minimum", "min-qty", "min-quantity", "min-count"]),
    ("kerf-mm", &["kerf"]),
    ("spare-count", &["spare", "spares"]),
    ("shipping", &["shipping-cost", "shipping-fee", "postage", "delivery"]),
    ("free-shipping-from", &["free-shipping", "free-shipping-over", "free-shipping-above", "free-from"]),
    ("min-order", &["minimum", "minimum-order", "min-order-value", "mov"]),
];

/// The attributes that have a meaning in one place, or in any.
pub(crate) fn meaningful(place: Option<Place>) -> impl Iterator<Item = &'static str> {
    let all = MEANINGS.iter().map(|&(name, _, places)| (name, places)).chain(TERMS.iter().copied());
    all.filter(move |(_, places)| place.is_none_or(|place| places.contains(&place))).map(|(name, _)| name)
}

impl Place {
    fn described(self) -> &'static str {
        match self {
            Self::Feature => "a feature",
            Self::Arc => "an entry of a body",
            Self::Procurable => "a procurable",
            Self::Supplier => "a supplier",
            Self::Offer => "an offer of a procurable",
            Self::ShortOffer => "an offer of a feature",
        }
    }
}

impl Kind {
    fn accepts(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Whole, Value::Number(number)) => number.as_integer().is_some_and(|whole| whole > 0),
            (Self::Positive, Value::Number(number)) => *number > Quantity::ZERO,
            (Self::NotNegative, Value::Number(number)) => *number >= Quantity::ZERO,
            (Self::Text, Value::Text(text)) => !text.trim().is_empty(),
            (Self::Flag, Value::Bool(_)) => true,
            _ => false,
        }
    }

    fn described(self) -> &'static str {
        match self {
            Self::Whole => "a whole number from 1",
            Self::Positive => "a number above 0",
            Self::NotNegative => "a number that is not negative",
            Self::Text => "text in quotes",
            Self::Flag => "`true` or `false`",
        }
    }
}

/// The attributes of one thing, less those at fault.
pub(super) struct Checked<'a>(Vec<&'a Setting>);

pub(super) fn repeated(owner: &str, name: &str, again: &Span, first: &Span) -> Diagnostic {
    let fault = codes::REPEATED_ATTRIBUTE.says(format!("{} is given {} twice", quoted(owner), quoted(name)));
    fault.at(again).also(first, "first given here").with_help("keep one of the two").about(owner)
}

pub(super) fn unique<'a>(owner: &str, settings: &'a [Setting], faults: &mut Diagnostics) -> Vec<&'a Setting> {
    let mut seen = foldhash::HashMap::default();
    let is_first = |setting: &&'a Setting| {
        let first = seen.insert(&setting.name, &setting.span);
        faults.extend(first.map(|first| repeated(owner, &setting.name, &setting.span, first)));
        first.is_none()
    };
    settings.iter().filter(is_first).collect()
}

/// The error for a formula on something that takes none.
pub(super) fn no_formula(setting: &Setting, holder: &str) -> Diagnostic {
    let fault = codes::INVALID_ATTRIBUTE.says(format!("{} of {holder} cannot be a formula", quoted(&setting.name)));
    fault.at(&setting.span).with_help("write the value itself; formulas stand on features and their entries")
}

/// The settings of something that takes no formula, less those at fault.
pub(super) fn without_formulas(
    owner: &str,
    settings: &[Setting],
    holder: &str,
    faults: &mut Diagnostics,
) -> Vec<Setting> {
    let (formulas, plain): (Vec<_>, Vec<_>) =
        unique(owner, settings, faults).into_iter().partition(|setting| setting.formula.is_some());
    faults.extend(formulas.into_iter().map(|setting| no_formula(setting, holder)));
    plain.into_iter().cloned().collect()
}

const MOST_ATTRIBUTES: usize = 1000;

impl<'a> Checked<'a> {
    pub(super) fn new(owner: &str, settings: &'a [Setting], place: Place, faults: &mut Diagnostics) -> Self {
        if let Some(extra) = settings.get(MOST_ATTRIBUTES) {
            let fault = bom_core::codes::LIMIT_EXCEEDED
                .says(format!("{} has over {MOST_ATTRIBUTES} attributes", quoted(owner)));
            faults.push(fault.at(&extra.span).with_help("keep such data in a file that a `url` names"));
            return Self(Vec::new());
        }
        let mut sound = unique(owner, settings, faults);
        sound.retain(|setting| {
            let fault = judge(owner, setting, place).map(|fault| fault.at(&setting.span).about(owner));
            let is_sound = !fault.as_ref().is_some_and(Diagnostic::is_error);
            faults.extend(fault);
            is_sound
        });
        Self(sound)
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a Setting> {
        self.0.iter().copied().find(|setting| setting.name == name)
    }

    pub(super) fn take(&mut self, name: &str) -> Option<&'a Setting> {
        Some(self.0.remove(self.0.iter().position(|setting| setting.name == name)?))
    }

    pub(super) fn number(&mut self, name: &str) -> Option<Quantity> {
        let number = self.get(name)?.value.as_number()?;
        self.take(name);
        Some(number)
    }

    pub(super) fn size(&mut self) -> Size {
        let unit = self.take("unit").map(|unit| Unit::new(&unit.text));
        let mut amount = |name| self.take(name).and_then(Amount::of);
        Size { quantity: amount("quantity"), factor: amount("factor"), unit }
    }

    /// The formulas that are not yet taken.
    pub(super) fn formulas(&self) -> impl Iterator<Item = (Slot, Formula)> {
        let slotted = |setting: &&Setting| setting.formula.clone().map(|f| (Slot::Attribute(setting.name.clone()), f));
        self.0.iter().filter_map(slotted)
    }

    /// The plain values that are not yet taken.
    pub(super) fn rest(&self) -> impl Iterator<Item = (&'a str, Value)> {
        // A code such as `0042` is text, though it is written without quotes.
        let is_code = |setting: &Setting| ["sku", "mpn"].contains(&setting.name.as_str());
        let plain = self.0.iter().filter(|setting| setting.formula.is_none());
        plain.map(move |s| (s.name.as_str(), if is_code(s) { s.text.as_str().into() } else { s.value.clone() }))
    }
}

/// Every attribute is held against every known name, and most differ too much in length to need comparing.
fn is_one_slip(known: &str, written: &str) -> bool {
    known.len().abs_diff(written.chars().count()) <= 1 && strsim::osa_distance(known, written) == 1
}

/// The warning for a term of sale that was probably meant, and has no effect as it is written.
fn idle_term(owner: &str, setting: &Setting, place: Place) -> Option<Diagnostic> {
    let spelled = setting.name.to_lowercase().replace('_', "-");
    // One letter from `rate` lie `rated` and `date`.
    let is_near = |term: &str| term == spelled || term.len() > 4 && is_one_slip(term, &spelled);
    let &(term, places) = TERMS.iter().find(|(term, _)| is_near(term))?;
    let is_number = setting.value.as_number().is_some();
    let help = if !places.contains(&place) {
        let is_misplaced = is_number && term == setting.name && !matches!(place, Place::Feature | Place::Arc);
        is_misplaced.then(|| format!("it belongs on {}", if term == "rate" { "a supplier" } else { "an offer" }))?
    } else if term != setting.name {
        is_number.then(|| format!("did you mean `{term}`?"))?
    } else {
        let holds_a_number = setting.value.as_text().is_some_and(|text| text.contains(|c: char| c.is_ascii_digit()));
        holds_a_number.then(|| "write a number, without quotes or a unit".into())?
    };
    let message = format!("{} of {} has no effect", quoted(&setting.name), quoted(owner));
    Some(codes::DOUBTFUL_ATTRIBUTE.says(message).with_help(help))
}

fn judge(owner: &str, setting: &Setting, place: Place) -> Option<Diagnostic> {
    if setting.formula.is_some() && !matches!(place, Place::Feature | Place::Arc) {
        return Some(no_formula(setting, place.described()));
    }
    if setting.formula.is_some() && setting.name == "unit" {
        return Some(no_formula(setting, &quoted(owner)).with_help("keep one unit, and convert in `quantity`"));
    }
    // What a formula comes to is judged when it is worked out.
    let fits = |kind: Kind| setting.formula.is_some() || kind.accepts(&setting.value);
    if let Some(warning) = idle_term(owner, setting, place) {
        return Some(warning);
    }
    let name = setting.name.as_str();
    let Some(&(_, kind, places)) = MEANINGS.iter().find(|meaning| meaning.0 == name) else {
        let spelled = name.to_lowercase().replace('_', "-");
        let is_near = |known: &str| {
            let slip = known.len() > 3
                && known.as_bytes().first() == spelled.as_bytes().first()
                && is_one_slip(known, &spelled);
            slip || known == spelled
                || SYNONYMS.iter().any(|(meant, words)| *meant == known && words.iter().any(|&word| word == spelled))
        };
        let near =
            MEANINGS.iter().find(|(known, kind, places)| places.contains(&place) && fits(*kind) && is_near(known))?;
        let fault = codes::DOUBTFUL_ATTRIBUTE.says(format!("{} of {} has no effect", quoted(name), quoted(owner)));
        return Some(fault.with_help(format!("did you mean `{}`?", near.0)));
    };
    if !places.contains(&place) {
        let help =
            format!("it belongs on {}", bom_core::text::join(places.iter().map(|place| place.described()), "or"));
        let message = format!("`{name}` means nothing on {}, such as {}", place.described(), quoted(owner));
        let sets_an_amount = ["count", "quantity", "factor", "unit"].contains(&name);
        return match place {
            _ if sets_an_amount || matches!((place, name), (Place::Offer | Place::ShortOffer, "currency")) => {
                Some(codes::INVALID_ATTRIBUTE.says(message).with_help(help))
            }
            // A designer may note a price or a limit of their own on a part.
            Place::Feature | Place::Arc if !name.starts_with("spare") => None,
            _ => Some(codes::DOUBTFUL_ATTRIBUTE.says(message).with_help(help)),
        };
    }
    if (place, name) == (Place::ShortOffer, "kerf-mm") && setting.value.as_number().is_none() {
        let fault = codes::DOUBTFUL_ATTRIBUTE.says(format!("`{name}` of {} has no effect", quoted(owner)));
        return Some(fault.with_help("write a number, without quotes"));
    }
    let code = if setting.value.as_number().is_some() && kind != Kind::Text {
        &INVALID_NUMBER
    } else {
        &codes::INVALID_ATTRIBUTE
    };
    let wrong = || {
        code.says(format!("`{name}` of {} is {}", quoted(owner), quoted(&setting.text))).with_help(format!(
            "write {}{}",
            kind.described(),
            if kind != Kind::Text && setting.value.as_text().is_some() { ", without quotes" } else { "" }
        ))
    };
    (!fits(kind)).then(wrong)
}

/// Whether an attribute from elsewhere can be written under its own name without changing what the text means.
pub(crate) fn is_free_to_use(name: &str, value: &Value, place: Place) -> bool {
    let setting = Setting {
        name: name.into(),
        value: value.clone(),
        text: String::new(),
        span: bom_core::Source::new("", "").span(0..0),
        formula: None,
    };
    let sets_a_pack = ["per", "kerf-mm"].contains(&name) && !matches!(place, Place::Feature | Place::Arc);
    !sets_a_pack
        && !["name", "count", "quantity", "factor", "unit"].contains(&name)
        && judge("", &setting, place).is_none()
}
