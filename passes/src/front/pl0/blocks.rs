//! Builds PL/0's blocks, and what they declare.

use super::scope::Scope;
use super::statements::body;
use super::{Pair, Rule};
use crate::front::Front;
use crate::ir::Type;
use crate::ir::source::{BlockId, DeclId};

pub fn block(b: &Front, outer: Option<&Scope>, pair: Pair) -> BlockId {
    let (mut scope, mut decls) = (Scope::inside(outer), Vec::new());
    b.within(&pair, |parts| {
        for part in parts {
            match part.as_rule() {
                Rule::constants => decls.extend(constants(b, &mut scope, part)),
                Rule::variables => decls.extend(variables(b, &mut scope, part)),
                Rule::procedure => decls.push(procedure(b, &mut scope, part)),
                _ => {}
            }
        }
        b.block(decls, body(b, &scope, pair.clone()))
    })
}

fn constants(b: &Front, scope: &mut Scope, pair: Pair) -> Vec<DeclId> {
    let constant = |pair: Pair| {
        b.within(&pair, |mut parts| {
            let name = scope.declare(&parts.one(Rule::name));
            b.constant(name, b.literal(parts.one(Rule::number).as_str()))
        })
    };
    b.within(&pair, |parts| parts.every(Rule::constant).map(constant).collect())
}

fn variables(b: &Front, scope: &mut Scope, pair: Pair) -> Vec<DeclId> {
    let variable = |name: Pair| b.within(&name, |_| b.var(scope.declare(&name), Type::Integer));
    b.within(&pair, |parts| parts.every(Rule::name).map(variable).collect())
}

fn procedure(b: &Front, scope: &mut Scope, pair: Pair) -> DeclId {
    b.within(&pair, |mut parts| {
        // The name comes first, so that the procedure can call itself.
        let name = parts.one(Rule::name);
        let head = b.within(&name, |_| b.head(scope.declare(&name), [], None));
        b.routine(head, block(b, Some(scope), parts.one(Rule::block)))
    })
}
