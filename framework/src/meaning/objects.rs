//! The forms for objects, which live on a heap for as long as anything refers to them.

use super::code::{Instruction, Question, Target};
use super::{Action, Meaning, Place, Value};

/// Objects. A value that refers to one may be copied, stored and passed as a number may, but a run
/// that computes with it, or takes a number for an object, is stuck.
impl Meaning {
    /// A new object with these fields.
    pub fn object(&self, fields: Vec<Value>) -> Value {
        let count = fields.len();
        Value(self.operation(fields, Instruction::Object(count)))
    }

    /// A new object with `length` fields, which start unset. A negative length traps `bounds`.
    pub fn allocate(&self, length: Value) -> Value {
        Value(self.operation([length], Instruction::Allocate))
    }

    /// A field of an object, counted from 0. To use one that the object lacks traps `bounds`.
    pub fn field(&self, object: Value, index: Value) -> Place {
        Place(self.term(|a| {
            object.0.emit(a);
            index.0.emit(a);
            Target::Field
        }))
    }

    /// How many fields an object has.
    pub fn length(&self, object: Value) -> Value {
        Value(self.operation([object], Instruction::Ask(Question::Length)))
    }

    /// Ends an object's life. From then on, to use it or to free it again traps `memory`.
    pub fn free(&self, object: Value) -> Action {
        Action(self.operation([object], Instruction::Free))
    }

    /// 1 if two values are the same number, object or function, and otherwise 0.
    pub fn identical(&self, left: Value, right: Value) -> Value {
        Value(self.operation([left, right], Instruction::Identical))
    }

    /// 1 for an object, and 0 for a number or a function.
    pub fn is_object(&self, value: Value) -> Value {
        Value(self.operation([value], Instruction::Ask(Question::IsObject)))
    }
}
