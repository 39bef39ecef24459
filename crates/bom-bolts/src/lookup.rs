//! Finding classes by what people type.

use bom_core::{
    Diagnostic, Diagnostics,
    text::{did_you_mean, join, quoted},
};

use crate::{Argument, Class, Designation, Library, Part, codes};

/// Without case, spaces and punctuation.
fn folded(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Library {
    fn designations(&self) -> impl Iterator<Item = (&Class, &Designation)> {
        self.classes().flat_map(|class| class.designations.iter().map(move |designation| (class, designation)))
    }

    /// The class with this name, standard or id, whatever its case, spaces and punctuation. An id stands for the
    /// class's first designation.
    pub fn find(&self, text: &str) -> Result<(&Class, &Designation), Diagnostic> {
        let wanted = folded(text);
        let matching = |is_wanted: &dyn Fn(&str) -> bool| {
            let mut found: Vec<_> =
                self.designations().filter(|(_, d)| is_wanted(&d.id) || is_wanted(&d.name)).collect();
            found.extend(
                self.classes().filter(|class| is_wanted(&class.id)).map(|class| (class, &class.designations[0])),
            );
            found
        };
        let exact = matching(&|name| name == text);
        let found =
            if exact.is_empty() { matching(&|name| !wanted.is_empty() && folded(name) == wanted) } else { exact };
        let listed = |found: &[(&Class, &Designation)]| {
            join(found.iter().take(12).map(|(_, designation)| quoted(&designation.id)), "or")
        };
        let (problem, help) = match found.first() {
            Some(&first) if found.iter().all(|(class, _)| class.id == first.0.id) => return Ok(first),
            Some(_) => ("could mean several classes", format!("write {}", listed(&found))),
            None => {
                let longer = matching(&|name| wanted.len() > 2 && folded(name).starts_with(&wanted));
                let nearest = did_you_mean(text, self.designations().flat_map(|(class, d)| [&*d.name, &*class.id]));
                let help = if longer.is_empty() { nearest } else { Some(format!("did you mean {}?", listed(&longer))) };
                ("is not in the library", help.unwrap_or("`bom-bolts search` finds names and standards".into()))
            }
        };
        Err(codes::DESIGNATION.says(format!("the designation {} {problem}", quoted(text))).with_help(help))
    }

    /// The part with this designation and these free parameters. Those not given take their defaults.
    pub fn part(&self, designation: &str, arguments: &[Argument<'_>]) -> Result<Part<'_>, Diagnostics> {
        let (class, designation) = self.find(designation)?;
        class.part(designation, arguments)
    }

    /// The designations in whose names, descriptions, class or collection each of `words` is found.
    pub fn search(&self, words: &[&str]) -> Vec<(&Class, &Designation)> {
        let words: Vec<_> = words.iter().flat_map(|word| word.split_whitespace()).map(folded).collect();
        let has_all = |(class, d): &(&Class, &Designation)| {
            let about = class.designations.iter().filter(|other| other.standard.is_none()).map(|other| &other.name);
            let texts = [&d.id, &d.name, &class.id, &class.collection]
                .into_iter()
                .chain(&d.description)
                .chain(&d.group)
                .chain(about);
            let texts: Vec<_> = texts
                .chain(d.standard.iter().flat_map(|standard| &standard.replaces))
                .map(|text| folded(text))
                .collect();
            words.iter().all(|word| texts.iter().any(|text| text.contains(word)))
        };
        self.designations().filter(has_all).collect()
    }

    /// The standards that replace this one.
    pub fn successors(&self, designation: &Designation) -> Vec<(&Class, &Designation)> {
        let names = [folded(&designation.id), folded(&designation.name)];
        let replaces = |other: &Designation| {
            other.standard.iter().flat_map(|standard| &standard.replaces).any(|old| names.contains(&folded(old)))
        };
        self.designations().filter(|(_, other)| replaces(other)).collect()
    }

    /// The warning that is due for using a withdrawn standard.
    pub fn withdrawal(&self, designation: &Designation) -> Option<Diagnostic> {
        designation.standard.as_ref().filter(|standard| standard.withdrawn)?;
        let (name, successors) = (quoted(&designation.name), self.successors(designation));
        Some(match join(successors.iter().map(|(_, successor)| quoted(&successor.name)), "and") {
            none if none.is_empty() => codes::WITHDRAWN
                .says(format!("the standard {name} is withdrawn"))
                .with_help("the library names no successor"),
            successors => codes::WITHDRAWN
                .says(format!("the standard {name} is withdrawn, and replaced by {successors}"))
                .with_help("name a successor instead, if its dimensions suit"),
        })
    }
}
