//! JSON as text, with its keys in a fixed order and its numbers exact.

use bom_core::{
    Attributes, Measure, Quantity, Value,
    formula::{Formula, Slot},
};

/// The entries of a JSON object, as text, so that no number passes through a float.
#[derive(Default)]
pub(crate) struct Object(Vec<String>);

impl Object {
    pub(crate) fn named(id: &str) -> Self {
        Self::default().with("id", text(id))
    }

    pub(crate) fn with(mut self, key: &str, json: impl Into<Option<String>>) -> Self {
        self.0.extend(json.into().map(|json| format!("{}: {json}", text(key))));
        self
    }

    pub(crate) fn flag(self, key: &str, is_set: bool) -> Self {
        self.with(key, is_set.then(|| "true".into()))
    }

    pub(crate) fn list(self, key: &str, entries: impl Iterator<Item = Self>) -> Self {
        let entries: Vec<_> = entries.map(Self::finish).collect();
        self.with(key, (!entries.is_empty()).then(|| format!("[{}]", entries.join(", "))))
    }

    pub(crate) fn measure(self, measure: Option<&Measure>) -> Self {
        self.with("amount", measure.map(|m| number(m.amount()))).with("unit", measure.map(|m| text(m.unit().symbol())))
    }

    pub(crate) fn attributes(self, attributes: &Attributes) -> Self {
        let object = attributes.iter().fold(Self::default(), |object, (name, each)| object.with(name, value(each)));
        self.with("attributes", object.unless_empty())
    }

    /// The size of an item or a line. Without an `amount`, a bom that knows neither formulas nor sizes which pass through
    /// a choice refuses it.
    pub(crate) fn size<'a>(
        self,
        measure: Option<&Measure>,
        is_passed_one: bool,
        mut formulas: impl Iterator<Item = (&'a Slot, &'a Formula)>,
    ) -> Self {
        match is_passed_one || formulas.any(|(slot, _)| *slot == Slot::Size) {
            true => self.with("unit", measure.map(|m| text(m.unit().symbol()))).flag("only_unit", is_passed_one),
            false => self.measure(measure),
        }
    }

    pub(crate) fn unless_empty(self) -> Option<String> {
        (!self.0.is_empty()).then(|| self.finish())
    }

    pub(crate) fn finish(self) -> String {
        format!("{{{}}}", self.0.join(", "))
    }
}

pub(crate) fn text(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(crate) fn texts(entries: &[String]) -> String {
    list(entries.iter().map(|entry| text(entry)))
}

pub(crate) fn list(entries: impl Iterator<Item = String>) -> String {
    format!("[{}]", entries.collect::<Vec<_>>().join(", "))
}

pub(crate) fn value(value: &Value) -> String {
    match value {
        Value::Number(value) => number(*value),
        Value::Bool(flag) => flag.to_string(),
        other => text(&other.to_string()),
    }
}

pub(crate) fn number(number: Quantity) -> String {
    let (decimal, (above, below)) = (number.to_string(), number.as_fraction());
    if decimal.parse() == Ok(number) { decimal } else { format!("{{\"fraction\": \"{above}/{below}\"}}") }
}
