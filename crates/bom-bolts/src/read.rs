//! From YAML to the model. Each method records its own faults and goes on.

pub(crate) mod bases;
pub(crate) mod collection;
mod common;
mod designations;
pub(crate) mod document;
mod parameters;
mod settle;

use bom_core::{
    Code, Diagnostic, Diagnostics, Span,
    text::{join, quoted, suggest_or_list},
};
use foldhash::HashMap;

use crate::{
    License, codes,
    yaml::{Node, Yaml},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    V03,
    V04,
}

pub(crate) struct Reader {
    /// What messages are about: a class, or else a file.
    pub(crate) subject: String,
    pub(crate) version: Version,
    pub(crate) faults: Diagnostics,
}

pub(crate) struct Entry<'a> {
    pub(crate) key: &'a str,
    pub(crate) at: &'a Span,
    pub(crate) value: &'a Node,
}

pub(crate) struct Fields<'a>(Vec<Entry<'a>>);

impl<'a> Fields<'a> {
    /// A field without a value counts as absent.
    pub(crate) fn get(&self, key: &str) -> Option<&'a Node> {
        self.0
            .iter()
            .find(|entry| entry.key == key)
            .map(|entry| entry.value)
            .filter(|node| !matches!(node.value, Yaml::Null))
    }
}

/// The text under a key, read without any check, to learn what a mapping is before it is read properly.
pub(crate) fn peek<'a>(node: &'a Node, key: &str) -> Option<&'a Node> {
    let Yaml::Map(pairs) = &node.value else { return None };
    pairs.iter().rfind(|(name, _)| name.as_text() == Some(key)).map(|(_, value)| value)
}

impl Reader {
    pub(crate) fn new(subject: &str) -> Self {
        Self { subject: subject.into(), version: Version::V04, faults: Diagnostics::new() }
    }

    pub(crate) fn fault(&self, code: &'static Code, span: &Span, problem: &str, help: impl Into<String>) -> Diagnostic {
        code.says(format!("{}: {problem}", self.subject)).at(span).with_help(help).about(&self.subject)
    }

    pub(crate) fn report(&mut self, code: &'static Code, span: &Span, problem: &str, help: impl Into<String>) {
        self.faults.push(self.fault(code, span, problem, help));
    }

    /// The result of `read`, unless it found an error.
    pub(crate) fn soundly<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.faults.len();
        read(self).filter(|_| !self.faults.iter().skip(before).any(Diagnostic::is_error))
    }

    fn wrong<T>(&mut self, node: &Node, what: &str, shape: &str, example: &str) -> Option<T> {
        self.report(
            &codes::FIELD,
            &node.span,
            &format!("{what} must be {shape}"),
            format!("write it like `{example}`"),
        );
        None
    }

    /// The entries of a mapping, each key once.
    pub(crate) fn entries<'a>(&mut self, node: Option<&'a Node>, what: &str) -> Vec<Entry<'a>> {
        let Some(node) = node else { return Vec::new() };
        let Yaml::Map(pairs) = &node.value else {
            return self.wrong(node, what, "a mapping", "{key: value}").unwrap_or_default();
        };
        let (mut entries, mut positions, mut merged) =
            (Vec::<Entry>::with_capacity(pairs.len()), HashMap::default(), Vec::new());
        for (name, value) in pairs {
            let entry = Entry { key: name.as_text().unwrap_or_default(), at: &name.span, value };
            if entry.key == "<<" {
                merged.extend(value.each().iter().flat_map(|shared| self.entries(Some(shared), "`<<`")));
            } else if let Some(&first) = positions.get(entry.key) {
                let problem = format!("{} is given twice, and the last wins", quoted(entry.key));
                let earlier: Entry = std::mem::replace(&mut entries[first], entry);
                self.faults.push(
                    self.fault(&codes::REPEATED_KEY, &name.span, &problem, "remove or rename one")
                        .also(earlier.at, "lost"),
                );
            } else {
                positions.insert(entry.key, entries.len());
                entries.push(entry);
            }
        }
        entries.extend(merged.into_iter().filter(|entry| positions.insert(entry.key, 0).is_none()));
        entries
    }

    pub(crate) fn fields<'a>(
        &mut self,
        node: &'a Node,
        what: &str,
        mandatory: &[&str],
        optional: &[&str],
    ) -> Option<Fields<'a>> {
        let fields = Fields(self.entries(Some(node), what));
        if !matches!(node.value, Yaml::Map(_)) {
            return None;
        }
        let known = || mandatory.iter().chain(optional).copied();
        for entry in fields.0.iter().filter(|entry| !known().any(|key| key == entry.key)) {
            self.report(
                &codes::FIELD,
                entry.at,
                &format!("{} is not a field of {what}", quoted(entry.key)),
                suggest_or_list(entry.key, known()),
            );
        }
        for key in mandatory.iter().filter(|key| fields.get(key).is_none()) {
            self.report(&codes::FIELD, &node.span, &format!("{what} needs `{key}`"), format!("add `{key}: …`"));
        }
        Some(fields)
    }

    pub(crate) fn scalar<'a>(&mut self, node: &'a Node, what: &str) -> Option<&'a str> {
        node.as_text().or_else(|| self.wrong(node, what, "one value", "\"text\""))
    }

    pub(crate) fn text(&mut self, fields: &Fields, key: &str) -> Option<String> {
        self.scalar(fields.get(key)?, &format!("`{key}`")).map(Into::into)
    }

    pub(crate) fn list<'a>(&mut self, node: Option<&'a Node>, what: &str) -> &'a [Node] {
        match node {
            Some(Node { value: Yaml::List(entries), .. }) => entries,
            _ => node.and_then(|node| self.wrong(node, what, "a list", "[a, b]")).unwrap_or_default(),
        }
    }

    /// A text or a list of texts, each with its place.
    pub(crate) fn names<'a>(&mut self, fields: &Fields<'a>, key: &str) -> Vec<(&'a str, &'a Span)> {
        let (nodes, what) = (fields.get(key).map_or(&[][..], Node::each), format!("an entry of `{key}`"));
        nodes.iter().filter_map(|node| Some((self.scalar(node, &what)?, &node.span))).collect()
    }

    pub(crate) fn texts(&mut self, fields: &Fields, key: &str) -> Vec<String> {
        self.names(fields, key).into_iter().map(|(text, _)| text.into()).collect()
    }

    pub(crate) fn authors(&mut self, fields: &Fields) -> Vec<String> {
        let authors = self.names(fields, "author");
        if let Some(node) = fields.get("author").filter(|node| node.each().is_empty()) {
            self.report(&codes::FIELD, &node.span, "`author` is empty", "name at least one");
        }
        for (author, span) in
            authors.iter().filter(|(author, _)| !angled(author).is_some_and(|(_, address)| address.contains('@')))
        {
            self.report(
                &codes::AUTHOR,
                span,
                &format!("the author {} has no e-mail address", quoted(author)),
                "write `Name <address>`",
            );
        }
        authors.into_iter().map(|(author, _)| author.into()).collect()
    }

    pub(crate) fn license(&mut self, fields: &Fields) -> Option<License> {
        let (text, span) = (self.text(fields, "license")?, &fields.get("license")?.span);
        let Some((name, url)) = angled(&text) else {
            let help = "write it like `MIT <http://opensource.org/licenses/MIT>`";
            self.report(&codes::LICENSE, span, &format!("the license {} has no URL", quoted(&text)), help);
            return None;
        };
        let license = License { name: name.into(), url: url.into() };
        let (problem, help) = match license.listed_url() {
            Some(listed) if url.split_once("://").is_some_and(|(_, rest)| rest.trim_end_matches('/') == listed) => {
                return Some(license);
            }
            Some(listed) => (
                format!("the license {} has another URL than the listed one", quoted(name)),
                format!("write `<http://{listed}>`"),
            ),
            None => (
                format!("the license {} is not a supported one, and stays out of distributions", quoted(name)),
                format!("use {}", join(License::listed(), "or")),
            ),
        };
        self.report(&codes::UNLISTED_LICENSE, span, &problem, help);
        Some(license)
    }
}

/// The two parts of `Name <address>`.
fn angled(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once('<')?;
    Some((name.trim(), rest.split_once('>')?.0.trim()))
}

pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
