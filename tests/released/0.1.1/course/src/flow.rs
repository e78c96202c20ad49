//! Tells the library's analyses what each block uses and defines.

use rungs::flow::{self, Blocks, Jump, Routine};
use rungs::prelude::*;
use rungs::{Id, Node};

use crate::explicate_control::blocks::{self, Atom, Language, Stmt, Tail, Tree};

// ANCHOR: flow
impl Blocks for Language {
    type Program = Tree;
    type Variable = Name;

    fn routines(tree: &Tree) -> Vec<Routine<Name>> {
        let routine = |function| {
            let blocks::Function { name, parameters, blocks } = &tree[function];
            Routine::new(*name, blocks.iter().map(|each| block(tree, each)))
                .with_parameters(parameters.clone())
        };
        tree[&tree.root()].functions.iter().map(routine).collect()
    }
}

fn block(tree: &Tree, block: &blocks::BlockId) -> flow::Block<Name> {
    let blocks::Block { label, stmts, end } = &tree[block];
    let stmts = stmts.iter().map(|stmt| {
        let Stmt::Assign { name, value } = &tree[stmt];
        flow::Stmt::new(uses(tree, value), [*name])
    });
    let targets = match tree[end] {
        Tail::Goto { target } => vec![target],
        Tail::Branch { then, otherwise, .. } => vec![then, otherwise],
        Tail::Return { .. } | Tail::TailCall { .. } => vec![],
    };
    flow::Block::new(*label, stmts, Jump::new(uses(tree, end), targets))
}
// ANCHOR_END: flow

fn uses(tree: &Tree, node: &Id<impl Node<Language = Language>>) -> Vec<Name> {
    let variable = |atom| if let Atom::Var { name } = tree[&atom] { Some(name) } else { None };
    tree.all::<Atom>(node).into_iter().filter_map(variable).collect()
}
