//! The meanings that are too long to stand in a grammar, or that several grammars share.
//!
//! An interpreter needs no [`Kind`]s and no `collect`. These meanings hold a program to them all
//! the same, so that `check` blames the pass that gets one wrong, and not the one that trusts it.

use rungs_framework::meaning::{Action, Definition, Place, Signature, Value};
use rungs_framework::{Meaning, Name, Op, OwnTrap, Writing};

use super::terminals::{Comparison, Kind};
use super::terminals::{MAX_FIELDS, MAX_PARAMETERS, REGISTER_ARGUMENTS, object_bytes};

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

fn at_most(m: &Meaning, most: usize, count: usize, what: &str) -> Action {
    m.seq((count > most).then(|| m.refuse(format!("this has {count} {what}, but may have {most}"))))
}

/// Ends the run, since a pass has broken a promise.
fn breach(m: &Meaning, kind: &'static str, message: &'static str) -> Action {
    m.discard(m.primitive(vec![], move |_| Err(OwnTrap::new(kind, message).into())))
}

pub fn put(m: &Meaning, tuple: Value, index: u32, value: Value) -> Value {
    void(m, m.store(m.field(tuple, m.int(index)), value))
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
        let it = m.hidden("field");
        self.let_(m, it, kind, m.load(m.field(tuple, m.int(index))), m.value_of(it))
    }

    /// A function at the top, whose parameters are held to their kinds.
    pub fn function(
        self,
        m: &Meaning,
        name: Name,
        parameters: Vec<(Name, Kind)>,
        body: Action,
    ) -> Definition {
        let body = m.seq(parameters.iter().map(|&(x, kind)| self.check(m, x, kind)).chain([body]));
        m.define_routine(Signature { name, parameters: names(&parameters), returns: true }, body)
    }

    fn check(self, m: &Meaning, name: Name, kind: Kind) -> Action {
        let is_object = m.is_object(m.value_of(name));
        let is_pointer = match self {
            Self::AndFunctions => m.binary(is_object, Op::Or, m.is_function(m.value_of(name))),
            Self::OnlyObjects => is_object,
        };
        agree(m, is_pointer, m.int(kind == Kind::Pointer), WRONG_KIND)
    }
}

const WRONG_KIND: &str = "a `Word` is said to be a `Pointer`, or a `Pointer` a `Word`";

fn agree(m: &Meaning, found: Value, said: Value, message: &'static str) -> Action {
    m.if_(m.binary(found, Op::Ne, said), breach(m, "kind", message), None)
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

pub fn arity(m: &Meaning, closure: Value) -> Value {
    let it = m.hidden("closure");
    let last = m.binary(m.length(m.value_of(it)), Op::Sub, m.int(1));
    m.let_(vec![(it, closure)], m.load(m.field(m.value_of(it), last)))
}

// The heap. A collection frees just the bytes that it is asked for.

fn room(m: &Meaning) -> Place {
    m.variable(m.hidden("room"))
}

/// Calls `main`, and prints its result.
pub fn run(m: &Meaning, main: Name) -> Action {
    m.write(Writing::Line, m.apply(main, vec![], None))
}

/// A program whose heap starts with room for a few small tuples.
pub fn with_heap(m: &Meaning, mut functions: Vec<Definition>, main: Name) -> Action {
    functions.push(m.define_value(m.hidden("room"), m.int(object_bytes(7))));
    m.unique_scope(functions, run(m, main))
}

pub fn has_room(m: &Meaning, bytes: u32) -> Value {
    m.binary(m.load(room(m)), Op::Ge, m.int(bytes))
}

pub fn collect(m: &Meaning, bytes: u32) -> Action {
    m.store(room(m), m.int(bytes))
}

/// Each field starts as some value of its kind, which is how the object remembers its header.
pub fn allocate(m: &Meaning, arity: Option<u32>, fields: Vec<Kind>) -> Value {
    let bytes = object_bytes(fields.len());
    let take = m.store(room(m), m.binary(m.load(room(m)), Op::Sub, m.int(bytes)));
    let full = breach(m, "heap", "an allocation has not made sure of its room");
    let blank = |kind| if kind == Kind::Pointer { m.object(vec![]) } else { m.int(0) };
    let fields: Vec<Value> = fields.into_iter().map(blank).collect();
    let object = match arity {
        Some(arity) => closure(m, arity, fields),
        None => m.after(at_most(m, MAX_FIELDS, fields.len(), "fields"), m.object(fields)),
    };
    m.after(m.if_(has_room(m, bytes), take, Some(full)), object)
}

/// Sets a field, which the header must mark as a pointer just if the value is one.
pub fn put_by_header(m: &Meaning, tuple: Value, index: u32, value: Value) -> Value {
    let (object, new) = (m.hidden("tuple"), m.hidden("value"));
    let field = || m.field(m.value_of(object), m.int(index));
    let message = "the header marks a `Word` as a pointer, or fails to mark a `Pointer`";
    let check = agree(m, m.is_object(m.value_of(new)), m.is_object(m.load(field())), message);
    let store = m.store(field(), m.value_of(new));
    m.let_(vec![(object, tuple), (new, value)], void(m, m.seq([check, store])))
}
