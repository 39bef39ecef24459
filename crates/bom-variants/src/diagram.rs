//! One binary decision diagram for each set of variables that constraints connect.

use std::collections::BinaryHeap;

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use bom_core::{Diagnostic, codes::LIMIT_EXCEEDED};
use num_bigint::BigUint;

use crate::logic::{Constraint, Logic};

const MOST_VARIABLES: usize = 20_000;
const MOST_NODES: usize = 1_000_000;

/// Nodes 0 and 1 are false and true; every other comes after its two successors, and the last is the root. Since one
/// variable can never change alone, each path to true passes every variable.
pub(crate) struct Diagram(Vec<Node>);

struct Node {
    variable: usize,
    low: usize,
    high: usize,
}

fn too_entangled(what: String) -> Diagnostic {
    let fault = LIMIT_EXCEEDED.says(format!("the rules and shared choices are too entangled: they need over {what}"));
    fault.with_help("settle some choices with `--with`, or ask about a sub-assembly")
}

/// The diagrams, and for each variable the index of its own.
pub(crate) fn build(logic: &Logic) -> Result<(Vec<Diagram>, Vec<usize>), Diagnostic> {
    let components = components(logic);
    let (mut owner, mut level) = (vec![0; logic.variables()], vec![0; logic.variables()]);
    for (index, variables) in components.iter().enumerate() {
        if variables.len() > MOST_VARIABLES {
            return Err(too_entangled(format!("{MOST_VARIABLES} alternatives to be weighed together")));
        }
        variables.iter().enumerate().for_each(|(at, &variable)| (owner[variable], level[variable]) = (index, at));
    }
    let mut constraints: Vec<Vec<_>> = components.iter().map(|_| Vec::new()).collect();
    for constraint in &logic.constraints {
        let deepest = match constraint {
            Constraint::Clause(terms) => {
                terms.iter().map(|term| term.0).max_by_key(|&variable| level[variable]).unwrap_or(0)
            }
            Constraint::AtMostOne(variables) => variables.start,
        };
        constraints[owner[deepest]].push((level[deepest], constraint));
    }
    let diagram = |(variables, mut constraints): (&Vec<usize>, Vec<(usize, &Constraint)>)| {
        constraints.sort_by_key(|&(level, _)| level);
        let set = BddVariableSet::new_anonymous(variables.len() as u16);
        let bdd =
            conjoin(&constraints, &set, &level).ok_or_else(|| too_entangled(format!("{MOST_NODES} decision nodes")))?;
        let node = |node: biodivine_lib_bdd::BddNode| {
            let variable = variables.get(node.var.to_index()).copied().unwrap_or(0);
            Node { variable, low: node.low_link.to_index(), high: node.high_link.to_index() }
        };
        Ok(Diagram(bdd.to_nodes().into_iter().map(node).collect()))
    };
    Ok((components.iter().zip(constraints).map(diagram).collect::<Result<_, Diagnostic>>()?, owner))
}

fn conjoin(constraints: &[(usize, &Constraint)], set: &BddVariableSet, level: &[usize]) -> Option<Bdd> {
    let literal = |variable: usize| BddVariable::from_index(level[variable]);
    match constraints {
        [] => Some(set.mk_true()),
        [(_, Constraint::Clause(terms))] => {
            let terms = terms.iter().map(|&(variable, value)| (literal(variable), value));
            Some(set.mk_disjunctive_clause(&BddPartialValuation::from_values_iter(terms)))
        }
        [(_, Constraint::AtMostOne(variables))] => {
            let step = |(none, one): (Bdd, Bdd), variable| {
                let taken = set.mk_var(literal(variable));
                (none.and_not(&taken), Bdd::if_then_else(&taken, &none, &one))
            };
            Some(variables.clone().rev().fold((set.mk_true(), set.mk_true()), step).1)
        }
        _ => {
            let (first, second) = constraints.split_at(constraints.len() / 2);
            Bdd::binary_op_with_limit(
                MOST_NODES,
                &conjoin(first, set, level)?,
                &conjoin(second, set, level)?,
                op_function::and,
            )
        }
    }
}

/// The connected variables, ordered to keep a diagram narrow: next comes the group that closes the most links and
/// opens the fewest.
fn components(logic: &Logic) -> Vec<Vec<usize>> {
    let group_of = |variable| logic.groups.partition_point(|group| group.end <= variable);
    let mut neighbours = vec![Vec::new(); logic.groups.len()];
    for (a, b) in logic.links.iter().map(|&(a, b)| (group_of(a), group_of(b))).filter(|(a, b)| a != b) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    let mut gain: Vec<_> = neighbours.iter().map(|list| -(list.len() as isize)).collect();
    let mut starts: Vec<_> = (0..neighbours.len()).collect();
    starts.sort_by_key(|&group| neighbours[group].len());
    let (mut placed, mut components) = (vec![false; neighbours.len()], Vec::new());
    for start in starts {
        let (mut candidates, mut variables) = (BinaryHeap::from([(0, 0, start)]), Vec::new());
        while let Some((_, _, group)) = candidates.pop() {
            if !std::mem::replace(&mut placed[group], true) {
                variables.extend(logic.groups[group].clone());
                for &next in &neighbours[group] {
                    gain[next] += 2;
                    candidates.push((gain[next], variables.len(), next));
                }
            }
        }
        components.extend((!variables.is_empty()).then_some(variables));
    }
    components
}

impl Diagram {
    pub(crate) fn has_solution(&self) -> bool {
        self.0.len() > 1
    }

    /// Calls `found` with each variable that is true in some solution in which all the `assumed` ones are.
    pub(crate) fn possible(&self, assumed: &[bool], mut found: impl FnMut(usize)) {
        let mut alive = vec![false, true];
        for node in self.0.iter().skip(2) {
            alive.push(alive[node.high] || (alive[node.low] && !assumed[node.variable]));
        }
        let mut reached = vec![false; self.0.len()];
        reached[self.0.len() - 1] = true;
        for (index, node) in self.0.iter().enumerate().skip(2).rev() {
            if reached[index] {
                reached[node.low] |= !assumed[node.variable];
                reached[node.high] = true;
                if alive[node.high] {
                    found(node.variable);
                }
            }
        }
    }

    /// The sum, over all solutions, of the product of the weights of their true variables.
    pub(crate) fn count(&self, weights: &[BigUint]) -> BigUint {
        let mut counts = vec![BigUint::ZERO, 1u8.into()];
        for node in self.0.iter().skip(2) {
            counts.push(&counts[node.low] + &counts[node.high] * &weights[node.variable]);
        }
        counts.swap_remove(self.0.len() - 1)
    }
}
