//! Parameters and formulas, written and read. A formula is saved as a tree, so that reading it needs no grammar.

use bom_core::{
    Value,
    formula::{Expr, Formula, Function, Operator, Parameter, ParameterKind, Slot},
};

use crate::{
    encode::{Object, list, number, text, value},
    node::{Node, Read},
    reader::Reader,
};

/// The key in `formulas` of each slot but the attributes.
const SLOTS: [(&str, Slot); 4] =
    [("if", Slot::Condition), ("count", Slot::Count), ("factor", Slot::Factor), ("amount", Slot::Size)];
const DERIVED_KEYS: [&str; 3] = ["id", "formula", "attributes"];
const NUMBER_KEYS: [&str; 6] = ["id", "default", "min", "max", "formula", "attributes"];
const LIST_KEYS: [&str; 5] = ["id", "values", "default", "formula", "attributes"];

pub(crate) fn write_formula(formula: &Formula) -> String {
    write_expr(formula.expr())
}

fn write_expr(expr: &Expr) -> String {
    let operation = |name: &str| list([text(name)].into_iter().chain(expr.operands().map(write_expr)));
    match expr {
        Expr::Value(plain) => value(plain),
        Expr::Parameter(name, _) => Object::default().with("parameter", text(name)).finish(),
        Expr::Negate(_) => operation("negate"),
        Expr::Not(_) => operation("not"),
        Expr::If(_) => operation("if"),
        Expr::Call(function, _) => operation(function.name()),
        Expr::Chain(first, rest) => {
            let rest = rest.iter().flat_map(|(operator, operand)| [text(operator.symbol()), write_expr(operand)]);
            list([text("chain"), write_expr(first)].into_iter().chain(rest))
        }
    }
}

/// The value of `formulas`, if there are any.
pub(crate) fn write_slots<'a>(formulas: impl Iterator<Item = (&'a Slot, &'a Formula)>) -> Option<String> {
    let (mut object, mut attributes) = (Object::default(), Object::default());
    for (slot, formula) in formulas {
        match SLOTS.iter().find(|(_, known)| known == slot) {
            Some((key, _)) => object = object.with(key, write_formula(formula)),
            None => attributes = attributes.with(slot.name(), write_formula(formula)),
        }
    }
    object.with("attributes", attributes.unless_empty()).unless_empty()
}

pub(crate) fn write_parameter(parameter: &Parameter) -> Object {
    let object = Object::named(&parameter.id);
    let object = match parameter.kind.declared() {
        ParameterKind::Number { default, min, max } => {
            object.with("default", number(*default)).with("min", min.map(number)).with("max", max.map(number))
        }
        ParameterKind::List { values, default } => {
            object.with("values", list(values.iter().map(value))).with("default", default.map(|at| value(&values[at])))
        }
        ParameterKind::Derived(_) | ParameterKind::Set { .. } => object,
    };
    object.with("formula", parameter.formula().map(write_formula)).attributes(&parameter.attributes)
}

pub(crate) fn read_formula(node: Node) -> Read<Formula> {
    Ok(Formula::new(read_expr(node)?, Some(node.span())))
}

/// The parser of JSON limits the depth of this recursion.
fn read_expr(node: Node) -> Read<Expr> {
    let malformed = || node.expected("a formula");
    if let Some(name) = node.only_value("parameter") {
        return Ok(Expr::Parameter(name.text()?.into(), Some(name.span())));
    }
    let Ok(entries) = node.list() else { return node.value().map(Expr::Value).map_err(|_| malformed()) };
    let (name, operands) = entries.split_first().ok_or_else(malformed)?;
    let boxed = |operand: Node| read_expr(operand).map(Box::new);
    Ok(match (name.text()?, operands) {
        ("negate", &[only]) => Expr::Negate(boxed(only)?),
        ("not", &[only]) => Expr::Not(boxed(only)?),
        ("if", &[condition, then, otherwise]) => {
            Expr::If(Box::new([read_expr(condition)?, read_expr(then)?, read_expr(otherwise)?]))
        }
        ("chain", [first, rest @ ..]) if !rest.is_empty() && rest.len() % 2 == 0 => {
            Expr::Chain(boxed(*first)?, read_links(rest)?)
        }
        (name, arguments) => {
            let function = Function::ALL.into_iter().find(|function| function.name() == name).ok_or_else(malformed)?;
            Expr::Call(function, arguments.iter().copied().map(read_expr).collect::<Read<_>>()?)
        }
    })
}

/// Operators, each followed by its operand.
fn read_links(nodes: &[Node]) -> Read<Vec<(Operator, Expr)>> {
    let mut links: Vec<(Operator, Expr)> = Vec::new();
    for pair in nodes.chunks(2) {
        let symbol = pair[0].text()?;
        let fits = |operator: &Operator| links.first().is_none_or(|(first, _)| first.chains_with(*operator));
        let operator = Operator::ALL.into_iter().find(|operator| operator.symbol() == symbol).filter(fits);
        let operator = operator.ok_or_else(|| pair[0].expected("an operator of the chain's one precedence"))?;
        links.push((operator, read_expr(pair[1])?));
    }
    Ok(links)
}

impl Reader {
    /// The `formulas` of an item or a line, which may have the `known` keys.
    pub(crate) fn slots(&mut self, node: Node, known: &[&str]) -> Read<Vec<(Slot, Formula)>> {
        let (object, mut formulas) = (self.object(node, known)?, Vec::new());
        for (key, slot) in SLOTS.into_iter().filter(|(key, _)| known.contains(key)) {
            formulas.extend(object.optional(key, read_formula)?.map(|formula| (slot, formula)));
        }
        if let Some(attributes) = object.optional("attributes", Node::attribute_object)? {
            for (name, _, formula) in attributes.entries() {
                formulas.push((Slot::Attribute(name.into()), read_formula(formula)?));
            }
        }
        Ok(formulas)
    }

    pub(crate) fn parameter(&mut self, node: Node) -> Read<()> {
        let object = node.object()?;
        let (id, formula) = (object.require("id")?, object.optional("formula", read_formula)?);
        let (declared, known): (_, &[&str]) = match (object.get("values"), formula.clone()) {
            (Some(values), _) => (read_list(values, object.get("default"))?, &LIST_KEYS),
            (None, Some(formula)) if object.get("default").is_none() => {
                (ParameterKind::Derived(formula), &DERIVED_KEYS)
            }
            (None, _) => {
                let (min, max) = (object.optional("min", Node::number)?, object.optional("max", Node::number)?);
                (ParameterKind::Number { default: object.require("default")?.number()?, min, max }, &NUMBER_KEYS)
            }
        };
        self.check_keys(&object, known);
        let kind = match (declared, formula) {
            (kind @ ParameterKind::Derived(_), _) | (kind, None) => kind,
            (declared, Some(formula)) => ParameterKind::Set { formula, declared: Box::new(declared) },
        };
        let attributes = object.or_default("attributes", Node::attributes)?;
        self.builder.add_parameter(Parameter { id: id.string()?, kind, attributes, span: Some(id.span()) });
        Ok(())
    }
}

fn read_list(values: Node, default: Option<Node>) -> Read<ParameterKind> {
    let values: Vec<Value> = values.list()?.into_iter().map(Node::value).collect::<Read<_>>()?;
    let position = |default: Node| {
        let value = default.value()?;
        values.iter().position(|other| *other == value).ok_or_else(|| default.expected("one of the `values`"))
    };
    Ok(ParameterKind::List { default: default.map(position).transpose()?, values })
}
