//! The meanings that are too long to stand in a grammar, or that several grammars share.
//!
//! An interpreter needs no [`Kind`]s and no limits. These meanings hold a program to them all
//! the same, so that `check` blames the pass that gets one wrong, and not the one that trusts it.

use rungs_framework::meaning::{Action, Definition, Place, Signature, Value};
use rungs_framework::{Meaning, Name, Op, OwnTrap, Writing};

use super::terminals::{Comparison, Kind, MAX_FIELDS, MAX_PARAMETERS, REGISTER_ARGUMENTS};

pub fn compare(m: &Meaning, op: Comparison, left: Value, right: Value) -> Value {
    match op {
        Comparison::Eq => m.identical(left, right),
        _ => m.binary(left, op.into(), right),
    }
}

pub fn void(m: &Meaning, action: Action) -> Value {
    m.after(action, m.int(0))
}

pub fn branch(m: &Meaning, test: Value, then: Name, otherwise: Name) -> Action {
    m.if_(test, m.goto(then), Some(m.goto(otherwise)))
}

pub fn at_most(m: &Meaning, most: usize, count: usize, what: &str) -> Action {
    m.seq((count > most).then(|| m.refuse(format!("this has {count} {what}, but may have {most}"))))
}

/// Ends the run, since a pass has broken a promise.
pub fn breach(m: &Meaning, kind: &'static str, message: &'static str) -> Action {
    m.discard(m.primitive(vec![], move |_| Err(OwnTrap::new(kind, message).into())))
}

/// A field that some object could have.
pub fn field(m: &Meaning, tuple: Value, index: u32) -> Place {
    let limit = at_most(m, MAX_FIELDS - 1, index as usize, "fields before it");
    m.field(m.after(limit, tuple), m.int(index))
}

// Kinds.

/// Which values are of the kind `Pointer`.
#[derive(Clone, Copy)]
pub enum Pointers {
    /// Before closures are converted, a function stands for one.
    AndFunctions,
    /// Afterwards it is the address of code.
    OnlyObjects,
}

impl Pointers {
    /// The same as `m.let_`, for one variable that is held to its kind.
    pub fn let_(self, m: &Meaning, name: Name, kind: Kind, value: Value, body: Value) -> Value {
        m.let_(vec![(name, value)], m.after(self.check(m, name, kind), body))
    }

    /// A field that is held to its kind.
    pub fn get(self, m: &Meaning, tuple: Value, index: u32, kind: Kind) -> Value {
        let value = match self {
            Self::AndFunctions => m.load(field(m, tuple, index)),
            Self::OnlyObjects => get(m, tuple, index),
        };
        let it = m.hidden("field");
        self.let_(m, it, kind, value, m.value_of(it))
    }

    /// Sets a field, which must keep its kind.
    pub fn put(self, m: &Meaning, tuple: Value, index: u32, value: Value) -> Value {
        let (object, old, new) = (m.hidden("tuple"), m.hidden("old"), m.hidden("value"));
        let field = || field(m, m.value_of(object), index);
        let check = agree(m, self.is_pointer(m, new), self.is_pointer(m, old), CHANGED_KIND);
        let set = void(m, m.seq([check, m.store(field(), m.value_of(new))]));
        m.let_(vec![(object, tuple), (new, value)], m.let_(vec![(old, m.load(field()))], set))
    }

    /// The body of a function, after its parameters have been held to their kinds.
    pub fn body(self, m: &Meaning, parameters: &[(Name, Kind)], body: Action) -> Action {
        m.seq(parameters.iter().map(|&(x, kind)| self.check(m, x, kind)).chain([body]))
    }

    /// A function at the top, whose parameters are held to their kinds.
    pub fn function(
        self,
        m: &Meaning,
        name: Name,
        parameters: Vec<(Name, Kind)>,
        body: Action,
    ) -> Definition {
        let body = self.body(m, &parameters, body);
        m.define_routine(Signature { name, parameters: names(&parameters), returns: true }, body)
    }

    fn check(self, m: &Meaning, name: Name, kind: Kind) -> Action {
        agree(m, self.is_pointer(m, name), m.int(kind == Kind::Pointer), WRONG_KIND)
    }

    fn is_pointer(self, m: &Meaning, name: Name) -> Value {
        let is_object = m.is_object(m.value_of(name));
        match self {
            Self::AndFunctions => m.binary(is_object, Op::Or, m.is_function(m.value_of(name))),
            Self::OnlyObjects => is_object,
        }
    }
}

const CHANGED_KIND: &str =
    "a field that held a `Word` is given a `Pointer`, or the other way round";
const WRONG_KIND: &str = "a `Word` is said to be a `Pointer`, or a `Pointer` a `Word`";

pub fn agree(m: &Meaning, found: Value, said: Value, message: &'static str) -> Action {
    m.if_(m.binary(found, Op::Ne, said), breach(m, "kind", message), None)
}

/// A call that is held to its kind, unless it is a tail call.
pub fn giving(m: &Meaning, kind: Kind, call: Value) -> Value {
    let it = m.hidden("result");
    m.checking(it, call, Pointers::AndFunctions.check(m, it, kind))
}

pub fn names(variables: &[(Name, Kind)]) -> Vec<Name> {
    variables.iter().map(|(name, _)| *name).collect()
}

/// A function whose arguments must all fit in registers.
pub fn limited_function(
    m: &Meaning,
    name: Name,
    parameters: Vec<(Name, Kind)>,
    body: Action,
) -> Definition {
    let limit = at_most(m, REGISTER_ARGUMENTS, parameters.len(), "parameters");
    Pointers::OnlyObjects.function(m, name, parameters, m.seq([limit, body]))
}

pub fn limited_call(m: &Meaning, function: Value, arguments: Vec<Value>) -> Value {
    let limit = at_most(m, REGISTER_ARGUMENTS, arguments.len(), "arguments");
    m.after(limit, m.invoke(function, arguments))
}

pub fn function_of_blocks(
    m: &Meaning,
    name: Name,
    parameters: Vec<(Name, Kind)>,
    locals: Vec<(Name, Kind)>,
    blocks: Vec<Action>,
) -> Definition {
    let declare = |&(x, kind): &(Name, Kind)| {
        m.define_constant(kind_of(m, x), (kind == Kind::Pointer).into())
    };
    let kinds = parameters.iter().chain(&locals).map(declare).collect();
    limited_function(m, name, parameters, m.scope(kinds, m.seq(blocks)))
}

/// The value of a variable, which must be declared.
pub fn local(m: &Meaning, name: Name) -> Value {
    m.after(m.discard(m.value_of(kind_of(m, name))), m.load(m.local(name)))
}

pub fn assign(m: &Meaning, name: Name, value: Value) -> Action {
    let check =
        agree(m, m.is_object(m.load(m.local(name))), m.value_of(kind_of(m, name)), WRONG_KIND);
    m.seq([m.store(m.local(name), value), check])
}

/// A constant that is 1 if the variable is declared as a `Pointer`.
fn kind_of(m: &Meaning, variable: Name) -> Name {
    m.hidden(&format!("kind of {variable}"))
}

// Closures. An object has no header here, so the arity follows the last field.

pub fn closure(m: &Meaning, arity: u32, mut fields: Vec<Value>) -> Value {
    let limits = [
        at_most(m, MAX_FIELDS, fields.len(), "fields"),
        at_most(m, MAX_PARAMETERS, arity as usize, "parameters"),
    ];
    fields.push(m.int(arity));
    m.after(m.seq(limits), m.object(fields))
}

/// A field, which the arity is not. Only a closure starts with bare code.
pub fn get(m: &Meaning, tuple: Value, index: u32) -> Value {
    if index == 0 {
        return m.load(field(m, tuple, index));
    }
    let it = m.hidden("object");
    let is_last = m.binary(m.length(m.value_of(it)), Op::Eq, m.int(i64::from(index) + 1));
    let is_closure = m.is_function(m.load(field(m, m.value_of(it), 0)));
    let beyond = m.if_(is_closure, breach(m, "field", "the closure has no such field"), None);
    let value = m.load(field(m, m.value_of(it), index));
    m.let_(vec![(it, tuple)], m.after(m.if_(is_last, beyond, None), value))
}

pub fn arity(m: &Meaning, closure: Value) -> Value {
    let it = m.hidden("closure");
    let last = m.binary(m.length(m.value_of(it)), Op::Sub, m.int(1));
    m.let_(vec![(it, closure)], m.load(m.field(m.value_of(it), last)))
}

/// Calls `main`, and prints its result.
pub fn run(m: &Meaning, main: Name) -> Action {
    m.write(Writing::Line, m.apply(main, vec![], None))
}
