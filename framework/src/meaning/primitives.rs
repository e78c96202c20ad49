//! The way out of the core: an operation that is written in Rust.

use std::rc::Rc;

use super::code::Instruction;
use super::operation::Primitive;
use super::{Meaning, Value};
use crate::{Int, Stop};

/// Primitives.
impl Meaning {
    /// Computes numbers, and then whatever `operation` makes of them. Its result is fitted to the
    /// word. It may end the run in a [`Trap`](crate::Trap), or in an [`OwnTrap`](crate::OwnTrap).
    ///
    /// ```
    /// # use rungs_framework as rungs;
    /// use rungs::meaning::Value;
    /// use rungs::{Meaning, OwnTrap};
    ///
    /// fn root(m: &Meaning, operand: Value) -> Value {
    ///     m.primitive(vec![operand], |call| match call.operands[0].to::<u64>() {
    ///         Some(number) => Ok(number.isqrt().into()),
    ///         None => Err(OwnTrap::new("root", "a negative number has no root").into()),
    ///     })
    /// }
    /// ```
    pub fn primitive(
        &self,
        operands: Vec<Value>,
        operation: impl Fn(Primitive) -> Result<Int, Stop> + 'static,
    ) -> Value {
        let primitive = Instruction::Primitive(operands.len(), Rc::new(operation));
        Value(self.operation(operands, primitive))
    }
}
