use bom_bolts::{Base, BaseKind, Class, Designation, Parameters, Table};
use bom_core::{Memory, Value};
use bom_report::is_safe_link;
use maud::{Html, html};

use super::{Catalogue, is_withdrawn, snippets};
use crate::{names::word, selection::Shape};

/// A picture without scripts comes first.
const PICTURES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "webp", "svg"];

fn link(uri: &str, text: &str) -> Html {
    html! { @if is_safe_link(uri) { a href=(uri) rel="noreferrer" { (text) } } @else { (text) } }
}

impl Catalogue<'_> {
    /// The drawings that it shows are added to `output`.
    pub(super) fn class_page(&self, class: &Class, output: &mut Memory) -> Html {
        let bases = self.selection.bases().enumerate().filter(|(_, base)| Shape::of(class, base).is_some());
        let drawings: Vec<_> = bases.filter_map(|(number, base)| self.drawing(base, number, output)).collect();
        let collection = self.selection.collections().find(|collection| collection.id == class.collection);
        let parameters = &class.parameters;
        html! {
            table { tbody { @for designation in &class.designations { (self.designation(class, designation)) } } }
            @if !drawings.is_empty() { div.drawings { @for drawing in drawings { (drawing) } } }
            @for (title, line) in snippets::lines(self, class) { h3 { (title) } pre tabindex="0" { code { (line) } } }
            @if !parameters.all().is_empty() { h3 { "Parameters" } (parameter_table(parameters)) }
            @for table in parameters.tables() { (dimension_table(table, parameters)) }
            @if let Some(notes) = &class.notes { h3 { "Notes" } p { (notes) } }
            h3 { "Source" }
            p { @for piece in class.source.split_inclusive(char::is_whitespace) {
                @if piece.starts_with("http") { (link(piece.trim_end().trim_end_matches([',', '.']), piece)) } @else { (piece) }
            } }
            @for url in &class.urls { p { (link(url, url)) } }
            @if let Some(collection) = collection {
                h3 { "Licence" }
                p { (link(&collection.license.url, &collection.license.name)) ". The collection " (collection.name) " is by " (collection.authors.join(", ")) "." }
            }
        }
    }

    /// Links to the other classes of a group.
    fn others_in(&self, group: &str, own: &Class) -> Html {
        let others = self.selection.classes.iter().filter(|class| class.id != own.id);
        let members = others.filter_map(|class| {
            let member = class.designations.iter().find(|designation| designation.group.as_deref() == Some(group))?;
            Some(link(&self.pages[&*class.id], &member.name))
        });
        html! { @for (position, member) in members.enumerate() { (if position == 0 { ", with " } else { ", " }) (member) } }
    }

    fn designation(&self, class: &Class, designation: &Designation) -> Html {
        let standard = designation.standard.clone().unwrap_or_default();
        let issue: Vec<_> = standard.body.into_iter().chain(standard.year.map(|year| year.to_string())).collect();
        html! {
            tr {
                td { b { (designation.name) } @if is_withdrawn(designation) { " " span.badge.warm { "withdrawn" } } }
                td { (designation.description.as_deref().unwrap_or_default()) }
                td.muted { (issue.join(", ")) }
                td {
                    @if let Some(group) = &designation.group { div { "In the group " (group) (self.others_in(group, class)) } }
                    @if !standard.replaces.is_empty() { div { "Replaces " (standard.replaces.join(", ")) } }
                    @for (class, successor) in self.selection.library.successors(designation) {
                        div { "Replaced by " (link(self.pages.get(&*class.id).map_or("", String::as_str), &successor.name)) }
                    }
                }
            }
        }
    }

    fn drawing(&self, base: &Base, number: usize, output: &mut Memory) -> Option<Html> {
        let BaseKind::Drawing { location, .. } = &base.kind else { return None };
        let with =
            |kind| base.files.iter().find(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind)));
        let (kind, file) = PICTURES.into_iter().find_map(|kind| Some((kind, self.selection.file(with(kind)?)?)))?;
        let path = format!("drawings/{number}-{}.{kind}", word(&file.path.file_stem()?.to_string_lossy()));
        output.insert(&path, file.contents.clone());
        let title = location.as_ref().map_or("Dimensions".into(), |location| format!("Connector {location}"));
        Some(html! {
            figure.small[location.is_some()] {
                img src={ "../" (path) } alt=(title);
                figcaption.muted title=(base.authors.join(", ")) { (title) " · " (base.license.name) }
            }
        })
    }
}

fn parameter_table(parameters: &Parameters) -> Html {
    html! {
        table {
            thead { tr { th { "Name" } th { "Meaning" } th { "Type" } th { "Value" } } }
            tbody { @for parameter in parameters.all() {
                @let is_free = parameters.free().any(|free| free.name == parameter.name);
                tr {
                    td.id { (parameter.name) }
                    td { (parameter.description.as_deref().unwrap_or_default()) }
                    td { (parameter.kind.name()) }
                    td { @match (is_free, &parameter.value) {
                        (true, Some(value)) => { span.badge { "free" } " by default " (value) }
                        (true, None) => span.badge { "free" },
                        (false, Some(value)) => (value),
                        (false, None) => span.muted { "from a table" },
                    } }
                }
            } }
        }
    }
}

fn dimension_table(table: &Table, parameters: &Parameters) -> Html {
    let with_unit = |name: &str| match parameters.get(name).and_then(|parameter| parameter.kind.unit()) {
        Some(unit) => format!("{name} ({unit})"),
        None => name.into(),
    };
    let mut rows: Vec<_> = table.rows.iter().collect();
    rows.sort_by(|a, b| bom_core::text::natural_cmp(&a.0, &b.0));
    let shown = |cell: &Option<Value>| cell.as_ref().map_or("–".into(), ToString::to_string);
    html! {
        h3 { @match &table.crossing {
            Some((column, result)) => { "Table of " code { (with_unit(result)) } " by " code { (table.index) } " and " code { (column) } }
            None => { "Table by " code { (table.index) } }
        } }
        div.wide tabindex="0" { table {
            thead { tr {
                th { (table.index) }
                @for column in &table.columns { th.number { @if table.crossing.is_some() { (column) } @else { (with_unit(column)) } } }
            } }
            tbody { @for (key, cells) in rows { tr { th.id scope="row" { (key) } @for cell in cells { td.number { (shown(cell)) } } } } }
        } }
    }
}
