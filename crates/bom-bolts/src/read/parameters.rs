//! A parameter element and its tables.

use std::sync::Arc;

use bom_core::{
    Span, Value,
    codes::LIMIT_EXCEEDED,
    text::{counted, quoted, suggest_or_list},
};
use foldhash::HashSet;

use super::{Fields, Reader, Version, common, is_word};
use crate::{
    Kind, Parameter, Parameters, Table, codes,
    yaml::{Node, Yaml},
};

/// Of one class, and likewise its tables.
const MOST_PARAMETERS: usize = 1000;

pub(super) fn of_class(reader: &mut Reader, node: &Node) -> Option<Parameters> {
    let (mut parameters, fields) = declared(reader, node)?;
    parameters.settle(reader);
    parameters.common = common::read(reader, fields.get("common"), &parameters, &node.span);
    Some(parameters)
}

/// The parameters as they are written, not yet settled. Nothing if the names or types are at fault.
pub(super) fn declared<'a>(reader: &mut Reader, node: &'a Node) -> Option<(Parameters, Fields<'a>)> {
    let optional = ["literal", "free", "tables", "tables2d", "defaults", "description", "common"];
    let fields = reader.fields(node, "`parameters`", &["types"], &optional)?;
    let mut draft = Draft {
        parameters: Parameters::default(),
        named: HashSet::default(),
        untyped: HashSet::default(),
        sound: true,
        reader,
    };
    draft.types(fields.get("types")?);
    for entry in draft.reader.entries(fields.get("literal"), "`literal`") {
        if let Some(position) = draft.name(entry.key, entry.at) {
            draft.parameters.list[position].value = draft.cell(position, entry.value);
            draft.parameters.list[position].assigned_at.push(entry.at.clone());
        }
    }
    for (name, span) in draft.reader.names(&fields, "free") {
        if let Some(position) = draft.name(name, span) {
            let parameter = &mut draft.parameters.list[position];
            parameter.assigned_at.push(span.clone());
            parameter.value = parameter.kind.default();
            draft.parameters.free.push(position);
        }
    }
    for (key, is_2d) in [("tables", false), ("tables2d", true)] {
        for node in fields.get(key).map_or(&[][..], Node::each) {
            match draft.table(node, is_2d) {
                Some(table) => draft.parameters.tables.push(Arc::new(table)),
                None => draft.sound = false,
            }
        }
    }
    if draft.parameters.list.len().max(draft.parameters.tables.len()) > MOST_PARAMETERS {
        reader.report(
            &LIMIT_EXCEEDED,
            &node.span,
            &format!("there are over {MOST_PARAMETERS} parameters or tables"),
            "split the class",
        );
        return None;
    }
    draft.annotate(&fields);
    draft.sound.then_some((draft.parameters, fields))
}

struct Draft<'r> {
    reader: &'r mut Reader,
    parameters: Parameters,
    /// The positions of the types that some field uses.
    named: HashSet<usize>,
    untyped: HashSet<String>,
    sound: bool,
}

impl Draft<'_> {
    fn refuse(&mut self, span: &Span, problem: &str, help: impl Into<String>) {
        self.reader.report(&codes::PARAMETER, span, problem, help);
        self.sound = false;
    }

    fn types(&mut self, node: &Node) {
        for entry in self.reader.entries(Some(node), "`types`") {
            // In 0.3 these stand for the designation and the label. 0.4 reserves nothing.
            let is_reserved = self.reader.version == Version::V03 && ["standard", "name"].contains(&entry.key);
            if is_reserved || !is_word(&entry.key.replace(['-', ' ', '.'], "")) {
                let help =
                    if is_reserved { "version 0.3 reserves it; rename it" } else { "use letters, digits and `_`" };
                self.reader.report(
                    &codes::NAME,
                    entry.at,
                    &format!("a parameter cannot be called {}", quoted(entry.key)),
                    help,
                );
            }
            let written = entry.value.as_text().unwrap_or_default();
            let Some(kind) = Kind::ALL.into_iter().find(|kind| kind.name() == written) else {
                let problem = format!("{} has the unknown type {}", quoted(entry.key), quoted(written));
                self.refuse(&entry.value.span, &problem, suggest_or_list(written, Kind::ALL.map(Kind::name)));
                self.untyped.insert(entry.key.into());
                continue;
            };
            let (name, span) = (entry.key.to_owned(), entry.at.clone());
            self.parameters.positions.insert(name.clone(), self.parameters.list.len());
            self.parameters.list.push(Parameter {
                name,
                kind,
                description: None,
                value: None,
                choices: None,
                assigned_at: vec![],
                default_at: None,
                span,
            });
        }
    }

    fn name(&mut self, name: &str, span: &Span) -> Option<usize> {
        let position = self.parameters.positions.get(name).copied();
        if position.is_none() && self.untyped.insert(name.into()) {
            self.refuse(span, &format!("{} has no type", quoted(name)), "add it to `types`");
        }
        self.named.extend(position);
        position
    }

    fn cell(&mut self, position: usize, node: &Node) -> Option<Value> {
        if matches!(node.value, Yaml::Null) {
            return None;
        }
        let text = self.reader.scalar(node, "a value").filter(|&text| text != "None")?;
        let parsed = self.parameters.list[position].accept(text);
        parsed.map_err(|(problem, help)| self.reader.report(&codes::VALUE, &node.span, &problem, help)).ok()
    }

    fn index(&mut self, fields: &Fields, key: &str) -> Option<String> {
        let (name, span) = (self.reader.text(fields, key)?, &fields.get(key)?.span);
        let position = self.name(&name, span)?;
        if self.parameters.list[position].kind != Kind::TableIndex {
            self.refuse(
                span,
                &format!("{} is the `{key}` of a table, but not a Table Index", quoted(&name)),
                "change its type",
            );
        }
        Some(name)
    }

    fn key(&mut self, key: &str, span: &Span) {
        if self.reader.version == Version::V04
            && key.contains(|c: char| !c.is_ascii() || c.is_control() || "/\\?*:|\"'<>".contains(c))
        {
            let help = "use ASCII without quotes or `/ \\ ? * : | < >`";
            self.reader.report(
                &codes::NAME,
                span,
                &format!("the table key {} has a forbidden character", quoted(key)),
                help,
            );
        }
    }

    fn table(&mut self, node: &Node, is_2d: bool) -> Option<Table> {
        let fields = match is_2d {
            true => self.reader.fields(node, "a 2D table", &["rowindex", "colindex", "result", "columns", "data"], &[]),
            false => self.reader.fields(node, "a table", &["index", "columns", "data"], &[]),
        }?;
        let (index, columns) =
            (self.index(&fields, if is_2d { "rowindex" } else { "index" }), self.reader.names(&fields, "columns"));
        let (mut crossing, mut span) = (None, fields.get("columns")?.span.clone());
        let targets: Vec<_> = if is_2d {
            let (across, result) = (self.index(&fields, "colindex"), self.reader.text(&fields, "result")?);
            span = fields.get("result")?.span.clone();
            let (target, mut seen) = (self.name(&result, &span), HashSet::default());
            for (key, at) in &columns {
                self.key(key, at);
                if !seen.insert(key) {
                    self.refuse(at, &format!("the column {} is there twice", quoted(key)), "rename one");
                }
            }
            if across.is_some() && across == index {
                self.refuse(&span, "`rowindex` and `colindex` are the same parameter", "use a plain table");
            }
            crossing = Some((across?, result));
            vec![target; columns.len()]
        } else {
            columns.iter().map(|(name, span)| self.name(name, span)).collect()
        };
        let mut rows = Vec::new();
        for entry in self.reader.entries(fields.get("data"), "`data`") {
            self.key(entry.key, entry.at);
            let cells = self.reader.list(Some(entry.value), "a row");
            if cells.len() != targets.len() && matches!(entry.value.value, Yaml::List(_)) {
                let problem = format!(
                    "the row {} has {} for {}",
                    quoted(entry.key),
                    counted(cells.len(), "value"),
                    counted(targets.len(), "column")
                );
                self.reader.report(
                    &codes::ROW_LENGTH,
                    entry.at,
                    &problem,
                    "write `None` for an undefined value, and decimals with a point",
                );
            }
            let values = targets.iter().enumerate().map(|(at, target)| self.cell((*target)?, cells.get(at)?));
            rows.push((entry.key.to_owned(), values.take(cells.len()).collect::<Vec<_>>()));
        }
        let positions = rows.iter().enumerate().map(|(position, (key, _))| (key.clone(), position)).collect();
        let is_whole = rows.iter().all(|(_, row)| row.len() == targets.len()) && fields.get("data").is_some();
        is_whole.then_some(Table {
            index: index?,
            columns: columns.iter().map(|(name, _)| (*name).into()).collect(),
            crossing,
            rows,
            positions,
            span,
        })
    }

    fn annotate(&mut self, fields: &Fields) {
        for (key, is_default) in [("defaults", true), ("description", false)] {
            for entry in self.reader.entries(fields.get(key), &format!("`{key}`")).into_iter() {
                let eligible = |position: &usize| !is_default || self.parameters.free.contains(position);
                match self.parameters.positions.get(entry.key).copied().filter(eligible) {
                    Some(position) if is_default => {
                        self.parameters.list[position].value = self.cell(position, entry.value);
                        self.parameters.list[position].default_at = Some(entry.value.span.clone());
                    }
                    Some(position) => {
                        self.parameters.list[position].description = entry.value.as_text().map(Into::into)
                    }
                    None if self.untyped.contains(entry.key) => {}
                    None => {
                        let problem = format!(
                            "`{key}` has {}, which is not a {}parameter",
                            quoted(entry.key),
                            if is_default { "free " } else { "" }
                        );
                        let names = (0..self.parameters.list.len())
                            .filter(eligible)
                            .map(|position| self.parameters.list[position].name.as_str());
                        self.reader.report(&codes::PARAMETER, entry.at, &problem, suggest_or_list(entry.key, names));
                    }
                }
            }
        }
        let unused = (0..self.parameters.list.len()).filter(|position| self.sound && !self.named.contains(position));
        for parameter in unused.map(|position| self.parameters.list[position].clone()).collect::<Vec<_>>() {
            let problem =
                format!("`types` has {}, which is not a parameter and never gets a value", quoted(&parameter.name));
            self.refuse(&parameter.span, &problem, "make it free, literal or a column, or remove it");
        }
    }
}
