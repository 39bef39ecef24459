//! A `.blt` file.

use bom_core::{Span, text::quoted};
use semver::VersionReq;

use super::{Fields, Reader, Version, designations, is_word, parameters, peek};
use crate::{Class, Collection, Parameters, codes, yaml::Node};

/// The collection with its sound classes. `broken` gains the ids of the others.
pub(crate) fn read(reader: &mut Reader, node: &Node, file_stem: &str, broken: &mut Vec<String>) -> Option<Collection> {
    let entries = peek(node, "classes").map_or(&[][..], Node::each);
    broken.extend(entries.iter().filter_map(|class| peek(class, "id")?.as_text()).map(Into::into));
    let fields = reader.fields(
        node,
        "a collection",
        &["id", "author", "license", "blt-version", "classes"],
        &["name", "description"],
    )?;
    reader.version = version(reader, &fields)?;
    let (id, span) = id(reader, &fields).unwrap_or((file_stem.into(), node.span.clone()));
    if id != file_stem {
        reader.report(
            &codes::NAME,
            &span,
            &format!("the id {} is not the name of its file", quoted(&id)),
            format!("write `id: {file_stem}`"),
        );
    }
    if reader.version == Version::V03 && ["common", "gui", "template"].contains(&id.as_str()) {
        reader.report(
            &codes::NAME,
            &span,
            &format!("`{id}` is reserved, and cannot be the id of a collection"),
            "choose another id",
        );
    }
    let (name, description) = (reader.text(&fields, "name").unwrap_or(id.clone()), reader.text(&fields, "description"));
    let (authors, license) = (reader.authors(&fields), reader.license(&fields).unwrap_or_default());
    let entries = reader.list(fields.get("classes"), "`classes`");
    let classes = entries.iter().filter_map(|node| reader.soundly(|reader| class(reader, node, &id))).collect();
    Some(Collection { id, name, description, authors, license, classes, span })
}

fn version(reader: &mut Reader, fields: &Fields) -> Option<Version> {
    let text = reader.text(fields, "blt-version")?;
    let number = semver::Version::parse(&text).or_else(|_| semver::Version::parse(&format!("{text}.0")));
    let is = |wanted| {
        VersionReq::parse(wanted).is_ok_and(|wanted| number.as_ref().is_ok_and(|number| wanted.matches(number)))
    };
    let version = [("~0.3", Version::V03), ("~0.4", Version::V04)].into_iter().find(|(wanted, _)| is(wanted));
    if version.is_none() {
        let problem = format!("`blt-version` {} is not supported", quoted(&text));
        reader.report(
            &codes::VERSION,
            &fields.get("blt-version")?.span,
            &problem,
            "the supported versions are 0.3 and 0.4",
        );
    }
    version.map(|(_, version)| version)
}

fn id(reader: &mut Reader, fields: &Fields) -> Option<(String, Span)> {
    let (id, span) = (reader.text(fields, "id")?, &fields.get("id")?.span);
    if !is_word(&id) {
        let code = if is_word(&id.replace(['-', ' '], "")) { &codes::ID_STYLE } else { &codes::NAME };
        reader.report(
            code,
            span,
            &format!("the id {} is not one word", quoted(&id)),
            "use only ASCII letters, digits and `_`",
        );
    }
    Some((id, span.clone()))
}

fn class(reader: &mut Reader, node: &Node, collection: &str) -> Option<Class> {
    reader.subject = peek(node, "id").and_then(Node::as_text).unwrap_or(collection).into();
    let fields = match reader.version {
        Version::V03 => {
            let optional = ["description", "standard", "status", "replaces", "parameters", "url", "notes"];
            reader.fields(node, "a 0.3 class", &["id", "naming", "source"], &optional)
        }
        Version::V04 => {
            reader.fields(node, "a 0.4 class", &["id", "source"], &["names", "standards", "parameters", "url", "notes"])
        }
    }?;
    let identity = id(reader, &fields);
    let (source, notes, urls) =
        (reader.text(&fields, "source"), reader.text(&fields, "notes"), reader.texts(&fields, "url"));
    let parameters = match fields.get("parameters") {
        Some(node) => reader.soundly(|reader| parameters::of_class(reader, node)),
        None => Some(Parameters { common: vec![Vec::new()], ..Parameters::default() }),
    };
    let span = identity.as_ref().map_or(&node.span, |(_, span)| span);
    let designations = designations::read(reader, &fields, span, parameters.as_ref());
    let standards = designations.iter().filter(|designation| designation.standard.is_some()).count();
    if let Some(node) = fields.get("url").filter(|_| standards > 1 && urls.len() != standards) {
        let problem = format!("there are {standards} standards, but {} in `url`", urls.len());
        reader.report(&codes::URLS, &node.span, &problem, "give a list with one URL for each standard");
    }
    let (id, span) = identity?;
    Some(Class {
        id,
        collection: collection.into(),
        designations,
        parameters: parameters?,
        source: source?,
        urls,
        notes,
        span,
    })
}
