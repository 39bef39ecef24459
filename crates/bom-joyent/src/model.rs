//! Parts as they stand after their change logs are replayed.

use bom_core::{Reference, Span};
use foldhash::HashMap;

use crate::{Date, Resource, number::Number};

const FIRST_RELEASED_REV: u8 = 50;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) number: Number,
    pub(crate) span: Span,
    pub(crate) description: String,
    pub(crate) alias: Option<String>,
    pub(crate) eol: Option<Date>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) is_snapshot: bool,
    /// In order and without gaps. An OEM part has one, numbered 0; a part whose dashrolls cannot be read has none.
    pub(crate) rolls: Vec<Roll>,
}

#[derive(Clone, Debug)]
pub(crate) struct Roll {
    pub(crate) number: Number,
    /// OEM parts have none, nor has a dashroll whose `rev` is faulty.
    pub(crate) rev: Option<u8>,
    pub(crate) span: Span,
    pub(crate) generic: Generic,
    pub(crate) lines: Vec<Line>,
    /// The `replace` entries of its change log.
    pub(crate) replaced: Vec<(Number, Number)>,
}

/// The properties that carry forward from one dashroll to the next.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Generic {
    pub(crate) mfg: Option<String>,
    pub(crate) mfgpn: Option<String>,
    pub(crate) references: Vec<Reference>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) part: Number,
    pub(crate) count: u64,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Parts {
    /// In the order of their numbers.
    pub(crate) list: Vec<Part>,
    index: HashMap<u32, usize>,
}

impl Roll {
    pub(crate) fn is_released(&self) -> bool {
        self.rev.is_none_or(|rev| rev >= FIRST_RELEASED_REV)
    }
}

impl Part {
    pub(crate) fn active(&self) -> Option<&Roll> {
        self.rolls.iter().rfind(|roll| roll.is_released())
    }

    /// What the bare part number stands for.
    pub(crate) fn current(&self) -> Option<&Roll> {
        self.active().or(self.rolls.last())
    }

    pub(crate) fn roll(&self, number: Number) -> Option<&Roll> {
        self.rolls.get(usize::from(number.dashroll.checked_sub(self.rolls.first()?.number.dashroll)?))
    }

    /// Whether `number` is a dashroll from before the first that the file holds.
    pub(crate) fn has_forgotten(&self, number: Number) -> bool {
        self.rolls.first().is_some_and(|first| (1..first.number.dashroll).contains(&number.dashroll))
    }

    pub(crate) fn is_retired(&self, as_of: Option<Date>) -> bool {
        self.eol.zip(as_of).is_some_and(|(eol, day)| day > eol)
    }
}

impl Parts {
    pub(crate) fn rolls(&self) -> impl Iterator<Item = &Roll> {
        self.list.iter().flat_map(|part| &part.rolls)
    }
    pub(crate) fn new(mut list: Vec<Part>) -> Self {
        list.sort_by_key(|part| part.number);
        let index = list.iter().enumerate().rev().map(|(position, part)| (part.number.base, position)).collect();
        Self { list, index }
    }

    pub(crate) fn get(&self, number: Number) -> Option<&Part> {
        self.index.get(&number.base).map(|&position| &self.list[position])
    }
}
