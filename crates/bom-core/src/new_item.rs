use compact_str::CompactString;

use crate::{
    Measure, Quantity, Reference, Span, Value, Version,
    graph::{ItemData, Sizing, UseData},
    origin::Origin,
    slot::Slot,
};

/// The description of an item, for [`Builder::add`](crate::Builder::add).
#[derive(Clone, Debug)]
pub struct NewItem {
    pub(crate) data: ItemData,
    pub(crate) contents: Vec<NewUse>,
}

/// The description of one line in an assembly, or of one alternative of a choice.
#[derive(Clone, Debug)]
pub struct NewUse {
    pub(crate) child: Option<CompactString>,
    pub(crate) data: UseData,
}

impl NewItem {
    /// A part, or an assembly once it [`contains`](Self::contains) something.
    pub fn new(id: &str) -> Self {
        Self { data: ItemData { id: id.into(), ..ItemData::default() }, contents: Vec::new() }
    }

    /// A choice: exactly one of the things that it [`contains`](Self::contains) is fitted.
    pub fn choice(id: &str) -> Self {
        let mut item = Self::new(id);
        item.data.alternatives = Some(Box::default());
        item
    }

    /// Adds a line, or an alternative.
    pub fn contains(mut self, used: NewUse) -> Self {
        self.contents.push(used);
        self
    }

    /// Gives it a name for people. Without one, the id serves.
    pub fn name(mut self, name: &str) -> Self {
        self.drop_formula(|slot| slot.is_attribute("name"));
        self.data.name = Some(name.into());
        self
    }

    /// Sets an attribute. Tables show `manufacturer` and `mpn`.
    pub fn attribute(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.drop_formula(|slot| slot.is_attribute(name));
        self.data.attributes.set(name, value);
        self
    }

    /// Adds a reference.
    pub fn reference(mut self, reference: Reference) -> Self {
        self.data.references.push(reference);
        self
    }

    /// Gives the size of one piece, where a use does not say otherwise.
    pub fn measure(mut self, measure: Measure) -> Self {
        self.drop_formula(|slot| *slot == Slot::Size);
        self.data.measure = Some(Box::new(measure));
        self.data.sizing = Sizing::Written;
        self
    }

    /// Makes it one version of a part.
    pub fn version(mut self, version: Version) -> Self {
        self.data.version = Some(version);
        self
    }

    /// Says where it comes from, unless that is known already.
    #[doc(hidden)]
    pub fn coming_from(mut self, origin: impl FnOnce() -> Option<Origin>) -> Self {
        self.data.origin = self.data.origin.or_else(origin);
        self
    }

    /// Keeps it from counting as a top-level item when nothing contains it, as befits a part of a library.
    pub fn auxiliary(mut self) -> Self {
        self.data.auxiliary = true;
        self
    }

    /// Says that the reader made the id up, so that the same part may have another in the next revision.
    #[doc(hidden)]
    pub fn with_made_up_id(mut self) -> Self {
        self.data.made_up_id_length = self.data.id.len().try_into().ok();
        self
    }

    /// Records where it is written.
    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.data.span = span.into();
        self
    }
}

impl NewUse {
    /// One piece of the item `child`.
    pub fn new(child: &str) -> Self {
        Self { child: Some(child.into()), ..Self::nothing() }
    }

    /// The alternative of fitting nothing. In an assembly it adds nothing.
    pub fn nothing() -> Self {
        Self { child: None, data: UseData { count: Quantity::ONE, span: None, details: None } }
    }

    /// Sets the number of pieces, which must be above zero and need not be whole.
    pub fn count(mut self, count: impl Into<Quantity>) -> Self {
        self.data.count = count.into();
        self
    }

    /// Gives the size of each piece in this use.
    pub fn measure(mut self, measure: Measure) -> Self {
        self.data.details.get_or_insert_default().measure = Some(measure);
        self
    }

    /// Sets an attribute of this use.
    pub fn attribute(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.data.details.get_or_insert_default().attributes.set(name, value);
        self
    }

    /// Tags an alternative. The tag `default` marks the one taken when nothing else decides.
    pub fn tag(mut self, tag: &str) -> Self {
        self.data.details.get_or_insert_default().tags.push(tag.into());
        self
    }

    /// Records where it is written.
    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.data.span = span.into();
        self
    }
}
