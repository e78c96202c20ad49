//! What several passes ask about a program's variables.

use foldhash::HashSet;
use rungs_framework::Name;

use crate::lambda::closed::{Expr, Tree};

/// The variables that some `set!` changes. Any other keeps the value with which it was bound.
pub fn assigned(tree: &Tree) -> HashSet<Name> {
    let assignment =
        |expr| if let Expr::Set { name, .. } = tree[&expr] { Some(name) } else { None };
    tree.all(&tree.root()).into_iter().filter_map(assignment).collect()
}
