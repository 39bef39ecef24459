//! A static site: an index to search, and a page for each class.

mod class_page;
mod snippets;

use std::collections::{BTreeSet, HashMap};

use bom_bolts::{Class, Designation};
use bom_core::Diagnostics;
use maud::{DOCTYPE, Html, html};

use crate::{
    Distribution,
    names::{Names, word},
    openscad,
    selection::Selection,
};

struct Catalogue<'a> {
    selection: &'a Selection<'a>,
    /// The file name of the page of each class.
    pages: HashMap<&'a str, String>,
    modules: HashMap<(&'a str, &'a str), String>,
}

pub(crate) fn write(selection: &Selection, built: &mut Distribution) {
    let mut names = Names::default();
    let pages =
        selection.classes.iter().map(|class| (&*class.id, names.file_stem(&word(&class.id), "_") + ".html")).collect();
    let catalogue = Catalogue {
        selection,
        pages,
        modules: openscad::Modules::of(selection.library, &mut Diagnostics::new()).names,
    };
    for class in &selection.classes {
        let body = catalogue.class_page(class, &mut built.files);
        built.files.insert(
            format!("classes/{}", catalogue.pages[&*class.id]),
            page(&class.designations[0].name, "../", &body),
        );
    }
    built.files.insert("index.html", page("Standard parts", "", &catalogue.index()));
    built.files.insert("style.css", [bom_report::THEME, include_str!("../web/catalogue.css")].concat());
    built.files.insert("search.js", include_str!("../web/search.js"));
}

fn page(title: &str, root: &str, body: &Html) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                link rel="stylesheet" href={ (root) "style.css" };
                title { (title) }
            }
            body {
                header.bar {
                    h1 { (title) }
                    @if !root.is_empty() { a href={ (root) "index.html" } { "All parts" } }
                    a href={ (root) "CREDITS.txt" } { "Authors and licences" }
                }
                main { (body) }
            }
        }
    };
    page.into_string()
}

fn is_withdrawn(designation: &Designation) -> bool {
    designation.standard.as_ref().is_some_and(|standard| standard.withdrawn)
}

impl Catalogue<'_> {
    fn index(&self) -> Html {
        let row = |class: &Class| {
            let (first, others) = (&class.designations[0], &class.designations[1..]);
            let descriptions: Vec<_> = class.designations.iter().filter_map(|d| d.description.as_deref()).collect();
            let groups: BTreeSet<_> = class.designations.iter().filter_map(|d| d.group.as_deref()).collect();
            html! {
                tr data-words={ (class.id) " " (descriptions.join(" ")) } {
                    td { a href={ "classes/" (self.pages[&*class.id]) } { (first.name) } @for group in groups { " " span.badge title="Group" { (group) } } }
                    td { (descriptions.first().unwrap_or(&"")) }
                    td.muted { (others.iter().map(|other| &*other.name).collect::<Vec<_>>().join(", ")) }
                }
            }
        };
        html! {
            input #search type="search" placeholder="Search names, standards and descriptions" aria-label="Search" autocomplete="off";
            p #matches .muted role="status" {}
            @for collection in self.selection.collections() {
                section {
                    h2 { (collection.name) }
                    @if let Some(description) = &collection.description { p.muted { (description) } }
                    table.index { tbody { @for class in &collection.classes { (row(class)) } } }
                }
            }
            script src="search.js" {}
        }
    }
}
