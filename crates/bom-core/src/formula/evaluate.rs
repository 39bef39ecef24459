//! The values of parameters and formulas. Kinds have been checked, so only arithmetic and missing values can fail.

use std::sync::Arc;

use super::{Expr, Formula, Function, Operator, Parameter, ParameterKind, literal};
use crate::{
    Diagnostic, Overflow, Quantity, Value, codes,
    graph::{Evaluated, Scope},
    text::{join, quoted},
};

/// A message names at most this many parameters with their values.
const MOST_SHOWN: usize = 12;

pub(super) struct Evaluator<'a> {
    pub(super) parameters: &'a [Parameter],
    pub(super) scope: &'a Scope,
    /// By position.
    pub(super) values: &'a [Evaluated],
}

enum Stop<'e> {
    /// A parameter has no value.
    Inherited(Arc<Diagnostic>),
    DivisionBy(&'e Expr),
    Overflow,
}

impl From<Overflow> for Stop<'_> {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

/// The value of each parameter, by position, where `settings` stand in for the defaults.
pub(super) fn values(parameters: &[Parameter], scope: &Scope, settings: &[Option<Value>]) -> Vec<Evaluated> {
    // The order sees to it that each placeholder is replaced before it is read.
    let mut values = vec![Ok(Value::Bool(false)); parameters.len()];
    for &position in &scope.order {
        let (parameter, evaluator) = (&parameters[position], Evaluator { parameters, scope, values: &values });
        values[position] = match parameter.formula() {
            Some(formula) => evaluator.derived(parameter, formula),
            None => settings[position].clone().or_else(|| parameter.default()).ok_or_else(|| parameter.unset().into()),
        };
    }
    values
}

impl Evaluator<'_> {
    pub(super) fn value(&self, formula: &Formula) -> Evaluated {
        self.evaluate(formula.expr()).map_err(|stop| match stop {
            Stop::Inherited(fault) => fault,
            Stop::DivisionBy(divisor) => {
                let divisor = quoted(&divisor.to_string());
                let message = format!("division by zero: {divisor} is 0{}", self.values_in(formula));
                let help = "guard it with `if`, or give the parameter a `min`";
                codes::FORMULA.says(message).at(formula.span()).with_help(help).into()
            }
            Stop::Overflow => {
                let fault = codes::OVERFLOW.says(format!("{Overflow}{}", self.values_in(formula)));
                fault.at(formula.span()).with_help("numbers have at most 36 digits, in every step of a formula").into()
            }
        })
    }

    fn derived(&self, parameter: &Parameter, formula: &Formula) -> Evaluated {
        let value = self.value(formula)?;
        if matches!(parameter.kind, ParameterKind::Set { .. }) && !parameter.kind.allows(&value) {
            let fault = parameter.cannot_be(&literal(&value));
            let message = format!("{fault}{}", self.values_in(formula));
            let fault = codes::PARAMETER.says(message).with_help(fault.help().unwrap_or_default());
            return Err(fault.at(formula.span()).into());
        }
        Ok(value)
    }

    /// `, with rail = 754 and x = 450`: the parameters of a formula, and then those that they follow from.
    pub(super) fn values_in(&self, formula: &Formula) -> String {
        let mut positions = Vec::new();
        let add = |positions: &mut Vec<usize>, formula: &Formula| {
            for position in formula.parameters().into_iter().map(|name| self.scope.positions[name]) {
                if positions.len() < MOST_SHOWN && !positions.contains(&position) {
                    positions.push(position);
                }
            }
        };
        add(&mut positions, formula);
        let mut next = 0;
        while let Some(&position) = positions.get(next) {
            self.parameters[position].formula().inspect(|formula| add(&mut positions, formula));
            next += 1;
        }
        let shown = |position: usize| {
            let value = literal(self.values[position].as_ref().ok()?);
            Some(format!("{} = {value}", self.parameters[position].id))
        };
        match join(positions.into_iter().filter_map(shown), "and") {
            none if none.is_empty() => none,
            values => format!(", with {values}"),
        }
    }

    fn evaluate<'e>(&self, expr: &'e Expr) -> Result<Value, Stop<'e>> {
        Ok(match expr {
            Expr::Value(value) => value.clone(),
            Expr::Parameter(name, _) => self.values[self.scope.positions[name]].clone().map_err(Stop::Inherited)?,
            Expr::Negate(only) => Quantity::ZERO.minus(self.number(only)?)?.into(),
            Expr::Not(only) => (!self.truth(only)?).into(),
            Expr::Chain(first, rest) => rest
                .iter()
                .try_fold(self.evaluate(first)?, |left, (operator, right)| self.apply(left, *operator, right))?,
            Expr::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.evaluate(if self.truth(condition)? { then } else { otherwise })?
            }
            Expr::Call(function, arguments) => self.call(*function, arguments)?.into(),
        })
    }

    fn number<'e>(&self, expr: &'e Expr) -> Result<Quantity, Stop<'e>> {
        Ok(self.evaluate(expr)?.as_number().unwrap_or_default())
    }

    fn truth<'e>(&self, expr: &'e Expr) -> Result<bool, Stop<'e>> {
        Ok(self.evaluate(expr)? == Value::Bool(true))
    }

    fn apply<'e>(&self, left: Value, operator: Operator, right: &'e Expr) -> Result<Value, Stop<'e>> {
        let (number, holds) = (left.as_number().unwrap_or_default(), left == Value::Bool(true));
        Ok(match operator {
            Operator::And => (holds && self.truth(right)?).into(),
            Operator::Or => (holds || self.truth(right)?).into(),
            Operator::Equal => (left == self.evaluate(right)?).into(),
            Operator::Unequal => (left != self.evaluate(right)?).into(),
            Operator::Less => (number < self.number(right)?).into(),
            Operator::AtMost => (number <= self.number(right)?).into(),
            Operator::Greater => (number > self.number(right)?).into(),
            Operator::AtLeast => (number >= self.number(right)?).into(),
            Operator::Add => number.plus(self.number(right)?)?.into(),
            Operator::Subtract => number.minus(self.number(right)?)?.into(),
            Operator::Multiply => number.times(self.number(right)?)?.into(),
            Operator::Divide => match self.number(right)? {
                zero if zero == Quantity::ZERO => return Err(Stop::DivisionBy(right)),
                divisor => number.over(divisor)?.into(),
            },
        })
    }

    fn call<'e>(&self, function: Function, arguments: &'e [Expr]) -> Result<Quantity, Stop<'e>> {
        let first = self.number(&arguments[0])?;
        let mut others = arguments[1..].iter().map(|argument| self.number(argument));
        let (above, below) = first.as_fraction();
        Ok(match function {
            Function::Ceil => first.ceil(),
            Function::Floor => Quantity::fraction(above.div_euclid(below), 1)?,
            Function::Round => first.rounded(0),
            Function::Abs => Quantity::fraction(above.abs(), below)?,
            Function::Min => others.try_fold(first, |least, other| other.map(|other| least.min(other)))?,
            Function::Max => others.try_fold(first, |most, other| other.map(|other| most.max(other)))?,
        })
    }
}
