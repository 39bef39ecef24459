use bom_core::{
    Bom, Builder, Configuration, Diagnostic, Diagnostics, KitPart, Measure, NewItem, NewUse, Offer, Procurable,
    Quantity, Reference, RuleKind, Source, Supplier, Unit, Version, WideRule,
    formula::{Formula, Slot},
    identity::Origin,
    json_syntax,
};

use crate::{
    FORMAT_VERSION, codes,
    formulas::read_formula,
    node::{Node, Object, Read},
    reader::Reader,
};

/// The graph and its lists. Their entries are parsed one at a time.
const OUTLINE_LEVELS: usize = 2;

/// Reads a saved graph. Every fault is added to `faults`, and if any is an error there is no graph.
pub fn read(source: &Source, faults: &mut Diagnostics) -> Option<Bom> {
    let outline = faults.keep(json_syntax::outline(source, OUTLINE_LEVELS, &codes::INVALID))?;
    let root = Node::new(source, &outline);
    let graph = faults.keep(root.object().map_err(|fault| if root.is_object() { fault } else { not_a_graph(root) }))?;
    let stated = graph.get("format_version").ok_or_else(|| not_a_graph(root));
    let is_newer = faults.keep(stated.and_then(version))? > FORMAT_VERSION;
    let mut reader = Reader { is_newer, builder: Builder::new(), faults: Diagnostics::new() };
    let outcome = reader.graph(&graph);
    reader.faults.keep(outcome);
    let is_sound = !reader.faults.has_errors();
    faults.extend(reader.faults);
    faults.keep(is_sound.then(|| reader.builder.finish())?)
}

fn not_a_graph(root: Node) -> Diagnostic {
    let fault = codes::INVALID.says("this is not a saved graph: it has no `format_version`").at(&root.span());
    fault.with_help("`bom export -o FILE.json` saves a graph; of a Joyent database, name the folder")
}

fn version(node: Node) -> Read<semver::Version> {
    let version = node.text().ok().and_then(|text| semver::Version::parse(text).ok());
    let version = version.ok_or_else(|| node.expected(&format!("a version such as \"{FORMAT_VERSION}\"")))?;
    if version.major == FORMAT_VERSION.major {
        return Ok(semver::Version::new(version.major, version.minor, 0));
    }
    let (age, help) = match version.major > FORMAT_VERSION.major {
        true => ("newer", "upgrade bom to read it"),
        false => ("older", "no release wrote this version; export the graph again"),
    };
    let message = format!("the graph's `format_version` is {version}, {age} than the {FORMAT_VERSION} that bom reads");
    Err(codes::VERSION.says(message).at(&node.span()).with_help(help))
}

fn measure(object: &Object) -> Read<Option<Measure>> {
    if object.get("amount").or(object.get("unit")).is_none() {
        return Ok(None);
    }
    Ok(Some(Measure::new(object.require("amount")?.number()?, Unit::new(object.require("unit")?.text()?))))
}

/// The size of an item or a line.
enum Size {
    Whole(Measure),
    /// The amount comes from a formula, or from an entry through a choice.
    OnlyUnit(Unit),
    None,
}

fn size(object: &Object, formulas: &[(Slot, Formula)]) -> Read<Size> {
    let has_formula = formulas.iter().any(|(slot, _)| *slot == Slot::Size);
    match object.get("amount") {
        Some(amount) if has_formula => Err(amount.expected("no `amount` beside a formula for it")),
        None if has_formula => Ok(Size::Whole(Measure::new(1, Unit::new(object.require("unit")?.text()?)))),
        None if object.or_default("only_unit", Node::flag)? => {
            Ok(Size::OnlyUnit(Unit::new(object.require("unit")?.text()?)))
        }
        _ => Ok(measure(object)?.map_or(Size::None, Size::Whole)),
    }
}

impl Reader {
    fn graph(&mut self, graph: &Object) -> Read<()> {
        self.check_keys(
            graph,
            &["format_version", "parameters", "items", "rules", "configurations", "procurables", "suppliers"],
        );
        graph.require("items")?;
        self.each(graph, "parameters", Self::parameter);
        self.each(graph, "items", Self::item);
        self.each(graph, "rules", Self::rule);
        self.each(graph, "configurations", Self::configuration);
        self.each(graph, "procurables", Self::procurable);
        self.each(graph, "suppliers", Self::supplier);
        Ok(())
    }

    fn item(&mut self, node: Node) -> Read<()> {
        let known = [
            "id",
            "name",
            "choice",
            "auxiliary",
            "amount",
            "unit",
            "only_unit",
            "formulas",
            "version",
            "definition",
            "standard_part",
            "attributes",
            "references",
            "contents",
        ];
        let object = self.object(node, &known)?;
        let (id, is_choice) = (object.require("id")?, object.or_default("choice", Node::flag)?);
        let mut item = if is_choice { NewItem::choice(id.text()?) } else { NewItem::new(id.text()?) }.at(id.span());
        item = object.optional("name", Node::text)?.iter().fold(item, |item, name| item.name(name));
        item = if object.or_default("auxiliary", Node::flag)? { item.auxiliary() } else { item };
        let formulas = object.or_default("formulas", |node| self.slots(node, &["amount", "attributes"]))?;
        item = match size(&object, &formulas)? {
            Size::Whole(measure) => item.measure(measure),
            Size::OnlyUnit(unit) => item.unit_only(unit),
            Size::None => item,
        };
        item = object.optional("version", |node| self.version(node))?.into_iter().fold(item, NewItem::version);
        // Another graph may have the same text for another definition.
        let in_this_file = |text| Origin::Definition(format!("{}#{text}", id.span().source().name()).into());
        let definition = object.optional("definition", Node::text)?.map(in_this_file);
        let standard_part = object.optional("standard_part", Node::text)?.map(|text| Origin::StandardPart(text.into()));
        item = item.coming_from(|| definition.or(standard_part));
        for (name, value) in object.or_default("attributes", Node::attributes)?.iter() {
            item = item.attribute(name, value.clone());
        }
        item = formulas.into_iter().fold(item, |item, (slot, formula)| item.formula(slot, formula));
        item = self.each(&object, "references", Self::reference).into_iter().fold(item, NewItem::reference);
        let contents = self.each(&object, "contents", |reader, node| reader.line(node, is_choice));
        self.builder.add(contents.into_iter().fold(item, NewItem::contains));
        Ok(())
    }

    fn version(&mut self, node: Node) -> Read<Version> {
        let object = self.object(node, &["family", "current", "released"])?;
        let flag = |key| object.require(key)?.flag();
        Ok(Version::new(object.require("family")?.string()?, flag("current")?, flag("released")?))
    }

    fn reference(&mut self, node: Node) -> Read<Reference> {
        let object = self.object(node, &["uri", "title"])?;
        Ok(Reference::new(object.require("uri")?.string()?, object.optional("title", Node::string)?))
    }

    fn line(&mut self, node: Node, may_be_empty: bool) -> Read<NewUse> {
        let has_formulas = node.object()?.get("formulas").is_some();
        // With formulas there is no `count`, so that a bom which does not know them refuses the line.
        let count = if has_formulas { "times" } else { "count" };
        let object =
            self.object(node, &["id", count, "amount", "unit", "only_unit", "formulas", "attributes", "tags"])?;
        let slots = ["if", "count", "factor", "amount", "attributes"];
        let formulas = object.or_default("formulas", |node| self.slots(node, &slots))?;
        let mut used = if may_be_empty && object.get("id").is_none() {
            NewUse::nothing().at(node.span())
        } else {
            let id = object.require("id")?;
            let pieces = match object.get(count) {
                None if has_formulas => Quantity::ONE,
                _ => object.require(count)?.number()?,
            };
            NewUse::new(id.text()?).count(pieces).at(id.span())
        };
        used = match size(&object, &formulas)? {
            Size::Whole(measure) => used.measure(measure),
            Size::OnlyUnit(unit) => used.unit_only(unit),
            Size::None => used,
        };
        used = formulas.into_iter().fold(used, |used, (slot, formula)| used.formula(slot, formula));
        for (name, value) in object.or_default("attributes", Node::attributes)?.iter() {
            used = used.attribute(name, value.clone());
        }
        Ok(object.or_default("tags", Node::strings)?.iter().fold(used, |used, tag| used.tag(tag)))
    }

    fn rule(&mut self, node: Node) -> Read<()> {
        let is_wide = node.object()?.get("objects").is_some();
        let known: &[&str] =
            if is_wide { &["subjects", "if", "kind", "objects"] } else { &["subject", "kind", "object"] };
        let object = self.object(node, known)?;
        let (subject, kind) = (object.require(known[0])?, object.require("kind")?);
        let kind = match kind.text()? {
            "requires" => RuleKind::Requires,
            "excludes" => RuleKind::Excludes,
            _ => return Err(kind.expected("\"requires\" or \"excludes\"")),
        };
        let (subjects, condition, objects) = match object.get("objects") {
            Some(objects) if objects.list()?.is_empty() => return Err(objects.expected("one id or more")),
            Some(objects) => (subject.strings()?, object.optional("if", read_formula)?, objects.strings()?),
            None => (vec![subject.string()?], None, vec![object.require("object")?.string()?]),
        };
        self.builder.add_wide_rule(WideRule { subjects, condition, kind, objects, span: Some(subject.span()) });
        Ok(())
    }

    fn configuration(&mut self, node: Node) -> Read<()> {
        let object = self.object(node, &["id", "words"])?;
        let id = object.require("id")?;
        let mut configuration = Configuration::new(id.string()?, object.require("words")?.strings()?);
        configuration.span = Some(id.span());
        self.builder.add_configuration(configuration);
        Ok(())
    }

    fn procurable(&mut self, node: Node) -> Read<()> {
        let known = ["id", "procures", "kit", "count", "in_any_amount", "amount", "unit", "kerf_mm", "attributes"];
        let object = self.object(node, &known)?;
        let id = object.require("id")?;
        let mut procurable = Procurable::new(id.string()?, Vec::new());
        procurable.kit = self.each(&object, "kit", Self::kit_part);
        if object.get("kit").is_none() || object.get("procures").is_some() {
            procurable.procures = object.require("procures")?.strings()?;
        }
        procurable.in_any_amount = object.or_default("in_any_amount", Node::flag)?;
        if !procurable.in_any_amount || object.get("count").is_some() {
            procurable.count = object.require("count")?.number()?;
        }
        procurable.measure = measure(&object)?;
        procurable.kerf_mm = object.or_default("kerf_mm", Node::number)?;
        procurable.attributes = object.or_default("attributes", Node::attributes)?;
        procurable.span = Some(id.span());
        self.builder.add_procurable(procurable);
        Ok(())
    }

    fn kit_part(&mut self, node: Node) -> Read<KitPart> {
        let object = self.object(node, &["item", "count", "amount", "unit"])?;
        let mut part = KitPart::new(object.require("item")?.string()?, object.require("count")?.number()?);
        part.measure = measure(&object)?;
        Ok(part)
    }

    fn supplier(&mut self, node: Node) -> Read<()> {
        let known = ["id", "currency", "shipping", "free_shipping_from", "min_order", "attributes", "offers"];
        let object = self.object(node, &known)?;
        let id = object.require("id")?;
        let mut supplier = Supplier::new(id.string()?);
        supplier.currency = object.optional("currency", Node::string)?;
        supplier.shipping = object.or_default("shipping", Node::number)?;
        supplier.free_shipping_from = object.optional("free_shipping_from", Node::number)?;
        supplier.min_order = object.or_default("min_order", Node::number)?;
        supplier.attributes = object.or_default("attributes", Node::attributes)?;
        supplier.offers = self.each(&object, "offers", Self::offer);
        supplier.span = Some(id.span());
        self.builder.add_supplier(supplier);
        Ok(())
    }

    fn offer(&mut self, node: Node) -> Read<Offer> {
        let object = self.object(node, &["procurable", "price", "min", "attributes"])?;
        let procurable = object.require("procurable")?;
        let mut offer = Offer::new(procurable.string()?, object.require("price")?.number()?);
        offer.min = object.optional("min", Node::number)?.unwrap_or(Quantity::ONE);
        offer.attributes = object.or_default("attributes", Node::attributes)?;
        offer.span = Some(procurable.span());
        Ok(offer)
    }
}
