//! Finding classes by what people type.

use bom_core::{
    Diagnostic, Diagnostics,
    text::{did_you_mean, join, quoted},
};
use foldhash::HashSet;

use crate::{Argument, Class, Designation, Library, Part, codes, model::qualified};

/// More would not fit a line or two of help.
const MOST_LISTED: usize = 12;

/// Without case, spaces and punctuation.
fn folded(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Library {
    fn designations(&self) -> impl Iterator<Item = (&Class, &Designation)> {
        self.classes().flat_map(|class| class.designations.iter().map(move |designation| (class, designation)))
    }

    /// The class with this name, standard or id, whatever its case, spaces and punctuation. An id stands for the
    /// class's first designation. `CLASS:DESIGNATION` picks one of several classes that have the same standard.
    pub fn find(&self, text: &str) -> Result<(&Class, &Designation), Diagnostic> {
        let found = self.candidates(text);
        match found.first() {
            Some(&first) if found.iter().all(|(class, _)| class.id == first.0.id) => Ok(first),
            Some(_) => Err(codes::DESIGNATION
                .says(format!("the designation {} could mean several classes", quoted(text)))
                .with_help(format!("write {}", self.listed(&found)))),
            None => Err(codes::DESIGNATION
                .says(format!("the designation {} is not in the library", quoted(text)))
                .with_help(self.suggestion(text))),
        }
    }

    /// Text that [`find`](Self::find) takes for this designation and no other.
    #[doc(hidden)]
    pub fn unambiguous(&self, class: &Class, designation: &Designation) -> String {
        let is_alone = self.matching(|name| name == designation.id).iter().all(|(other, _)| other.id == class.id);
        if is_alone { designation.id.clone() } else { qualified(class, designation) }
    }

    /// Whether another class has this standard too.
    #[doc(hidden)]
    pub fn is_shared(&self, designation: &Designation) -> bool {
        self.designations().filter(|(_, other)| other.is_same_standard(designation)).count() > 1
    }

    /// What `text` could mean, by the strictest reading that gives anything.
    fn candidates(&self, text: &str) -> Vec<(&Class, &Designation)> {
        let mut found = self.matching(|name| name == text);
        if let Some((id, rest)) = text.split_once(':').filter(|_| found.is_empty()) {
            let (id, loosely) = (id.trim(), folded(rest));
            let of_class = || self.designations().filter(|(class, _)| class.id == id);
            let exact = of_class().filter(|(_, own)| own.id == rest || own.name == rest);
            found.extend(
                exact.chain(of_class().filter(|(_, own)| [folded(&own.id), folded(&own.name)].contains(&loosely))),
            );
        }
        let wanted = folded(text);
        if found.is_empty() && !wanted.is_empty() { self.matching(|name| folded(name) == wanted) } else { found }
    }

    fn matching(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<(&Class, &Designation)> {
        let is_named = |designation: &Designation| is_wanted(&designation.id) || is_wanted(&designation.name);
        // Classes that share a standard may spell its nice name differently.
        let standards: HashSet<_> =
            self.designations().filter(|(_, d)| d.standard.is_some() && is_named(d)).map(|(_, d)| &d.id).collect();
        let named = self
            .designations()
            .filter(|(_, d)| if d.standard.is_some() { standards.contains(&d.id) } else { is_named(d) });
        named
            .chain(self.classes().filter(|class| is_wanted(&class.id)).map(|class| (class, &class.designations[0])))
            .collect()
    }

    fn listed(&self, found: &[(&Class, &Designation)]) -> String {
        let ways =
            found.iter().take(MOST_LISTED).map(|(class, designation)| quoted(&self.unambiguous(class, designation)));
        join(ways.chain((found.len() > MOST_LISTED).then(|| "another that `bom-bolts search` finds".into())), "or")
    }

    fn suggestion(&self, text: &str) -> String {
        let wanted = folded(text);
        let is_member = |designation: &Designation| {
            designation.group.iter().chain(&designation.safe_group).any(|group| folded(group) == wanted)
        };
        let members: Vec<_> = self.designations().filter(|(_, designation)| is_member(designation)).collect();
        if !members.is_empty() {
            return format!("it is a group; write {}", self.listed(&members));
        }
        let longer = self.matching(|name| wanted.len() > 2 && folded(name).starts_with(&wanted));
        if !longer.is_empty() {
            return format!("did you mean {}?", self.listed(&longer));
        }
        did_you_mean(text, self.designations().flat_map(|(class, d)| [&*d.name, &*class.id]))
            .unwrap_or("`bom-bolts search` finds names and standards".into())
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
