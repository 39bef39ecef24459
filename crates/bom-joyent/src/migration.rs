//! From snapshots and their history to change logs.

mod replacements;
mod write;

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Component, Path},
};

use bom_core::{Diagnostics, Files, Memory, codes::UNREADABLE_FILE};

use crate::{
    Database, Options, codes, folder,
    model::{Part, Parts, Roll},
    number::Number,
    reader::specification_path,
};

/// Rewrites a database as change logs, with the dashrolls that its earlier revisions held.
#[derive(Debug)]
pub struct Migration<'a> {
    database: &'a Database,
    /// Each dashroll, as it was when it was last current.
    rolls: BTreeMap<Number, Roll>,
    /// The last state of each part that is no longer there.
    deleted: BTreeMap<Number, Part>,
    titles: BTreeMap<String, String>,
    warnings: Diagnostics,
}

impl<'a> Migration<'a> {
    /// Starts from the database as it is now.
    pub fn new(database: &'a Database) -> Self {
        let rolls =
            database.parts.list.iter().flat_map(|part| &part.rolls).map(|roll| (roll.number, roll.clone())).collect();
        Self { database, rolls, deleted: BTreeMap::new(), titles: BTreeMap::new(), warnings: Diagnostics::new() }
    }

    /// Takes from the revision `name` the dashrolls that are still unknown. Give the newest revision first.
    pub fn recall(&mut self, earlier: &dyn Files, name: &str) {
        let past = folder::read_past(earlier, &self.database.root);
        for (maker, title) in past.makers.titles() {
            self.titles.entry(maker.into()).or_insert(title.into());
        }
        for roll in past.broken.iter().flat_map(|part| &part.rolls) {
            if !self.rolls.contains_key(&roll.number) {
                let message = format!("`{}` is not taken from commit {name}, where its file has an error", roll.number);
                self.warnings
                    .push(codes::UNREADABLE_PAST.says(message).with_help("an earlier commit is used, if one has it"));
            }
        }
        for part in past.sound {
            part.rolls.iter().for_each(|roll| _ = self.rolls.entry(roll.number).or_insert_with(|| roll.clone()));
            if self.database.parts.get(part.number).is_none() {
                self.deleted.entry(part.number).or_insert(part);
            }
        }
    }

    /// The files of the new database, and the number of dashrolls that were recovered. `files` holds the present one.
    ///
    /// The result is read again and compared with every dashroll that went in; any difference is an error.
    pub fn finish(mut self, files: &dyn Files, warnings: &mut Diagnostics) -> Result<(Memory, usize), Diagnostics> {
        let present = &self.database.parts;
        let parts = loop {
            let parts = self.assemble();
            let Some((number, why)) = self.misfit(&parts) else { break parts };
            let warning = codes::UNREADABLE_PAST.says(format!("`{number}` is left out: {why}"));
            self.warnings.push(warning.with_help("its part's change log starts after it"));
            self.rolls.remove(&number);
            self.deleted.retain(|_, part| part.rolls.iter().all(|roll| roll.number != number));
        };
        for part in &parts.list {
            let first = part.rolls[0].number;
            if let Some((lost, _)) = self.rolls.range(part.number..first).next_back() {
                let message = format!(
                    "`{lost}` and any before it are left out: `{}` cannot be recovered",
                    first.at(first.dashroll - 1)
                );
                self.warnings
                    .push(codes::UNREADABLE_PAST.says(message).with_help("a change log cannot skip a dashroll"));
            }
            if present.get(part.number).is_none() {
                let warning = codes::RESTORED
                    .says(format!("the deleted part `{}` is restored: an old dashroll holds it", part.number));
                self.warnings.push(warning.with_help("give it an `eol` date"));
            }
        }
        let output = self.files(files, &parts)?;
        self.verify(&output, &parts)?;
        warnings.extend(self.warnings);
        let count =
            |parts: &Parts| parts.list.iter().flat_map(|part| &part.rolls).filter(|roll| roll.rev.is_some()).count();
        Ok((output, count(&parts) - count(present)))
    }

    /// The present parts, and the deleted ones that they need, each with its unbroken run of dashrolls.
    fn assemble(&self) -> Parts {
        let (mut pending, mut restored, mut parts) = (self.database.parts.list.clone(), BTreeSet::new(), Vec::new());
        while let Some(mut part) = pending.pop() {
            let first = part.rolls[0].number;
            let earlier = (1..first.dashroll)
                .rev()
                .map_while(|dashroll| self.rolls.get(&first.at(dashroll)).filter(|_| part.is_snapshot));
            let earlier: Vec<_> = earlier.cloned().collect();
            part.rolls.splice(..0, earlier.into_iter().rev());
            let needed =
                part.rolls.iter().flat_map(|roll| &roll.lines).filter_map(|line| self.deleted.get(&line.part.at(0)));
            pending.extend(needed.filter(|needed| restored.insert(needed.number)).cloned());
            parts.push(part);
        }
        Parts::new(parts)
    }

    /// A recovered dashroll that would make the database invalid.
    fn misfit(&self, parts: &Parts) -> Option<(Number, String)> {
        let is_recovered = |number| self.database.parts.get(number).and_then(|part| part.roll(number)).is_none();
        let mut lines = parts
            .list
            .iter()
            .flat_map(|part| &part.rolls)
            .flat_map(|roll| roll.lines.iter().map(move |line| (roll, line.part)));
        lines.find_map(|(roll, child)| {
            let used = parts.get(child);
            match used.and_then(|used| used.roll(child)) {
                Some(pinned) if roll.is_released() && !pinned.is_released() => {
                    let blamed = if is_recovered(roll.number) { roll.number } else { child };
                    Some((blamed, format!("the released `{}` held `{child}`, which was not released", roll.number)))
                }
                None if !used.is_some_and(|used| used.has_forgotten(child)) => {
                    Some((roll.number, format!("it held `{child}`, which cannot be recovered")))
                }
                _ => None,
            }
        })
    }

    fn files(&self, files: &dyn Files, parts: &Parts) -> Result<Memory, Diagnostics> {
        let (root, mut output, mut faults) = (&self.database.root, Memory::new(), Diagnostics::new());
        let references = parts.list.iter().flat_map(|part| &part.rolls).flat_map(|roll| &roll.generic.references);
        let named = references.map(|reference| root.join(specification_path(&reference.uri)));
        let named = named.filter(|path| files.kind(path).is_ok_and(|kind| kind == bom_core::FileKind::File));
        for path in
            folder::paths(files, root, &mut faults).into_iter().chain(named).chain([root.join("manufacturers.json")])
        {
            let within = path
                .strip_prefix(root)
                .ok()
                .filter(|within| within.components().all(|step| step != Component::ParentDir));
            let read = |within| files.read(&path).map(|bytes| output.insert(within, bytes));
            let unreadable = |error| UNREADABLE_FILE.says(format!("cannot read `{}`: {error}", path.display()));
            faults.keep(within.map(read).transpose().map_err(unreadable));
        }

        let (makers, _) = folder::manufacturers(files, root);
        let default = Some(self.database.options.manufacturer()).filter(|name| makers.may_have(name));
        for part in parts
            .list
            .iter()
            .filter(|part| part.is_snapshot || part.number.is_oem() || self.database.parts.get(part.number).is_none())
        {
            let kept = self
                .database
                .parts
                .get(part.number)
                .and_then(|_| Path::new(part.span.source().name()).strip_prefix(root).ok());
            let free = (0..)
                .map(|copy| format!("parts/{}{}.json", part.number, "_".repeat(copy)))
                .find(|name| output.kind(name.as_ref()).is_err());
            output.insert(kept.unwrap_or(Path::new(&free.unwrap_or_default())), write::part(part, default));
        }
        let used: BTreeSet<_> =
            parts.list.iter().flat_map(|part| &part.rolls).filter_map(|roll| roll.generic.mfg.as_ref()).collect();
        let former: Vec<_> = used
            .into_iter()
            .filter(|name| !makers.may_have(name))
            .filter_map(|name| self.titles.get_key_value(name))
            .collect();
        if !former.is_empty() {
            let source = bom_core::Source::read(files, &root.join("manufacturers.json"))?;
            output.insert("manufacturers.json", write::manufacturers(source.text(), &former));
        }
        if faults.is_empty() { Ok(output) } else { Err(faults) }
    }

    fn verify(&self, output: &Memory, wanted: &Parts) -> Result<(), Diagnostics> {
        let (options, mut faults) = (Options { as_of: None, ..self.database.options.clone() }, Diagnostics::new());
        let essence = |part: &Part| {
            let roll = |roll: &Roll| {
                let (lines, generic): (BTreeMap<_, _>, _) =
                    (roll.lines.iter().map(|line| (line.part, line.count)).collect(), &roll.generic);
                let maker = generic.mfg.clone().unwrap_or(options.manufacturer().into());
                (roll.number, roll.rev, lines, maker, generic.mfgpn.clone(), generic.references.clone())
            };
            let rolls: Vec<_> = part.rolls.iter().map(roll).collect();
            (part.description.clone(), part.alias.clone(), part.eol, part.resources.clone(), rolls)
        };
        let problem = match Database::load(output, Path::new(""), &options, &mut faults) {
            Some(again) => {
                match wanted.list.iter().find(|part| again.parts.get(part.number).map(essence) != Some(essence(part))) {
                    Some(part) => format!("`{}` would not read back as it went in", part.number),
                    None => return Ok(()),
                }
            }
            None => "the history does not make a valid database".into(),
        };
        let fault = codes::MIGRATION.says(format!("nothing is written, because {problem}"));
        let fault = fault.with_help("a copy of the folder outside git migrates without its history");
        Err(faults.into_iter().filter(|fault| fault.is_error()).chain([fault]).collect())
    }
}
