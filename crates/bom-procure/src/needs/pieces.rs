//! The pieces of one part, by size.

use std::collections::BTreeMap;

use bom_core::{Item, Measure, Overflow, Quantity};

use crate::Task;

/// How many pieces there are of each size, in the item's unit. An item that is only counted has the size 1.
#[derive(Clone, Default)]
pub(crate) struct Pieces(pub(crate) BTreeMap<Quantity, Quantity>);

impl Pieces {
    pub(crate) fn add(&mut self, size: Quantity, count: Quantity) -> Result<(), Overflow> {
        let held = self.0.entry(size).or_default();
        *held = held.plus(count)?;
        self.0.retain(|_, count| *count > Quantity::ZERO);
        Ok(())
    }

    pub(crate) fn count(&self) -> Result<Quantity, Overflow> {
        self.0.values().try_fold(Quantity::ZERO, |sum, count| sum.plus(*count))
    }

    pub(crate) fn amount(&self) -> Result<Quantity, Overflow> {
        self.0.iter().try_fold(Quantity::ZERO, |sum, (size, count)| sum.plus(size.times(*count)?))
    }

    /// Adds `other`, whose sizes are multiplied by `factor`.
    pub(super) fn absorb(&mut self, other: &Self, factor: Quantity) -> Result<(), Overflow> {
        other.0.iter().try_for_each(|(size, &count)| self.add(size.times(factor)?, count))
    }

    pub(crate) fn task<'a>(&self, item: Item<'a>) -> Result<Task<'a>, Overflow> {
        let amount = self.amount()?;
        let amount = item.unit().map(|unit| Measure::new(amount, unit.clone()));
        Ok(Task { item, count: self.count()?, amount, sums: Vec::new() })
    }

    /// Spare pieces are of the largest size, which can be cut down. What is poured rather than cut grows in proportion.
    /// Where the `members` of a part ask for different spares, the most is taken.
    pub(super) fn add_spares(&mut self, members: &[Item]) -> Result<(), Overflow> {
        let number = |name| {
            let stated = members.iter().filter_map(|item| item.attributes().get(name)?.as_number());
            stated.max().unwrap_or_default()
        };
        let Some(&largest) = self.0.keys().last() else { return Ok(()) };
        let share = number("spare-percent").over(100.into())?;
        let more = match members[0].unit() {
            Some(unit) if !unit.is_length() => self.amount()?.times(share)?.over(largest)?,
            _ => self.count()?.times(share)?.ceil(),
        };
        self.add(largest, more.plus(number("spare-count"))?)
    }

    /// Takes off `count` pieces, the smallest first, and returns how many are still on hand.
    pub(crate) fn take_pieces(&mut self, mut count: Quantity) -> Result<Quantity, Overflow> {
        for (size, needed) in self.0.clone() {
            self.add(size, Quantity::ZERO.minus(needed.min(count))?)?;
            count = count.minus(needed.min(count))?;
        }
        Ok(count)
    }

    /// Takes off `amount`, the largest pieces first, and returns how much is still on hand. A part of a piece may remain.
    pub(crate) fn take_sum(&mut self, mut amount: Quantity) -> Result<Quantity, Overflow> {
        for (size, needed) in self.0.clone().into_iter().rev() {
            let covered = amount.over(size)?.min(needed);
            self.add(size, Quantity::ZERO.minus(covered)?)?;
            amount = amount.minus(covered.times(size)?)?;
        }
        Ok(amount)
    }

    /// Makes a shorter piece of each part of a piece, where there was none `before`. A bar would give it a whole one.
    pub(super) fn shorten(&mut self, before: &Self) -> Result<(), Overflow> {
        for (size, count) in self.0.clone() {
            if count.as_integer().is_none() && before.0.get(&size).is_some_and(|count| count.as_integer().is_some()) {
                let part = count.plus(Quantity::ONE)?.minus(count.ceil())?;
                self.add(size, Quantity::ZERO.minus(part)?)?;
                self.add(size.times(part)?, Quantity::ONE)?;
            }
        }
        Ok(())
    }

    /// Takes off what `count` pieces of `size` on hand provide: cut from each if there is a kerf, and else poured.
    pub(super) fn take_amount(
        &mut self,
        mut count: Quantity,
        size: Quantity,
        kerf: Option<Quantity>,
    ) -> Result<(), Overflow> {
        let floor = |number: Quantity| Quantity::ZERO.minus(Quantity::ZERO.minus(number)?.ceil());
        while count > Quantity::ZERO {
            let (mut room, mut repeats, mut taken) =
                (kerf.map_or(size.times(count), |kerf| size.plus(kerf))?, count, Vec::new());
            for (&piece, &needed) in self.0.iter().rev() {
                let width = piece.plus(kerf.unwrap_or_default())?;
                let fitting = if kerf.is_some() { floor(room.over(width)?)? } else { room.over(width)? }.min(needed);
                if fitting > Quantity::ZERO {
                    room = room.minus(width.times(fitting)?)?;
                    repeats = repeats.min(floor(needed.over(fitting)?)?);
                    taken.push((piece, fitting));
                }
            }
            let times = if kerf.is_some() { repeats } else { Quantity::ONE };
            taken
                .iter()
                .try_for_each(|&(piece, fitting)| self.add(piece, Quantity::ZERO.minus(fitting.times(times)?)?))?;
            count = if taken.is_empty() || kerf.is_none() { Quantity::ZERO } else { count.minus(repeats)? };
        }
        Ok(())
    }
}
