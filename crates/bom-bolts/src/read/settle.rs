//! Checks that each parameter gets exactly one value, and puts the tables in the order of their dependencies.

use bom_core::{
    Value,
    text::{natural_cmp, quoted},
};
use foldhash::HashMap;

use super::Reader;
use crate::{Parameters, Table, codes};

impl Parameters {
    /// These parameters with those of a base, which is then to be settled.
    pub(crate) fn union(&self, more: &Self, reader: &mut Reader) -> Self {
        let mut all = Self { common: Vec::new(), ..self.clone() };
        for (at, added) in more.list.iter().enumerate() {
            let position = *all.positions.entry(added.name.clone()).or_insert(all.list.len());
            match all.list.get_mut(position) {
                None => all.list.push(added.clone()),
                Some(own) if own.kind != added.kind => {
                    let problem = format!(
                        "{} is a {} here, but a {} in the class",
                        quoted(&own.name),
                        added.kind.name(),
                        own.kind.name()
                    );
                    reader.report(&codes::PARAMETER, &added.span, &problem, "give it the same type, or another name");
                }
                Some(own) => own.assigned_at.extend(more.list[at].assigned_at.iter().cloned()),
            }
        }
        all.free.extend(more.free().map(|parameter| all.positions[&parameter.name]));
        all.tables.extend(more.tables.iter().cloned());
        all
    }

    pub(crate) fn settle(&mut self, reader: &mut Reader) {
        self.tables.sort_by_key(|table| table.crossing.is_some());
        self.check_assignments(reader);
        self.order_tables(reader);
        for &position in &self.free {
            let parameter = &mut self.list[position];
            let tables: Vec<_> =
                self.tables.iter().filter(|table| table.inputs().any(|input| *input == parameter.name)).collect();
            parameter.choices = tables.first().map(|first| {
                let keys: Vec<_> = if first.index == parameter.name {
                    first.rows.iter().map(|(key, _)| key).collect()
                } else {
                    first.columns.iter().collect()
                };
                let shared =
                    keys.into_iter().filter(|key| tables[1..].iter().all(|table| table.has_key(&parameter.name, key)));
                let mut choices: Vec<_> = shared.cloned().collect();
                choices.sort_by(|a, b| compare_keys(a, b));
                choices
            });
            if let Some((span, default)) =
                parameter.default_at.as_ref().zip(parameter.value.as_ref().and_then(Value::as_text))
                && let Err((problem, help)) = parameter.accept(default)
            {
                reader.report(&codes::VALUE, span, &format!("the default is not in the table: {problem}"), help);
            }
        }
        self.check_fed_keys(reader);
    }

    fn check_assignments(&self, reader: &mut Reader) {
        let mut by_tables = HashMap::<_, Vec<&Table>>::default();
        self.tables()
            .for_each(|table| table.outputs().iter().for_each(|name| by_tables.entry(name).or_default().push(table)));
        for parameter in &self.list {
            let (name, tables) = (quoted(&parameter.name), by_tables.remove(&parameter.name).unwrap_or_default());
            let places: Vec<_> = parameter.assigned_at.iter().chain(tables.iter().map(|table| &table.span)).collect();
            let fault = match (&places[..], &tables[..]) {
                ([_], _) => continue,
                ([], _) => reader.fault(
                    &codes::ASSIGNMENT,
                    &parameter.span,
                    &format!("{name} never gets a value"),
                    "make it free or literal, or a column of a table",
                ),
                ([first, second], [plain, crossed]) if plain.crossing.is_none() && crossed.crossing.is_some() => {
                    let problem = format!("{name} comes from a table and from a 2D table, which wins");
                    reader
                        .fault(&codes::OVERRIDDEN, second, &problem, "remove the column from the table")
                        .also(*first, "overridden")
                }
                ([first, second, ..], _) => {
                    let problem = format!("{name} gets a value in two ways");
                    reader.fault(&codes::ASSIGNMENT, second, &problem, "keep one of the two").also(*first, "also here")
                }
            };
            reader.faults.push(fault);
        }
    }

    fn order_tables(&mut self, reader: &mut Reader) {
        let mut waiting = std::mem::take(&mut self.tables);
        while !waiting.is_empty() {
            let mut pending = HashMap::default();
            waiting
                .iter()
                .enumerate()
                .rev()
                .for_each(|(at, table)| pending.extend(table.outputs().iter().map(|name| (name.clone(), at))));
            let is_ready = |(at, table): &(usize, _)| {
                let table: &std::sync::Arc<Table> = table;
                table.inputs().all(|input| !pending.contains_key(input))
                    && table.outputs().iter().all(|name| pending[name] == *at)
            };
            let (ready, blocked): (Vec<_>, Vec<_>) = waiting.into_iter().enumerate().partition(is_ready);
            if let ([], [(_, stuck), ..]) = (&ready[..], &blocked[..]) {
                let problem = format!("the table on {} depends on its own result, in a circle", quoted(&stuck.index));
                return reader.report(&codes::ASSIGNMENT, &stuck.span, &problem, "make one of the indices free");
            }
            self.tables.extend(ready.into_iter().map(|(_, table)| table));
            waiting = blocked.into_iter().map(|(_, table)| table).collect();
        }
    }

    /// A key that comes from a literal or another table must be in the table that it feeds.
    fn check_fed_keys(&self, reader: &mut Reader) {
        for (table, input) in self.tables().flat_map(|table| table.inputs().map(move |input| (table, input))) {
            let Some(parameter) = self.get(input).filter(|parameter| parameter.choices.is_none()) else { continue };
            let feeder = self.tables().filter(|feeder| feeder.outputs().contains(input)).last();
            let cells = feeder.into_iter().flat_map(|feeder| {
                let column = feeder.columns.iter().position(|name| name == input).filter(|_| feeder.crossing.is_none());
                let rows = feeder
                    .rows
                    .iter()
                    .filter(|(key, _)| self.get(&feeder.index).is_some_and(|index| index.accept(key).is_ok()));
                rows.flat_map(move |(_, row)| column.map_or(&row[..], |at| &row[at..=at]))
            });
            if let Some(key) = cells
                .chain([&parameter.value])
                .flatten()
                .filter_map(Value::as_text)
                .find(|key| !table.has_key(input, key))
            {
                let problem = format!("{} can be {}, which this table lacks", quoted(input), quoted(key));
                reader.report(&codes::VALUE, &table.span, &problem, "add that key, or correct the value");
            }
        }
    }
}

/// Natural order, in which `M1.25` comes before `M1.6` and `0.25` before `0.5`.
fn compare_keys(a: &str, b: &str) -> std::cmp::Ordering {
    fn start(key: &str) -> (&str, f64) {
        let (letters, rest) = key.split_at(key.find(|c: char| c.is_ascii_digit()).unwrap_or(key.len()));
        (
            letters,
            rest.split(|c: char| !c.is_ascii_digit() && c != '.')
                .next()
                .and_then(|number| number.parse().ok())
                .unwrap_or(0.0),
        )
    }
    let ((first, x), (second, y)) = (start(a), start(b));
    natural_cmp(first, second).then(x.total_cmp(&y)).then_with(|| natural_cmp(a, b))
}
