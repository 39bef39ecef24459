//! The checks of parameters and formulas that hold whatever the values.

use compact_str::CompactString;
use foldhash::{HashMap, HashSet};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use super::{DEEPEST, Expr, Formula, Function, Operator, Parameter, ParameterKind, Slot, literal};
use crate::{
    Bom, Diagnostic, Diagnostics, Item, Span, Value,
    checks::{SUGGESTIONS, duplicate},
    codes,
    graph::Scope,
    text::{did_you_mean, join, quoted},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Truth,
    Text,
}

/// Nothing, where a fault has been reported already.
type Inferred = Result<Kind, Option<Diagnostic>>;

impl Kind {
    pub(super) fn of(value: &Value) -> Self {
        match value {
            Value::Number(_) => Self::Number,
            Value::Bool(_) => Self::Truth,
            Value::Text(_) => Self::Text,
        }
    }

    fn described(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Truth => "a truth value",
            Self::Text => "a text",
        }
    }

    fn wanted_for(slot: &Slot) -> Option<Self> {
        match slot {
            Slot::Condition => Some(Self::Truth),
            Slot::Count | Slot::Factor | Slot::Size => Some(Self::Number),
            Slot::Attribute(name) if name == "diy" => Some(Self::Truth),
            Slot::Attribute(name) if is_spare(name) => Some(Self::Number),
            Slot::Attribute(_) => None,
        }
    }
}

pub(super) fn is_spare(attribute: &str) -> bool {
    matches!(attribute, "spare-count" | "spare-percent")
}

pub(super) fn check(bom: &Bom, faults: &mut Diagnostics) -> Scope {
    let mut positions = HashMap::default();
    for (position, parameter) in bom.parameters.iter().enumerate() {
        let first = *positions.entry(parameter.id.as_str().into()).or_insert(position);
        if first != position {
            let first = bom.parameters[first].span.as_ref();
            faults.push(duplicate("parameter", &parameter.id, parameter.span.as_ref(), first));
        }
        faults.extend(named_as_a_choice(bom, parameter));
        faults.extend(unsound_declaration(parameter));
    }
    let order = in_order_of_need(&bom.parameters, &positions, faults);
    let mut checker = Checker { bom, positions: &positions, kinds: vec![None; bom.parameters.len()], faults };
    order.iter().for_each(|&position| checker.parameter(position));
    for item in bom.items() {
        let of_lines = item.contents().filter(|_| !item.is_choice()).flat_map(|used| used.formulas());
        let of_alternatives = item.alternatives().flat_map(|option| option.formulas());
        for (slot, formula) in item.formulas().chain(of_lines).chain(of_alternatives) {
            checker.formula(formula, Kind::wanted_for(slot), slot.name());
        }
    }
    for condition in bom.wide_rules.iter().filter_map(|rule| rule.condition.as_ref()) {
        checker.formula(condition, Some(Kind::Truth), "condition");
    }
    Scope { positions, order }
}

fn named_as_a_choice(bom: &Bom, parameter: &Parameter) -> Option<Diagnostic> {
    let choice = bom.get(&parameter.id).filter(|item| item.is_choice())?;
    let fault = codes::DUPLICATE_DEFINITION.says(format!("{} is both a parameter and a choice", quoted(&parameter.id)));
    let help = format!("rename one: `--with {}=…` could mean either", parameter.id);
    Some(fault.at(&parameter.span).also(choice.span(), "the choice").with_help(help))
}

fn unsound_declaration(parameter: &Parameter) -> Option<Diagnostic> {
    let name = quoted(&parameter.id);
    let (message, help) = match parameter.kind.declared() {
        ParameterKind::Number { min: Some(min), max: Some(max), .. } if min > max => {
            (format!("the `min` of {name}, {min:#}, is above its `max`, {max:#}"), "swap the two".into())
        }
        kind @ ParameterKind::Number { default, .. } if !kind.allows(&Value::Number(*default)) => {
            (format!("{name} is {default:#}, which is out of its own range"), format!("write {}", kind.described()))
        }
        ParameterKind::List { values, default } if default.unwrap_or(0) >= values.len() => {
            (format!("{name} lacks a value"), "list its values, and the default among them".into())
        }
        ParameterKind::List { values, .. } => {
            let mut seen = HashSet::default();
            match values.iter().find(|value| Kind::of(value) != Kind::of(&values[0])) {
                Some(other) => (
                    format!("{name} mixes {} with {}", Kind::of(&values[0]).described(), Kind::of(other).described()),
                    "write only numbers, only texts, or only `true` and `false`".into(),
                ),
                None => {
                    let repeated = values.iter().find(|value| !seen.insert(*value))?;
                    (format!("{name} lists {} twice", quoted(&literal(repeated))), "remove one".into())
                }
            }
        }
        _ => return None,
    };
    Some(codes::PARAMETER.says(message).at(&parameter.span).with_help(help))
}

/// Those in a cycle are reported and left out.
fn in_order_of_need(
    parameters: &[Parameter],
    positions: &HashMap<CompactString, usize>,
    faults: &mut Diagnostics,
) -> Vec<usize> {
    let mut needs = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = parameters.iter().map(|_| needs.add_node(())).collect();
    for (parameter, &node) in parameters.iter().zip(&nodes) {
        let sources = parameter.formula().map(Formula::parameters).unwrap_or_default();
        for &source in sources.into_iter().filter_map(|name| positions.get(name)) {
            needs.add_edge(node, nodes[source], ());
        }
    }
    let mut order = Vec::new();
    for mut knot in kosaraju_scc(&needs) {
        if knot.len() == 1 && !needs.contains_edge(knot[0], knot[0]) {
            order.push(knot[0].index());
            continue;
        }
        knot.sort();
        let names = join(knot.iter().map(|node| quoted(&parameters[node.index()].id)), "and");
        let message = match knot.len() {
            1 => format!("the parameter {names} follows from itself, in a cycle"),
            _ => format!("the parameters {names} follow from each other, in a cycle"),
        };
        let fault = codes::CYCLE.says(message).at(&parameters[knot[0].index()].span);
        faults.push(fault.with_help("give one parameter of the cycle a plain value"));
    }
    order
}

struct Checker<'a> {
    bom: &'a Bom,
    positions: &'a HashMap<CompactString, usize>,
    /// By position. A parameter that is at fault has none.
    kinds: Vec<Option<Kind>>,
    faults: &'a mut Diagnostics,
}

impl Checker<'_> {
    fn parameter(&mut self, position: usize) {
        let parameter = &self.bom.parameters[position];
        let declared = match parameter.kind.declared() {
            ParameterKind::Number { .. } => Some(Kind::Number),
            ParameterKind::List { values, .. } => values.first().map(Kind::of),
            _ => None,
        };
        let Some(formula) = parameter.formula() else { return self.kinds[position] = declared };
        self.kinds[position] = self.formula(formula, declared, &format!("value of {}", quoted(&parameter.id)));
        let constant = formula.expr().constant().filter(|_| self.kinds[position].is_some());
        if let Some(value) = constant.filter(|value| !parameter.kind.allows(value)) {
            self.faults.push(parameter.cannot_be(&literal(&value)).at(formula.span()));
        }
    }

    fn formula(&mut self, formula: &Formula, wanted: Option<Kind>, role: &str) -> Option<Kind> {
        let inferred = match formula.expr().depth() {
            depth if depth > DEEPEST => {
                let fault = codes::LIMIT_EXCEEDED.says(format!("this formula is over {DEEPEST} levels deep"));
                Err(Some(fault.with_help("make a part of it a derived parameter")))
            }
            _ => self.infer(formula.expr()),
        };
        let fitting = inferred.and_then(|kind| match wanted.filter(|&wanted| wanted != kind) {
            Some(wanted) => Err(Some(mismatch(&format!("the {role} must be"), wanted, formula.expr(), kind))),
            None => Ok(kind),
        });
        let located = |fault: Diagnostic| if fault.span().is_some() { fault } else { fault.at(formula.span()) };
        fitting.map_err(|fault| self.faults.extend(fault.map(located))).ok()
    }

    fn infer(&self, expr: &Expr) -> Inferred {
        match expr {
            Expr::Value(value) => Ok(Kind::of(value)),
            Expr::Parameter(name, span) => match self.positions.get(name) {
                Some(&position) => self.kinds[position].ok_or(None),
                None => Err(Some(self.unknown(name, span.as_ref()))),
            },
            Expr::Negate(only) => self.require(only, Kind::Number, "-"),
            Expr::Not(only) => self.require(only, Kind::Truth, "not"),
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.require(condition, Kind::Truth, "if")?;
                self.require(otherwise, self.infer(then)?, "else")
            }
            Expr::Call(function, arguments) => {
                let (fits, wanted) = match function {
                    Function::Min | Function::Max => (!arguments.is_empty(), "one number or more"),
                    _ => (arguments.len() == 1, "one number"),
                };
                if !fits {
                    let message = format!("`{}` takes {wanted}, and is given {}", function.name(), arguments.len());
                    return Err(Some(codes::FORMULA.says(message).with_help("a decimal has a point, not a comma")));
                }
                arguments.iter().try_fold(Kind::Number, |kind, argument| self.require(argument, kind, function.name()))
            }
        }
    }

    fn require(&self, operand: &Expr, wanted: Kind, operator: &str) -> Inferred {
        match self.infer(operand)? {
            kind if kind == wanted => Ok(kind),
            kind => Err(Some(mismatch(&format!("`{operator}` needs"), wanted, operand, kind))),
        }
    }

    fn chain(&self, first: &Expr, rest: &[(Operator, Expr)]) -> Inferred {
        let Some((operator, second)) = rest.first() else { return self.infer(first) };
        let (operands, result) = match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => (Kind::Number, Kind::Number),
            Operator::And | Operator::Or => (Kind::Truth, Kind::Truth),
            _ if rest.len() > 1 => {
                let fault = codes::FORMULA.says("a comparison has two sides, and this one has more");
                return Err(Some(fault.with_help("join comparisons with `and`, as in `1 < x and x < 9`")));
            }
            Operator::Equal | Operator::Unequal => {
                self.require(second, self.infer(first)?, operator.symbol())?;
                let impossible = self.impossible(first, second).or_else(|| self.impossible(second, first));
                return impossible.map_or(Ok(Kind::Truth), |fault| Err(Some(fault)));
            }
            _ => (Kind::Number, Kind::Truth),
        };
        self.require(first, operands, operator.symbol())?;
        for (operator, operand) in rest {
            self.require(operand, operands, operator.symbol())?;
        }
        Ok(result)
    }

    /// The error for a list parameter that is compared with a value which it never has.
    fn impossible(&self, named: &Expr, other: &Expr) -> Option<Diagnostic> {
        let Expr::Parameter(name, _) = named else { return None };
        let (parameter, value) = (&self.bom.parameters[*self.positions.get(name)?], other.constant()?);
        let is_list = matches!(parameter.kind.declared(), ParameterKind::List { .. });
        (is_list && !parameter.kind.allows(&value)).then(|| parameter.cannot_be(&literal(&value)))
    }

    fn unknown(&self, name: &str, span: Option<&Span>) -> Diagnostic {
        let is_operand = |word: &str| {
            self.positions.contains_key(word) || word.parse::<crate::Quantity>().is_ok() || word.is_empty()
        };
        let subtraction = || {
            let (at, _) = name.rmatch_indices('-').find(|&(at, _)| self.positions.contains_key(&name[..at]))?;
            let rest = &name[at + 1..];
            let rest = if is_operand(rest) { rest.into() } else { rest.split('-').collect::<Vec<_>>().join(" - ") };
            let spaced = format!("{} - {rest}", &name[..at]);
            Some(format!("a name may have `-` in it, so subtraction needs spaces: {}", quoted(spaced.trim_end())))
        };
        let choice = || {
            self.bom.get(name).filter(|item| Item::is_choice(*item))?;
            Some(
                "that is a choice, which a formula cannot read; make it a list parameter, or write a constraint".into(),
            )
        };
        let nearest = || {
            let names = self.bom.parameters.iter().map(|parameter| parameter.id.as_str());
            (self.faults.len() < SUGGESTIONS).then(|| did_you_mean(name, names)).flatten()
        };
        let help = subtraction().or_else(choice).or_else(nearest);
        let help = help.unwrap_or_else(|| format!("declare it with `parameter {name} is …`; a text needs quotes"));
        codes::UNKNOWN_PARAMETER
            .says(format!("there is no parameter {}", quoted(name)))
            .at(span)
            .with_help(help)
            .about(name)
    }
}

fn mismatch(need: &str, wanted: Kind, operand: &Expr, found: Kind) -> Diagnostic {
    let operand = quoted(&operand.to_string());
    let help = match (wanted, found) {
        (Kind::Truth, _) => "compare it with something, as in `x > 0` or `mains == \"230v\"`",
        (Kind::Number, Kind::Truth) => "write `if … then 1 else 0`",
        _ => "kinds do not mix: a text has quotes, and a number has none",
    };
    let message = format!("{need} {}, but {operand} is {}", wanted.described(), found.described());
    codes::FORMULA.says(message).with_help(help)
}
