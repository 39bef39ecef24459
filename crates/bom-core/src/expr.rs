//! A formula as a tree, and as text.

use std::{fmt, sync::Arc};

use compact_str::CompactString;

use crate::{Quantity, Span, Value};

/// The most levels of an [`Expr`]. Readers refuse more, so code may recurse on one.
pub const DEEPEST: usize = 64;

/// An expression and its place. It is cheap to clone, and prints as bommm without the outer parentheses.
#[derive(Clone, Debug)]
pub struct Formula(Arc<(Expr, Option<Span>)>);

#[derive(Clone, Debug)]
pub enum Expr {
    Value(Value),
    Parameter(CompactString, Option<Span>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operators of one precedence, applied from left to right. A long sum is thus not deep.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// The condition, the value if it holds, and the value if it does not.
    If(Box<[Expr; 3]>),
    Call(Function, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Ceil,
    Floor,
    Round,
    Abs,
    Min,
    Max,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    If,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

impl Formula {
    pub fn new(expr: Expr, span: Option<Span>) -> Self {
        Self(Arc::new((expr, span)))
    }

    pub fn expr(&self) -> &Expr {
        &self.0.0
    }

    pub fn span(&self) -> Option<&Span> {
        self.0.1.as_ref()
    }

    /// The parameters that it names, in written order and with repeats.
    pub fn parameters(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.expr().visit_parameters(&mut |name| names.push(name));
        names
    }

    /// The same formula with `prefix` before the name of each parameter.
    pub fn with_prefix(&self, prefix: &str) -> Self {
        match prefix {
            "" => self.clone(),
            _ => self.renamed(&|name| [prefix, name].concat()),
        }
    }

    /// The same formula with a new name for each parameter.
    pub fn renamed(&self, rename: &impl Fn(&str) -> String) -> Self {
        Self::new(self.expr().renamed(rename), self.span().cloned())
    }
}

impl Expr {
    /// The expressions directly within it.
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (plain, chained): (&[Expr], &[(Operator, Expr)]) = match self {
            Self::Value(_) | Self::Parameter(..) => (&[], &[]),
            Self::Negate(only) | Self::Not(only) => (std::slice::from_ref(only), &[]),
            Self::Chain(first, rest) => (std::slice::from_ref(first), rest),
            Self::If(parts) => (&parts[..], &[]),
            Self::Call(_, arguments) => (arguments, &[]),
        };
        plain.iter().chain(chained.iter().map(|(_, operand)| operand))
    }

    /// Its levels: 1 for a value or a parameter.
    pub fn depth(&self) -> usize {
        1 + self.operands().map(Self::depth).max().unwrap_or(0)
    }

    /// Its value, if it is only a value, perhaps with a sign.
    pub fn constant(&self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(value.clone()),
            Self::Negate(only) => Some(Quantity::ZERO.minus(only.constant()?.as_number()?).ok()?.into()),
            _ => None,
        }
    }

    fn visit_parameters<'a>(&'a self, visit: &mut impl FnMut(&'a str)) {
        match self {
            Self::Parameter(name, _) => visit(name),
            _ => self.operands().for_each(|operand| operand.visit_parameters(visit)),
        }
    }

    fn renamed(&self, rename: &impl Fn(&str) -> String) -> Self {
        let copy = |operand: &Self| operand.renamed(rename);
        match self {
            Self::Value(_) => self.clone(),
            Self::Parameter(name, span) => Self::Parameter(rename(name).into(), span.clone()),
            Self::Negate(only) => Self::Negate(Box::new(copy(only))),
            Self::Not(only) => Self::Not(Box::new(copy(only))),
            Self::Chain(first, rest) => {
                let rest = rest.iter().map(|(operator, operand)| (*operator, copy(operand)));
                Self::Chain(Box::new(copy(first)), rest.collect())
            }
            Self::If(parts) => Self::If(Box::new(parts.each_ref().map(copy))),
            Self::Call(function, arguments) => Self::Call(*function, arguments.iter().map(copy).collect()),
        }
    }

    fn precedence(&self) -> Precedence {
        match self {
            Self::Value(Value::Number(number)) if !number.is_decimal() => Precedence::Product,
            Self::Value(Value::Number(number)) if *number < Quantity::ZERO => Precedence::Sign,
            Self::Value(_) | Self::Parameter(..) | Self::Call(..) => Precedence::Atom,
            Self::Negate(_) => Precedence::Sign,
            Self::Not(_) => Precedence::Not,
            Self::Chain(first, rest) => rest.last().map_or_else(|| first.precedence(), |(last, _)| last.precedence()),
            Self::If(_) => Precedence::If,
        }
    }

    /// Writes it in parentheses, unless it binds tighter than what stands around it.
    fn write_within(&self, outer: Precedence, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.precedence() > outer { write!(f, "{self}") } else { write!(f, "({self})") }
    }
}

impl Operator {
    pub const ALL: [Self; 12] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Equal,
        Self::Unequal,
        Self::Less,
        Self::AtMost,
        Self::Greater,
        Self::AtLeast,
        Self::And,
        Self::Or,
    ];

    /// As bommm writes it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::And => "and",
            Self::Or => "or",
        }
    }

    /// Whether both may stand in one [`Expr::Chain`].
    pub fn chains_with(self, other: Self) -> bool {
        self.precedence() == other.precedence()
    }

    fn precedence(self) -> Precedence {
        match self {
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide => Precedence::Product,
            Self::Equal | Self::Unequal | Self::Less | Self::AtMost | Self::Greater | Self::AtLeast => {
                Precedence::Comparison
            }
            Self::And => Precedence::And,
            Self::Or => Precedence::Or,
        }
    }
}

impl Function {
    pub const ALL: [Self; 6] = [Self::Ceil, Self::Floor, Self::Round, Self::Abs, Self::Min, Self::Max];

    /// As bommm writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ceil => "ceil",
            Self::Floor => "floor",
            Self::Round => "round",
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

/// A value as a formula writes it: a text has its quotes.
pub fn literal(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n")),
        _ => value.to_string(),
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr().fmt(f)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(Value::Number(number)) if !number.is_decimal() => {
                let (above, below) = number.as_fraction();
                write!(f, "{above} / {below}")
            }
            Self::Value(value) => f.write_str(&literal(value)),
            Self::Parameter(name, _) => f.write_str(name),
            Self::Negate(only) => {
                f.write_str("-")?;
                only.write_within(Precedence::Sign, f)
            }
            Self::Not(only) => {
                f.write_str("not ")?;
                only.write_within(Precedence::Not, f)
            }
            Self::Chain(first, rest) => {
                first.write_within(self.precedence(), f)?;
                rest.iter().try_for_each(|(operator, operand)| {
                    write!(f, " {} ", operator.symbol())?;
                    operand.write_within(self.precedence(), f)
                })
            }
            Self::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                f.write_str("if ")?;
                condition.write_within(Precedence::If, f)?;
                f.write_str(" then ")?;
                then.write_within(Precedence::If, f)?;
                write!(f, " else {otherwise}")
            }
            Self::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{}({})", function.name(), arguments.join(", "))
            }
        }
    }
}
